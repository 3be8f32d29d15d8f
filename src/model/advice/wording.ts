// The words for declarations, types and source text in the checker's messages.
import type { Fix } from '../../syntax/diagnostic.js';
import { textOf, type Span } from '../../syntax/source.js';
import { listed, quoteCode } from '../../util/wording.js';
import type { Named } from '../log.js';
import type { Type } from '../terms.js';
import { isEmpty, printType } from '../types.js';

const LONGEST_QUOTE = 48;
const MOST_PRODUCTS = 4;

const NOUNS: Record<Named['kind'], string> = {
  sig: 'a signature',
  field: 'a field',
  pred: 'a predicate',
  fun: 'a function',
  macro: 'a macro',
  assert: 'an assertion',
  variable: 'a variable',
  broken: 'a declaration',
};

export function nounOf(named: Named): string {
  return NOUNS[named.kind];
}

export function oneLine(span: Span): string {
  return textOf(span).replace(/\s+/g, ' ').trim();
}

/** The text at a place, in backticks, shortened if it is long. */
export function quote(span: Span): string {
  return quoteCode(textOf(span), LONGEST_QUOTE);
}

/** "a set of Node", "a number" or "a relation Node -> Node". */
export function phrase(type: Type): string {
  if (isEmpty(type)) return type.arity > 1 ? 'an empty relation' : 'an empty set';
  const shown = { ...type, products: type.products.slice(0, MOST_PRODUCTS) };
  const printed = printType(shown) + (type.products.length > MOST_PRODUCTS ? ' + …' : '');
  if (type.arity > 1) return `a relation ${printed}`;
  if (printed === 'univ') return 'a set of any atoms';
  return printed === 'Int' ? 'a number' : `a set of ${printed}`;
}

export function phrases(types: readonly Type[]): string {
  return types.length > 0 ? listed(types.map(phrase), 'or') : 'a formula';
}

/** "`n.edge` is a set of Node". It does not say that `Node` is a set of Node. */
export function whatIs(span: Span, types: readonly Type[]): string {
  const text = quote(span);
  const isOwnType = types.length === 1 && text === `\`${printType(types[0])}\``;
  return `${text} is ${isOwnType ? (types[0].arity > 1 ? 'a relation' : 'a set') : phrases(types)}`;
}

export function rewrite(span: Span, replacement: string): Fix {
  const isLong = replacement.length > 2 * LONGEST_QUOTE || replacement.includes('\n');
  const title = isLong ? 'Rewrite it' : `Write \`${replacement}\``;
  return { title, span, replacement };
}
