// Finding, counting and evaluating instances.
import type { EngineOptions } from '../../engine/options.js';
import { nameSteps } from '../../explain/actions/naming.js';
import { failingState } from '../../explain/walk/failing-state.js';
import { Evaluator, type Value } from '../../instance/evaluator.js';
import type { Instance } from '../../instance/instance.js';
import type { Term } from '../../model/terms.js';
import type { JobContext, Task } from '../jobs.js';
import type { Annotations } from '../result.js';
import type { Answer, Enumerate, Resume } from '../searches.js';

interface Evaluate {
  readonly instance: Instance;
  readonly options: EngineOptions;
  readonly term: Term;
  readonly state: number;
}

export const solvingJobs = {
  /** The first answer, where no other will be asked for. */
  solve: ({ problem }: { problem: Task }, { searches }: JobContext): Answer => searches.resume({ problem, shown: [] }),

  /**
   * Answers `from` to `to` of an enumeration, or fewer where it ends. The runner goes on with the search of that
   * number if it still has it, and otherwise repeats it from the start.
   */
  enumerate: (job: Enumerate, { searches }: JobContext): readonly Answer[] => searches.enumerate(job),

  /** The answer that follows instances which this engine may not have found itself. */
  resume: (job: Resume, { searches }: JobContext): Answer => searches.resume(job),

  annotate({ problem, instance }: { problem: Task; instance: Instance }, { control }: JobContext): Annotations {
    const { model, command, options } = problem;
    const settings = { recursion: options.recursion, shouldStop: control.shouldStop };
    return { ...nameSteps(model, command, instance, settings), failsAt: failingState(command, instance, settings) };
  },

  count({ problem, limit }: { problem: Task; limit: number }, { engine, control }: JobContext): number | null {
    return engine.count(problem.model, problem.command, limit, problem.options, control);
  },

  dimacs: ({ problem }: { problem: Task }, { engine, control }: JobContext): string =>
    engine.dimacs(problem.model, problem.command, problem.options, control),

  evaluate({ instance, options, term, state }: Evaluate, { control }: JobContext): { value: Value; wrapped: boolean } {
    let wrapped = false;
    const settings = { ...options, shouldStop: control.shouldStop, onOverflow: () => (wrapped = true) };
    return { value: new Evaluator(instance, settings).evaluate(term, state), wrapped };
  },
};
