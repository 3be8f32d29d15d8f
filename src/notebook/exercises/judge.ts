// Gives an exercise its verdict. The notebook, `pewter mark` and nbgrader all come through here.
import { canBe } from '../../explain/repair/difference.js';
import { textOf, type Span } from '../../syntax/source.js';
import type { Paragraph } from '../../syntax/tree.js';
import { listed, plural, withFullStop } from '../../util/wording.js';
import type { ExerciseStatus, ExerciseVerdict } from '../api.js';
import { placeOf } from '../document/faults.js';
import { isBlank, namesAnswer, sigNames, syntaxErrorIn } from '../queries/answers.js';
import type { Exercise, Test } from '../queries/exercise.js';
import { queryOf, type CommandQuery } from '../queries/query.js';
import type { ExerciseCell } from '../queries/reference.js';
import type { Answer } from '../results/cache.js';

export type Solve = (query: CommandQuery) => Promise<Answer>;

export interface Judgement {
  readonly verdict: ExerciseVerdict;
  readonly status: ExerciseStatus;
  /** One line. */
  readonly message: string;
  /** Where an answer does not parse or check. */
  readonly place?: Span;
  /** More sentences: for tests, one for each that fails and for each fault that is missed. */
  readonly details: readonly string[];
  /** One for each of the exercise's queries. */
  readonly answers: readonly Answer[];
}

type Finding = Pick<Judgement, 'verdict' | 'message'> & Partial<Judgement>;

/** `stub` is the answer as it was handed out, where that is known. */
export async function judge(exercise: Exercise, solve: Solve, stub: readonly Paragraph[] = []): Promise<Judgement> {
  const { cell, attempt, unusable } = exercise;
  const { written, segments = [] } = attempt;
  const found = await find(exercise, solve);
  const judgement = { status: found.verdict, details: [], answers: [], ...found };
  const isUntouched = written.length > 0 && (isBlank(written) || bare(written) === bare(stub));
  if (found.verdict === 'right') return judgement;
  const unknown = unusable?.code === 'unknown-name' && textOf(unusable.span);
  const isLacking = (word: string): boolean =>
    word === unknown || ((written.length === 0 || isUntouched) && namesAnswer(cell, word));
  const syntaxError = syntaxErrorIn(segments, isLacking);
  if (syntaxError) {
    const { span, message } = syntaxError;
    const text = `Your answer does not parse (${placeOf(span)}). ${firstLine(message)}`;
    return { ...judgement, status: 'syntax-error', message: text, place: span, details: [] };
  }
  if (!isUntouched || (found.verdict === 'error' && !unusable)) return judgement;
  const message = `Not attempted yet. Write your answer in ${written[0].span.source.name}.`;
  return { ...judgement, status: 'not-attempted', message, details: [] };
}

function bare(paragraphs: readonly Paragraph[]): string {
  return paragraphs.map(({ span }) => textOf(span).replace(/\/\/.*|--.*|\/\*[^]*?\*\/|\s/g, '')).join();
}

function firstLine(message: string): string {
  return withFullStop(message.split('\n')[0]);
}

async function find(exercise: Exercise, solve: Solve): Promise<Finding> {
  const { cell, attempt, unusable, tests } = exercise;
  if (attempt.written.length === 0)
    return {
      verdict: 'error',
      status: 'missing',
      message: `${cell.kind === 'tests' ? 'Write' : 'Declare'} ${answerForm(cell)} in a cell above.`,
    };
  if (unusable?.code === 'different-declarations') return { verdict: 'wrong', message: unusable.message };
  if (unusable) {
    const message = `Your answer has an error (${placeOf(unusable.span)}). ${firstLine(unusable.message)}`;
    return { verdict: 'error', message, place: unusable.span };
  }
  const found = tests ? await runTests(cell, tests, solve) : await compare(exercise, solve);
  const unmet = found.verdict === 'right' ? await unmetPrecondition(exercise, solve) : undefined;
  return unmet ? { ...found, verdict: 'error', message: unmet } : found;
}

