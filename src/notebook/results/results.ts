// Builds the stored result for what is on show, and displays it.
import type { Explanation } from '../../explain/explanation.js';
import type { Instance } from '../../instance/instance.js';
import { JobFailed } from '../../runner/jobs.js';
import type { Source } from '../../syntax/source.js';
import type { Result, ResultParts, Theme } from '../../view/index.js';
import { makeResult, storeExplanation } from '../../view/result/make.js';
import { entryOf } from '../../view/theme/theme.js';
import { mapTree } from '../document/trees.js';
import { drawableFunctions, functionFingerprints } from '../queries/functions.js';
import { isCommandQuery, type Cursor, type Query } from '../queries/query.js';
import type { Answer } from './cache.js';
import { noticesOf } from './notices.js';
import { limitsAt, type ExecutionContext, type SegmentContext } from './session.js';
import { themeAt } from './theming.js';

export async function resultOf(
  site: SegmentContext,
  showing: Cursor,
  answer: Answer,
  restyled?: Theme,
): Promise<Result> {
  const { query, position } = showing;
  const theme = restyled ?? (await themeAt(site.resolved, answer.instance));
  const instance = answer.instance && (await withDerived(site, query, shownOf(query, answer.instance), theme));
  const functions = instance?.derived && isCommandQuery(query) ? functionFingerprints(query) : undefined;
  return makeResult({
    ...commonParts(site, showing, functions),
    outcome: instance ? 'found' : 'none',
    headline: instance && isCommandQuery(query) ? query.headline : undefined,
    scopes: answer.scopes,
    instance,
    theme,
    shown: { index: position.index, state: position.state, projection: {} },
  });
}

/** What every result of the question has, whatever its outcome. */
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

async function withDerived(site: SegmentContext, query: Query, instance: Instance, theme: Theme): Promise<Instance> {
  if (!isCommandQuery(query)) return instance;
  const funs = drawableFunctions(query);
  if (funs.length === 0) return instance;
  const wanted = funs.map(({ label }) => label).filter((label) => entryOf(theme.relations, label)?.show);
  const job = { instance, options: query.problem.options, funs, wanted };
  const derived = await site.session.solver.run('derive', job, limitsAt(site));
  return derived.length > 0 ? { ...instance, derived } : instance;
}

export function withExplanations(
  site: SegmentContext,
  result: Result,
  explanations: readonly Explanation[],
  notices: string[] = [],
): Result {
  const stored = explanations.map(storeExplanation);
  // Only a document's ids are worth saving. VS Code's hold the notebook's path.
  const withoutId = (node: object): unknown => ('cellId' in node ? { ...node, cellId: undefined } : undefined);
  return {
    ...result,
    notices: [...result.notices, ...notices],
    explanations: site.inDocument ? stored : mapTree(stored, withoutId),
  };
}

/** Shows the verdict at once, and adds its short explanations when they come. */
export async function present(run: ExecutionContext, showing: Cursor, answer: Answer): Promise<readonly Explanation[]> {
  const { solver, options } = run.session;
  const result = await resultOf(run, showing, answer);
  const known = knownExplanations(run, showing);
  const slot = !known && !options.batch ? run.display.show(await solver.draw(result)) : undefined;
  const { explanations, notices } = await shortExplanations(run, showing);
  if (slot && explanations.length + notices.length === 0) return explanations;
  const bundle = await solver.draw(withExplanations(run, result, explanations, notices));
  if (slot) slot.fill(bundle);
  else run.display.show(bundle);
  return explanations;
}

function knownExplanations(site: SegmentContext, showing: Cursor): readonly Explanation[] | undefined {
  const { solver, options } = site.session;
  const { query } = showing;
  const isExplained = options.explain !== false && isCommandQuery(query) && query.headline === undefined;
  return isExplained ? solver.knownExplanations(showing, sourcesAt(site)) : [];
}

/** An explanation that fails never costs the verdict: a notice stands in its place. */
export async function shortExplanations(
  site: SegmentContext,
  showing: Cursor,
): Promise<{ explanations: readonly Explanation[]; notices: string[] }> {
  try {
    const how = limitsAt(site, showing.query);
    const explanations = knownExplanations(site, showing) ?? (await site.session.solver.explain(showing, 'short', how));
    return { explanations, notices: [] };
  } catch (error) {
    if (!(error instanceof JobFailed) || error.failure.kind === 'interrupted') throw error;
    const cause = error.failure.kind === 'internal' ? `: ${error.failure.message}` : ' within the limits.';
    return { explanations: [], notices: [`This result could not be explained${cause}`] };
  }
}

function sourcesAt({ resolved }: SegmentContext): Source[] {
  return [resolved.cell.source, ...resolved.effect.context.parts.map(({ span }) => span.source)];
}

/** Shows the outcome of a search that ended early, with the trace lengths that it covered. */
export async function presentStopped(run: ExecutionContext, showing: Cursor, error: unknown): Promise<void> {
  if (!(error instanceof JobFailed)) return;
  const { failure } = error;
  if (failure.kind !== 'timeout' && failure.kind !== 'interrupted') return;
  const { kind: outcome, scopes, covered } = failure;
  run.display.show(
    await run.session.solver.draw(makeResult({ ...commonParts(run, showing), outcome, scopes, covered })),
  );
}

/** Solves with progress on show. */
export function solve(run: ExecutionContext, showing: Cursor): Promise<Answer> {
  run.display.expectWork();
  return run.session.solver.answer(showing, { ...limitsAt(run, showing.query), onProgress: run.display.onProgress });
}

/** Makes it the instance that the cells below use. */
export function putOnShow({ session, resolved, inDocument }: SegmentContext, showing: Cursor, stepped = false): void {
  const { shown } = session;
  if (!stepped) shown.restart(showing.query);
  if (resolved.cell.id !== undefined) shown.set(resolved.cell.id, showing.query, showing.position, stepped);
  if (!inDocument) shown.latest = showing;
}
