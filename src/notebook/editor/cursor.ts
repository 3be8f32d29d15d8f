// What stands at a cursor in text that is still being typed.
import type { CheckedModule } from '../../model/api.js';
import type { Step } from '../cells/cell.js';
import type { Placed } from '../cells/context.js';
import { declaredIn, withParts } from '../cells/replacement.js';
import type { CursorRequest } from '../messages.js';
import type { Session, Site } from '../session.js';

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
): Promise<Site | undefined> {
  const { cells, index, inDocument } = session.lists.seatFor(request.code, request.cellId, edited);
  const placed = await session.workspace.place(cells.slice(0, index + 1));
  const own = placed[index].findLast(({ step }) => step.span.start <= request.cursor);
  const steps = placed.flat();
  const nearest = own ?? steps.findLast(({ cell }) => cell !== cells[index]);
  return nearest && { session, placed: nearest, steps, inDocument };
}

/** The step's module, with whatever parses of a cell that does not parse as a whole. */
export function moduleFor({ session, placed }: Site): CheckedModule {
  const { step, effect } = placed;
  if (step.kind !== 'paragraphs' || effect.added.length + effect.commands.length > 0) return placed.module;
  const { parts } = withParts(effect.context, declaredIn(step.parsed));
  const commands = step.parsed.paragraphs.filter(({ kind }) => kind === 'command');
  return session.workspace.check({ ...effect.context, parts }, commands);
}

/** The magic on whose own line the cursor stands. */
export function magicAt(
  placed: Placed | undefined,
  cursor: number,
  code: string,
): (Step & { kind: 'magic' }) | undefined {
  const step = placed?.step;
  const isOwn = step?.kind === 'magic' && placed?.cell.code === code;
  return isOwn && step.span.start <= cursor && cursor <= step.span.end ? step : undefined;
}
