// From an answer to the stored result, so that every front end says the same of it.
import type { Instance } from '../instance/instance.js';
import type { Fun } from '../model/model.js';
import { listed } from '../util/wording.js';
import type { Result, ResultParts } from '../view/index.js';
import { makeResult, storeExplanation } from '../view/result/make.js';
import type { Explained } from './command.js';
import { JobFailed, type JobOptions, type JobRunner, type Task } from './jobs.js';
import { objectiveNotices } from './objective.js';
import type { Answer } from './searches.js';

/** What the evaluator finds in a trace. */
export type Annotations = Pick<Result, 'actions' | 'transitions' | 'failsAt'>;

/** Whether the job `annotate` could find anything. */
function hasSteps({ trace, sigs }: Instance): boolean {
  return trace !== undefined || sigs.some((sig) => sig.order && !sig.enum);
}

export function resultPartsOf(
  answer: Partial<Answer>,
  task?: Task,
): ResultParts & { readonly notices: readonly string[] } {
  const { scopes, instance, proved, smallest, walked, otherWitnesses, solverChecked = [] } = answer;
  const names = listed(solverChecked.map((name) => `\`${name}\``));
  const notices = [
    otherWitnesses && 'This instance was shown before, with other values of its parameters or witnesses.',
    names &&
      `There are too many values of ${names} for the evaluator to try, so a separate run of the solver checked them.`,
  ];
  return {
    outcome: instance ? 'found' : 'none',
    scopes,
    instance,
    proved,
    smallest,
    walked,
    notices: [...(task ? objectiveNotices(task, answer) : []), ...notices.flatMap((notice) => notice || [])],
  };
}

/** The result as a notebook with no theme would store it. `funs` are the functions that a theme could draw. */
export async function resultOf(
  jobs: JobRunner,
  problem: Task,
  funs: readonly Fun[],
  answer: Answer,
  limits: JobOptions,
): Promise<Result> {
  const parts = { ...resultPartsOf(answer, problem), command: problem.command };
  const { instance } = answer;
  if (!instance) return makeResult(parts);
  const job = { instance, options: problem.options, funs: funs.filter((fun) => !fun.private), wanted: [] };
  const derived = job.funs.length > 0 ? await unlessTimedOut(jobs.run('compute', job, limits)) : undefined;
  const annotations = await annotationsOf(jobs, problem, instance, limits);
  return makeResult({
    ...parts,
    ...annotations,
    shown: openingOf(0, annotations),
    instance: derived?.instance ?? instance,
  });
}

/** A counterexample opens on the state where its assertion fails. */
export function openingOf(index: number, annotations: Annotations | undefined): Result['shown'] {
  const state = annotations?.failsAt ?? 0;
  return { index, state, projection: {}, ...(state > 0 && { opening: true }) };
}

export async function annotationsOf(
  jobs: JobRunner,
  problem: Task,
  instance: Instance,
  limits: JobOptions,
): Promise<Annotations | undefined> {
  return hasSteps(instance) ? unlessTimedOut(jobs.run('annotate', { problem, instance }, limits)) : undefined;
}

/** What is only added to a verdict must not cost it. */
async function unlessTimedOut<T>(job: Promise<T>): Promise<T | undefined> {
  try {
    return await job;
  } catch (error) {
    if (error instanceof JobFailed && error.failure.kind === 'timeout') return undefined;
    throw error;
  }
}

export function withExplanations(result: Result, { explanations, explainFailure }: Explained): Result {
  const cause = explainFailure?.kind === 'internal' ? 'because of an internal error' : 'within the limits';
  return {
    ...result,
    notices: [...result.notices, ...(explainFailure ? [`This result could not be explained ${cause}.`] : [])],
    explanations: explanations.map(storeExplanation),
  };
}
