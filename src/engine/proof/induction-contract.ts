// What the engine offers for teaching induction. contract.ts exports these types.
import type { Instance } from '../../instance/instance.js';
import type { Field, Sig } from '../../model/model.js';
import type { Formula } from '../../model/terms.js';

/**
 * A step is two states that obey the declarations and all that the facts demand of every state, whether or not the first
 * can be reached. No formula may read later states or quantify over sets, and only the invariant may read earlier ones.
 */
export interface Induction {
  /** Whether the formula holds in every first state that has a step. */
  holdsAtFirst(formula: Formula): boolean;
  /** Whether `goal` holds after every step from a state in which all of `assumed` hold. */
  preserves(assumed: readonly Formula[], goal: Formula): boolean;
  /**
   * A step that makes the invariant false, as a trace of two states. `isUnreachable` is about its first state, with the
   * history if the invariant reads that, and is false where it is not known.
   */
  breakingStep(): { readonly step: Instance; readonly isUnreachable: boolean } | undefined;
  /** The lemmas of a proof that the invariant always holds, if one is found soon. Those that no formula can say are left out. */
  lemmas(): Lemma[] | undefined;
  close(): void;
}

/** Memberships that never all hold in a reachable state. */
export type Lemma = readonly Membership[];

export interface Membership {
  readonly relation: Sig | Field;
  readonly tuple: readonly LemmaAtom[];
  /** False where the tuple is absent. */
  readonly isIn: boolean;
}

/** Equal atoms are one object. `rank` follows the order of an ordered signature, where there is one. */
export type LemmaAtom =
  | { readonly kind: 'integer'; readonly value: number }
  | { readonly kind: 'atom'; readonly sig: Sig; readonly order?: { readonly next: Field; readonly rank: number } };
