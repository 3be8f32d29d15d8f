// Lines, indentation and comments. The grammar ignores them, but help texts and error messages do not.
import type { Diagnostic } from './diagnostic.js';
import { codePointName } from './excerpt.js';
import type { Source } from './source.js';
import type { Token } from './token.js';
import type { Range } from './tree.js';

/** How far the offset is indented, or undefined if more than spaces stand before it on its line. */
export function indentAt(text: string, offset: number): number | undefined {
  let width = 0;
  for (let at = offset - 1; at >= 0 && text[at] !== '\n'; at--) {
    if (text[at] === '\t') width += 4;
    else if (text[at] === ' ' || text[at] === '\xa0') width++;
    else return undefined;
  }
  return width;
}

export const startsLine = (text: string, offset: number): boolean => indentAt(text, offset) !== undefined;

/** For each `{` that is closed, the index of its `}`. */
export function bracePartners(tokens: readonly Token[]): ReadonlyMap<number, number> {
  const partners = new Map<number, number>();
  const open: number[] = [];
  tokens.forEach(({ kind }, index) => {
    if (kind === '{') open.push(index);
    else if (kind === '}' && open.length > 0) partners.set(open.pop()!, index);
  });
  return partners;
}

/** The comment that documents the text from `start` to `end`: the run just above it, or else one that ends its line. */
export function docComment(text: string, comments: readonly Range[], start: number, end: number): string | undefined {
  if (comments.length === 0) return undefined;
  const above: string[] = [];
  for (let index = firstFrom(comments, start) - 1, next = start; index >= 0; index--) {
    const comment = comments[index];
    if (!/^[^\S\n]*(?:\n[^\S\n]*)?$/.test(text.slice(comment.end, next)) || !startsLine(text, comment.start)) break;
    above.push(withoutMarkers(text.slice(comment.start, comment.end)));
    next = comment.start;
  }
  if (above.length > 0) return above.reverse().join('\n').trim() || undefined;

  const after = comments[firstFrom(comments, end)];
  if (!after || !/^[ \t,]*$/.test(text.slice(end, after.start))) return undefined;
  return withoutMarkers(text.slice(after.start, after.end)) || undefined;
}

/** Some editors show these characters as line breaks, but as in the Analyzer they do not end a comment. */
export function falseLineEnds(source: Source, comments: readonly Range[]): Diagnostic[] {
  return comments.flatMap(({ start, end }): Diagnostic | [] => {
    const comment = source.text.slice(start, end);
    const at = comment.startsWith('/*') ? -1 : comment.trimEnd().search(/[\v\f\x85\u2028\u2029](?!$)/);
    if (at < 0) return [];
    const span = { source, start: start + at, end: start + at + 1 };
    const message = `This character (${codePointName(comment[at])}) looks like a line break, but the comment goes on after it.\nSo the text that follows is not part of the model.`;
    const fixes = [{ title: 'Replace it with a line break', span, replacement: '\n' }];
    return { severity: 'warning', code: 'false-line-end', message, span, fixes };
  });
}

function firstFrom(comments: readonly Range[], offset: number): number {
  let low = 0;
  for (let high = comments.length; low < high;) {
    const middle = (low + high) >> 1;
    if (comments[middle].start < offset) low = middle + 1;
    else high = middle;
  }
  return low;
}

function withoutMarkers(comment: string): string {
  if (!comment.startsWith('/*')) return comment.replace(/^(?:\/+|-+)/, '').trim();
  let end = comment.length - 2;
  while (end > 2 && comment[end - 1] === '*') end--;
  const lines = comment.slice(2, end).split('\n');
  return lines
    .map((line) => line.replace(/^\s*\*+/, '').trim())
    .join('\n')
    .trim();
}
