// Diagnostics as text, with their places underlined in excerpts of the source.
import { wordBoundary } from '../util/wording.js';
import type { Diagnostic, Fix } from './diagnostic.js';
import { lineStarts, positionAt, type Span } from './source.js';

interface RenderOptions {
  /** Use ANSI colours. */
  readonly color?: boolean;
}

interface ExcerptOptions extends RenderOptions {
  /** Written beside the underline. */
  readonly label?: string;
  readonly tone?: 'error' | 'warning' | 'note';
}

/** The most code points that are shown of one line, and how many of them come before the place. */
const WINDOW = 110;
const LEAD = 40;
/** Of a longer span, only the first lines and the last are shown. */
const MOST_LINES = 5;

const ANSI = { error: '1;31', warning: '1;33', note: '1;34', help: '1;32', strong: '1' };

function paint(style: keyof typeof ANSI, text: string, { color }: RenderOptions): string {
  return color ? `\x1b[${ANSI[style]}m${text}\x1b[0m` : text;
}

/** Spells out, as `<U+001B>`, each character that could steer a terminal or reorder or hide text. Tabs and line feeds stay. */
export function visible(text: string): string {
  return text.replace(
    // eslint-disable-next-line no-control-regex
    /[\0-\x08\x0b-\x1f\x7f-\x9f\xad\u061c\u200b\u200e\u200f\u2028-\u202e\u2060-\u2069\ufeff]/g,
    (character) => `<${codePointName(character)}>`,
  );
}

export function codePointName(character: string): string {
  return `U+${character.codePointAt(0)!.toString(16).toUpperCase().padStart(4, '0')}`;
}

/** Whether the message already tells the reader to make this edit, so that its title need not be listed too. */
export function isSpeltOut({ message }: Diagnostic, { purpose, title }: Fix): boolean {
  const code = /^(?:Write|Add) (`.*`)$/.exec(title)?.[1];
  const advice = message.split('\n').slice(1);
  return [purpose, code].some((words) => words && advice.some((line) => line.includes(words)));
}

export function renderDiagnostic(diagnostic: Diagnostic, options: RenderOptions = {}): string {
  const { severity, message, span, related = [], fixes = [] } = diagnostic;
  const [summary, ...advice] = visible(message).split('\n');
  const gutter = Math.max(gutterFor(span), ...related.map((place) => gutterFor(place.span)));
  const margin = ' '.repeat(gutter + 1);
  const excerpts = excerptLines(span, gutter, { ...options, tone: severity });
  let shown = { source: span.source, line: excerpts.at(-2) };
  for (const place of related) {
    // Neither the name of a source nor a line is given twice in a row.
    const lines = excerptLines(place.span, gutter, { ...options, label: place.message });
    const repeated = place.span.source !== shown.source ? 0 : lines[1] === shown.line ? 2 : 1;
    excerpts.push(...lines.slice(repeated));
    shown = { source: place.span.source, line: lines.at(-2) };
  }
  return [
    `${paint(severity, severity, options)}${paint('strong', `: ${summary}`, options)}`,
    ...excerpts,
    ...advice.map((line) => (margin + line).trimEnd()),
    ...fixes
      .filter((fix) => !isSpeltOut(diagnostic, fix))
      .map((fix) => `${margin}${paint('help', 'fix', options)}: ${oneLine(fix.title)}`),
  ].join('\n');
}

const oneLine = (text: string): string => visible(text).replaceAll('\n', ' ');
const lastLineOf = ({ source, start, end }: Span): number => positionAt(source, Math.max(start, end - 1)).line;
const gutterFor = (span: Span): number => String(lastLineOf(span)).length;

/** The place of a span, then its lines with the span underlined. */
function excerptLines(span: Span, gutter: number, options: ExcerptOptions): string[] {
  const { line: first, column } = positionAt(span.source, span.start);
  const last = lastLineOf(span);
  const rule = (number = ''): string => paint('note', `${number.padStart(gutter)} |`, options);
  const lines = [
    `${' '.repeat(gutter)}${paint('note', '-->', options)} ${oneLine(span.source.name)}:${first}:${column}`,
  ];

  for (let line = first; line <= last; line++) {
    if (line === first + MOST_LINES - 2 && last - first >= MOST_LINES) {
      lines.push(paint('note', '...', options));
      line = last;
    }
    const [before, marked, after] = splitLine(span, line);
    lines.push(`${rule(String(line))} ${before}${marked}${after}`.trimEnd());
    if (!marked && first !== last && line !== last) continue;
    const tone = options.tone ?? 'note';
    const marks = (tone === 'note' ? '-' : '^').repeat(Math.max(1, widthOf(marked)));
    const label = line === last && options.label ? ` ${oneLine(options.label)}` : '';
    lines.push(`${rule()} ${' '.repeat(widthOf(before))}${paint(tone, marks + label, options)}`);
  }
  return lines;
}

/** What is shown of a line before, inside and after the span. */
function splitLine({ source, start, end }: Span, line: number): string[] {
  const starts = lineStarts(source);
  const lineStart = starts[line - 1];
  const text = source.text.slice(lineStart, line < starts.length ? starts[line] - 1 : undefined);
  const from = start >= lineStart ? start - lineStart : text.length - text.trimStart().length;
  const to = Math.max(from, end - lineStart);

  // No more than twice the window is split into code points, however long the line.
  const before = [...text.slice(Math.max(0, from - 2 * WINDOW - 2), from)];
  const marked = [...text.slice(from, Math.min(to, from + 2 * WINDOW + 2))];
  const after = [...text.slice(to, to + 2 * WINDOW + 2)];
  const lead = wordBoundary(before.toReversed(), Math.max(LEAD, WINDOW - marked.length - after.length));
  const room = WINDOW - lead;
  const parts = [
    (lead < before.length ? '…' : '') + before.slice(before.length - lead).join(''),
    clip(marked, room),
    marked.length > room ? '' : clip(after, room - marked.length),
  ];
  return parts.map((part) => visible(part).replaceAll('\t', '    '));
}

function clip(points: readonly string[], room: number): string {
  return points.slice(0, wordBoundary(points, room)).join('') + (points.length > room ? '…' : '');
}

/** Terminal columns: none for a combining mark, two for an East Asian character or an emoji. */
function widthOf(text: string): number {
  if (/^[ -~]*$/.test(text)) return text.length;
  const wide =
    /[\u1100-\u115f\u2e80-\ua4cf\uac00-\ud7a3\uf900-\ufaff\uff00-\uff60\u{20000}-\u{3fffd}\p{Emoji_Presentation}]/gu;
  return [...text.replace(/[\p{Mn}\p{Me}\p{Cf}]/gu, '').replace(wide, '..')].length;
}
