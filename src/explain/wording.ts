// Source text and values, as they appear in a sentence.
import type { Tuple } from '../instance/instance.js';
import { largestInteger } from '../instance/integers.js';
import type { Command } from '../model/model.js';
import { type Span, textOf } from '../syntax/source.js';
import { quoteCode } from '../util/wording.js';

const QUOTED_CHARACTERS = 70;
const SHOWN_TUPLES = 8;
const STRING_OR_COMMENT = /("(?:[^"\\]|\\.)*")|\/\/.*|--.*|\/\*[^]*?\*\//g;

/** Source text on one line, in backticks, and cut short where it is long. */
export function quoted(span: Span): string {
  const bare = textOf(span).replace(STRING_OR_COMMENT, (_, string?: string) => string ?? ' ');
  return quoteCode(bare.replaceAll('`', "'"), QUOTED_CHARACTERS);
}

/** `empty`, a lone atom, or a set in braces. */
export function setText(tuples: readonly Tuple[]): string {
  if (tuples.length === 0) return 'empty';
  if (tuples.length === 1 && tuples[0].length === 1) return `\`${tuples[0][0]}\``;
  const shown = tuples.slice(0, SHOWN_TUPLES).map((tuple) => tuple.join('->'));
  if (tuples.length > shown.length) shown.push(`… ${tuples.length - shown.length} more`);
  return `\`{${shown.join(', ')}}\``;
}

/** Such as "4-bit integers (-8 to 7)". */
export function integersText(bitwidth: number): string {
  const largest = largestInteger(bitwidth);
  return `${bitwidth}-bit integers (${bitwidth === 0 ? 'there are none' : `${-largest - 1} to ${largest}`})`;
}

/** What a command looks for. */
export function nounFor({ kind }: Command): 'instance' | 'counterexample' {
  return kind === 'run' ? 'instance' : 'counterexample';
}

/** Joins the sentences that are given. */
export function sentences(...items: readonly (string | false | undefined)[]): string {
  return items.filter(Boolean).join(' ');
}
