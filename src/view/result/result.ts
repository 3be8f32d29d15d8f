// The stored result. Saved notebooks hold it, so keys may be added but never removed or given another meaning.
// It has no timings: the same model and command give the same JSON. See docs/result-format.md.
import type { Lengths, SettledScope, UsedScopes } from '../../engine/contract.js';
import type { Transitions } from '../../explain/actions/action.js';
import type { Atom, Instance, Tuple } from '../../instance/instance.js';
import type { Theme } from '../theme/theme.js';

export const RESULT_MIME = 'application/vnd.pewter.result.v1+json';
export const RESULT_VERSION = 1;

export interface Result {
  /** Whether the command has an instance (for a check, a counterexample). Null where there is no verdict. */
  readonly satisfiable: boolean | null;
  readonly version: typeof RESULT_VERSION;
  readonly outcome: Outcome;
  /** Absent for an instance that was read from a file. */
  readonly command?: ResultCommand;
  /** Replaces the verdict's sentence, as for each half of a comparison. */
  readonly headline?: string;
  readonly scopes?: UsedScopes;
  /** For a search that was stopped: the trace lengths that are known to have no trace. */
  readonly covered?: Lengths;
  /** For a static search that was stopped: the largest smaller scope that is known to have no instance. */
  readonly settled?: SettledScope;
  /** Beside `satisfiable: false`: no trace of any length exists within the scopes. */
  readonly proved?: boolean;
  readonly instance?: Instance;
  /** It is proved that the command has no smaller instance. */
  readonly smallest?: boolean;
  /** For each state, the actions that lead on from it, such as "ask[P$0]". Absent where the model has none. */
  readonly actions?: readonly (readonly string[])[];
  /** The same steps in parts, for the step table and the sequence chart. */
  readonly transitions?: Transitions;
  /** The trace was walked by hand. It obeys the facts, but is not an instance or counterexample of the command. */
  readonly walked?: boolean;
  /** The state of a counterexample in which the assertion fails, where there is one such state. */
  readonly failsAt?: number;
  readonly theme: Theme;
  readonly shown: Shown;
  readonly resume?: Resume;
  /** What the reader must know, such as a cell that was left out. Plain text; code stands in backticks. */
  readonly notices: readonly string[];
  readonly explanations: readonly ResultExplanation[];
}

/**
 * `found`: there is an instance. `none`: there is none within the scopes. `exhausted`: there is no further one.
 * `timeout` and `interrupted`: the search ended early, with no verdict.
 */
export type Outcome = 'found' | 'none' | 'exhausted' | 'timeout' | 'interrupted';

export interface ResultCommand {
  readonly kind: 'run' | 'check';
  readonly label: string;
  /** The label was made up, like "run$2". */
  readonly anonymous?: boolean;
  readonly expect?: boolean;
}

/** One picture of an instance. */
export interface Frame {
  /** The state of the trace; 0 where there is no trace. */
  readonly state: number;
  /** The atom on show for each projected signature, by label; its first atom where there is no entry. */
  readonly projection: Readonly<Record<string, Atom>>;
}

export interface Shown extends Frame {
  /** Which instance of the enumeration this is, from 0. */
  readonly index: number;
  /** Pewter chose `state`, and the user has not stepped from it. Expressions in the cells below then use state 0. */
  readonly opening?: boolean;
}

/** With the document, all that a fresh kernel needs to tell whether the result is stale, and to go on from it. */
export interface Resume {
  /** Changes when anything that the command depends on does. Opaque. */
  readonly fingerprint: string;
  /** The command's place among those of its cell, from 0. */
  readonly ordinal: number;
  /** The variations that were asked for. An instance with no entry came from a plain Next. */
  readonly moves: readonly Move[];
  /** A fingerprint for each function that can be drawn, by label. One counts only while the theme shows it. */
  readonly functions?: Readonly<Record<string, string>>;
}

/** Instance `index` of the enumeration was found as this variation of instance `from`. */
export interface Move {
  readonly index: number;
  readonly from: number;
  readonly kind: 'config' | 'trace' | 'init' | 'fork' | 'witness' | 'smallest' | 'action';
  /** For `fork`, the first state that differs. For `action`, the state that the action leads on from. */
  readonly state?: number;
  /** Such as "ask[P$0]". */
  readonly action?: string;
}

/** A span that stands without its source. */
export interface Excerpt {
  /** A path, "cell 3" or "util/ordering". */
  readonly source: string;
  readonly cellId?: string;
  /** Where the span starts in its source. Both count from 1. */
  readonly line: number;
  readonly column: number;
  /** The lines that the span touches, cut short where they are many or long. */
  readonly text: string;
  /** The span within `text`, in UTF-16 offsets. */
  readonly start: number;
  readonly end: number;
}

export interface ResultExplanation {
  readonly code: string;
  readonly severity: 'warning' | 'note';
  /** Plain text; code stands in backticks. */
  readonly summary: string;
  readonly excerpt: Excerpt;
  readonly steps: readonly ResultLine[];
  /** With `step`, the instance is one step between two states, and its trace does not loop. */
  readonly example?: { readonly caption: string; readonly instance: Instance; readonly step?: boolean };
}

/** These follow a formula, and each step quotes its part. */
const WALKS = ['counterexample', 'instance', 'formula'];

/** The source to show under the summary, unless the steps already say where they are. */
export function leadingExcerpt({ code, excerpt, steps }: ResultExplanation): Excerpt | undefined {
  return steps.some((step) => step.excerpt || WALKS.includes(code)) ? undefined : excerpt;
}

export interface ResultLine {
  readonly text: string;
  readonly depth?: number;
  readonly excerpt?: Excerpt;
  readonly state?: number;
  /** What to light in the picture: an atom is a tuple of one. */
  readonly tuples?: readonly Tuple[];
}
