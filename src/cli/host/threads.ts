// Worker threads, each running one of the bundles that the build makes from src/cli/entries/.
import { Worker, type WorkerOptions } from 'node:worker_threads';
import type { JobWorker, JobWorkerEvents, Solving } from '../../runner/worker.js';
import { builtPath } from '../package.js';
import type { Resources } from './resources.js';

/** Deep formulas recurse; the front end's limit on nesting is well within this. */
const STACK_MB = 64;
const MEMORY_POLL_MS = 50;
const MB = 2 ** 20;

interface ThreadOptions extends WorkerOptions {
  /** The path of pewter.js, for a caller that is built into another folder. */
  readonly script?: string;
}

export function startThread(entry: string, { script, ...options }: ThreadOptions = {}): Worker {
  return new Worker(script ?? builtPath('pewter.js'), {
    ...options,
    argv: [`thread:${entry}`],
    resourceLimits: { stackSizeMb: STACK_MB, ...options.resourceLimits },
  });
}

/** Solving in a thread that is ended where it takes more than `memoryMb`. Each new thread asks for its resources. */
export function workerSolving(memoryMb?: number, resources?: () => Resources): Solving {
  return { startWorker: (events) => startCappedThread('solver', memoryMb, events, { workerData: resources?.() }) };
}

export function startCappedThread(
  entry: string,
  memoryMb: number | undefined,
  events: JobWorkerEvents,
  options: ThreadOptions = {},
): JobWorker {
  const worker = startThread(entry, {
    ...options,
    ...(memoryMb && { resourceLimits: { maxOldGenerationSizeMb: memoryMb } }),
  });
  let ended = false;
  const end = (): void => {
    ended = true;
    stopWatching?.();
    void worker.terminate();
  };
  const die = (cause: 'memory' | 'crash', detail?: string): void => {
    if (ended) return;
    end();
    events.died(cause, detail);
  };
  const stopWatching = memoryMb ? watchMemory(memoryMb, () => die('memory')) : undefined;
  worker.on('message', (message) => ended || events.message(message));
  worker.on('messageerror', (error) => die('crash', error.message));
  worker.on('exit', (status) => die('crash', `the thread ended with status ${status}`));
  worker.on('error', (error: NodeJS.ErrnoException) => {
    if (error?.code === 'ERR_WORKER_OUT_OF_MEMORY') die('memory');
    else die('crash', String(error?.message ?? error));
  });
  return { post: (message) => worker.postMessage(message), terminate: end };
}

/** What the process held before its first capped thread. */
let baseline: number | undefined;

/** A heap limit covers neither typed arrays nor the solver's WebAssembly memory, which are most of a big problem. */
function watchMemory(memoryMb: number, onExcess: () => void): () => void {
  const limit = (baseline ??= process.memoryUsage.rss()) + memoryMb * MB;
  // Only growth counts: the memory of a thread that was just ended is still on its way back.
  let lowest = process.memoryUsage.rss();
  const timer = setInterval(() => {
    const used = process.memoryUsage.rss();
    lowest = Math.min(lowest, used);
    if (used > Math.max(limit, lowest + (memoryMb * MB) / 2)) onExcess();
  }, MEMORY_POLL_MS);
  timer.unref();
  return () => clearInterval(timer);
}
