// What the interpreter needs from the place where it runs: a Jupyter kernel, the command line or a browser.
import type { Engine } from '../engine/contract.js';

/** Paths are relative to the notebook's folder, with "/" between their parts, or absolute as the user typed them. */
export interface Files {
  /** Undefined where there is no such file. Any other failure throws an Error whose message the user can act on. */
  read(path: string): Promise<Uint8Array | undefined> | Uint8Array | undefined;
  /** Replaces the file whole, or throws and leaves it as it was. Absent where nothing may be written. */
  write?(path: string, text: string): Promise<void> | void;
}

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

export interface Host {
  readonly files: Files;
  readonly solving: Solving;
  /** A cap on each command, which `%set timeout` can only lower. */
  readonly timeoutSeconds?: number;
}
