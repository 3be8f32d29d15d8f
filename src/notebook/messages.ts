// Requests to the interpreter and its answers. Offsets count UTF-16 units: a Jupyter transport converts from code points.
import type { Report } from './report.js';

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
