// What stands at a cursor in text that is still being typed.
import type { CheckedModule } from '../../model/api.js';
import type { CursorRequest } from '../api.js';
import type { Segment } from '../document/cell.js';
import type { ResolvedSegment } from '../document/context.js';
import { declaredIn, withParts } from '../document/replacement.js';
import type { SegmentContext, Session } from '../results/session.js';

const NAME_BEFORE = /[\p{L}\p{N}_$"/]*$/u;
const NAME_AFTER = /^[\p{L}\p{N}_$"/]*/u;
/** No name is longer, and a pattern that ends in `$` is slow on a long text. */
const REACH = 200;

export interface Word {
  readonly start: number;
  readonly cursor: number;
  readonly end: number;
}

export function wordAt({ code, cursor: asked }: CursorRequest): Word {
  const cursor = Math.max(0, Math.min(code.length, Math.trunc(asked) || 0));
  const before = NAME_BEFORE.exec(code.slice(Math.max(0, cursor - REACH), cursor))?.[0] ?? '';
  const after = NAME_AFTER.exec(code.slice(cursor, cursor + REACH))?.[0] ?? '';
  return { start: cursor - before.replace(/^\/+/, '').length, cursor, end: cursor + after.length };
}

/** The step at the cursor, or else the last one before it. With `edited`, the cell is found by `code` but holds that. */
export async function siteAt(
  session: Session,
  request: CursorRequest,
  edited = request.code,
): Promise<SegmentContext | undefined> {
  const { cells, index, inDocument } = session.lists.seatFor(request.code, request.cellId, edited);
  const resolved = await session.workspace.place(cells.slice(0, index + 1));
  const own = resolved[index].findLast(({ segment }) => segment.span.start <= request.cursor);
  const segments = resolved.flat();
  const nearest = own ?? segments.findLast(({ cell }) => cell !== cells[index]);
  return nearest && { session, resolved: nearest, segments, inDocument };
}

/** The step's module, with whatever parses of a cell that does not parse as a whole. */
export function moduleFor({ session, resolved }: SegmentContext): CheckedModule {
  const { segment, effect } = resolved;
  if (segment.kind !== 'paragraphs' || effect.added.length + effect.commands.length > 0) return resolved.module;
  const { parts } = withParts(effect.context, declaredIn(segment.parsed));
  const commands = segment.parsed.paragraphs.filter(({ kind }) => kind === 'command');
  return session.workspace.check({ ...effect.context, parts }, commands);
}

/** The magic on whose own line the cursor stands. */
export function magicAt(
  resolved: ResolvedSegment | undefined,
  cursor: number,
  code: string,
): (Segment & { kind: 'magic' }) | undefined {
  const segment = resolved?.segment;
  const isOwn = segment?.kind === 'magic' && resolved?.cell.code === code;
  return isOwn && segment.span.start <= cursor && cursor <= segment.span.end ? segment : undefined;
}
