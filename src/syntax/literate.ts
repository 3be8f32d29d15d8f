import type { Diagnostic } from './diagnostic.js';
import type { Source } from './source.js';
import type { Range } from './tree.js';

/** A Markdown file, or a file of any name with front matter and an Alloy block. Dashes alone are a comment. */
export function isLiterate({ name, text }: Source): boolean {
  if (/\.(?:md|markdown)$/i.test(name)) return true;
  return frontMatterEnd(text) > 0 && alloyBlocks(text).length > 0;
}

function frontMatterEnd(text: string): number {
  return text.startsWith('---') ? (/^---[ \t]*\n(?:[^]*?\n)??---[ \t]*(?:\n|$)/.exec(text)?.[0].length ?? 0) : 0;
}

/** The contents of the blocks that open with a line of exactly three backticks and "alloy". */
export function alloyBlocks(text: string): Range[] {
  const blocks: Range[] = [];
  const opening = /^```alloy$/gm;
  const closing = /^```/gm;
  opening.lastIndex = frontMatterEnd(text);
  while (opening.test(text)) {
    const start = Math.min(opening.lastIndex + 1, text.length);
    closing.lastIndex = start;
    const end = closing.exec(text)?.index ?? text.length;
    blocks.push({ start, end });
    opening.lastIndex = end + 3;
  }
  return blocks;
}

/** The text with all but its Alloy blocks blanked out, so that offsets stay true to the file. */
export function maskProse(text: string): string {
  let masked = '';
  for (const { start, end } of alloyBlocks(text)) {
    masked += text.slice(masked.length, start).replace(/[^\n]/g, ' ') + text.slice(start, end);
  }
  return masked;
}

/** Warns of each block that looks like part of the model but is prose, so that no constraint is lost in silence. */
export function ignoredBlocks(source: Source): Diagnostic[] {
  const fences = source.text.matchAll(/^[^\S\n]*(?:`{3,}|~{3,})[^\S\n]*(?:alloy|als)\b.*/gim);
  const nearMisses = [...fences].filter(([line]) => line !== '```alloy');
  return nearMisses.map(({ index, 0: line }) => {
    const span = { source, start: index, end: index + line.length };
    return {
      severity: 'warning',
      code: 'ignored-block',
      message:
        'This block is not part of the model.\n' +
        'A block of the model opens with a line of exactly ```alloy, with no space or word before or after it.',
      span,
      fixes: line.includes('~') ? [] : [{ title: 'Make it part of the model', span, replacement: '```alloy' }],
    };
  });
}
