// Tells the student whether the answer is right, too weak or too strong.
import { textOf } from '../../syntax/source.js';
import type { MagicStep } from '../cells/cell.js';
import { wordsOf } from '../cells/words.js';
import { JobFailed } from '../jobs/jobs.js';
import { presentNone, solveBothWays } from '../magics/explaining.js';
import type { ExerciseVerdict } from '../report.js';
import { asFailure, CellFailure, fail } from '../running/failure.js';
import { leftOutNotices } from '../running/notices.js';
import { present, solve } from '../running/results.js';
import type { Run } from '../session.js';
import { defaultQuestion } from '../solving/current.js';
import { FIRST, type Question } from '../solving/question.js';
import { concealed, exerciseAt, type Exercise } from './exercise.js';
import { isSealed } from './seal.js';

interface Judgement {
  readonly verdict: ExerciseVerdict;
  readonly message: string;
}

export async function runExercise(run: Run, step: MagicStep): Promise<void> {
  const name = wordsOf(step.argument)[0]?.text ?? '';
  let exercise: Exercise | undefined;
  const report = ({ verdict, message }: Judgement): void => {
    const reference = exercise?.reference.fingerprint ?? '';
    run.display.report({
      kind: 'exercise',
      name,
      verdict,
      message: withNotices(run, message),
      span: step.span,
      reference,
    });
  };
  let judgement: Judgement;
  try {
    exercise = exerciseAt(run.session.workspace, run.placed, step);
    judgement = await judge(run, exercise);
  } catch (error) {
    const failure = asFailure(error, step.span);
    // The solver may refuse something in the reference, and would quote it.
    const mayQuote = error instanceof JobFailed && error.setback.kind === 'refused' && isSealed(textOf(step.body));
    const diagnostics = mayQuote ? failure.diagnostics.map((each) => concealed(each, step)) : failure.diagnostics;
    report({
      verdict: failure.name === 'Timeout' ? 'timeout' : 'error',
      message: diagnostics[0].message.split('\n')[0],
    });
    throw new CellFailure(diagnostics, failure.name, true);
  }
  report(judgement);
  const { expect } = exercise.heading;
  if (expect !== undefined && expect > 0 !== (judgement.verdict === 'right')) {
    const message = `This exercise expects ${expect ? 'a right' : 'a wrong'} answer. ${judgement.message}`;
    throw fail('ExpectationFailed', 'failed-expect', message, step.span);
  }
}

async function judge(run: Run, exercise: Exercise): Promise<Judgement> {
  const { heading, questions, unusable } = exercise;
  const name = `\`${heading.target.text}\``;
  if (unusable) return cannotJudge(run, unusable);
  const halves = await solveBothWays(run, questions);
  const [weak, strong] = halves.map(({ answer }) => answer.instance !== undefined);
  for (const { showing, answer } of halves) if (answer.instance) await present(run, showing, answer);
  if (weak && strong) return { verdict: 'wrong', message: `${name} is both too weak and too strong.` };
  if (weak) return { verdict: 'too-weak', message: `${name} is too weak: it allows too much.` };
  if (strong) return { verdict: 'too-strong', message: `${name} is too strong: it rules out too much.` };

  const foregone = await foregoneText(run, exercise);
  if (foregone) return cannotJudge(run, foregone);
  await presentNone(run, halves[0], `Right: ${name} agrees with the reference within these scopes`);
  return { verdict: 'right', message: `${name} is right within the scope.` };
}

/** Where the facts alone settle the reference, to agree with it shows nothing. */
async function foregoneText(run: Run, { reference, denial }: Exercise): Promise<string | undefined> {
  const isPossible = async (question: Question): Promise<boolean> =>
    (await solve(run, { question, position: FIRST })).instance !== undefined;
  const [canHold, canFail] = [await isPossible(reference), await isPossible(denial)];
  if (canHold && canFail) return undefined;
  const anything = defaultQuestion({ ...run.placed, module: reference.module }, reference.problem.command.scope);
  if (!(await isPossible(anything)))
    return 'The facts above have no instance within the scope, so any answer would pass.';
  const missing = canHold ? 'rules out' : 'allows';
  return `The facts above leave nothing within the scope that the reference ${missing}, so the answer is not put to the test.`;
}

function cannotJudge(run: Run, message: string): Judgement {
  run.display.line(`Not checked. ${withNotices(run, message)}`, 'warning');
  return { verdict: 'error', message };
}

function withNotices(run: Run, message: string): string {
  return [message, ...leftOutNotices(run)].join(' ');
}
