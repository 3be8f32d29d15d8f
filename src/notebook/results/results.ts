// Builds the stored result for an answer, and displays it.
import type { Effort, Explanation } from '../../explain/index.js';
import type { Instance } from '../../instance/instance.js';
import { explainAnswer, type CommandJobs, type Explained } from '../../runner/command.js';
import { JobFailed, type EarlyEnd, type JobError } from '../../runner/jobs.js';
import { annotationsOf, openingOf, resultPartsOf, withExplanations as explainedResult } from '../../runner/result.js';
import type { Source } from '../../syntax/source.js';
import { mapTree } from '../../util/json.js';
import type { Result, ResultParts, Theme } from '../../view/index.js';
import { makeResult } from '../../view/result/make.js';
import { functionFingerprints } from '../queries/functions.js';
import { isCommandQuery, type CommandQuery, type Cursor, type Position, type Query } from '../queries/query.js';
import type { Answer } from './cache.js';
import { noticesOf } from './notices.js';
import { limitsAt, type ExecutionContext, type SegmentContext } from './session.js';
import { themeAt, withDerived } from './theming.js';

export async function resultOf(
  site: SegmentContext,
  showing: Cursor,
  answer: Answer,
  restyled?: Theme,
): Promise<Result> {
  const { query, position } = showing;
  const theme = restyled ?? (await themeAt(site.resolved, answer.instance));
  const derived = answer.instance && (await withDerived(site, query, shownOf(query, answer.instance), theme));
  const instance = derived?.instance;
  const functions = instance?.derived && isCommandQuery(query) ? functionFingerprints(query, theme) : undefined;
  const common = commonParts(site, showing, functions);
  const parts = resultPartsOf(answer, isCommandQuery(query) ? query.problem : undefined);
  const annotations =
    instance && isCommandQuery(query)
      ? await annotationsOf(site.session.solver, query.problem, instance, limitsAt(site))
      : undefined;
  return makeResult({
    ...common,
    ...parts,
    ...annotations,
    headline: instance && isCommandQuery(query) ? query.headline : undefined,
    instance,
    theme,
    shown: position.isChosen
      ? { index: position.index, state: position.state, projection: {} }
      : openingOf(position.index, annotations),
    notices: [...(common.notices ?? []), ...parts.notices, ...(derived?.notices ?? [])],
  });
}

/** What every result of the query has, whatever its outcome. */
export function commonParts(
  site: SegmentContext,
  { query, position }: Cursor,
  functions?: Record<string, string>,
): Partial<ResultParts> {
  const { fingerprint, ordinal } = query;
  return {
    command: isCommandQuery(query) && !query.headline ? query.problem.command : undefined,
    resume: { fingerprint, ordinal, moves: position.moves, ...(functions && { functions }) },
    notices: noticesOf(site, query),
  };
}

function shownOf(query: Query, instance: Instance): Instance {
  const hidden = isCommandQuery(query) && query.hiddenWitnesses;
  return hidden
    ? { ...instance, witnesses: instance.witnesses.filter(({ label }) => !label.includes(hidden)) }
    : instance;
}

export function withExplanations(
  site: SegmentContext,
  result: Result,
  explanations: readonly Explanation[],
  explainFailure?: JobError,
): Result {
  const explained = explainedResult(result, { explanations, explainFailure });
  // Only a document's ids are worth saving. VS Code's contain the notebook's path.
  const withoutId = (node: object): unknown => ('cellId' in node ? { ...node, cellId: undefined } : undefined);
  return site.inDocument ? explained : { ...explained, explanations: mapTree(explained.explanations, withoutId) };
}

/** Shows the verdict at once. The function that it gives adds the explanations, and gives the whole result. */
export async function presentVerdict(
  run: ExecutionContext,
  showing: Cursor,
  answer: Answer,
): Promise<(explained: Explained) => Promise<Result>> {
  const { solver, options } = run.session;
  const result = await resultOf(run, showing, answer);
  const mustWait = effortFor(run, showing.query) && !solver.knownExplanations(showing, sourcesAt(run));
  const slot = mustWait && !options.batch ? run.display.show(await solver.draw(result)) : undefined;
  return async ({ explanations, explainFailure }) => {
    if (explainFailure?.kind === 'interrupted') throw new JobFailed(explainFailure);
    const whole = withExplanations(run, result, explanations, explainFailure);
    if (!slot) run.display.show(await solver.draw(whole));
    else if (explanations.length > 0 || explainFailure) slot.fill(await solver.draw(whole));
    return whole;
  };
}

/** Shows an answer that a magic found. A fault met while explaining it is thrown once the verdict is shown. */
export async function present(run: ExecutionContext, showing: Cursor, answer: Answer): Promise<readonly Explanation[]> {
  const finish = await presentVerdict(run, showing, answer);
  const explained = await explanationsOf(run, showing, answer);
  await finish(explained);
  if (explained.explainFailure?.kind === 'internal') throw new JobFailed(explained.explainFailure);
  return explained.explanations;
}

/** Undefined for what is not explained unasked. */
export function effortFor({ session: { options } }: SegmentContext, query: Query): Effort | undefined {
  if (options.explain === false || !isCommandQuery(query) || query.headline !== undefined) return undefined;
  return options.why ? 'full' : 'short';
}

export function jobsAt(site: SegmentContext, query: CommandQuery, position: Position): CommandJobs {
  return site.session.solver.jobsAt(query, position, sourcesAt(site));
}

export async function explanationsOf(
  site: SegmentContext,
  { query, position }: Cursor,
  { scopes, saved: _saved, ...answer }: Answer,
  effort = effortFor(site, query),
): Promise<Explained> {
  if (!effort || !scopes || !isCommandQuery(query)) return { explanations: [] };
  return explainAnswer(jobsAt(site, query, position), { scopes, ...answer }, effort, limitsAt(site));
}

function sourcesAt({ resolved }: SegmentContext): Source[] {
  return [resolved.cell.source, ...resolved.effect.context.parts.map(({ span }) => span.source)];
}

/** Shows the outcome of a search that ended early, with the trace lengths or the smaller scope that it covered. */
export async function presentStopped(
  run: ExecutionContext,
  showing: Cursor,
  { kind: outcome, scopes, covered, settled }: EarlyEnd,
): Promise<Result> {
  const result = makeResult({ ...commonParts(run, showing), outcome, scopes, covered, settled });
  run.display.show(await run.session.solver.draw(result));
  return result;
}

/** For a `catch`: shows how far the search came if it was stopped, and throws the error again. */
export function presentingStop(run: ExecutionContext, showing: Cursor): (error: unknown) => Promise<never> {
  return async (error) => {
    const failure = error instanceof JobFailed ? error.failure : undefined;
    if (failure?.kind === 'timeout' || failure?.kind === 'interrupted') await presentStopped(run, showing, failure);
    throw error;
  };
}

/** Solves, and shows progress meanwhile. */
export function solve(run: ExecutionContext, showing: Cursor): Promise<Answer> {
  run.display.expectWork();
  return run.session.solver.answer(showing, { ...limitsAt(run), onProgress: run.display.onProgress });
}

/** Makes it the instance that the cells below use. */
export function makeCurrent({ session, resolved, inDocument }: SegmentContext, showing: Cursor, stepped = false): void {
  const { shown } = session;
  if (!stepped) shown.restart(showing.query);
  if (resolved.cell.id !== undefined) shown.set(resolved.cell.id, showing.query, showing.position, stepped);
  if (!inDocument) shown.latest = showing;
}
