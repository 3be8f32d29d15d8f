// Tells the student whether the answer is right, too weak or too strong.
import { textOf } from '../../syntax/source.js';
import type { MagicStep } from '../cells/cell.js';
import { wordsOf } from '../cells/words.js';
import { JobFailed } from '../jobs/jobs.js';
import { presentNone, solveBothWays } from '../magics/explaining.js';
import type { ExerciseVerdict } from '../report.js';
import { asFailure, CellFailure, fail } from '../running/failure.js';
import { leftOutNotices, present, solve } from '../running/results.js';
import type { Run } from '../session.js';
import { defaultQuestion } from '../solving/current.js';
import { FIRST } from '../solving/question.js';
import { concealed, exerciseAt, type Exercise } from './exercise.js';
import { isSealed } from './seal.js';

interface Judgement {
  readonly verdict: ExerciseVerdict;
  readonly message: string;
}

export async function runExercise(run: Run, step: MagicStep): Promise<void> {
  const name = wordsOf(step.argument)[0]?.text ?? '';
  let exercise: Exercise | undefined;
  const report = (judgement: Judgement): void => {
    const reference = exercise?.reference.fingerprint ?? '';
    run.display.report({ kind: 'exercise', name, ...judgement, span: step.span, reference });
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

async function judge(run: Run, { heading, reference, questions, unusable }: Exercise): Promise<Judgement> {
  const name = `\`${heading.target.text}\``;
  if (unusable) return cannotJudge(run, unusable);
  const halves = await solveBothWays(run, questions);
  const [weak, strong] = halves.map(({ answer }) => answer.instance !== undefined);
  for (const { showing, answer } of halves) if (answer.instance) await present(run, showing, answer);
  if (weak && strong) return { verdict: 'wrong', message: `${name} is both too weak and too strong.` };
  if (weak) return { verdict: 'too-weak', message: `${name} is too weak: it allows too much.` };
  if (strong) return { verdict: 'too-strong', message: `${name} is too strong: it rules out too much.` };

  // Where the facts allow nothing, every answer agrees with the reference.
  const anything = defaultQuestion({ ...run.placed, module: reference.module }, reference.problem.command.scope);
  if (!(await solve(run, { question: anything, position: FIRST })).instance) {
    return cannotJudge(run, 'The facts above have no instance within the scope, so any answer would pass.');
  }
  await presentNone(run, halves[0], `Right: ${name} agrees with the reference within these scopes`);
  return { verdict: 'right', message: `${name} is right within the scope.` };
}

function cannotJudge(run: Run, cause: string): Judgement {
  const message = [cause, ...leftOutNotices(run)].join(' ');
  run.display.line(`Not checked. ${message}`, 'warning');
  return { verdict: 'error', message };
}
