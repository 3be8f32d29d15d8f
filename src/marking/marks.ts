// Marks a class. Several solvers work side by side, and each takes the next answer when it is free.
import type { Callable } from '../explain/repair/difference.js';
import type { ExerciseStatus } from '../notebook/api.js';
import type { Cell } from '../notebook/document/cell.js';
import { asFailure } from '../notebook/document/failure.js';
import { documentOf, type Notebook } from '../notebook/document/ipynb.js';
import { checkItem, exerciseFor, itemsOf, markItem, type Item } from '../notebook/exercises/assignment.js';
import { counterexamples, hintFor, teachersHint } from '../notebook/exercises/feedback.js';
import { isWrong } from '../notebook/exercises/judge.js';
import type { Host } from '../notebook/host.js';
import { rebinder } from '../notebook/queries/declarations.js';
import { plainNames, type ExerciseCell } from '../notebook/queries/reference.js';
import { limitsAt, Session } from '../notebook/results/session.js';
import { isSolution } from '../publish/page/tags.js';
import { JobFailed } from '../runner/jobs.js';
import { textOf, type Span } from '../syntax/source.js';

export interface Submission {
  readonly student: string;
  /** The file that is marked, for the student and the teacher to see. */
  readonly file?: string;
  readonly cells: readonly Cell[];
  /** Why there are no cells. */
  readonly fault?: string;
}

export interface Mark {
  readonly verdict: ExerciseStatus | 'unreadable';
  readonly points: number;
  readonly message: string;
  readonly details: readonly string[];
  readonly place?: Span;
  /** What was marked, as the student wrote it, with its helpers. */
  readonly answer: string;
  /** An instance for each fault. */
  readonly instances: readonly { readonly html: string; readonly text: string }[];
  readonly teachersHint?: string;
  readonly hint?: readonly string[];
}

export interface MarkedExercise {
  readonly title: string;
  readonly cell: ExerciseCell;
  /** One for each submission. */
  readonly marks: readonly Mark[];
  /** The indexes of the submissions whose wrong answers mean the same, the largest group first. */
  readonly groups: readonly (readonly number[])[];
}

export interface MarkedClass {
  readonly submissions: readonly Submission[];
  readonly exercises: readonly MarkedExercise[];
}

export interface MarkingOptions {
  /** How many solvers work at once. */
  readonly jobs: number;
  /** Whether to work out more than verdicts: instances, the teacher's hints and groups. */
  readonly feedback: boolean;
  /** Whether to search for a repair of each wrong answer, which takes up to a few seconds for each. */
  readonly hints: boolean;
  onProgress?(done: number, total: number): void;
}

/** What is kept of a wrong answer in order to group it. */
interface Kept {
  readonly mark: Mark;
  readonly callable?: Callable;
  /** The solvers share their memory, so it may have been another's answer that used it up. */
  readonly ranOutOfMemory?: boolean;
}

/** The exercises of a teacher's notebook. Throws a Refusal or a CellFailure where one of them cannot judge answers. */
export async function checkedItems(session: Session, notebook: Notebook): Promise<Item[]> {
  const items = await itemsOf(session, handedOut(notebook));
  for (const item of items) {
    await checkItem(item).catch((error: unknown) => {
      throw asFailure(error, item.cell.segment.span);
    });
  }
  return items;
}

/** Also for a submission, since a notebook that was handed out with its solutions should not earn points by them. */
export function handedOut(notebook: Notebook): ReturnType<typeof documentOf> {
  return documentOf({ ...notebook, cells: notebook.cells.filter((cell) => !isSolution(cell)) });
}

/** Only a fault of the teacher's notebook is thrown. `host` reads the teacher's files: no file of a student's is opened. */
export async function markClass(
  notebook: Notebook,
  submissions: readonly Submission[],
  host: Host,
  options: MarkingOptions,
): Promise<MarkedClass> {
  const count = Math.max(1, Math.min(options.jobs, submissions.length));
  const sessions = Array.from({ length: count }, () => new Session(host, { batch: true }));
  try {
    const items = await checkedItems(sessions[0], notebook);
    const lanes = [items];
    for (const session of sessions.slice(1)) lanes.push(await itemsOf(session, handedOut(notebook)));
    const inTurns = async (total: number, work: (lane: Item[], index: number) => Promise<void>): Promise<void> => {
      let next = 0;
      await Promise.all(
        lanes.map(async (lane) => {
          while (next < total) await work(lane, next++);
        }),
      );
    };

    // One exercise after another, so that a solver meets the same answer again while it still remembers the verdict.
    const kept = items.map((): Kept[] => []);
    const total = items.length * submissions.length;
    await inTurns(total, async (lane, index) => {
      const [exercise, student] = [Math.floor(index / submissions.length), index % submissions.length];
      kept[exercise][student] = await markOne(lane[exercise], submissions[student], options);
      options.onProgress?.(index + 1, total);
    });
    for (const [exercise, row] of kept.entries()) {
      for (const [student, { ranOutOfMemory }] of row.entries())
        if (ranOutOfMemory && count > 1) row[student] = await markOne(items[exercise], submissions[student], options);
    }

    const exercises: MarkedExercise[] = [];
    await inTurns(items.length, async (lane, at) => {
      const { title, cell } = items[at];
      const groups = options.feedback ? await groupsOf(lane[at], kept[at], submissions) : [];
      exercises[at] = { title, cell, marks: kept[at].map(({ mark }) => mark), groups };
    });
    return { submissions, exercises };
  } finally {
    for (const { solver } of sessions) solver.dispose();
  }
}

