// What the interpreter needs from the place where it runs: a Jupyter kernel, the command line or a browser.
import type { Solving } from '../runner/worker.js';

/** Paths are relative to the notebook's folder, with "/" between their parts, or absolute as the user typed them. */
export interface Files {
  /** Undefined where there is no such file. Any other failure throws an Error whose message the user can act on. */
  read(path: string): Promise<Uint8Array | undefined> | Uint8Array | undefined;
  /** Replaces the file whole, or throws and leaves it as it was. Absent where nothing may be written. */
  write?(path: string, text: string): Promise<void> | void;
}

export interface Host {
  readonly files: Files;
  readonly solving: Solving;
  /** A cap on each command, which `%set timeout` can only lower. */
  readonly timeoutSeconds?: number;
}
