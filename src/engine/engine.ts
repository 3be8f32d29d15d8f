import type { Command, Model } from '../model/model.js';
import type { Control, CoreGranularity, Engine, Search } from './contract.js';
import { dimacsOf } from './dimacs.js';
import { withinLimits } from './encoding.js';
import { Monitor } from './monitor.js';
import { DEFAULT_OPTIONS, type EngineOptions } from './options.js';
import { translate, type Problem } from './problem/problem.js';
import { StepQuestions } from './proof/induction.js';
import { loadCadical } from './sat/cadical.js';
import { ExternalSolver, type SolverProgram } from './sat/external.js';
import { RacingSolver, type SpareCores } from './sat/race.js';
import type { SolverFactory } from './sat/solver.js';
import { SelectorCoreExtractor } from './search/cores.js';
import { InstanceSearch } from './search/search.js';

export interface EngineHost {
  /** The bytes of cadical.wasm, for a host where the package cannot find its own. */
  readonly wasm?: BufferSource;
  /** Takes hard problems in place of the embedded solver. */
  readonly program?: SolverProgram;
  /** Race the embedded solver on hard problems, where there is no program. */
  readonly spareCores?: SpareCores;
}

/**
 * A control that keeps no budget in polls. Only its searches use the host's program or spare cores, since with those
 * the number of polls depends on the clock.
 */
export interface UnmeteredControl extends Control {
  readonly isUnmetered: true;
}

export async function createEngine(host: EngineHost = {}): Promise<Engine> {
  const newSolver = await loadCadical(host.wasm);
  const newAssistedSolver = assisted(newSolver, host);

  function search(
    model: Model,
    command: Command,
    options: Partial<EngineOptions>,
    control: Control,
    exhaustive: boolean,
  ): Search {
    const monitor = new Monitor(control);
    const solvers = 'isUnmetered' in control ? newAssistedSolver : newSolver;
    return new InstanceSearch(pose(model, command, options, monitor), solvers, monitor, exhaustive);
  }

  return {
    search: (model, command, options = {}, control = {}) => search(model, command, options, control, false),

    count(model, command, limit, options = {}, control = {}) {
      const instances = search(model, command, { ...options, lively: false }, control, true);
      try {
        let count = 0;
        while (count <= limit && instances.next()) count++;
        return count > limit ? null : count;
      } finally {
        instances.close();
      }
    },

    dimacs(model, command, options = {}, control = {}) {
      const monitor = new Monitor(control);
      return withinLimits(command.span, () => dimacsOf(pose(model, command, options, monitor), monitor));
    },

    induction(model, run, invariant, options = {}, control = {}) {
      const monitor = new Monitor(control);
      const problem = pose(model, run, options, monitor);
      return problem.higherOrder.length > 0 ? undefined : new StepQuestions(problem, invariant, newSolver, monitor);
    },

    coreExtractor(model, command, granularity, options = {}, control = {}) {
      const monitor = new Monitor(control);
      const problem = pose(model, command, options, monitor, granularity);
      return new SelectorCoreExtractor(problem, granularity, newSolver, monitor);
    },
  };
}

function assisted(newEmbedded: SolverFactory, { program, spareCores }: EngineHost): SolverFactory {
  const newSolver: SolverFactory = (difficulty) => {
    if (difficulty === 'hard' && program) return new ExternalSolver(program, () => newEmbedded('hard'), newSolver);
    if (difficulty === 'hard' && spareCores) return new RacingSolver(spareCores, newEmbedded, newSolver);
    return Object.assign(newEmbedded(difficulty), { another: newSolver });
  };
  return newSolver;
}

function pose(
  model: Model,
  command: Command,
  given: Partial<EngineOptions>,
  monitor: Monitor,
  granularity?: CoreGranularity,
): Problem {
  const options = {
    ...DEFAULT_OPTIONS,
    ...Object.fromEntries(Object.entries(given).filter(([, value]) => value !== undefined)),
  };
  return withinLimits(command.span, () =>
    monitor.during('translating', () => translate(model, command, options, monitor.poll, granularity)),
  );
}
