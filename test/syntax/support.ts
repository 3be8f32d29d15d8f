import type { Fix } from '../../src/syntax/diagnostic.js';
import { parse, parseExpression } from '../../src/syntax/parser.js';

export const sourceOf = (text: string, name = 'model.als') => ({ name, text });
export const parseText = (text: string) => parse(sourceOf(text));
export const codesOf = (text: string) => parseText(text).diagnostics.map(({ code }) => code);

export function exprOf(text: string) {
  const { expr, diagnostics } = parseExpression(sourceOf(text));
  if (!expr) throw new Error(`${text}: ${diagnostics[0].message}`);
  return expr;
}

/** A tree without its places and comments. */
export function shapeOf(tree: unknown) {
  return JSON.parse(
    JSON.stringify(tree, (key, value) => (['older', 'span', 'opSpan', 'doc'].includes(key) ? undefined : value)),
  );
}

export function applyFix({ span, replacement }: Fix) {
  return span.source.text.slice(0, span.start) + replacement + span.source.text.slice(span.end);
}
