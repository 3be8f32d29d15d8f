import type { Instance, Tuple } from '../instance/instance.js';
import type { Span } from '../syntax/source.js';

/** Something true about an outcome, computed from the model. */
export interface Explanation {
  /** Stable and in kebab case, such as "conflict", "counterexample", "vacuous" or "wrap-around". */
  readonly code: string;
  readonly severity: 'warning' | 'note';
  /** Plain text; code stands in backticks. With the steps, it makes the whole message. */
  readonly summary: string;
  readonly span: Span;
  readonly steps: readonly ExplanationLine[];
  /** A near miss, or what a larger scope allows. */
  readonly example?: {
    readonly caption: string;
    readonly instance: Instance;
    /** The instance is one step between two states, and not a lasso. */
    readonly step?: true;
  };
}

/** One member of a conflict, or one step of a walk through a formula. */
export interface ExplanationLine {
  readonly text: string;
  readonly depth?: number;
  readonly span?: Span;
  /** The state of the trace that it speaks of. */
  readonly state?: number;
  /** What to light in the picture: an atom is a tuple of one. */
  readonly tuples?: readonly Tuple[];
}
