// The import rules of docs/architecture.md. ESLint holds the matching rule on Node's globals.
import { readdirSync, readFileSync } from 'node:fs';
import { isBuiltin } from 'node:module';
import { join, posix } from 'node:path';
import ts from 'typescript';
import { expect, test } from 'vitest';
import { ROOT } from './support/pewter.js';

const LAYERS = 'util syntax library model instance engine explain view runner notebook publish marking api cli'.split(
  ' ',
);

interface Import {
  from: string;
  /** A file from the project's root, or a package. */
  to: string;
  typeOnly: boolean;
}

function importsOf(from: string, text: string): Import[] {
  const imports: Import[] = [];
  const add = (specifier: ts.Node | undefined, typeOnly = false) => {
    if (!specifier || !ts.isStringLiteralLike(specifier)) return;
    const name = specifier.text;
    const to = name.startsWith('.') ? posix.join(posix.dirname(from), name).replace(/\.js$/, '.ts') : name;
    imports.push({ from, to, typeOnly });
  };
  const visit = (node: ts.Node) => {
    if (ts.isImportDeclaration(node)) add(node.moduleSpecifier, node.importClause?.isTypeOnly);
    if (ts.isExportDeclaration(node)) add(node.moduleSpecifier, node.isTypeOnly);
    if (ts.isImportTypeNode(node) && ts.isLiteralTypeNode(node.argument)) add(node.argument.literal, true);
    if (ts.isCallExpression(node) && node.expression.kind === ts.SyntaxKind.ImportKeyword) add(node.arguments[0]);
    ts.forEachChild(node, visit);
  };
  visit(ts.createSourceFile(from, text, ts.ScriptTarget.Latest));
  return imports;
}

/** The library's entry, at the top of src/, may use all but the command line. */
function rankOf(file: string): number {
  const [, folder, rest] = file.split('/');
  return rest === undefined ? LAYERS.indexOf('cli') - 0.5 : LAYERS.indexOf(folder);
}

function faultOf({ from, to }: Import): string | undefined {
  const mayUseNode = /^(src\/cli|kernel|vscode\/host)\//.test(from);
  if (!mayUseNode && (isBuiltin(to) || to === 'zeromq')) return "uses Node's API";
  if (/^(labextension|vscode)\//.test(from)) return undefined;
  if (/^(labextension|vscode|test|scripts)\//.test(to)) return 'reaches outside src/ and kernel/';
  if (from.startsWith('kernel/')) return to.startsWith('src/') ? 'is from src/' : undefined;
  if (rankOf(from) < 0) return 'is in no known layer';
  if (to.startsWith('kernel/')) return mayUseNode ? undefined : 'is from kernel/';
  return to.startsWith('src/') && rankOf(to) > rankOf(from) ? 'points down the list' : undefined;
}

/** Types may refer to each other, as those of a tree do; code may not. */
function cyclesIn(imports: Import[]): string[] {
  const cycles: string[] = [];
  const finished = new Set<string>();
  const visit = (file: string, path: string[]) => {
    if (path.includes(file)) return void cycles.push([...path.slice(path.indexOf(file)), file].join(' -> '));
    if (finished.has(file)) return;
    for (const { from, to, typeOnly } of imports) if (from === file && !typeOnly) visit(to, [...path, file]);
    finished.add(file);
  };
  for (const { from } of imports) visit(from, []);
  return cycles;
}

/**
 * Between the folders inside one folder, such as those of src/notebook, there is no cycle at all. The loose files
 * beside them are their shared types and their entry point, and are left out.
 */
function folderCyclesIn(imports: Import[]): string[] {
  const edges = new Map<string, Import>();
  for (const { from, to } of imports.filter(({ to }) => to.endsWith('.ts'))) {
    const [ours, theirs] = [from, to].map((file) => file.split('/').slice(0, -1));
    const fork = ours.findIndex((name, at) => name !== theirs[at]);
    if (fork < 0 || fork >= theirs.length) continue;
    const [a, b] = [ours, theirs].map((folders) => `${folders.slice(0, fork + 1).join('/')}/`);
    edges.set(`${a} ${b}`, { from: a, to: b, typeOnly: false });
  }
  return cyclesIn([...edges.values()]);
}

function violations(files: Record<string, string>): string[] {
  const imports = Object.entries(files).flatMap(([file, text]) => importsOf(file, text));
  const faults = imports.filter(faultOf).map((it) => `${it.from}: ${it.to} ${faultOf(it)}`);
  return [...faults, ...cyclesIn(imports), ...folderCyclesIn(imports)];
}

test('the source keeps the import rules', () => {
  const files = readdirSync(ROOT)
    .filter((folder) => ['src', 'kernel', 'labextension', 'vscode'].includes(folder))
    .flatMap((folder) => readdirSync(join(ROOT, folder), { recursive: true }).map((file) => `${folder}/${file}`))
    .map((file) => file.replaceAll('\\', '/'))
    .filter((file) => file.endsWith('.ts'));
  expect(files.length).toBeGreaterThan(50);
  expect(violations(Object.fromEntries(files.map((file) => [file, readFileSync(join(ROOT, file), 'utf8')])))).toEqual(
    [],
  );
});

test.each([
  [{ 'src/model/a.ts': 'import type { X } from "../engine/b.js"' }, 'points down the list'],
  [{ 'src/view/a.ts': 'await import("../cli/b.js")' }, 'points down the list'],
  [{ 'src/notebook/a.ts': 'import fs from "fs"' }, "uses Node's API"],
  [{ 'src/notebook/a.ts': 'import "../../kernel/b.js"' }, 'is from kernel/'],
  [{ 'kernel/a.ts': 'export * from "../src/syntax/b.js"' }, 'is from src/'],
  [
    { 'src/view/a.ts': 'import "./b.js"', 'src/view/b.ts': 'import "./a.js"' },
    'a.ts -> src/view/b.ts -> src/view/a.ts',
  ],
  [
    { 'src/view/a/x.ts': 'import "../b/x.js"', 'src/view/b/y.ts': 'import type { Y } from "../a/y.js"' },
    'src/view/a/ -> src/view/b/ -> src/view/a/',
  ],
])('the check catches %o', (files, fault) => {
  expect(violations(files)).toEqual([expect.stringContaining(fault)]);
});
