// %why and %compare
import type { Explanation } from '../../explain/explanation.js';
import type { Instance } from '../../instance/instance.js';
import { describeTerm } from '../../model/types.js';
import { Refusal } from '../../syntax/diagnostic.js';
import { textOf } from '../../syntax/source.js';
import type { Expr } from '../../syntax/tree.js';
import { makeResult } from '../../view/result/make.js';
import type { MagicStep } from '../cells/cell.js';
import { engineOptions } from '../cells/settings.js';
import { wordsOf } from '../cells/words.js';
import { adviseNewRun, instanceFor, readExpression, termOf } from '../running/expressions.js';
import { commonParts, present, putOnShow, resultOf, solve, withExplanations } from '../running/results.js';
import { limitsAt, type Run, type Site } from '../session.js';
import { questionsAt } from '../solving/asked.js';
import { FIRST, isSolved, type Question, type Showing } from '../solving/question.js';
import type { Answer } from '../solving/solver.js';
import { resultAbove } from './instances.js';

const NOTHING_TO_EXPLAIN = 'There is nothing more to say of this result. `%why FORMULA` explains any formula in it.';

/** To explain a comparison as a whole would quote the reference of an exercise. */
const ASK_OF_A_FORMULA = 'To see why a predicate holds or fails in the instance above, name it, as in `%why p`.';

export async function why(run: Run, magic: MagicStep): Promise<void> {
  const { solver } = run.session;
  let showing: Showing;
  let explanations: readonly Explanation[];
  if (textOf(magic.argument) === '') {
    showing = await resultAbove(run, magic);
    if (isSolved(showing.question) && showing.question.headline) return run.display.line(ASK_OF_A_FORMULA);
    const how = { ...limitsAt(run, showing.question), onProgress: run.display.onProgress };
    explanations = await solver.explain(showing, 'full', how);
  } else {
    const expr = readExpression(magic.argument);
    const current = await instanceFor(run, expr);
    showing = current;
    explanations = await explainFormula(run, expr, current.instance, current.position.state);
  }
  if (explanations.length === 0) return run.display.line(NOTHING_TO_EXPLAIN);
  const result = await resultOf(run, showing, await solve(run, showing));
  run.display.show(await solver.draw(withExplanations(run, result, explanations)));
}

function explainFormula(site: Site, expr: Expr, instance: Instance, state: number): Promise<readonly Explanation[]> {
  const { term: formula } = termOf(site, expr, instance);
  if (formula.sort !== 'formula') {
    const message = `\`%why\` explains a formula, and this has the type \`${describeTerm(formula)}\`.\nFor its value, leave out \`%why\`.`;
    throw new Refusal('not-a-formula', message, expr.span);
  }
  const job = { formula, instance, state, options: engineOptions(site.placed.effect.context.settings) };
  return site.session.solver.run('explainFormula', job, limitsAt(site)).catch(adviseNewRun);
}

interface Half {
  readonly showing: Showing;
  readonly answer: Answer;
}

export async function solveBothWays(run: Run, questions: readonly Question[]): Promise<Half[]> {
  const halves: Half[] = [];
  for (const question of questions) {
    const showing = { question, position: FIRST };
    halves.push({ showing, answer: await solve(run, showing) });
  }
  for (const { showing } of halves) putOnShow(run, showing);
  putOnShow(run, (halves.find(({ answer }) => answer.instance) ?? halves[0]).showing);
  return halves;
}

export async function presentNone(run: Run, { showing, answer }: Half, headline: string): Promise<void> {
  const result = makeResult({ ...commonParts(run, showing), outcome: 'none', headline, scopes: answer.scopes });
  run.display.show(await run.session.solver.draw(result));
}

export async function compare(run: Run, magic: MagicStep): Promise<void> {
  const halves = await solveBothWays(run, questionsAt(run.session.workspace, run.placed));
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