/** Why no answer can be judged, if that is so. */
export async function unmetPrecondition({ preconditions }: Exercise, solve: Solve): Promise<string | undefined> {
  for (const { query, otherwise } of preconditions) if (!(await solve(query)).instance) return otherwise;
  return undefined;
}

export function answerForm({ kind, name, reference }: ExerciseCell): string {
  if (kind === 'tests') return `\`run\` or \`check\` commands whose names begin with \`${name}\``;
  const declarations =
    kind === 'declarations' ? reference.flatMap(sigNames).map((sig) => `sig ${sig}`) : [`${kind} ${name}`];
  return listed(declarations.map((each) => `\`${each}\``));
}

function verdictOf(weak: boolean, strong: boolean): ExerciseVerdict {
  return weak && strong ? 'wrong' : weak ? 'too-weak' : strong ? 'too-strong' : 'right';
}

async function compare({ cell, queries, comparison, attempt }: Exercise, solve: Solve): Promise<Finding> {
  const answers = [await solve(queries[0]), await solve(queries[1])];
  const [weak, strong] = answers.map(({ instance }) => instance !== undefined);
  const verdict = verdictOf(weak, strong);
  const name = cell.kind === 'declarations' ? 'Your model' : `\`${cell.name}\``;
  const said = (text: string, details: string[] = []): Finding => ({
    verdict,
    answers,
    message: `${name} ${text}.`,
    details,
  });
  if (verdict === 'right') return said('is right within the scope');
  if (weak && strong) return said(cell.kind === 'fun' ? 'has the wrong value' : 'is both too weak and too strong');

  // An answer that is wrong in only one direction may not depend on the instance at all.
  const probe = comparison && (cell.kind !== 'fun' || strong) && canBe(strong, comparison.answer, comparison);
  const options = { ...attempt.context.settings, overflow: 'wrap' } as const;
  const query = probe && queryOf(queries[0].module, probe, { ...attempt.context, settings: options });
  const isConstant = query && !isBlank(attempt.written) && !(await solve(query)).instance;
  const constant = cell.kind === 'fun' ? 'empty' : weak ? 'true' : 'false';
  const details = isConstant ? [`It is always ${constant} within the scope.`] : [];
  if (cell.kind === 'fun') return said(weak ? 'has too much in it' : 'leaves something out', details);
  return said(weak ? 'is too weak: it allows too much' : 'is too strong: it rules out too much', details);
}

async function runTests({ faulty }: ExerciseCell, tests: readonly Test[], solve: Solve): Promise<Finding> {
  const passes = async ({ queries, expect }: Test, version: number): Promise<boolean> =>
    ((await solve(queries[version])).instance !== undefined) === expect;
  const details: string[] = [];
  const sound: Test[] = [];
  for (const test of tests) {
    const noun = test.paragraph.verb === 'run' ? 'instance' : 'counterexample';
    const fault = test.expect ? `it finds no ${noun}, and expects one` : `it expects no ${noun}, and finds one`;
    if (await passes(test, 0)) sound.push(test);
    else details.push(`The test \`${test.label}\` fails on the right model: ${fault}.`);
  }
  let caught = 0;
  for (const [at, { text }] of faulty.entries()) {
    let isCaught = false;
    for (const test of sound) isCaught ||= !(await passes(test, at + 1));
    if (isCaught) caught++;
    else details.push(`No test catches this fault: ${withFullStop(text)}`);
  }
  const failing = tests.length - sound.length;
  const accepted = failing === 0 ? 'accept the right model' : 'reject the right model';
  const message = `Your tests ${accepted}, and catch ${caught} of ${plural(faulty.length, 'faulty model')}.`;
  return { verdict: verdictOf(caught < faulty.length, failing > 0), message, details };
}

export function isWrong({ status }: Pick<Judgement, 'status'>): boolean {
  return status === 'too-weak' || status === 'too-strong' || status === 'wrong';
}
