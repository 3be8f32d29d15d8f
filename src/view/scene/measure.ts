// Sizes of text, with no DOM to ask: the layout and the drawing both go by these.
import { codePointName, visible } from '../../syntax/excerpt.js';

/** These three fonts have the same widths, and nearly every system has one of them. */
export const FONT_FAMILY = "Arial, Helvetica, 'Liberation Sans', sans-serif";
export const TITLE = { size: 14, line: 19 };
export const SMALL = { size: 12, line: 16 };
export const BADGE = { size: 11, line: 19, height: 16, padding: 6, gap: 3 };
/** `top` is the room for a grid's title and the headings of its columns. */
export const CELL = { size: 14, line: 17, least: 34, largestSquare: 56, top: 42, wrap: 130 };
/** What a cell shows of a binary relation. */
export const DOT = '●';
/** The room for a mark of change, such as "+ ". */
export const SIGN_WIDTH = 11;

const WRAP_WIDTH = 190;
const LONGEST_TEXT = 300;
const MOST_LINES = 6;

/** Advance widths from space to tilde, in hundredths of the font size. */
// prettier-ignore
const ASCII_WIDTHS = [
  28, 28, 36, 56, 56, 89, 67, 19, 33, 33, 39, 58, 28, 33, 28, 28, 56, 56, 56, 56, 56, 56, 56, 56, 56, 56, 28, 28, 58, 58, 58, 56,
  102, 67, 67, 72, 72, 67, 61, 78, 72, 28, 50, 67, 56, 83, 72, 78, 67, 78, 72, 67, 61, 72, 67, 94, 67, 67, 61, 28, 28, 28, 47, 56,
  33, 56, 56, 50, 56, 56, 28, 56, 56, 22, 22, 50, 22, 83, 56, 56, 56, 56, 33, 50, 28, 56, 50, 72, 50, 50, 50, 33, 26, 33, 58,
];
const BOLD_EXTRA = 5;

export function textWidth(text: string, size: number, bold = false): number {
  let width = 0;
  for (const character of text) {
    const code = character.codePointAt(0) ?? 0;
    width += ASCII_WIDTHS[code - 32] ?? (code < 0x2000 ? 72 : code < 0x1f000 ? 100 : 130);
    if (bold) width += BOLD_EXTRA;
  }
  return (width * size) / 100;
}

/** As one line of bounded width. The tooltip and the tables have the whole text. */
export function clip(text: string, size: number, limit = LONGEST_TEXT): string {
  const line = printable(text).replace(/[\t\n]/g, ' ');
  if (textWidth(line, size) <= limit) return line;
  let kept = '';
  for (const character of line) {
    if (textWidth(`${kept}${character}…`, size) > limit) break;
    kept += character;
  }
  return `${kept}…`;
}

/** Breaks a list after its commas, and says how much of a long one is left out. */
export function wrapList(text: string, width = WRAP_WIDTH): string[] {
  const lines: string[][] = [];
  for (const item of text.split(/(?<=,) /)) {
    const line = lines.at(-1);
    if (line && textWidth([...line, item].join(' '), SMALL.size) <= width) line.push(item);
    else lines.push([item]);
  }
  const limit = Math.max(width, LONGEST_TEXT);
  const texts = lines.slice(0, MOST_LINES).map((line) => clip(line.join(' '), SMALL.size, limit));
  if (lines.length > MOST_LINES) texts[MOST_LINES - 1] = `… ${lines.slice(MOST_LINES - 1).flat().length} more`;
  return texts;
}

export function cellLines(text: string): string[] {
  return wrapList(text, CELL.wrap);
}

/** Breaks a sentence between words. */
export function wrapWords(text: string, width: number): string[] {
  const lines: string[] = [];
  for (const word of text.split(' ')) {
    const longer = `${lines.at(-1)} ${word}`;
    if (lines.length > 0 && textWidth(longer, SMALL.size) <= width) lines[lines.length - 1] = longer;
    else lines.push(word);
  }
  return lines.map((line) => clip(line, SMALL.size, width));
}

export function badgeWidth(text: string): number {
  return textWidth(clip(text, BADGE.size), BADGE.size, true) + 2 * BADGE.padding;
}

/** Spells out what would steer a terminal, reorder the text around it or make XML ill-formed. Tabs and line feeds stay. */
export function printable(text: string): string {
  if (/^[ -~]*$/.test(text)) return text;
  return visible(text).replace(/[\p{Cs}\ufffe\uffff]/gu, (character) => `<${codePointName(character)}>`);
}
