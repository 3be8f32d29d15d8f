// The requests about one result: Next and its kin, and the evaluator line.
import type { Instance } from '../../instance/instance.js';
import { Refusal } from '../../syntax/diagnostic.js';
import type { Span } from '../../syntax/source.js';
import type { JsonObject } from '../../util/json.js';
import { NOTEBOOK } from '../document/context.js';
import { questionsShownBy } from '../editor/analysis.js';
import { evaluate, readExpression } from '../execute/expressions.js';
import type { Direction, Requests, ResultRef } from '../protocol.js';
import type { Cursor, Position } from '../queries/query.js';
import { instanceOf } from '../results/current.js';
import { advance, exhaustedText, VARIATIONS } from '../results/navigation.js';
import { putOnShow, resultOf, shortExplanations, withExplanations } from '../results/results.js';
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
  if (result && type === 'step' && direction)
    return step(await locate(session, result), direction, state, message.theme);
  if (result && type === 'evaluate' && typeof expression === 'string') {
    const { site, showing } = await locate(session, result);
    const instance = await requireInstance(site, showing);
    const { text, tuples } = await evaluate(site, readExpression(typed(expression)), instance, within(instance, state));
    return { text, ...(tuples && { tuples }) };
  }
  throw new Refusal('bad-request', 'The kernel does not understand this request.', {
    source: NOTEBOOK,
    start: 0,
    end: 0,
  });
}

export function positionOf({ shown }: Session, { cellId, resume, index }: ResultRef, state = 0): Position {
  const { moves } = resume;
  const earlier = shown.get(cellId, resume)?.position.reached ?? 0;
  return {
    moves,
    index,
    state,
    reached: moves.reduce((most, move) => Math.max(most, move.index), Math.max(index, earlier)),
  };
}

interface Located {
  readonly site: SegmentContext;
  readonly showing: Cursor;
}

/** Finds the result's question in the document as it stands, so it works just as well after a restart. */
async function locate(session: Session, result: ResultRef): Promise<Located> {
  const seat = session.lists.seatOf(result.cellId);
  if (!seat) throw new Stale();
  await session.workspace.files.refresh();
  const cells = await session.workspace.place(seat.cells);
  const segments = cells.flat();
  const { fingerprint, ordinal } = result.resume;
  const matches = cells[seat.index].flatMap((resolved) => {
    const site = { session, resolved, segments, inDocument: seat.inDocument };
    return questionsShownBy(site).flatMap((query) => (query.fingerprint === fingerprint ? { site, query } : []));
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
  located: Located,
  direction: Direction,
  state: number | undefined,
  theme: unknown,
): Promise<Requests['step']['value']> {
  const { site, showing } = located;
  const { query } = showing;
  const { solver, shown } = site.session;
  const instance = await requireInstance(site, showing);
  const to = { query, position: advance(showing.position, instance, { direction, state }, query.span) };
  const answer = await solver.answer(to, limitsAt(site, query));
  if (!answer.instance) return { exhausted: true, message: exhaustedText(to, instance) };
  const result = await resultOf(site, to, answer, await checkedTheme(theme));
  const { explanations, notices } = await shortExplanations(site, to);
  const data = await solver.draw(withExplanations(site, result, explanations, notices));
  putOnShow(site, to, shown.get(site.resolved.cell.id, query)?.stepped ?? false);
  return { data };
}

function typed(text: string): Span {
  return { source: { name: 'the evaluator', text }, start: 0, end: text.length };
}

function within({ trace }: Instance, state = 0): number {
  return Math.min(state, (trace?.length ?? 1) - 1);
}
