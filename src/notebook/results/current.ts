// The current instance: the one shown for the nearest command above, whether or not that cell was run.
import type { Instance } from '../../instance/instance.js';
import type { Scope } from '../../model/model.js';
import { JobFailed } from '../../runner/jobs.js';
import { Refusal } from '../../syntax/diagnostic.js';
import type { MagicSegment } from '../document/cell.js';
import type { ResolvedSegment } from '../document/context.js';
import { CellFailure } from '../document/failure.js';
import { blockedBy, placeOf } from '../document/faults.js';
import { commandsAt, soundQueriesAt } from '../queries/asked.js';
import { lineageOf } from '../queries/lineage.js';
import {
  FIRST,
  isCommandQuery,
  queryOf,
  type CommandQuery,
  type Cursor,
  type Position,
  type Query,
} from '../queries/query.js';
import { navigate, navigationOf } from './navigation.js';
import { limitsAt, type SegmentContext } from './session.js';

export interface Current extends Cursor {
  readonly instance: Instance;
  /** What the reader must be told, where this is not an instance that they have seen. */
  readonly notice?: string;
}

/** The nearest result above, which may have no instance. `unseen` where it is not on the page as it now stands. */
export async function nearestResult(
  site: SegmentContext,
): Promise<(Cursor & { readonly unseen?: boolean }) | undefined> {
  const { shown } = site.session;
  if (!site.inDocument && shown.latest) return shown.latest;
  const { origin, navigations } = lineageOf(site.resolved);
  const query = origin && (await queryShownBy(site, origin));
  if (!origin || !query) return undefined;
  const entryOf = ({ cell }: ResolvedSegment): ReturnType<typeof shown.get> => shown.get(cell.id, query);
  const lastSeen = navigations.findLastIndex(entryOf);
  const entry = entryOf(navigations[lastSeen] ?? origin);
  const earlier = [origin, ...navigations.slice(0, lastSeen + 1)].flatMap((each) => entryOf(each)?.position ?? []);
  let showing: Cursor = {
    query,
    position: withSavedOf(site, query, entry?.position ?? FIRST, earlier),
  };
  for (const { segment } of navigations.slice(lastSeen + 1))
    showing = await replay(site, showing, segment as MagicSegment);
  return { ...showing, unseen: !entry || lastSeen < navigations.length - 1 };
}

/** What the cells above show must not be shown again, even where this engine would have found it later. */
function withSavedOf(site: SegmentContext, query: Query, position: Position, earlier: readonly Position[]): Position {
  if (!earlier.some(({ saved }) => saved)) return position;
  const entries = earlier.flatMap((each) => {
    const own = site.session.solver.known({ query, position: each });
    return [...(each.saved ?? []), ...(own ? [[each.index, own] as const] : [])];
  });
  return { ...position, saved: new Map(entries) };
}

/** The last command of a cell; of a comparison, the first half that has an instance. */
async function queryShownBy(site: SegmentContext, origin: ResolvedSegment): Promise<Query | undefined> {
  const last = commandsAt(origin).at(-1);
  if (last?.query) return last.query;
  if (last) {
    const message = `The command above (${placeOf(last.checked.span)}) has an error, so it has no instance.`;
    const related = [{ span: last.diagnostics[0].span, message: last.diagnostics[0].message.split('\n')[0] }];
    throw new CellFailure([
      { severity: 'error', code: 'no-instance', message, span: site.resolved.segment.span, related },
    ]);
  }
  const queries = soundQueriesAt(site.session.workspace, origin);
  for (const query of queries) if (await instanceOf(site, { query, position: FIRST })) return query;
  return queries[0];
}

/** A navigation that fails leaves the instance as it was. */
async function replay(site: SegmentContext, showing: Cursor, segment: MagicSegment): Promise<Cursor> {
  const instance = await instanceOf(site, showing);
  if (!instance) return showing;
  try {
    const from = { ...showing, instance };
    return (await navigate(site.session.solver, from, navigationOf(segment), segment.span, limitsAt(site))).cursor;
  } catch (error) {
    if (error instanceof Refusal || (error instanceof JobFailed && error.failure.kind === 'refused')) return showing;
    throw error;
  }
}

export async function instanceOf(site: SegmentContext, showing: Cursor): Promise<Instance | undefined> {
  return (await site.session.solver.answer(showing, limitsAt(site))).instance;
}

/** Where no command above has an instance, one of the facts is found. */
export async function currentInstance(site: SegmentContext): Promise<Current> {
  const nearest = await nearestResult(site);
  const shown = nearest && (await instanceOf(site, nearest));
  if (nearest && shown) {
    const place = placeOf(nearest.query.span);
    const notice = `The result above (${place}) has not been run with the current model, so Pewter found its instance.`;
    return { ...nearest, instance: shown, notice: nearest.unseen ? notice : undefined };
  }
  const query = defaultQuery(site.resolved);
  const position = site.session.shown.get(site.resolved.anchor?.cell.id, query)?.position ?? FIRST;
  const instance = await instanceOf(site, { query, position });
  const cause = nearest ? 'The command above has no instance' : 'There is no command above';
  const notice = `${cause}, so Pewter found an instance of the facts. \`%show\` draws it.`;
  if (instance) return { query, position, instance, notice };
  const message = 'There is no instance to use: the facts have none within the default scope.\n`run {}` will say why.';
  throw new Refusal('no-instance', message, site.resolved.segment.span);
}

/** `run {}` */
export function defaultQuery({ module, effect, segment }: ResolvedSegment, scope: Scope = { sigs: [] }): CommandQuery {
  const checked = module.command();
  if (!checked.command) throw new CellFailure([blockedBy(checked, 'This', segment.span)]);
  return queryOf(module, { ...checked.command, scope, span: segment.span }, effect.context);
}

/** The current instance if it is known without solving. */
export function instanceAtHand({ session, resolved, inDocument }: SegmentContext): Instance | undefined {
  const { shown, solver, workspace } = session;
  const { origin } = lineageOf(resolved);
  const latest = inDocument ? undefined : shown.latest;
  const query = latest?.query ?? (origin && soundQueriesAt(workspace, origin).at(-1));
  if (!query || !isCommandQuery(query)) return query?.loaded;
  const position = latest?.position ?? shown.get(resolved.anchor?.cell.id, query)?.position ?? FIRST;
  return solver.known({ query, position })?.instance;
}
