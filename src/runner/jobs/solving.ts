// Finding, counting and evaluating instances.
import type { UsedScopes } from '../../engine/contract.js';
import type { EngineOptions } from '../../engine/options.js';
import { Evaluator, type Value } from '../../instance/evaluator.js';
import type { Instance } from '../../instance/instance.js';
import type { Term } from '../../model/terms.js';
import type { JobContext, Task } from '../jobs.js';
import type { Answer, Enumerate } from '../searches.js';

interface Evaluate {
  readonly instance: Instance;
  readonly options: EngineOptions;
  readonly term: Term;
  readonly state: number;
}

export const solvingJobs = {
  /** The first answer, where no other will be asked for. */
  solve({ problem }: { problem: Task }, { engine, searches }: JobContext): Answer {
    return searches.first(engine, problem);
  },

  /**
   * Instances `from` to `to` of an enumeration, or fewer where it ends. The worker goes on with the search of that
   * number if it still has it, and otherwise repeats it from the start.
   */
  enumerate(job: Enumerate, { engine, searches }: JobContext): { scopes: UsedScopes; instances: readonly Instance[] } {
    return searches.enumerate(engine, job);
  },

  count({ problem, limit }: { problem: Task; limit: number }, { engine, control }: JobContext): number | null {
    return engine.count(problem.model, problem.command, limit, problem.options, control);
  },

  evaluate({ instance, options, term, state }: Evaluate, { control }: JobContext): { value: Value; wrapped: boolean } {
    let wrapped = false;
    const settings = { ...options, shouldStop: control.shouldStop, onOverflow: () => (wrapped = true) };
    return { value: new Evaluator(instance, settings).evaluate(term, state), wrapped };
  },
};
