// What an engine may use for hard problems besides its own thread: a solver program, or spare cores.
import { availableParallelism } from 'node:os';
import type { EngineHost } from '../../engine/engine.js';
import type { SpareCores } from '../../engine/sat/race.js';
import { solverProgram } from './solver-program.js';
import { startThread } from './threads.js';

/** Plain data, which can be given to a thread. */
export interface Resources {
  /** The full path of a program. */
  readonly solver?: string;
  /** Its one element, which threads share, counts the cores that nothing is using. */
  readonly freeCores?: Int32Array;
}

export function coreCounter(free: number): Int32Array {
  return new Int32Array(new SharedArrayBuffer(4)).fill(free);
}

/** How many cores may be kept busy under `--jobs`. */
export function coresFor(jobs = Infinity): number {
  return Math.min(jobs, availableParallelism());
}

/** For a thread that has `cores` to itself, including the one that it runs on. */
export function resourcesOfOneSolver(cores: number, solver?: string): Resources {
  return { solver, freeCores: cores > 1 ? coreCounter(cores - 1) : undefined };
}

export function engineHostFor({ solver, freeCores }: Resources = {}): EngineHost {
  return { program: solver ? solverProgram(solver) : undefined, spareCores: freeCores && spareCores(freeCores) };
}

/** `script` is the path of pewter.js, for a caller that is built into another folder. */
export function spareCores(free: Int32Array, script?: string): SpareCores {
  return {
    start(racer) {
      const count = Atomics.load(free, 0);
      if (count <= 0 || Atomics.compareExchange(free, 0, count, count - 1) !== count) return undefined;
      try {
        // A racer that fails, as for lack of memory, only leaves the main solver to finish alone.
        const thread = startThread('racer', { workerData: racer, script }).on('error', () => undefined);
        thread.unref();
        return () => {
          void thread.terminate();
          Atomics.add(free, 0, 1);
        };
      } catch {
        Atomics.add(free, 0, 1);
        return undefined;
      }
    },
  };
}
