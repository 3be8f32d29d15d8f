// What a name means: for Shift-Tab, and for jumping to its declaration.
import type { Declared } from '../../model/api.js';
import { textOf } from '../../syntax/source.js';
import { printable } from '../../view/draw/element.js';
import type { CursorRequest, MimeBundle } from '../api.js';
import { placeOf } from '../document/faults.js';
import { checkExpression } from '../execute/expressions.js';
import { helpRow, MAGICS } from '../execute/magics/table.js';
import type { Requests } from '../protocol.js';
import type { SegmentContext, Session } from '../results/session.js';
import { magicAt, moduleFor, siteAt, wordAt, type Word } from './cursor.js';
import { keywordHelp } from './keywords.js';

const LINES_SHOWN = 20;
const MEANINGS_SHOWN = 5;

export async function inspect(session: Session, request: CursorRequest): Promise<MimeBundle | undefined> {
  const { code } = request;
  const atCursor = wordAt(request);
  const word = atCursor.start < atCursor.end ? atCursor : (calledAt(request, atCursor.cursor) ?? atCursor);
  const site = await siteAt(session, { ...request, cursor: word.cursor });
  const magic = magicAt(site?.resolved, word.cursor, code);
  const isOnName = magic && word.cursor <= magic.span.start + magic.name.length;
  const meanings = site && !isOnName ? meaningsOf(site, word, code) : [];
  const entry = MAGICS.find(({ name }) => name === magic?.name);
  const text =
    meanings.slice(0, MEANINGS_SHOWN).map(describe).join('\n\n') ||
    (entry ? helpRow(entry).join('\n\n') : keywordHelp(code.slice(word.start, word.end)));
  return text ? { 'text/plain': printable(text) } : undefined;
}

export async function declarationAt(
  session: Session,
  cellId: string,
  offset: number,
): Promise<Requests['declaration']['value']> {
  const seat = session.lists.seatOf(cellId);
  if (!seat) return null;
  const { code } = seat.cells[seat.index];
  const request = { code, cellId, cursor: offset };
  const site = await siteAt(session, request);
  const word = wordAt(request);
  let [meaning] = site ? meaningsOf(site, word, code) : [];
  if (!meaning) {
    // The name may be one that a later cell declares.
    const below = (await session.workspace.place(seat.cells)).slice(seat.index + 1).flat();
    const declaring = below.filter(({ effect }) => effect.added.length > 0);
    for (const { module } of declaring) meaning ??= named(module.declarations(), code.slice(word.start, word.end))[0];
  }
  if (!meaning) return null;
  const { source, start, end } = meaning.nameSpan;
  if (source.cellId !== undefined) return { cellId: source.cellId, start, end };
  return { name: source.name, text: source.text, library: source.library ?? false, start, end };
}

/** Between the brackets of a call, the name that is called. */
function calledAt(request: CursorRequest, cursor: number): Word | undefined {
  const { code } = request;
  for (let at = cursor - 1, depth = 0; at >= 0 && !'{}'.includes(code[at]); at--) {
    if (code[at] === ']') depth++;
    if (code[at] === '[' && depth-- === 0) return wordAt({ code, cursor: at });
  }
  return undefined;
}

/** The one that the checker chose, or else all that have the name. */
function meaningsOf(site: SegmentContext, { start, end }: Word, code: string): Declared[] {
  if (start === end) return [];
  const { segment, cell } = site.resolved;
  const module = moduleFor(site);
  const expr = segment.kind === 'expression' && cell.code === code ? segment.parsed.expr : undefined;
  const reference = expr
    ? checkExpression(site, expr).references.find(({ span }) => span.start <= start && start < span.end)
    : cell.code === code && module.referenceAt(cell.source, start + 1);
  return reference ? [reference.target] : named(module.declarations(), code.slice(start, end));
}

function named(declarations: readonly Declared[], text: string): Declared[] {
  return declarations.filter(({ name, label }) => name === text || label === text);
}

function describe({ kind, signature, type, doc, span }: Declared): string {
  const lines = textOf(span).split('\n');
  const whole = lines.length > LINES_SHOWN ? [...lines.slice(0, LINES_SHOWN), '…'] : lines;
  const head = span.source.library || kind === 'variable' || kind === 'field' ? signature : whole.join('\n');
  const home = span.source.library ? `From ${span.source.name}` : `Declared in ${placeOf(span)}`;
  return [head, doc, [type && `Type: ${type}`, home].filter(Boolean).join('\n')].filter(Boolean).join('\n\n');
}
