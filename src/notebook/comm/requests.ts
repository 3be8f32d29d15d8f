// The requests about one result: Next and its kin, and the evaluator line.
import type { Instance } from '../../instance/instance.js';
import { Refusal } from '../../syntax/diagnostic.js';
import type { Span } from '../../syntax/source.js';
import { NOTEBOOK } from '../cells/context.js';
import { questionsShownBy } from '../editor/analysis.js';
import type { JsonObject } from '../json.js';
import type { Direction, Requests, ResultRef } from '../protocol.js';
import { evaluate, readExpression } from '../running/expressions.js';
import { putOnShow, resultOf, shortExplanations, withExplanations } from '../running/results.js';
import { checkedTheme } from '../running/theming.js';
import { limitsAt, type Session, type Site } from '../session.js';
import { instanceOf } from '../solving/current.js';
import type { Position, Showing } from '../solving/question.js';
import { advance, exhaustedText, VARIATIONS } from '../solving/stepping.js';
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
  readonly site: Site;
  readonly showing: Showing;
}

/** Finds the result's question in the document as it stands, so it works just as well after a restart. */
async function locate(session: Session, result: ResultRef): Promise<Located> {
  const seat = session.lists.seatOf(result.cellId);
  if (!seat) throw new Stale();
  await session.workspace.files.refresh();
  const cells = await session.workspace.place(seat.cells);
  const steps = cells.flat();
  const { fingerprint, ordinal } = result.resume;
  const matches = cells[seat.index].flatMap((placed) => {
    const site = { session, placed, steps, inDocument: seat.inDocument };
    return questionsShownBy(site).flatMap((question) =>
      question.fingerprint === fingerprint ? { site, question } : [],
    );
  });
  const match = matches.find(({ question }) => question.ordinal === ordinal) ?? matches[0];
  if (!match) throw new Stale();
  return { site: match.site, showing: { question: match.question, position: positionOf(session, result) } };
}

async function requireInstance(site: Site, showing: Showing): Promise<Instance> {
  const instance = await instanceOf(site, showing);
  if (!instance) throw new Refusal('no-instance', 'This result has no instance.', showing.question.span);
  return instance;
}

async function step(
  located: Located,
  direction: Direction,
  state: number | undefined,
  theme: unknown,
): Promise<Requests['step']['value']> {
  const { site, showing } = located;
  const { question } = showing;
  const { solver, shown } = site.session;
  const instance = await requireInstance(site, showing);
  const to = { question, position: advance(showing.position, instance, { direction, state }, question.span) };
  const answer = await solver.answer(to, limitsAt(site, question));
  if (!answer.instance) return { exhausted: true, message: exhaustedText(to, instance) };
  const result = await resultOf(site, to, answer, await checkedTheme(theme));
  const { explanations, notices } = await shortExplanations(site, to);
  const data = await solver.draw(withExplanations(site, result, explanations, notices));
  putOnShow(site, to, shown.get(site.placed.cell.id, question)?.stepped ?? false);
  return { data };
}

function typed(text: string): Span {
  return { source: { name: 'the evaluator', text }, start: 0, end: text.length };
}

function within({ trace }: Instance, state = 0): number {
  return Math.min(state, (trace?.length ?? 1) - 1);
}
