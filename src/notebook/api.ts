// The interpreter as its hosts see it.
import type { EngineOptions } from '../engine/options.js';
import type {
  Completeness,
  Completions,
  CursorRequest,
  ExecuteListener,
  ExecuteReply,
  ExecuteRequest,
  MimeBundle,
} from './messages.js';
import type { Comm, DocumentCell, KernelMessage } from './protocol.js';

export interface InterpreterOptions {
  /** Whether verdicts are followed by short explanations. On by default. */
  readonly explain?: boolean;
  /** Counts each command's instances too, up to this limit. */
  readonly count?: number;
  /** Runs this command alone, by its label or its index in the notebook, and passes over every other step. */
  readonly only?: string | number;
  /** For marking: runs the exercises, and passes over every other step. */
  readonly exercisesOnly?: boolean;
  /** The options before any `%set`, and after `%reset`. */
  readonly engine?: Partial<EngineOptions>;
  /** Nobody is watching: there is no progress, and a result is drawn once, with its explanations. */
  readonly batch?: boolean;
}

/** No method rejects. Cells, and comm requests that solve, take turns; the rest is answered at once. */
export interface Interpreter {
  execute(request: ExecuteRequest, listener: ExecuteListener): Promise<ExecuteReply>;
  complete(request: CursorRequest): Promise<Completions>;
  /** Undefined where nothing is known of what stands at the cursor. */
  inspect(request: CursorRequest): Promise<MimeBundle | undefined>;
  isComplete(code: string): Completeness;
  /** Ends the cell or request in hand within a second, and keeps the model. */
  interrupt(): void;
  /** For a comm whose target is COMM_TARGET. */
  openComm(send: (message: KernelMessage) => void): Comm;
  /** Does what a comm's `document` message does, for a host that holds the document itself. */
  setDocument(cells: readonly DocumentCell[]): void;
  /** Ends the worker. */
  dispose(): void;
}
