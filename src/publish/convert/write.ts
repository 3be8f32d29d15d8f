// Blocks as the text of an .als file, or of a literate .md file.
import { asComment } from './comments.js';
import { isPreamble, withTitleShown, type Block } from './outline.js';
import { joinPieces } from './pieces.js';

export type ModelFormat = 'als' | 'md';

const WIDTH = 97;
/** It ends before a word, since a dash or a number at the start of a line would begin a list. */
const LINE = new RegExp(String.raw`.{1,${WIDTH}}$|.{1,${WIDTH}} (?=[\p{L}\x60])|.+`, 'gu');

export function writeModel(blocks: readonly Block[], format: ModelFormat, name: string): string {
  const ordered = withPreambleFirst(blocks).filter((block) => block.kind !== 'code' || block.pieces.length > 0);
  if (format === 'als')
    return withTitleShown(ordered)
      .map((block) => `${plainText(block)}\n`)
      .join('\n');
  const body = ordered.map((block) => `${literateText(block)}\n`).join('\n');
  if (ordered[0]?.kind === 'front matter') return body;
  const title = /^# (.+)/m.exec(body)?.[1] ?? name;
  // Without front matter, the Analyzer takes the file to be empty.
  return `---\ntitle: ${JSON.stringify(title)}\n---\n\n${body}`;
}

/** In a notebook `open` may stand anywhere; in a file, only at the top. */
function withPreambleFirst(blocks: readonly Block[]): Block[] {
  const pieces = blocks.flatMap((block) => (block.kind === 'code' ? block.pieces : []));
  const preamble = ['module', 'open'].flatMap((kind) => pieces.filter(({ part }) => part.kind === kind));
  if (preamble.every((piece, index) => piece === pieces[index])) return [...blocks];
  const others = blocks.map((block) =>
    block.kind === 'code' ? { ...block, pieces: block.pieces.filter(({ part }) => !isPreamble(part)) } : block,
  );
  const first = blocks.findIndex(({ kind }) => kind === 'code');
  return others.toSpliced(first, 0, { kind: 'code', pieces: preamble });
}

function plainText(block: Block): string {
  if (block.kind === 'code') return joinPieces(block.pieces);
  if (block.kind === 'front matter') return asComment(fenced(block.text, 'yaml'));
  return asComment(block.kind === 'prose' ? wrapped(block.text) : fenced(block.text, 'text'));
}

/** Breaks the long lines of paragraphs, where Markdown reads the break as a space. */
function wrapped(markdown: string): string {
  let isFenced = false;
  const lines = markdown.split('\n').map((line) => {
    if (/^\s*(?:```|~~~)/.test(line)) isFenced = !isFenced;
    if (isFenced || line.length <= WIDTH || /^(?:[#|<]| {4})/.test(line)) return line;
    return line.replace(LINE, (piece) => (piece.endsWith(' ') ? `${piece.trimEnd()}\n` : piece)).trimEnd();
  });
  return lines.join('\n');
}

function literateText(block: Block): string {
  if (block.kind === 'code') return fenced(joinPieces(block.pieces), 'alloy');
  if (block.kind === 'front matter') return block.text;
  return block.kind === 'prose' ? withoutModelBlocks(block.text) : fenced(block.text, 'text');
}

/** An example in the prose must not become part of the model. */
function withoutModelBlocks(text: string): string {
  return text
    .replace(/^```alloy$/gm, '```text')
    .replace(/^(\s*(?:`{3,}|~{3,}))\s*\{(?:alloy\b|code-cell\}).*/gim, '$1text');
}

function fenced(text: string, language: string): string {
  return `\`\`\`${language}\n${text.replace(/^```/gm, ' ```')}\n\`\`\``;
}
