// Walking a model by hand.
import { Walk, type Prospect, type Walked } from '../../explain/actions/walking.js';
import type { Instance } from '../../instance/instance.js';
import { excerptOf } from '../../view/result/make.js';
import type { Excerpt } from '../../view/result/result.js';
import type { JobContext, Task } from '../jobs.js';

interface StateOfTrace {
  readonly problem: Task;
  readonly from: Instance;
  readonly state: number;
}

export type NextAction = Omit<Prospect, 'span'> & { readonly excerpt?: Excerpt };

/** JSON. */
export interface NextActions {
  readonly actions: readonly NextAction[];
  /** How many more there are than these. */
  readonly leftOut: number;
}

export const actionJobs = {
  /** The actions that can come next in a state, and those that cannot, each with its reason. */
  nextActions({ problem, from, state }: StateOfTrace, { engine, control }: JobContext): NextActions {
    const { prospects, leftOut } = new Walk(engine, problem, from, state, control).prospects();
    const actions = prospects.map(({ span, ...rest }) => ({ ...rest, ...(span && { excerpt: excerptOf(span) }) }));
    return { actions, leftOut };
  },

  /** A trace that is the same up to the state and then takes the action, `NAME[ARGS]`, or the reason why there is none. */
  takeAction(job: StateOfTrace & { readonly action: string }, { engine, control }: JobContext): Walked {
    return new Walk(engine, job.problem, job.from, job.state, control).take(job.action);
  },
};
