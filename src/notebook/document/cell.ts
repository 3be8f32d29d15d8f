// A cell's text, cut into segments: each magic is one, and so is the Alloy text between magics.
import { parse, parseExpression, startsWithParagraph } from '../../syntax/parser.js';
import type { Source, Span } from '../../syntax/source.js';
import type { ParsedExpression, ParsedModule } from '../../syntax/tree.js';

interface ParagraphsSegment {
  readonly kind: 'paragraphs';
  readonly span: Span;
  readonly parsed: ParsedModule;
}

interface ExpressionSegment {
  readonly kind: 'expression';
  readonly span: Span;
  readonly parsed: ParsedExpression;
}

export interface MagicSegment {
  readonly kind: 'magic';
  /** Its line. */
  readonly span: Span;
  /** With its percent signs. */
  readonly name: string;
  /** The rest of the line, trimmed and without a comment. */
  readonly argument: Span;
  /** The rest of the cell for a `%%` magic; empty for any other. */
  readonly body: Span;
}

export type Segment = ParagraphsSegment | ExpressionSegment | MagicSegment;

/** Keeps the compiler from concluding that a segment which is not one of these magics is no magic at all. */
interface Named {
  readonly name: `%${string}`;
}

export function isMagic(segment: Segment, ...names: string[]): segment is MagicSegment & Named {
  return segment.kind === 'magic' && names.includes(segment.name);
}

export class Cell {
  tags: readonly string[] = [];
  /** It has no id and its run ended in an error, so it counts only for what it is said to have lost. */
  hasFailed = false;
  /** From the cell's metadata, unchecked. */
  theme: unknown;
  /** Renamed in place when the cell moves, so that its trees stay good. */
  readonly source: Source & { name: string };
  private cut: readonly Segment[] | undefined;

  constructor(
    readonly id: string | undefined,
    readonly code: string,
    name: string,
  ) {
    // Every offset must stay true to the editor's text.
    const text = code.replaceAll('\r\n', ' \n').replaceAll('\r', '\n');
    this.source = { name, text, ...(id !== undefined && { cellId: id }) };
  }

  get segments(): readonly Segment[] {
    return (this.cut ??= segmentsOf(this.source));
  }

  get mayFail(): boolean {
    return this.tags.includes('raises-exception');
  }
}

function segmentsOf(source: Source): Segment[] {
  const segments: Segment[] = [];
  let done = 0;
  for (const { 0: line, 1: indent, 2: name, index } of source.text.matchAll(/^([^\S\n]*)(%%?\w*).*/gm)) {
    if (endsInComment({ source, start: done, end: index })) continue;
    segments.push(...alloySegment({ source, start: done, end: index }));
    const span = { source, start: index + indent.length, end: index + line.length };
    const takesRest = name.startsWith('%%');
    done = takesRest ? source.text.length : span.end;
    const argument = argumentOf({ ...span, start: span.start + name.length });
    segments.push({ kind: 'magic', span, name, argument, body: { source, start: span.end, end: done } });
    if (takesRest) break;
  }
  return [...segments, ...alloySegment({ source, start: done, end: source.text.length })];
}

export function endsInComment(span: Span): boolean {
  return openComment(span) !== undefined;
}

/** The text of a comment that is not closed by the end of the span. */
export function openComment({ source, start, end }: Span): Span | undefined {
  const pieces = source.text.slice(start, end).match(/"(?:[^"\\\n]|\\.)*"|(?:\/\/|--).*|\/\*[^]*?(?:\*\/|$)/g);
  const last = pieces?.at(-1) ?? '';
  const isOpen = last.startsWith('/*') && (last.length < 4 || !last.endsWith('*/'));
  return isOpen ? { source, start: end - last.length + '/*'.length, end } : undefined;
}

function argumentOf({ source, start, end }: Span): Span {
  const text = source.text.slice(start, end);
  const comment = [...text.matchAll(/"[^"]*"|\s(?:\/\/|--)/g)].find(([match]) => !match.startsWith('"'));
  const kept = text.slice(0, comment?.index).trimEnd();
  return { source, start: start + kept.length - kept.trimStart().length, end: start + kept.length };
}

function alloySegment(span: Span): Segment[] {
  const { source, start, end } = span;
  if (source.text.slice(start, end).trim() === '') return [];
  if (!startsWithParagraph(source, span)) return [{ kind: 'expression', span, parsed: parseExpression(source, span) }];
  const parsed = parse(source, { start, end }, { cell: true });
  const isEmpty = !parsed.header && parsed.opens.length + parsed.paragraphs.length + parsed.diagnostics.length === 0;
  return isEmpty ? [] : [{ kind: 'paragraphs', span, parsed }];
}
