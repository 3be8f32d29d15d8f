import type { Origin } from '../engine/contract.js';
import type { Value } from '../instance/evaluator.js';
import type { Instance, Tuple } from '../instance/instance.js';
import type { Command, Sig } from '../model/model.js';
import type { Formula, Term } from '../model/terms.js';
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
  /** What the words assert. They are there only if the caller asked for them, and are neither shown nor stored. */
  readonly claims?: readonly Claim[];
}

/** One member of a conflict, or one step of a walk through a formula. */
export interface ExplanationLine {
  readonly text: string;
  readonly depth?: number;
  readonly span?: Span;
  /** The state of the trace that it speaks of. */
  readonly state?: number;
  /** What to highlight in the picture: an atom is a tuple of one. */
  readonly tuples?: readonly Tuple[];
}

/**
 * One assertion of an explanation, in the terms that the reader is given. test/explain/claims.ts checks each kind by
 * another route than the one that found it. `command` is the outcome's own, or a run that was derived from it.
 */
export type Claim =
  /** With this scope, as one would write it, or this recursion depth, there is an instance or there is none. */
  | {
      readonly kind: 'verdict';
      readonly command: Command;
      readonly scope?: string;
      readonly recursion?: number;
      readonly satisfiable: boolean;
    }
  /** These have no instance together. If `minimal`, they have one without any one of them. */
  | {
      readonly kind: 'conflict';
      readonly command: Command;
      readonly formulas: readonly Origin[];
      readonly structure?: readonly Origin[];
      readonly minimal: boolean;
      readonly slack: number;
    }
  /** The instance satisfies everything but this. */
  | { readonly kind: 'near-miss'; readonly command: Command; readonly instance: Instance; readonly broken: Origin }
  /** The assertion never reads what this implication or quantifier guards. If `everywhere`, in no use of its text. */
  | { readonly kind: 'unreached'; readonly formula: Formula; readonly probe: Command; readonly everywhere: boolean }
  | { readonly kind: 'always-empty'; readonly sig: Sig }
  /** The facts allow each step of the trace up to its last state, and none from there. If it `hides` an instance, it satisfies the goal. */
  | { readonly kind: 'dead-end'; readonly instance: Instance; readonly hides: boolean }
  | ValueClaim;

/** The text of the term has this value. */
export interface ValueClaim {
  readonly kind: 'value';
  readonly term: Term;
  readonly value: Value;
  readonly instance: Instance;
  readonly state: number;
  /** Counts from 1. */
  readonly visit: number;
  /** A parameter or `let` variable is `substituted`: in another state it may have another value. */
  readonly variables: () => { readonly name: string; readonly value: Value; readonly substituted: boolean }[];
}