async function markOne(item: Item, { cells, fault }: Submission, options: MarkingOptions): Promise<Kept> {
  const nothing = { points: 0, details: [], answer: '', instances: [] };
  if (fault) return { mark: { ...nothing, verdict: 'unreadable', message: fault } };
  let answer = '';
  try {
    const exercise = exerciseFor(item, cells);
    answer = exercise.attempt.parts.map(({ span }) => textOf(span)).join('\n');
    const judgement = await markItem(item, exercise);
    const { status, message, details, place } = judgement;
    const points = status === 'right' ? item.cell.points : 0;
    const mark: Mark = { ...nothing, verdict: status, points, message, details, place, answer };
    if (!options.feedback || !isWrong(judgement) || judgement.answers.length === 0) return { mark };

    const { site, solve } = item;
    const instances = [];
    for (const result of await counterexamples(site, exercise, judgement)) {
      const bundle = await site.session.solver.draw(result).catch(() => undefined);
      if (bundle) instances.push({ html: String(bundle['text/html']), text: String(bundle['text/plain']) });
    }
    const known = await teachersHint(site, exercise, solve);
    const hint = options.hints ? await hintFor(site, exercise, judgement, solve) : undefined;
    return {
      mark: { ...mark, instances, teachersHint: known, hint: hint?.steps },
      callable: exercise.comparison?.answer,
    };
  } catch (error) {
    const { name, diagnostics } = asFailure(error, item.cell.segment.span);
    if (name === 'Timeout') {
      const message = `The answer could not be checked within ${limitsAt(item.site).seconds} seconds.`;
      return { mark: { ...nothing, verdict: 'timeout', message, answer } };
    }
    const message = `The answer could not be checked. ${plainNames(diagnostics[0].message.split('\n')[0])}`;
    const ranOutOfMemory = error instanceof JobFailed && error.failure.kind === 'memory';
    return { mark: { ...nothing, verdict: 'error', message, answer }, ranOutOfMemory };
  }
}

/** Predicates, functions and facts are grouped by their meaning. Tests are grouped by their outcome, and declarations by their text. */
async function groupsOf(item: Item, kept: readonly Kept[], submissions: readonly Submission[]): Promise<number[][]> {
  const byText = new Map<string, number[]>();
  for (const [student, { mark }] of kept.entries()) {
    if (!isWrong({ status: mark.verdict as ExerciseStatus })) continue;
    const missed = mark.details.filter((line) => line.startsWith('No test'));
    const key = item.cell.kind === 'tests' ? [mark.verdict, ...missed].join() : mark.answer.replace(/\s+/g, ' ');
    byText.set(key, [...(byText.get(key) ?? []), student]);
  }
  let groups = [...byText.values()].sort((a, b) => b.length - a.length);
  const comparable = groups.filter(([first]) => kept[first].callable);
  if (comparable.length > 1) {
    const { comparison, queries } = exerciseFor(item, submissions[comparable[0][0]].cells);
    const { model, options } = queries[0].problem;
    const rebind = rebinder(model);
    const answers = comparable.map(([first]) => rebind(kept[first].callable!));
    const job = { ...comparison!, model, options, answers };
    // Where that takes too long, answers with the same text are still together.
    const firsts = await item.site.session.solver.run('classify', job, limitsAt(item.site)).catch(() => []);
    for (const [at, first] of firsts.entries()) if (first !== at) comparable[first].push(...comparable[at].splice(0));
    groups = groups.filter((group) => group.length > 0);
  }
  return groups.sort((a, b) => b.length - a.length);
}

/** Rounded, since points may be decimal fractions. */
export function sum(points: readonly number[]): number {
  return Math.round(points.reduce((total, each) => total + each, 0) * 1e6) / 1e6;
}

export function totalOf({ exercises }: MarkedClass, student: number): number {
  return sum(exercises.map(({ marks }) => marks[student].points));
}

export function mostPoints({ exercises }: MarkedClass): number {
  return sum(exercises.map(({ cell }) => cell.points));
}
