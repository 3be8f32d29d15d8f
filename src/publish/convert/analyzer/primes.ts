// Rewrites names that end in primes, which Alloy 6 refuses: `s'` becomes `s"`. It goes by the tree and not by the
// checker, so that it reaches the body of a macro that nothing calls.
import { tokenize } from '../../../syntax/lexer.js';
import { parse } from '../../../syntax/parser.js';
import { claimPrimes } from '../../../syntax/primes.js';
import type { Source } from '../../../syntax/source.js';
import type { Decl, Expr, Name, Paragraph } from '../../../syntax/tree.js';
import { childrenOf } from '../../../syntax/walk.js';
import { replacing, type Edit } from '../edits.js';

type Scope = ReadonlySet<string>;

/** The sources are all the modules of a model: a field's new name must be the same in each, and taken in none. */
export function primeRewriter(sources: readonly Source[]): (source: Source) => Edit[] {
  const taken = new Set(sources.flatMap((source) => tokenize(source).tokens.map(({ text }) => text)));
  const fields = sources
    .flatMap((source) => parse(source).paragraphs)
    .flatMap((paragraph) => (paragraph.kind === 'sig' ? paragraph.fields.flatMap(({ names }) => names) : []));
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
  const global = new Set(fields.map(({ text }) => text).filter(isPrimed));
  return (source) => {
    const names = parse(source).paragraphs.flatMap((paragraph) => primedNamesIn(paragraph, global));
    // An `@` may stand before the name.
    return names.map(({ text, span }) => replacing({ start: span.end - text.length, end: span.end }, rename(text)));
  };
}

function isPrimed(name: string): boolean {
  return name.endsWith("'");
}

function primedNamesIn(paragraph: Paragraph, global: Scope): Name[] {
  const found: Name[] = [];
  const bind = (names: readonly Name[], scope: Scope): Scope => {
    const primed = names.filter(({ text }) => isPrimed(text));
    found.push(...primed);
    return primed.length === 0 ? scope : new Set([...scope, ...primed.map(({ text }) => text)]);
  };
  const declare = (decls: readonly Decl[], outer: Scope): Scope =>
    decls.reduce((scope, { names, bound }) => {
      visit(bound, scope);
      return bind(names, scope);
    }, outer);

  function visit(expr: Expr, scope: Scope): void {
    const claimed = expr.kind === 'prime' && claimPrimes(expr, (name) => scope.has(name));
    if (claimed) return visit(claimed, scope);
    if (expr.kind === 'name') {
      if (isPrimed(expr.text)) found.push(expr);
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
