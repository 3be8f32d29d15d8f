// %%exercise, %hint and %%mark
import { JobFailed } from '../../../runner/jobs.js';
import { Refusal } from '../../../syntax/diagnostic.js';
import { textOf } from '../../../syntax/source.js';
import { element, printable, prose, serialise, type Element } from '../../../view/draw/element.js';
import type { ExerciseHint, ExerciseReport, MimeBundle } from '../../api.js';
import { isMagic, type MagicSegment } from '../../document/cell.js';
import { startsAfresh } from '../../document/context.js';
import { asFailure, CellFailure, fail } from '../../document/failure.js';
import { FileStore } from '../../document/files.js';
import { wholeNumber, wordsOf } from '../../document/words.js';
import { Workspace } from '../../document/workspace.js';
import { exerciseFor, itemsOf, markItem } from '../../exercises/assignment.js';
import { counterexamples, hintFor, teachersHint } from '../../exercises/feedback.js';
import { isWrong, judge, type Judgement, type Solve } from '../../exercises/judge.js';
import { readPacket } from '../../exercises/packet.js';
import { exerciseAt, exerciseOf, type Exercise } from '../../queries/exercise.js';
import { FIRST } from '../../queries/query.js';
import { concealed } from '../../queries/reference.js';
import { isSealed } from '../../queries/seal.js';
import { leftOutNotices } from '../../results/notices.js';
import { solve } from '../../results/results.js';
import type { ExecutionContext } from '../../results/session.js';
import { presentNone, solveBothWays } from './explaining.js';

const NO_HINT =
  'Pewter found no small change that makes your answer right. Read the task again, and compare it with the instance.';

export async function runExercise(run: ExecutionContext, segment: MagicSegment): Promise<void> {
  const name = wordsOf(segment.argument)[0]?.text ?? '';
  let exercise: Exercise | undefined;
  const report = (parts: Pick<ExerciseReport, 'verdict' | 'status' | 'message' | 'hint'>): void => {
    const message = [parts.message, ...leftOutNotices(run)].join(' ');
    run.display.report({
      kind: 'exercise',
      name,
      ...parts,
      message,
      span: segment.span,
      reference: exercise?.digest ?? '',
    });
  };
  let judgement: Judgement;
  let hint: ExerciseHint | undefined;
  try {
    exercise = exerciseIn(run, segment);
    judgement = await judge(exercise, solverOf(run));
    hint = await presentJudgement(run, exercise, judgement);
  } catch (error) {
    const failure = asFailure(error, segment.span);
    // The solver may refuse something in the reference, and would quote it.
    const mayQuote = error instanceof JobFailed && error.failure.kind === 'refused' && isSealed(textOf(segment.body));
    const diagnostics = mayQuote ? failure.diagnostics.map((each) => concealed(each, segment)) : failure.diagnostics;
    const verdict = failure.name === 'Timeout' ? 'timeout' : 'error';
    report({ verdict, status: verdict, message: diagnostics[0].message.split('\n')[0] });
    throw new CellFailure(diagnostics, failure.name, true);
  }
  const { verdict, status, details } = judgement;
  const message = [judgement.message, ...details].join(' ');
  report({ verdict, status, message, ...(hint && { hint }) });
  const { expect } = exercise.cell.heading;
  if (expect !== undefined && expect > 0 !== (verdict === 'right')) {
    const text = `This exercise expects ${expect ? 'a right' : 'a wrong'} answer. ${message}`;
    throw fail('ExpectationFailed', 'failed-expect', text, segment.span);
  }
}

function exerciseIn({ session, resolved, segments }: ExecutionContext, segment: MagicSegment): Exercise {
  const exercise = exerciseAt(session.workspace, resolved, segment);
  const { cell, attempt } = exercise;
  // A mistake in a known wrong answer should show while the teacher writes it.
  for (const { paragraphs } of cell.sealed ? [] : cell.wrong)
    exerciseOf(session.workspace, { ...cell, reference: paragraphs }, { ...attempt, written: [] });
  const above = segments.slice(0, segments.indexOf(resolved));
  const sinceReset = above.slice(above.findLastIndex(startsAfresh) + 1).filter((each) => !each.cell.mayFail);
  return { ...exercise, attempt: { ...attempt, segments: sinceReset.map((each) => each.segment) } };
}

function solverOf(run: ExecutionContext): Solve {
  return (query) => solve(run, { query, position: FIRST });
}

