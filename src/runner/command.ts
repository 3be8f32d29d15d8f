// One command, from its task to its outcome: solve, count, explain. Every front end that reports a command uses this.
import type { Effort, Explanation } from '../explain/index.js';
import type { Diagnostic } from '../syntax/diagnostic.js';
import { diagnosticOf } from './failure.js';
import { JobFailed, type EarlyEnd, type JobError, type JobOptions, type JobRunner, type Task } from './jobs.js';
import { withoutObjective } from './objective.js';
import type { Answer } from './searches.js';

export interface Verdict extends Answer {
  readonly kind: 'verdict';
  readonly satisfiable: boolean;
  /** Present where a count was asked for and finished; null past its limit. */
  readonly count?: number | null;
  /** Why the count did not finish. */
  readonly countFailure?: JobError;
}

export interface Explained {
  readonly explanations: readonly Explanation[];
  /** Why there are none, where explaining failed. That never costs the verdict. */
  readonly explainFailure?: JobError;
}

export type CommandOutcome =
  (Verdict & Explained) | EarlyEnd | { readonly kind: 'refused'; readonly diagnostic: Diagnostic };

/** The jobs behind one command. A front end that remembers results answers some of them from its cache. */
export interface CommandJobs {
  answer(options: JobOptions): Promise<Answer>;
  count(limit: number, options: JobOptions): Promise<number | null>;
  explain(answer: Answer, effort: Effort, options: JobOptions): Promise<readonly Explanation[]>;
}

export interface CommandOptions extends JobOptions {
  /** No explanation is made without it. */
  readonly effort?: Effort;
  /** Counts the instances too, up to this limit. */
  readonly count?: number;
  /** The model's text, for the report of an internal error. */
  reproduction?(): string;
  /** Called before the explanation is begun. */
  onVerdict?(verdict: Verdict): Promise<void> | void;
}

export function jobsOf(runner: JobRunner, problem: Task): CommandJobs {
  const plain = withoutObjective(problem);
  return {
    answer: (options) => runner.run('solve', { problem }, options),
    count: (limit, options) => runner.run('count', { problem, limit }, options),
    explain: (answer, effort, options) => runner.run('explain', { problem: plain, ...answer, effort }, options),
  };
}

/** Solving and counting share the time limit, and explaining has as long again. */
export async function runCommand(jobs: CommandJobs, task: Task, options: CommandOptions): Promise<CommandOutcome> {
  const { seconds, onProgress, effort } = options;
  const started = performance.now();
  const answer = await orFailure(jobs.answer({ seconds, onProgress }));
  if ('failure' in answer) {
    const { failure } = answer;
    if (failure.kind === 'timeout' || failure.kind === 'interrupted') return failure;
    return { kind: 'refused', diagnostic: diagnosticOf(failure, task.command.span, options.reproduction) };
  }

  let verdict: Verdict = { ...answer.value, kind: 'verdict', satisfiable: answer.value.instance !== undefined };
  if (options.count !== undefined) {
    const left = seconds && Math.max(0.001, seconds - (performance.now() - started) / 1000);
    const count = verdict.satisfiable ? jobs.count(options.count, { seconds: left, onProgress }) : Promise.resolve(0);
    const counted = await orFailure(count);
    verdict = { ...verdict, ...('value' in counted ? { count: counted.value } : { countFailure: counted.failure }) };
  }
  await options.onVerdict?.(verdict);
  const explained = effort ? await explainAnswer(jobs, answer.value, effort, { seconds }) : { explanations: [] };
  return { ...verdict, ...explained };
}

export async function explainAnswer(
  jobs: Pick<CommandJobs, 'explain'>,
  answer: Answer,
  effort: Effort,
  options: JobOptions,
): Promise<Explained> {
  // It is no instance of the command, so nothing that an explanation says of the command would be true of it.
  if (answer.walked) return { explanations: [] };
  const explained = await orFailure(jobs.explain(answer, effort, options));
  return 'value' in explained
    ? { explanations: explained.value }
    : { explanations: [], explainFailure: explained.failure };
}

/** What must be reported beside a verdict that stands: a count that was refused, or a fault met while explaining. */
export function errorsBeside(
  outcome: Partial<Verdict> & Explained,
  task: Task,
  reproduction?: () => string,
): Diagnostic[] {
  const { countFailure, explainFailure } = outcome;
  const failures = [
    ...(countFailure && countFailure.kind !== 'timeout' && countFailure.kind !== 'interrupted' ? [countFailure] : []),
    ...(explainFailure?.kind === 'internal' ? [explainFailure] : []),
  ];
  return failures.map((failure) => diagnosticOf(failure, task.command.span, reproduction));
}

async function orFailure<T>(job: Promise<T>): Promise<{ value: T } | { failure: JobError }> {
  try {
    return { value: await job };
  } catch (error) {
    if (error instanceof JobFailed) return { failure: error.failure };
    throw error;
  }
}
