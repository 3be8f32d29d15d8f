import type { Tuple } from '../instance/instance.js';
import { type Span, textOf } from '../syntax/source.js';

export { listed } from '../model/advice/wording.js';

const QUOTED_CHARACTERS = 70;
const SHOWN_TUPLES = 8;
const STRING_OR_COMMENT = /("(?:[^"\\]|\\.)*")|\/\/.*|--.*|\/\*[^]*?\*\//g;

/** Source text on one line, in backticks, and cut short where it is long. */
export function quoted(span: Span): string {
  const bare = textOf(span).replace(STRING_OR_COMMENT, (_, string?: string) => string ?? ' ');
  const characters = [...bare.replace(/\s+/g, ' ').trim().replaceAll('`', "'")];
  if (characters.length <= QUOTED_CHARACTERS) return `\`${characters.join('')}\``;
  const start = characters.slice(0, QUOTED_CHARACTERS - 10).join('');
  return `\`${start.trimEnd()} …\``;
}

/** `empty`, a lone atom, or a set in braces. */
export function setText(tuples: readonly Tuple[]): string {
  if (tuples.length === 0) return 'empty';
  if (tuples.length === 1 && tuples[0].length === 1) return `\`${tuples[0][0]}\``;
  const shown = tuples.slice(0, SHOWN_TUPLES).map((tuple) => tuple.join('->'));
  if (tuples.length > shown.length) shown.push(`… ${tuples.length - shown.length} more`);
  return `\`{${shown.join(', ')}}\``;
}

export function plural(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? '' : 's'}`;
}

export function capitalised(text: string): string {
  return text.charAt(0).toUpperCase() + text.slice(1);
}
