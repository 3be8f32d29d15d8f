// A model file as prose and code in turn, which is the form that every conversion goes through.
import type { Part } from '../../model/api.js';
import { alloyBlocks, frontMatterOf, isLiterate, maskProse } from '../../syntax/literate.js';
import { parse } from '../../syntax/parser.js';
import type { Source } from '../../syntax/source.js';
import type { ParsedModule, Range } from '../../syntax/tree.js';
import { asProse } from './comments.js';
import { partsOf, piecesOf, tidy, type Piece } from './pieces.js';

export type Block =
  | { readonly kind: 'prose'; readonly text: string }
  /** YAML, with its two lines of dashes. */
  | { readonly kind: 'front matter'; readonly text: string }
  | { readonly kind: 'code'; readonly pieces: readonly Piece[] }
  /** What a notebook can run and a model file cannot hold: an expression or a magic. */
  | { readonly kind: 'aside'; readonly text: string };

export interface Outline {
  /** What the parts point into. It has the file's name and offsets. */
  readonly source: Source;
  readonly parsed: ParsedModule;
  readonly blocks: readonly Block[];
}

export function prose(text: string): Block[] {
  const kept = text.replace(/^\s*\n/, '').trimEnd();
  return kept === '' ? [] : [{ kind: 'prose', text: kept }];
}

export function outlineOf(file: Source): Outline {
  const literate = isLiterate(file);
  const source = literate ? { ...file, text: maskProse(file.text) } : file;
  const parsed = parse(source, { start: 0, end: source.text.length });
  const parts = partsOf(parsed);
  return { source, parsed, blocks: literate ? literateBlocks(file, source, parts) : plainBlocks(source, parts) };
}

/** The comments between paragraphs become prose. */
function plainBlocks(source: Source, parts: readonly Part[]): Block[] {
  const { pieces, rest } = piecesOf({ source, start: 0, end: source.text.length }, parts);
  const blocks: Block[] = [];
  let group: Piece[] = [];
  for (const piece of pieces) {
    const text = followsUp(piece.part) ? undefined : asProse(piece.lead);
    if (text || group.length === 0 || !belongTogether(group[group.length - 1].part, piece)) {
      blocks.push(...prose(text ?? ''), { kind: 'code', pieces: (group = []) });
    }
    group.push(text === undefined || (text === '' && piece.lead.trim() === '') ? piece : { ...piece, lead: '' });
  }
  return [...blocks, ...prose(asProse(rest) ?? `\`\`\`text\n${tidy(rest)}\n\`\`\``)];
}

export function followsUp(part: Part): boolean {
  return part.kind === 'command' && part.followsUp;
}

export function isPreamble({ kind }: Part): boolean {
  return kind === 'module' || kind === 'open';
}

function belongTogether(before: Part, { part, lead }: Piece): boolean {
  if (followsUp(part) || (before.kind === 'assert' && part.kind === 'command' && part.verb === 'check')) return true;
  if (before.kind === 'command' || part.kind === 'command') return false;
  if (isPreamble(before) || isPreamble(part)) return isPreamble(before) && isPreamble(part);
  return [before, part].every(({ kind }) => kind === 'sig' || kind === 'enum') || !/\n\s*\n/.test(lead);
}

function literateBlocks(file: Source, source: Source, parts: readonly Part[]): Block[] {
  const { text } = file;
  const front = frontMatterOf(text);
  const blocks: Block[] = front ? [{ kind: 'front matter', text: front.trimEnd() }] : [];
  let done = front.length;
  let open: Range | undefined;
  let placed = 0;
  const ranges = alloyBlocks(file);
  for (const range of ranges) {
    blocks.push(...prose(text.slice(done, range.outer.start)));
    done = range.outer.end;
    open = { start: open?.start ?? range.start, end: range.end };
    let next = placed;
    while (next < parts.length && parts[next].span.start < range.end) next++;
    // A paragraph may go on in the next block.
    if (next > placed && parts[next - 1].span.end > range.end && range !== ranges.at(-1)) continue;
    const { pieces, rest } = piecesOf({ source, ...open }, parts.slice(placed, next));
    blocks.push(...(pieces.length > 0 ? [codeBlock(pieces, rest)] : prose(asProse(rest) ?? rest)));
    placed = next;
    open = undefined;
  }
  return [...blocks, ...prose(text.slice(done))];
}

/** The last piece takes the comments that follow it. */
export function codeBlock(pieces: readonly Piece[], rest: string): Block {
  const withRest = (piece: Piece): Piece => ({ ...piece, text: (piece.text + rest).trimEnd() });
  return { kind: 'code', pieces: pieces.map((piece, at) => (at === pieces.length - 1 ? withRest(piece) : piece)) };
}

/** For a format that does not show front matter: its title becomes a heading, and it stays if it says more. */
export function withTitleShown(blocks: readonly Block[]): readonly Block[] {
  const [front, ...others] = blocks;
  if (front?.kind !== 'front matter') return blocks;
  const [line = '', , title] = /^title:[ \t]*(["']?)(.+)\1[ \t]*$/m.exec(front.text) ?? [];
  const heading = others.flatMap((block) => (block.kind === 'prose' && /^# (.+)/m.exec(block.text)?.[1]) || []).at(0);
  const isTitleShown = !heading || heading === title || JSON.stringify(heading) === `"${title}"`;
  const saysMore = /[^\s-]/.test(isTitleShown ? front.text.replace(line, '') : front.text);
  return [...(saysMore ? [front] : []), ...(title && !heading ? prose(`# ${title}`) : []), ...others];
}
