// Tells the student whether the answer is right, too weak or too strong.
import { JobFailed } from '../../../runner/jobs.js';
import { textOf } from '../../../syntax/source.js';
import type { ExerciseVerdict } from '../../api.js';
import type { MagicSegment } from '../../document/cell.js';
import { asFailure, CellFailure, fail } from '../../document/failure.js';
import { wordsOf } from '../../document/words.js';
import { concealed, exerciseAt, type Exercise } from '../../queries/exercise.js';
import { FIRST, type Query } from '../../queries/query.js';
import { isSealed } from '../../queries/seal.js';
import { defaultQuery } from '../../results/current.js';
import { leftOutNotices } from '../../results/notices.js';
import { present, solve } from '../../results/results.js';
import type { ExecutionContext } from '../../results/session.js';
import { presentNone, solveBothWays } from './explaining.js';

interface Judgement {
  readonly verdict: ExerciseVerdict;
  readonly message: string;
}

export async function runExercise(run: ExecutionContext, segment: MagicSegment): Promise<void> {
  const name = wordsOf(segment.argument)[0]?.text ?? '';
  let exercise: Exercise | undefined;
  const report = ({ verdict, message }: Judgement): void => {
    const reference = exercise?.reference.fingerprint ?? '';
    run.display.report({
      kind: 'exercise',
      name,
      verdict,
      message: withNotices(run, message),
      span: segment.span,
      reference,
    });
  };
  let judgement: Judgement;
  try {
    exercise = exerciseAt(run.session.workspace, run.resolved, segment);
    judgement = await judge(run, exercise);
  } catch (error) {
    const failure = asFailure(error, segment.span);
    // The solver may refuse something in the reference, and would quote it.
    const mayQuote = error instanceof JobFailed && error.failure.kind === 'refused' && isSealed(textOf(segment.body));
    const diagnostics = mayQuote ? failure.diagnostics.map((each) => concealed(each, segment)) : failure.diagnostics;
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
    throw fail('ExpectationFailed', 'failed-expect', message, segment.span);
  }
}

async function judge(run: ExecutionContext, exercise: Exercise): Promise<Judgement> {
  const { heading, queries, unusable } = exercise;
  const name = `\`${heading.target.text}\``;
  if (unusable) return cannotJudge(run, unusable);
  const halves = await solveBothWays(run, queries);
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
async function foregoneText(run: ExecutionContext, { reference, denial }: Exercise): Promise<string | undefined> {
  const isPossible = async (query: Query): Promise<boolean> =>
    (await solve(run, { query, position: FIRST })).instance !== undefined;
  const [canHold, canFail] = [await isPossible(reference), await isPossible(denial)];
  if (canHold && canFail) return undefined;
  const anything = defaultQuery({ ...run.resolved, module: reference.module }, reference.problem.command.scope);
  if (!(await isPossible(anything)))
    return 'The facts above have no instance within the scope, so any answer would pass.';
  const missing = canHold ? 'rules out' : 'allows';
  return `The facts above leave nothing within the scope that the reference ${missing}, so the answer is not put to the test.`;
}

function cannotJudge(run: ExecutionContext, message: string): Judgement {
  run.display.line(`Not checked. ${withNotices(run, message)}`, 'warning');
  return { verdict: 'error', message };
}

function withNotices(run: ExecutionContext, message: string): string {
  return [message, ...leftOutNotices(run)].join(' ');
}
