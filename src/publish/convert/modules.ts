// The modules that a model opens, other than the library's: module cells, and .als, .md and .ipynb files.
import type { ModuleResolver, Root } from '../../model/api.js';
import { importsOf, lastStep, NO_FEATURES, withFeaturesOf, type Import } from '../../model/names/imports.js';
import { extensionOf, folderOf, joinPath, withoutDots } from '../../model/paths.js';
import type { Context } from '../../notebook/document/context.js';
import { FileStore } from '../../notebook/document/files.js';
import { readNotebook } from '../../notebook/document/ipynb.js';
import { Workspace } from '../../notebook/document/workspace.js';
import { isLiterate } from '../../syntax/literate.js';
import { parse } from '../../syntax/parser.js';
import type { Source } from '../../syntax/source.js';
import type { Read } from '../input.js';
import { edited, replacing } from './edits.js';
import { outlineOf } from './outline.js';
import { versionsOf } from './versions.js';
import { writeModel } from './write.js';

export interface Module {
  readonly source: Source;
  /** By the path that is written after `open`. One that cannot be found is absent, for the checker to report. */
  readonly opens: Map<string, Module>;
}

/** `context` is given where the root comes from a notebook. Every module but the root is given as plain Alloy. */
export async function loadModules(root: Source, read: Read, context?: Context): Promise<Module> {
  const { resolver } = new Workspace(new FileStore({ read, identify: read.identify })).models;
  const inNotebook = context !== undefined;
  const known = new Map<unknown, Module>();

  /** `name` is the path of the file that has the text. */
  async function load(key: unknown, source: Source, name: string, context?: Context): Promise<Module> {
    const module: Module = { source, opens: new Map() };
    known.set(key, module);
    const parsed = { ...parse(source), source };
    for (const entry of allImports(parsed)) {
      const path = entry.path.text;
      // An `open` that came by `%load` starts from its own file.
      const from = context?.parts.find((part) => part.kind === 'open' && part.path.text === path)?.span.source.name;
      const opened = await (cell(path, name, context) ??
        file(resolver.find(path, from ?? name, parsed.header, inNotebook || context !== undefined)));
      if (opened && !(entry.implicit && opened === module)) module.opens.set(path, opened);
    }
    return module;
  }

  function cell(path: string, name: string, context?: Context): Module | Promise<Module> | undefined {
    const found = context?.modules.get(path);
    if (!context || !found) return undefined;
    const text = `${found.source.text.slice(found.parsed.header?.span.start).trimEnd()}\n`;
    return known.get(found) ?? load(found, { name: `${path}.als`, text }, name, { ...context, parts: [] });
  }

  async function file(found: Source | undefined): Promise<Module | undefined> {
    if (!found || known.has(found)) return known.get(found);
    const { name, text } = found;
    if (extensionOf(name) !== 'ipynb') return load(found, plain(found), name);
    const beside: Read = (other) => read(joinPath(folderOf(name), other));
    const [whole] = await versionsOf(readNotebook(text, name), beside, { openedAs: name });
    const source = { name: `${name}.als`, text: writeModel(whole.blocks, 'als', name) };
    return load(found, source, name, { ...whole.context, parts: [] });
  }

  return load(root, root, '', context);
}

/** With those that need no `open`. */
export function allImports(root: Root): Import[] {
  return importsOf(root, root.paragraphs.reduce(withFeaturesOf, NO_FEATURES));
}

function plain(source: Source): Source {
  if (!isLiterate(source)) return source;
  return { name: `${source.name}.als`, text: writeModel(outlineOf(source).blocks, 'als', source.name) };
}

/** Each once, with those that it opens before it, and the root last. */
export function modulesUnder(root: Module, seen = new Set<Module>()): Module[] {
  if (seen.has(root)) return [];
  seen.add(root);
  return [...[...root.opens.values()].flatMap((module) => modulesUnder(module, seen)), root];
}

/** For checking `source`, which is the text of `module` or a rewriting of it. */
export function resolverFor(module: Module, source: Source = module.source): ModuleResolver {
  const modules = new Map(modulesUnder(module).map((each) => [each.source, each])).set(source, module);
  return ({ path, from }) => modules.get(from)?.opens.get(path)?.source;
}

interface Placement {
  readonly root: Source;
  /** By path, with no extension. Each comes after those that it opens. */
  readonly modules: ReadonlyMap<string, Source>;
  /** What each of those paths stood for. */
  readonly opened: Map<string, Module>;
}

/**
 * Gives each opened module a path from the output's folder, and makes every `open` say that path.
 * A module keeps the path by which it was first opened, unless `accepts` refuses that. It then goes into a folder,
 * which leaves its alias as it was.
 */
export function placeModules(
  root: Module,
  textOf: (module: Module) => Source,
  accepts: (path: string, text: string) => boolean,
): Placement {
  const all = modulesUnder(root);
  const wishes = new Map(
    all.flatMap(({ opens }) => [...opens].map(([path, module]) => [module, withoutDots(path)] as const)),
  );
  const paths = new Map<Module, string>();
  const modules = new Map<string, Source>();
  const repointed = (module: Module, own?: string): Source => {
    const source = textOf(module);
    if (module.opens.size === 0) return source;
    const { header, opens } = parse(source);
    const edits = opens.flatMap(({ path }) => {
      const opened = module.opens.get(path.text);
      return opened && paths.has(opened) ? [replacing(path.span, paths.get(opened)!)] : [];
    });
    // The folders in a `module` line say how far above the file its paths start.
    if (header) return edited(source, [replacing(header.name.span, own ?? lastStep(header.name.text)), ...edits]);
    const line = own?.includes('/') ? `module ${own}\n\n` : '';
    return edited(source, [replacing({ start: 0, end: 0 }, line), ...edits]);
  };
  for (const module of all.slice(0, -1)) {
    for (let attempt = 1; !paths.has(module); attempt++) {
      const path = attempt === 1 ? wishes.get(module)! : `version${attempt}/${wishes.get(module)}`;
      const { text } = repointed(module, path);
      if (modules.has(path) || !accepts(path, text)) continue;
      paths.set(module, path);
      modules.set(path, { name: `${path}.als`, text });
    }
  }
  return { root: repointed(root), modules, opened: new Map([...paths].map(([module, path]) => [path, module])) };
}
