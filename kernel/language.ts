// What a language gives the kernel. Offsets here count UTF-16 units; the kernel converts from and to code points.
import type { JsonObject } from './message.js';

type Eventually<T> = T | Promise<T>;

export interface Language {
  readonly info: LanguageInfo;
  /**
   * Never called while an earlier call is pending; every other method may be.
   * A failure that it gives has also been written to the output.
   */
  execute(request: Execution, output: Output): Promise<Failure | undefined>;
  /** The value of one of a request's `user_expressions`. It takes turns with `execute`, and must declare nothing. */
  evaluate(code: string): Promise<{ readonly data: MimeBundle } | { readonly failure: Failure }>;
  complete(code: string, cursor: number): Eventually<Completions>;
  inspect(code: string, cursor: number): Eventually<MimeBundle | undefined>;
  isComplete(code: string): Eventually<Completeness>;
  /** Undefined where the target is unknown. */
  openComm(target: string, comm: Comm): CommHandler | undefined;
  /** Makes whatever is running finish soon. */
  interrupt(): void;
  close(): Eventually<void>;
}

/** The language's part of a kernel_info_reply. */
interface LanguageInfo {
  readonly implementation: string;
  readonly implementation_version: string;
  readonly language_info: JsonObject;
  readonly banner: string;
  readonly help_links: readonly { readonly text: string; readonly url: string }[];
}

export interface Execution {
  readonly code: string;
  /** The request's metadata, where front ends put a cell's id. */
  readonly metadata: JsonObject;
  /** Absent for a request that is not stored in the history. */
  readonly count?: number;
}

export type MimeBundle = JsonObject;

export interface Display {
  readonly data: MimeBundle;
  /** Lets a later `update` replace it. */
  readonly id?: string;
}

/** Tied to one request, so what is written late still lands in the right cell. */
export interface Output {
  display(display: Display): void;
  update(display: Display & { readonly id: string }): void;
  /** The cell's value. */
  result(display: Display): void;
  error(failure: Failure): void;
}

export interface Failure {
  readonly name: string;
  readonly message: string;
  /** All that most front ends show, so it must hold the message too. */
  readonly traceback: readonly string[];
}

export interface Completions {
  readonly start: number;
  readonly end: number;
  readonly matches: readonly { readonly text: string; readonly type: string; readonly signature?: string }[];
}

export type Completeness =
  { readonly status: 'complete' | 'invalid' | 'unknown' } | { readonly status: 'incomplete'; readonly indent: string };

export interface Comm {
  /** Its parent is the oldest message of this comm that is still being handled, or else the latest. */
  send(data: JsonObject): void;
}

export interface CommHandler {
  /** The kernel is busy until the call settles. */
  onMessage(data: JsonObject): Eventually<void>;
  onClose(): void;
}
