// Alloy as HTML: coloured by the lexer, with each name linked to its declaration by the checker.
import type { Reference } from '../../model/api.js';
import { Cell, isMagic } from '../../notebook/document/cell.js';
import type { ResolvedSegment } from '../../notebook/document/context.js';
import { moduleOf } from '../../notebook/document/effects.js';
import { tokenize } from '../../syntax/lexer.js';
import type { Span } from '../../syntax/source.js';
import { isKeyword, type Token } from '../../syntax/token.js';
import { partsOf } from '../convert/pieces.js';
import { escape } from './html.js';

interface Mark {
  readonly start: number;
  readonly end: number;
  readonly open: string;
  readonly close: string;
}

/** The id of the element that declares a name, or undefined where that is not on the page. */
export type Anchors = (nameSpan: Span) => string | undefined;

const CONSTANTS = new Set(['none', 'univ', 'iden', 'Int', 'String', 'this', 'seq/Int']);

/** For code that was not run, and so has no links. */
export function highlight(code: string): string {
  return render(new Cell(undefined, code, 'code'), []);
}

/** Shows the cell up to `end`. */
export function highlightCell(segments: readonly ResolvedSegment[], anchors: Anchors, end?: number): string {
  const { cell } = segments[0];
  const links = segments
    .flatMap(referencesIn)
    .filter(({ span, target }) => span.source === cell.source && target.kind !== 'variable')
    .map((reference) => linkOf(reference, anchors));
  return render(cell, links, end);
}

function referencesIn({ segment, module, effect }: ResolvedSegment): readonly Reference[] {
  if (segment.kind === 'expression')
    return segment.parsed.expr ? module.expression(segment.parsed.expr).references : [];
  if (isMagic(segment, '%%module')) return partsOf(moduleOf(segment).parsed).flatMap((part) => module.references(part));
  return segment.kind === 'magic'
    ? []
    : [...effect.added, ...effect.commands].flatMap((part) => module.references(part));
}

function linkOf({ span, target }: Reference, anchors: Anchors): Mark {
  const { start, end } = span;
  const id = anchors(target.nameSpan);
  if (target.nameSpan.source === span.source && target.nameSpan.start === start) {
    return {
      start,
      end,
      open: `<span class="declared ${target.kind}"${id ? ` id="${escape(id)}"` : ''}>`,
      close: '</span>',
    };
  }
  const attributes = `class="${target.kind}" title="${escape([target.signature, target.doc].join('\n').trim())}"`;
  if (!id) return { start, end, open: `<span ${attributes}>`, close: '</span>' };
  return { start, end, open: `<a ${attributes} href="#${escape(id)}">`, close: '</a>' };
}

function styled(start: number, end: number, className: string): Mark {
  return { start, end, open: `<span class="${className}">`, close: '</span>' };
}

function classOf(token: Token): string | undefined {
  if (token.kind === 'number' || token.kind === 'string' || CONSTANTS.has(token.kind)) return 'literal';
  return isKeyword(token) ? 'keyword' : undefined;
}

/** Of marks that overlap, the one that starts first wins, and then a link. */
function render({ source, segments }: Cell, links: readonly Mark[], end = source.text.length): string {
  const { text } = source;
  const { tokens, comments } = tokenize(source, { start: 0, end });
  const marks = [
    ...links,
    ...segments.flatMap((segment) =>
      segment.kind === 'magic' ? styled(segment.span.start, segment.span.start + segment.name.length, 'magic') : [],
    ),
    ...comments.map((comment) => styled(comment.start, comment.end, 'comment')),
    ...tokens.flatMap((token) => (classOf(token) ? styled(token.start, token.end, classOf(token)!) : [])),
  ];
  let html = '';
  let done = text.lastIndexOf('\n', text.search(/\S/)) + 1;
  for (const mark of marks.sort((a, b) => a.start - b.start)) {
    if (mark.start < done || mark.end > end) continue;
    html += escape(text.slice(done, mark.start)) + mark.open + escape(text.slice(mark.start, mark.end)) + mark.close;
    done = mark.end;
  }
  return html + escape(text.slice(done, end).trimEnd());
}
