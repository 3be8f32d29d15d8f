// Rewrites the names of older Alloy, which Alloy 6 refuses: `s'` becomes `s"`, `after` becomes `after_`, and `disjoint`
// becomes `disj`. It goes by the tree and not by the checker, so that it reaches the body of a macro that nothing calls.
import { lastStep } from '../../../model/names/imports.js';
import { tokenize } from '../../../syntax/lexer.js';
import { parse } from '../../../syntax/parser.js';
import { claimPrimes } from '../../../syntax/older.js';
import type { Source } from '../../../syntax/source.js';
import type { Decl, Expr, Name, Paragraph } from '../../../syntax/tree.js';
import { childrenOf } from '../../../syntax/walk.js';
import { replacing, type Edit } from '../edits.js';

type Scope = ReadonlySet<string>;

/** The sources are all the modules of a model: a new name must be the same in each, and taken in none. */
export function nameRewriter(sources: readonly Source[]): (source: Source) => Edit[] {
  const taken = new Set(sources.flatMap((source) => tokenize(source).tokens.map(({ text }) => text)));
  const declared = sources.flatMap((source) => parse(source).paragraphs.flatMap(globalNamesOf)).map(({ text }) => text);
  const renamed = new Map<string, string>();
  const rename = (name: string): string => {
    if (!renamed.has(name)) {
      let fresh = name.replaceAll("'", '"');
      while (taken.has(fresh)) fresh += '_';
      taken.add(fresh);
      renamed.set(name, fresh);
    }
    return renamed.get(name)!;
  };
  const global = new Set(declared.filter(isPrimed));
  return (source) => {
    const { paragraphs, older = [] } = parse(source);
    const edits = older.map((token) => replacing(token, token.kind === 'disj' ? 'disj' : rename(token.text)));
    for (const { text, span } of paragraphs.flatMap((paragraph) => olderNamesIn(paragraph, global, declared))) {
      // An `@` or the name of a module may stand before the name.
      const name = lastStep(text);
      edits.push(replacing({ start: span.end - name.length, end: span.end }, isPrimed(name) ? rename(name) : 'disj'));
    }
    return [...new Map(edits.map((edit) => [edit.end, edit])).values()];
  };
}

function globalNamesOf(paragraph: Paragraph): readonly Name[] {
  if (paragraph.kind === 'sig') return [...paragraph.names, ...paragraph.fields.flatMap(({ names }) => names)];
  if (paragraph.kind === 'enum') return [paragraph.name, ...paragraph.members];
  return paragraph.kind === 'pred' || paragraph.kind === 'fun' || paragraph.kind === 'macro' ? [paragraph.name] : [];
}

function isPrimed(name: string): boolean {
  return name.endsWith("'");
}

/** The names with primes at their end, and each `disjoint` that stands for the built-in predicate. */
function olderNamesIn(paragraph: Paragraph, global: Scope, declared: readonly string[]): Name[] {
  const found: Name[] = [];
  const bind = (names: readonly Name[], scope: Scope): Scope => {
    const watched = names.filter(({ text }) => isPrimed(text) || text === 'disjoint');
    found.push(...watched.filter(({ text }) => isPrimed(text)));
    return watched.length === 0 ? scope : new Set([...scope, ...watched.map(({ text }) => text)]);
  };
  const declare = (decls: readonly Decl[], outer: Scope): Scope =>
    decls.reduce((scope, { names, bound }) => {
      visit(bound, scope);
      return bind(names, scope);
    }, outer);

  function visit(expr: Expr, scope: Scope): void {
    const claimed = expr.kind === 'prime' && claimPrimes(expr, (name) => scope.has(lastStep(name)));
    if (claimed) return visit(claimed, scope);
    if (expr.kind === 'name') {
      const isBuiltin = expr.text === 'disjoint' && !scope.has(expr.text) && !declared.includes(expr.text);
      if (isPrimed(expr.text) || (isBuiltin && expr.span.source.text[expr.span.end] === '[')) found.push(expr);
    } else if (expr.kind === 'quantified' || expr.kind === 'comprehension') {
      const inner = declare(expr.decls, scope);
      if (expr.body) visit(expr.body, inner);
    } else if (expr.kind === 'let') {
      let inner = scope;
      for (const { name, value } of expr.bindings) {
        visit(value, inner);
        inner = bind([name], inner);
      }
      visit(expr.body, inner);
    } else for (const child of childrenOf(expr)) visit(child, scope);
  }

  if (paragraph.kind === 'sig') {
    declare(paragraph.fields, global);
    if (paragraph.appendedFact) visit(paragraph.appendedFact, global);
  } else if (paragraph.kind === 'pred' || paragraph.kind === 'fun') {
    const scope = declare(paragraph.params, global);
    if (paragraph.kind === 'fun') visit(paragraph.result, scope);
    visit(paragraph.body, scope);
  } else if (paragraph.kind === 'macro') visit(paragraph.body, bind(paragraph.params, global));
  else for (const child of childrenOf(paragraph)) visit(child, global);
  return found;
}
