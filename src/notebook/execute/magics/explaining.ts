// %why and %compare
import type { Explanation } from '../../../explain/explanation.js';
import type { Instance } from '../../../instance/instance.js';
import { describeTerm } from '../../../model/types.js';
import { JobFailed } from '../../../runner/jobs.js';
import { Refusal } from '../../../syntax/diagnostic.js';
import { textOf } from '../../../syntax/source.js';
import type { Expr } from '../../../syntax/tree.js';
import { makeResult } from '../../../view/result/make.js';
import type { MagicSegment } from '../../document/cell.js';
import { engineOptions } from '../../document/settings.js';
import { wordsOf } from '../../document/words.js';
import { queriesAt } from '../../queries/asked.js';
import { FIRST, isCommandQuery, type Cursor, type Query } from '../../queries/query.js';
import type { Answer } from '../../results/cache.js';
import {
  commonParts,
  explanationsOf,
  present,
  makeCurrent,
  resultOf,
  solve,
  withExplanations,
} from '../../results/results.js';
import { limitsAt, type ExecutionContext, type SegmentContext } from '../../results/session.js';
import { adviseNewRun, instanceFor, readExpression, termOf } from '../expressions.js';
import { resultAbove } from './instances.js';

const NOTHING_TO_EXPLAIN = 'There is nothing more to say of this result. `%why FORMULA` explains any formula in it.';

/** To explain a comparison as a whole would quote the reference of an exercise. */
const ASK_OF_A_FORMULA = 'To see why a predicate holds or fails in the instance above, name it, as in `%why p`.';

export async function why(run: ExecutionContext, magic: MagicSegment): Promise<void> {
  const { solver } = run.session;
  let showing: Cursor;
  let explanations: readonly Explanation[];
  if (textOf(magic.argument) === '') {
    showing = await resultAbove(run, magic);
    if (isCommandQuery(showing.query) && showing.query.headline) return run.display.line(ASK_OF_A_FORMULA);
    const { explainFailure, ...explained } = await explanationsOf(run, showing, await solve(run, showing), 'full');
    if (explainFailure) throw new JobFailed(explainFailure);
    explanations = explained.explanations;
  } else {
    const expr = readExpression(magic.argument, run);
    const current = await instanceFor(run, expr);
    showing = current;
    explanations = await explainFormula(run, expr, current.instance, current.position.state);
  }
  if (explanations.length === 0) return run.display.line(NOTHING_TO_EXPLAIN);
  const result = await resultOf(run, showing, await solve(run, showing));
  run.display.show(await solver.draw(withExplanations(run, result, explanations)));
}

function explainFormula(
  site: SegmentContext,
  expr: Expr,
  instance: Instance,
  state: number,
): Promise<readonly Explanation[]> {
  const { term: formula } = termOf(site, expr, instance);
  if (formula.sort !== 'formula') {
    const message = `\`%why\` explains a formula, and this has the type \`${describeTerm(formula)}\`.\nFor its value, leave out \`%why\`.`;
    throw new Refusal('not-a-formula', message, expr.span);
  }
  const job = { formula, instance, state, options: engineOptions(site.resolved.effect.context.settings) };
  return site.session.solver.run('explainFormula', job, limitsAt(site)).catch(adviseNewRun);
}

interface Half {
  readonly showing: Cursor;
  readonly answer: Answer;
}

export async function solveBothWays(run: ExecutionContext, queries: readonly Query[]): Promise<Half[]> {
  const halves: Half[] = [];
  for (const query of queries) {
    const showing = { query, position: FIRST };
    halves.push({ showing, answer: await solve(run, showing) });
  }
  for (const { showing } of halves) makeCurrent(run, showing);
  makeCurrent(run, (halves.find(({ answer }) => answer.instance) ?? halves[0]).showing);
  return halves;
}

export async function presentNone(run: ExecutionContext, { showing, answer }: Half, headline: string): Promise<void> {
  const result = makeResult({ ...commonParts(run, showing), outcome: 'none', headline, scopes: answer.scopes });
  run.display.show(await run.session.solver.draw(result));
}

export async function compare(run: ExecutionContext, magic: MagicSegment): Promise<void> {
  const halves = await solveBothWays(run, queriesAt(run.session.workspace, run.resolved));
  const names = wordsOf(magic.argument).map(({ text }) => `\`${text}\``);
  if (halves.every(({ answer }) => !answer.instance)) {
    return presentNone(run, halves[0], `${names[0]} and ${names[1]} agree within these scopes`);
  }
  for (const [at, half] of halves.entries()) {
    if (half.answer.instance) await present(run, half.showing, half.answer);
    else
      await presentNone(run, half, `${names[at]} allows nothing that ${names[1 - at]} does not, within these scopes`);
  }
}
