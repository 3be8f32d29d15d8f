// The requests about one result: Next and its kin, and the evaluator line.
import type { Instance } from '../../instance/instance.js';
import { JobFailed } from '../../runner/jobs.js';
import { Refusal } from '../../syntax/diagnostic.js';
import type { Span } from '../../syntax/source.js';
import type { JsonObject } from '../../util/json.js';
import { NOTEBOOK } from '../document/context.js';
import { queriesShownBy } from '../editor/analysis.js';
import { completeExpression } from '../editor/complete.js';
import { evaluate, readExpression } from '../execute/expressions.js';
import type { Direction, Requests, ResultRef } from '../protocol.js';
import { recallDepth } from '../queries/deepening.js';
import { isCommandQuery, type Cursor, type Position } from '../queries/query.js';
import { isSame } from '../results/cache.js';
import { instanceOf } from '../results/current.js';
import { navigate, VARIATIONS, type Navigation } from '../results/navigation.js';
import { explanationsOf, makeCurrent, resultOf, withExplanations } from '../results/results.js';
import { limitsAt, type SegmentContext, type Session } from '../results/session.js';
import { checkedTheme } from '../results/theming.js';
import { isIndex, resultIn } from './messages.js';

const DIRECTIONS: readonly Direction[] = ['next', 'previous', ...VARIATIONS];

export class Stale extends Error {
  constructor() {
    super('The model has changed since this result was found. Run the cell again.');
  }
}

export async function answerRequest(session: Session, message: JsonObject): Promise<Requests[keyof Requests]['value']> {
  const { type, expression } = message;
  const result = resultIn(message);
  const direction = DIRECTIONS.find((each) => each === message.direction);
  const state = isIndex(message.state) ? message.state : undefined;
  const action = direction === 'action' && typeof message.action === 'string' ? message.action : undefined;
  if (result && type === 'step' && direction && (direction !== 'action' || action))
    return step(await locate(session, result), { direction, state, action }, message.theme);
  if (result && type === 'evaluate' && typeof expression === 'string') {
    const { site, showing } = await locate(session, result);
    const instance = await requireInstance(site, showing);
    const { text, tuples } = await evaluate(
      site,
      readExpression(typed(expression), site),
      instance,
      within(instance, state),
    );
    return { text, ...(tuples && { tuples }) };
  }
  if (result && type === 'actions') {
    const { site, showing } = await locate(session, result);
    const from = await requireInstance(site, showing);
    if (!isCommandQuery(showing.query) || !from.trace) return { actions: [], leftOut: 0 };
    const job = { problem: showing.query.problem, from, state: within(from, state) };
    return session.solver.run('nextActions', job, limitsAt(site));
  }
  if (result && type === 'complete' && typeof message.code === 'string' && isIndex(message.cursor)) {
    const { site, showing } = await locate(session, result);
    return completeExpression(site, await requireInstance(site, showing), message.code, message.cursor);
  }
  throw new Refusal('bad-request', 'The kernel does not understand this request.', {
    source: NOTEBOOK,
    start: 0,
    end: 0,
  });
}

export function positionOf({ shown, solver }: Session, result: ResultRef, state?: number): Position {
  const { cellId, resume, index, instance, scopes } = result;
  const { moves } = resume;
  const earlier = shown.get(cellId, resume)?.position;
  const reached = moves.reduce((most, move) => Math.max(most, move.index), Math.max(index, earlier?.reached ?? 0));
  const position = { moves, index, state: state ?? 0, isChosen: state !== undefined, reached, saved: earlier?.saved };
  if (!instance || !scopes) return position;
  const { derived: _derived, ...stored } = instance;
  const answer = { instance: stored, scopes, ...(result.walked && { walked: true as const }) };
  if (isSame(answer, solver.known({ query: resume, position }))) return position;
  return { ...position, saved: new Map(earlier?.saved).set(index, answer) };
}

interface Located {
  readonly site: SegmentContext;
  readonly showing: Cursor;
}

/** Finds the result's query in the document as it is now, so it works just as well after a restart. */
async function locate(session: Session, result: ResultRef): Promise<Located> {
  const seat = session.lists.seatOf(result.cellId);
  if (!seat) throw new Stale();
  await session.workspace.files.refresh();
  const cells = await session.workspace.place(seat.cells);
  const segments = cells.flat();
  const { fingerprint, ordinal } = result.resume;
  recallDepth(session.workspace, result.cellId, fingerprint);
  const matches = cells[seat.index].flatMap((resolved) => {
    const site = { session, resolved, segments, inDocument: seat.inDocument };
    return queriesShownBy(site).flatMap((query) => (query.fingerprint === fingerprint ? { site, query } : []));
  });
  const match = matches.find(({ query }) => query.ordinal === ordinal) ?? matches[0];
  if (!match) throw new Stale();
  return { site: match.site, showing: { query: match.query, position: positionOf(session, result) } };
}

async function requireInstance(site: SegmentContext, showing: Cursor): Promise<Instance> {
  const instance = await instanceOf(site, showing);
  if (!instance) throw new Refusal('no-instance', 'This result has no instance.', showing.query.span);
  return instance;
}

async function step(
  { site, showing }: Located,
  navigation: Navigation,
  theme: unknown,
): Promise<Requests['step']['value']> {
  const { query } = showing;
  const { solver, shown } = site.session;
  const from = { ...showing, instance: await requireInstance(site, showing) };
  const { cursor, answer, exhausted } = await navigate(solver, from, navigation, query.span, limitsAt(site));
  if (exhausted) return { exhausted: true, message: exhausted };
  const result = await resultOf(site, cursor, answer, await checkedTheme(theme));
  const { explanations, explainFailure } = await explanationsOf(site, cursor, answer);
  if (explainFailure?.kind === 'interrupted' || explainFailure?.kind === 'internal')
    throw new JobFailed(explainFailure);
  const data = await solver.draw(withExplanations(site, result, explanations, explainFailure));
  makeCurrent(site, cursor, shown.get(site.resolved.cell.id, query)?.stepped ?? false);
  return { data };
}

function typed(text: string): Span {
  return { source: { name: 'the evaluator', text }, start: 0, end: text.length };
}

function within({ trace }: Instance, state = 0): number {
  return Math.min(state, (trace?.length ?? 1) - 1);
}
