// The comm between the extension and the kernel. All of it is JSON, and offsets count UTF-16 units of a cell's source.
import type { UsedScopes } from '../engine/contract.js';
import type { Instance } from '../instance/instance.js';
import type { NextActions } from '../runner/jobs/actions.js';
import type { Move, Resume, Theme } from '../view/index.js';

/** The extension opens the comm. While one that has sent a document is open, cells see that document. */
export const COMM_TARGET = 'pewter.v1';

/** In the output of a bare expression, beside its text: a ValueBasis. Saved notebooks hold it. */
export const VALUE_MIME = 'application/vnd.pewter.value.v1+json';

/** Digests of what a value depends on. A part that is absent was not known, and is not compared. */
export interface ValueBasis {
  readonly query: string;
  readonly term?: string;
  readonly instance?: string;
}

/** In the output that says that a command does not see a fact below it: a MoveOffer. */
export const MOVE_OFFER_MIME = 'application/vnd.pewter.move.v1+json';

export interface MoveOffer {
  readonly message: string;
  readonly cellId: string;
  /** Where each command starts and ends in the cell's text, while that has this length. */
  readonly commands: readonly (readonly [number, number])[];
  readonly length: number;
  /** The cell with the fact, and its name. */
  readonly belowId: string;
  readonly below: string;
}

export interface DocumentCell {
  readonly id: string;
  readonly type: 'code' | 'markdown' | 'raw';
  /** May be left empty for a cell that is not code. */
  readonly source: string;
  readonly tags?: readonly string[];
  /** In messages, in place of "cell 3": for a file that is treated as a notebook of one cell. */
  readonly name?: string;
  /** The cell's `pewter.theme` metadata: laid over the notebook's theme for this cell's results. */
  readonly theme?: unknown;
}

/** A result on the page: the cell whose output it is, and its stored `resume` and `shown.index`. */
export interface ResultRef {
  readonly cellId: string;
  readonly resume: Resume;
  readonly index: number;
  /** As stored. With them, the kernel uses this very instance, whichever version of Pewter found it. */
  readonly instance?: Instance;
  readonly scopes?: UsedScopes;
  readonly walked?: boolean;
}

export interface CellRange {
  readonly cellId: string;
  readonly start: number;
  readonly end: number;
}

export interface CellDiagnostic {
  readonly severity: 'error' | 'warning';
  readonly code: string;
  readonly message: string;
  readonly start: number;
  readonly end: number;
  readonly fixes: readonly (CellRange & { readonly title: string; readonly replacement: string })[];
}

export type Direction = 'next' | 'previous' | Move['kind'];

/** Each request's parameters, and the `value` of its reply. */
export interface Requests {
  /**
   * Gives the whole MIME bundle to put in place of the output's; that instance is then the one shown.
   * `state` is for `fork` and `action`. `theme` is the result's own, where the user has restyled it.
   */
  step: {
    params: ResultRef & { direction: Direction; state?: number; action?: string; theme?: Theme };
    value: { data: Record<string, unknown> } | { exhausted: true; message: string };
  };
  /** The evaluator line. `tuples` is absent for a formula or a number. */
  evaluate: {
    params: ResultRef & { expression: string; state?: number };
    value: { text: string; tuples?: readonly (readonly string[])[] };
  };
  /** The actions that can come next in a state, and those that cannot. */
  actions: { params: ResultRef & { state: number }; value: NextActions };
  /** Completion for the evaluator line, with the instance's atoms and witnesses. */
  complete: {
    params: ResultRef & { code: string; cursor: number };
    value: { start: number; end: number; matches: readonly { text: string; type: string; signature?: string }[] };
  };
  /** Where the name at `offset` is declared: in a cell, or else in a file or library module, whose text comes along. */
  declaration: {
    params: { cellId: string; offset: number };
    value: CellRange | { name: string; text: string; library: boolean; start: number; end: number } | null;
  };
}

export type ClientMessage =
  /** The whole document: at the start, after each edit, and before each execution. Answered by `analysis`. */
  | { readonly type: 'document'; readonly version: number; readonly cells: readonly DocumentCell[] }
  /** What a result shows. Send it when the user steps through states, and for each saved result on connecting. */
  | ({ readonly type: 'showing'; readonly state?: number } & ResultRef)
  /** Stops the request or cell that is running. It is served at once, ahead of any queue. */
  | { readonly type: 'stop' }
  | { [M in keyof Requests]: { readonly type: M; readonly id: number } & Requests[M]['params'] }[keyof Requests];

export interface CellAnalysis {
  readonly diagnostics: readonly CellDiagnostic[];
  /** A result in this cell's outputs is stale unless its `resume.fingerprint` is one of these. */
  readonly fingerprints: readonly string[];
  /** What `resume.functions` would now be. Absent where the cell has no theme, and so draws no function. */
  readonly functions?: Readonly<Record<string, string>>;
  /** Absent where the cell is sure to fail. An error output is stale once this is present, and not what it was. */
  readonly error?: string;
}

export type KernelMessage =
  /** Has an entry for each code cell. Where documents come in a burst, only the last is answered. */
  | {
      readonly type: 'analysis';
      readonly version: number;
      readonly cells: Readonly<Record<string, CellAnalysis>>;
      /** The edited cells are done, and some others are as they were last time. The whole follows. */
      readonly partial?: true;
      /** What the value of each cell's expression would now depend on. Unlike `cells`, it follows what is shown. */
      readonly values: Readonly<Record<string, ValueBasis>>;
      /** The cell that last ran does not see a fact that was added below it since its run before. */
      readonly offer?: MoveOffer;
    }
  | { readonly type: 'reply'; readonly id: number; readonly value: Requests[keyof Requests]['value'] }
  /** `stale`: the model has changed, so the cell must be run again. */
  | {
      readonly type: 'reply';
      readonly id: number;
      readonly error: { readonly code: 'stale' | 'stopped' | 'failed'; readonly message: string };
    };

/** The kernel's end of one comm. */
export interface Comm {
  /** Takes a ClientMessage, and ignores anything else. Never rejects; settles once the answer, if any, was sent. */
  receive(message: unknown): Promise<void>;
  close(): void;
}
