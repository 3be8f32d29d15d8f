// Builds the stored result for what is on show, and displays it.
import type { Explanation } from '../../explain/explanation.js';
import type { Instance } from '../../instance/instance.js';
import type { Source } from '../../syntax/source.js';
import type { Result, ResultParts, Theme } from '../../view/index.js';
import { makeResult, storeExplanation } from '../../view/result/make.js';
import { entryOf } from '../../view/theme/theme.js';
import { mapTree } from '../cells/trees.js';
import { JobFailed } from '../jobs/jobs.js';
import { limitsAt, type Run, type Site } from '../session.js';
import { drawableFunctions, functionFingerprints } from '../solving/functions.js';
import { isSolved, type Question, type Showing } from '../solving/question.js';
import type { Answer } from '../solving/solver.js';
import { noticesOf } from './notices.js';
import { themeAt } from './theming.js';

export async function resultOf(site: Site, showing: Showing, answer: Answer, restyled?: Theme): Promise<Result> {
  const { question, position } = showing;
  const theme = restyled ?? (await themeAt(site.placed, answer.instance));
  const instance = answer.instance && (await withDerived(site, question, shownOf(question, answer.instance), theme));
  const functions = instance?.derived && isSolved(question) ? functionFingerprints(question) : undefined;
  return makeResult({
    ...commonParts(site, showing, functions),
    outcome: instance ? 'found' : 'none',
    headline: instance && isSolved(question) ? question.headline : undefined,
    scopes: answer.scopes,
    instance,
    theme,
    shown: { index: position.index, state: position.state, projection: {} },
  });
}

/** What every result of the question has, whatever its outcome. */
export function commonParts(
  site: Site,
  { question, position }: Showing,
  functions?: Record<string, string>,
): Partial<ResultParts> {
  const { fingerprint, ordinal } = question;
  return {
    command: isSolved(question) && !question.headline ? question.problem.command : undefined,
    resume: { fingerprint, ordinal, moves: position.moves, ...(functions && { functions }) },
    notices: noticesOf(site, question),
  };
}

function shownOf(question: Question, instance: Instance): Instance {
  const hidden = isSolved(question) && question.hiddenWitnesses;
  return hidden
    ? { ...instance, witnesses: instance.witnesses.filter(({ label }) => !label.includes(hidden)) }
    : instance;
}

async function withDerived(site: Site, question: Question, instance: Instance, theme: Theme): Promise<Instance> {
  if (!isSolved(question)) return instance;
  const funs = drawableFunctions(question);
  if (funs.length === 0) return instance;
  const wanted = funs.map(({ label }) => label).filter((label) => entryOf(theme.relations, label)?.show);
  const job = { instance, options: question.problem.options, funs, wanted };
  const derived = await site.session.solver.run('derive', job, limitsAt(site));
  return derived.length > 0 ? { ...instance, derived } : instance;
}

export function withExplanations(
  site: Site,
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
export async function present(run: Run, showing: Showing, answer: Answer): Promise<readonly Explanation[]> {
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

function knownExplanations(site: Site, showing: Showing): readonly Explanation[] | undefined {
  const { solver, options } = site.session;
  const { question } = showing;
  const isExplained = options.explain !== false && isSolved(question) && question.headline === undefined;
  return isExplained ? solver.knownExplanations(showing, sourcesAt(site)) : [];
}

/** An explanation that fails never costs the verdict: a notice stands in its place. */
export async function shortExplanations(
  site: Site,
  showing: Showing,
): Promise<{ explanations: readonly Explanation[]; notices: string[] }> {
  try {
    const how = limitsAt(site, showing.question);
    const explanations = knownExplanations(site, showing) ?? (await site.session.solver.explain(showing, 'short', how));
    return { explanations, notices: [] };
  } catch (error) {
    if (!(error instanceof JobFailed) || error.setback.kind === 'interrupted') throw error;
    const cause = error.setback.kind === 'internal' ? `: ${error.setback.message}` : ' within the limits.';
    return { explanations: [], notices: [`This result could not be explained${cause}`] };
  }
}

function sourcesAt({ placed }: Site): Source[] {
  return [placed.cell.source, ...placed.effect.context.parts.map(({ span }) => span.source)];
}

/** Shows the outcome of a search that ended early, with the trace lengths that it covered. */
export async function presentStopped(run: Run, showing: Showing, error: unknown): Promise<void> {
  if (!(error instanceof JobFailed)) return;
  const { setback } = error;
  if (setback.kind !== 'timeout' && setback.kind !== 'interrupted') return;
  const { kind: outcome, scopes, covered } = setback;
  run.display.show(
    await run.session.solver.draw(makeResult({ ...commonParts(run, showing), outcome, scopes, covered })),
  );
}

/** Solves with progress on show. */
export function solve(run: Run, showing: Showing): Promise<Answer> {
  run.display.expectWork();
  return run.session.solver.answer(showing, { ...limitsAt(run, showing.question), onProgress: run.display.onProgress });
}

/** Makes it the instance that the cells below use. */
export function putOnShow({ session, placed, inDocument }: Site, showing: Showing, stepped = false): void {
  const { shown } = session;
  if (!stepped) shown.restart(showing.question);
  if (placed.cell.id !== undefined) shown.set(placed.cell.id, showing.question, showing.position, stepped);
  if (!inDocument) shown.latest = showing;
}
