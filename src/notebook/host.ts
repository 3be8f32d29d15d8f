// What the interpreter needs from the place where it runs: a Jupyter kernel, the command line or a browser.
import type { Solving } from '../runner/worker.js';
import type { Files } from './document/files.js';

export type { Files };

export interface Host {
  readonly files: Files;
  readonly solving: Solving;
  /** A cap on each command, which `%set timeout` can only lower. */
  readonly timeoutSeconds?: number;
}
