import { readFileSync } from 'node:fs';
import type { ModuleResolver } from '../../src/model/api.js';
import { checkSource } from '../../src/model/check.js';
import type { Bound, Declaration, Term } from '../../src/model/terms.js';
import { childrenOf } from '../../src/model/walk.js';
import { sourceOf } from '../syntax/support.js';

export const fixture = (name: string) => readFileSync(new URL(`fixtures/${name}`, import.meta.url), 'utf8');

/** A fixture's entries, each under a line "=== title". */
export function sections(name: string) {
  return fixture(name)
    .split(/^=== /m)
    .slice(1)
    .map((entry) => {
      const [title, ...lines] = entry.split('\n');
      return { title, text: lines.join('\n') };
    });
}

const MODULES = Object.fromEntries(sections('modules.txt').map(({ title, text }) => [title, text]));

export function resolverOf(files: Record<string, string>): ModuleResolver {
  return ({ relativePath, from }) => {
    const name = new URL(`${relativePath}.als`, `file:///top/${from.name}`).pathname.replace('/top/', '');
    return Object.hasOwn(files, name) ? { name, text: files[name] } : undefined;
  };
}

export const check = (text: string, files = MODULES) => checkSource(sourceOf(text), resolverOf(files));
export const codesOf = (text: string, files?: Record<string, string>) =>
  check(text, files).diagnostics.map(({ code }) => code);

function showBound(bound: Bound): string {
  if (bound.kind === 'within') return `${bound.multiplicity} ${show(bound.set)}`;
  const arrow = `${bound.leftMultiplicity}->${bound.rightMultiplicity}`;
  return `(${bound.sequence ? 'seq ' : ''}${showBound(bound.left)} ${arrow} ${showBound(bound.right)})`;
}

const showDeclaration = ({ variables, bound, disjoint }: Declaration) =>
  `${disjoint ? 'disj ' : ''}${variables.map(({ name }) => name)}: ${showBound(bound)}`;

/** A term in prefix form, with the label of each declaration that it names. */
export function show(term: Term): string {
  if (term.kind === 'sig') return term.sig.label;
  if (term.kind === 'field') return term.field.label;
  if (term.kind === 'variable') return term.variable.name;
  if (term.kind === 'literal') return String(term.value);
  if (term.kind === 'atom' || term.kind === 'witness') return term.name;
  if (term.kind === 'conforms') return `(in ${show(term.value)} ${showBound(term.bound)})`;
  if ('declarations' in term) {
    const binder = 'quantifier' in term ? term.quantifier : term.kind;
    return `(${binder} ${term.declarations.map(showDeclaration).join(', ')} | ${show(term.body)})`;
  }
  const head = 'callee' in term ? term.callee.label : 'test' in term ? term.test : 'op' in term ? term.op : term.kind;
  return `(${[head, ...childrenOf(term).map(show)].join(' ')})`;
}