/** Shows the verdict at once, and then the hints. */
async function presentJudgement(
  run: ExecutionContext,
  exercise: Exercise,
  judgement: Judgement,
): Promise<ExerciseHint | undefined> {
  const { display, session } = run;
  const { status, message, details, answers } = judgement;
  const halves = answers.length > 0 ? await solveBothWays(run, exercise.queries) : [];
  const notices = leftOutNotices(run);
  if (status === 'right' && halves.length > 0) {
    const subject = exercise.cell.kind === 'declarations' ? 'your model' : `\`${exercise.cell.name}\``;
    await presentNone(run, halves[0], `Right: ${subject} agrees with the reference within these scopes`);
  } else if (status === 'not-attempted') {
    display.line([message, ...notices].join(' '), 'plain');
  } else if (status !== 'right' && !isWrong(judgement)) {
    display.line(['Not checked.', message, ...(status === 'syntax-error' ? [] : notices)].join(' '), 'warning');
  } else if (halves.length === 0) {
    display.show(verdictBundle(status === 'right', message, [...details, ...notices]));
  } else {
    if (details.length > 0) display.show(verdictBundle(false, message, details));
    for (const result of await counterexamples(run, exercise, judgement))
      display.show(await session.solver.draw(result));
    if (session.options.explain === false) return undefined;
    const known = await teachersHint(run, exercise, solverOf(run));
    if (known) display.line(`Hint from the teacher: ${known}`, 'warning');
    const hint = await hintFor(run, exercise, judgement, solverOf(run));
    if (hint) display.show(hintBundle(hint));
    return hint;
  }
  return undefined;
}

function verdictBundle(isRight: boolean, message: string, details: readonly string[]): MimeBundle {
  const lead = isRight ? 'Right.' : 'Not right yet.';
  const style = `border-left: 3px solid ${isRight ? '#2e9e5b' : '#d9534f'}; padding-left: 8px`;
  const list =
    details.length > 1 &&
    element(
      'ul',
      { style: 'margin: 4px 0' },
      details.map((each) => element('li', {}, prose(each))),
    );
  const sentence = list ? message : [message, ...details].join(' ');
  const html = element('div', { class: 'pewter-mark', style }, element('strong', {}, lead), ' ', prose(sentence), list);
  return { 'text/plain': printable([`${lead} ${message}`, ...details].join('\n')), 'text/html': serialise(html) };
}

/** Each step is folded, so that it is seen only when asked for. */
function hintBundle({ steps }: ExerciseHint): MimeBundle {
  const fold = (inner: Element | undefined, step: string, at: number): Element =>
    element(
      'details',
      { class: 'pewter-hint', style: 'margin: 4px 0' },
      element('summary', { style: 'cursor: pointer' }, at === 0 ? 'Hint: where to look' : 'Hint: what kind of change'),
      element('div', { style: 'margin: 4px 0 4px 16px' }, prose(step)),
      inner,
    );
  const html = steps.reduceRight(fold, undefined)!;
  return { 'text/plain': 'There is a hint. Run `%hint` to see it.', 'text/html': serialise(html) };
}

export async function showHint(run: ExecutionContext, magic: MagicSegment): Promise<void> {
  const [word, extra] = wordsOf(magic.argument);
  if (extra) throw new Refusal('bad-magic', '`%hint` takes at most a number: `%hint 2`.', extra.span);
  const count = word ? wholeNumber(word, 'The step', 1, 2) : 1;
  const above = run.segments.slice(0, run.segments.indexOf(run.resolved));
  const resolved = above.findLast((each) => isMagic(each.segment, '%%exercise') || startsAfresh(each));
  if (!resolved || !isMagic(resolved.segment, '%%exercise'))
    throw new Refusal('no-exercise', 'There is no exercise above this cell.', magic.span);
  const site = { ...run, resolved };
  const exercise = exerciseIn(site, resolved.segment);
  const judgement = await judge(exercise, solverOf(site));
  if (!isWrong(judgement) || judgement.answers.length === 0)
    return run.display.line([judgement.message, ...judgement.details].join('\n'), 'plain');
  const steps = (await hintFor(site, exercise, judgement, solverOf(site)))?.steps;
  const more = steps && count < steps.length ? ['`%hint 2` says what kind of change is needed.'] : [];
  run.display.line([...(steps?.slice(0, count) ?? [NO_HINT]), ...more].join('\n'), 'plain');
}

/** Marks the answer above against the teacher's notebook in this cell, whatever else the cells above declare or set. */
export async function markAnswer(run: ExecutionContext, magic: MagicSegment): Promise<void> {
  const { cells, files } = readPacket(magic);
  const read = (path: string): Uint8Array | undefined =>
    Object.hasOwn(files, path) ? new TextEncoder().encode(files[path]) : undefined;
  const items = await itemsOf({ ...run.session, workspace: new Workspace(new FileStore({ read })) }, cells);
  const item = items.findLast(({ cell }) => cell.name === textOf(magic.argument));
  if (!item) throw new Refusal('bad-exercise', 'This cell has no exercise of that name.', magic.span);
  const above = new Set(run.segments.slice(0, run.segments.indexOf(run.resolved)).map(({ cell }) => cell));
  const judgement = await markItem(item, exerciseFor(item, [...above]));
  const message = [judgement.message, ...judgement.details].join('\n');
  if (judgement.status !== 'right') throw fail('ExpectationFailed', 'failed-expect', message, magic.span);
  run.display.show(verdictBundle(true, message, []));
}
