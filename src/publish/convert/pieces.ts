// Cuts Alloy text into one piece for each part, so that parts can be moved or left out and no comment is lost.
import type { Part } from '../../model/api.js';
import { tokenize } from '../../syntax/lexer.js';
import type { Span } from '../../syntax/source.js';
import type { ParsedModule } from '../../syntax/tree.js';

export interface Piece {
  readonly part: Part;
  /** The space and comments since the piece before. */
  readonly lead: string;
  /** The part, with the comments that end its line. */
  readonly text: string;
}

export function partsOf({ header, opens, paragraphs }: ParsedModule): Part[] {
  return [...(header ? [header] : []), ...opens, ...paragraphs].sort((a, b) => a.span.start - b.span.start);
}

/** The parts are those within `whole`, in order. `rest` is what follows the last. */
export function piecesOf(whole: Span, parts: readonly Part[]): { pieces: Piece[]; rest: string } {
  const { text } = whole.source;
  const commentEnds = new Map(tokenize(whole.source, whole).comments.map(({ start, end }) => [start, end]));
  const afterSpace = (at: number): number =>
    text[at] === ' ' || text[at] === '\t' ? text.slice(at, at + 200).search(/[^ \t]|$/) + at : at;
  let done = whole.start;
  const pieces = parts.map((part) => {
    const start = Math.max(done, part.span.start);
    const lead = text.slice(done, start);
    done = Math.max(start, part.span.end);
    for (let end; (end = commentEnds.get(afterSpace(done)));) done = end;
    return { part, lead, text: text.slice(start, done) };
  });
  return { pieces, rest: text.slice(done, whole.end) };
}

/** Pieces that were neighbours stand as they did, and each other one starts a line. */
export function joinPieces(pieces: readonly Piece[]): string {
  const texts = pieces.map(({ part, lead, text }, index) => {
    const before = pieces[index - 1]?.part.span;
    const follows = before?.source === part.span.source && before.end + lead.length === part.span.start;
    return follows || /^[^\S\n]*\n/.test(lead) ? lead + text : `\n${lead.trimStart()}${text}`;
  });
  return tidy(texts.join(''));
}

/** Without blank lines at either end, or two in a row. */
export function tidy(text: string): string {
  const lines = text.split('\n').map((line) => line.trimEnd());
  return lines
    .join('\n')
    .replace(/\n{3,}/g, '\n\n')
    .replace(/^\n+/, '')
    .trimEnd();
}
