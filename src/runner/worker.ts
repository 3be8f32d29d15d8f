// What a host supplies so that jobs can run on another thread, and the messages to and from that thread.
import type { Engine } from '../engine/contract.js';
import type { JobError, JobKind, JobProgress, Task } from './jobs.js';

/** A thread that runs `serveJobs`. Messages are for structured cloning and are opaque to the host. */
export interface JobWorker {
  post(message: unknown): void;
  /** No event is delivered after this. */
  terminate(): void;
}

export interface JobWorkerEvents {
  message(message: unknown): void;
  /** The thread ended by itself: it crashed, or ran out of memory. */
  died(cause: 'memory' | 'crash', detail?: string): void;
}

/** The worker's end of the line. */
export interface JobPort {
  post(message: unknown): void;
  listen(receive: (message: unknown) => void): void;
}

export type Solving =
  /** Called at the start, and again whenever a worker was lost. */
  | { readonly startWorker: (events: JobWorkerEvents) => JobWorker }
  /** On the interpreter's own thread: time limits hold, but an interrupt waits for the job in hand. */
  | { readonly engine: () => Promise<Engine> };

export type ToWorker =
  | { readonly type: 'keep'; readonly key: number; readonly problem: Task }
  | { readonly type: 'drop'; readonly key: number }
  | {
      readonly type: 'job';
      readonly kind: JobKind;
      readonly input: object;
      readonly problemKey?: number;
      readonly seconds?: number;
      /** Not zero once the job should stop. */
      readonly flag: Int32Array;
    };

export type FromWorker =
  | { readonly type: 'progress'; readonly progress: JobProgress }
  | { readonly type: 'done'; readonly output: unknown }
  | { readonly type: 'failed'; readonly failure: JobError };
