// Small pieces of messages.
import type { Fix } from '../../syntax/diagnostic.js';
import { textOf, type Span } from '../../syntax/source.js';
import type { Type } from '../terms.js';
import { includesInt, isEmpty, printType } from '../types.js';

const LONGEST_QUOTE = 48;

export function oneLine(span: Span): string {
  return textOf(span).replace(/\s+/g, ' ').trim();
}

/** The text at a place, in backticks, shortened if it is long. */
export function quote(span: Span): string {
  const characters = [...oneLine({ ...span, end: Math.min(span.end, span.start + 20 * LONGEST_QUOTE) })];
  const text =
    characters.length > LONGEST_QUOTE ? `${characters.slice(0, LONGEST_QUOTE - 1).join('')}…` : characters.join('');
  return `\`${text}\``;
}

export function counted(count: number, noun: string): string {
  return `${count === 0 ? 'no' : count} ${noun}${count === 1 ? '' : 's'}`;
}

export function listed(items: readonly string[], conjunction: 'and' | 'or'): string {
  return items.length < 2 ? items.join('') : `${items.slice(0, -1).join(', ')} ${conjunction} ${items.at(-1)}`;
}

/** "a set of Node", "a number" or "a relation Node -> Node". */
export function phrase(type: Type): string {
  if (type.arity > 1) return `a relation ${printType(type)}`;
  if (isEmpty(type)) return 'an empty set';
  return includesInt(type) && type.products.length === 1 ? 'a number' : `a set of ${printType(type)}`;
}

export function phrases(types: readonly Type[]): string {
  return types.length > 0 ? listed(types.map(phrase), 'or') : 'a formula';
}

export function sentences(...lines: readonly (string | false | undefined)[]): string {
  return lines.filter(Boolean).join('\n');
}

export function rewrite(span: Span, replacement: string): Fix {
  const title =
    replacement.length > LONGEST_QUOTE || replacement.includes('\n') ? 'Rewrite it' : `Write ${replacement}`;
  return { title, span, replacement };
}
