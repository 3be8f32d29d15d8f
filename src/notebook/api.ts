// The interpreter as its hosts see it.
import type { EngineOptions } from '../engine/options.js';
import type { CheckedModule } from '../model/api.js';
import type { CommandOutcome } from '../runner/command.js';
import type { Task } from '../runner/jobs.js';
import type { Diagnostic } from '../syntax/diagnostic.js';
import type { Span } from '../syntax/source.js';
import type { Result } from '../view/index.js';
import type { Comm, DocumentCell, KernelMessage } from './protocol.js';

export interface InterpreterOptions {
  /** Whether verdicts are followed by short explanations. On by default. */
  readonly explain?: boolean;
  /** Gives the full explanation in place of the short one. */
  readonly why?: boolean;
  /** Counts each command's instances too, up to this limit. */
  readonly count?: number;
  /** Runs this command alone, by its label or its index in the notebook, and passes over every other segment. */
  readonly only?: string | number;
  /** For marking: runs the exercises, and passes over every other segment. */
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
  /** Ends the cell or request that is running within a second, and keeps the model. */
  interrupt(): void;
  /** For a comm whose target is COMM_TARGET. */
  openComm(send: (message: KernelMessage) => void): Comm;
  /** Does what a comm's `document` message does, for a host that holds the document itself. */
  setDocument(cells: readonly DocumentCell[]): void;
  /** Ends the worker. */
  dispose(): void;
}

// Requests to the interpreter and its answers. Offsets count UTF-16 units: a Jupyter transport converts from code points.

export type MimeBundle = Readonly<Record<string, unknown>>;

export interface Failure {
  readonly ename: string;
  readonly evalue: string;
  /** Holds the whole message, with excerpts and ANSI colours. */
  readonly traceback: readonly string[];
}

/** Named after the Jupyter messages that carry them. Every bundle has `text/plain`. */
export type Output =
  | { readonly type: 'display_data'; readonly data: MimeBundle; readonly displayId?: string }
  | { readonly type: 'update_display_data'; readonly data: MimeBundle; readonly displayId: string }
  | { readonly type: 'execute_result'; readonly data: MimeBundle }
  | ({ readonly type: 'error' } & Failure);

export interface ExecuteRequest {
  readonly code: string;
  /** From the request's metadata: `cellId`, or `colab.cell_id`. */
  readonly cellId?: string;
  readonly deletedCells?: readonly string[];
  readonly tags?: readonly string[];
  /** Names the cell where the document is not known. */
  readonly executionCount?: number;
}

export interface ExecuteListener {
  output(output: Output): void;
  /** The same news as data, each piece once it is final. */
  report?(report: Report): void;
}

/** A failure has already been sent as an output. */
export type ExecuteReply = { readonly status: 'ok' } | ({ readonly status: 'error' } & Failure);

export interface CursorRequest {
  readonly code: string;
  readonly cursor: number;
  /** Jupyter sends none here; without it, the cell is found by its text. */
  readonly cellId?: string;
}

export interface Completion {
  readonly text: string;
  /** "sig", "field", "pred", "fun", "keyword", "magic" and so on. */
  readonly type: string;
  /** Its type or parameters. */
  readonly signature?: string;
}

export interface Completions {
  readonly start: number;
  readonly end: number;
  readonly matches: readonly Completion[];
}

export type Completeness =
  { readonly status: 'complete' | 'invalid' } | { readonly status: 'incomplete'; readonly indent: string };

// What running a cell found, as data: for `pewter run`, publishing and marking.

export interface CommandReport {
  readonly kind: 'command';
  /** Among the notebook's commands, from 0. */
  readonly index: number;
  readonly label: string;
  readonly command: 'run' | 'check';
  readonly span: Span;
  /** A failed `expect` fails the cell, but gives no diagnostic report of its own. */
  readonly expect?: boolean;
  readonly outcome: CommandOutcome;
  /** These are absent for a command that does not check. */
  readonly task?: Task;
  readonly module?: CheckedModule;
  readonly result?: Result;
}

/** `wrong` is both too weak and too strong; `error` is an answer that is missing or does not check. */
export type ExerciseVerdict = 'right' | 'too-weak' | 'too-strong' | 'wrong' | 'error' | 'timeout';

/** The verdict, with the reasons for having no usable answer told apart. An untouched stub is `not-attempted`. */
export type ExerciseStatus = ExerciseVerdict | 'missing' | 'not-attempted' | 'syntax-error';

export interface ExerciseHint {
  /** Each says more than the one before: the place, and then the kind of change. */
  readonly steps: readonly string[];
  readonly span: Span;
  /** The answer's cell once it is repaired. Absent where the reference is sealed. */
  readonly repair?: string;
}

export interface ExerciseReport {
  readonly kind: 'exercise';
  readonly name: string;
  readonly verdict: ExerciseVerdict;
  readonly status?: ExerciseStatus;
  readonly hint?: ExerciseHint;
  /** One line. */
  readonly message: string;
  readonly span: Span;
  /** Tells one reference and scope from another, so that a marker can see that a student changed them. */
  readonly reference: string;
}

export type Report = CommandReport | ExerciseReport | { readonly kind: 'diagnostic'; readonly diagnostic: Diagnostic };
