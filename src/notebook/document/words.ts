// Reads the arguments of magics.
import { Refusal } from '../../syntax/diagnostic.js';
import { textOf, type Span } from '../../syntax/source.js';
import type { MagicSegment } from './cell.js';

export interface Word {
  readonly text: string;
  readonly span: Span;
}

export function wordsOf(span: Span): Word[] {
  return [...textOf(span).matchAll(/"[^"]*"|cell \d+\b|[^\s=,[]+(?:\[[^\]]*\]?)?|[=[]/g)].map(({ 0: text, index }) => {
    const start = span.start + index;
    return { text, span: { source: span.source, start, end: start + text.length } };
  });
}

export function wholeNumber({ text, span }: Word, what: string, least: number, most: number): number {
  const value = /^\d+$/.test(text) ? Number(text) : NaN;
  if (value >= least && value <= most) return value;
  throw new Refusal('bad-magic', `${what} must be a whole number from ${least} to ${most}.`, span);
}

/** Such as `30`, `0.5` or `30s`. */
export function secondsIn({ text }: Word): number | undefined {
  return /^\d*\.?\d+s?$/.test(text) ? parseFloat(text) : undefined;
}

export function refuseArgument({ name, argument }: MagicSegment): void {
  if (argument.start < argument.end) throw new Refusal('bad-magic', `\`${name}\` takes nothing after it.`, argument);
}

/** The whole argument, with or without quotes, so that a name may have spaces. */
export function fileNameOf(argument: Span): string {
  return textOf(argument)
    .replace(/^["'“‘](.*)["'”’]$/, '$1')
    .replaceAll('\\', '/');
}
