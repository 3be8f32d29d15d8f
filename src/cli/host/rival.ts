import { availableParallelism } from 'node:os';
import type { Worker } from 'node:worker_threads';
import type { Attempt, Challenge, Rival } from '../../engine/rival.js';

/** The values of the one shared integer through which the two threads speak. */
export const enum Standing {
  Running,
  Refuted,
  Cancelled,
}

export interface RivalJob {
  readonly challenge: Challenge;
  readonly standing: Int32Array;
}

/** The thread is kept warm between commands, and gives its memory back after this long with no work. */
const IDLE_MS = 10_000;

/** None on a single core, or where PEWTER_THREADS is 1. */
export function threadRival(startWorker: () => Worker): Rival | undefined {
  if (availableParallelism() < 2 || process.env.PEWTER_THREADS === '1') return undefined;
  let worker: Worker | undefined;
  let idle: NodeJS.Timeout | undefined;

  function start(): Worker {
    const started = startWorker();
    // A rival that dies has merely not helped.
    started.on('error', () => {}).on('exit', () => (worker = worker === started ? undefined : worker));
    started.unref();
    return started;
  }

  function retire(): void {
    void worker?.terminate();
    worker = undefined;
  }

  return (challenge): Attempt => {
    clearTimeout(idle);
    const standing = new Int32Array(new SharedArrayBuffer(4));
    try {
      (worker ??= start()).postMessage({ challenge, standing } satisfies RivalJob);
    } catch {
      // No thread could be had, or the model is too deep to copy.
    }
    return {
      refuted: () => Atomics.load(standing, 0) === Standing.Refuted,
      cancel(): void {
        Atomics.store(standing, 0, Standing.Cancelled);
        idle = setTimeout(retire, IDLE_MS).unref();
      },
    };
  };
}
