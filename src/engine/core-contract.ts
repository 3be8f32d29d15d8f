// What the engine offers for finding unsat cores. Import it through contract.ts.
import type { Instance } from '../instance/instance.js';
import type { Fact, Field, Sig } from '../model/model.js';
import type { Declaration, Formula } from '../model/terms.js';
import type { Span } from '../syntax/source.js';
import type { UsedScopes } from './contract.js';

/**
 * `formulas`: facts, the command and field declarations have switches; the bounds are those of a search.
 * `declarations`: `abstract`, signature multiplicities, scopes and exactness have them too, and each top-level
 * signature has `spare` atoms beyond its scope. Slower, so `only` can leave out formulas already known not to matter.
 */
export type CoreGranularity =
  | { readonly kind: 'formulas' }
  | { readonly kind: 'declarations'; readonly spare: number; readonly only?: readonly string[] };

/** Where a top-level constraint came from. */
export interface Origin {
  /** The same for the same constraint at either depth. */
  readonly key: string;
  readonly kind:
    | 'fact'
    | 'command'
    | 'fieldBound'
    | 'fieldMultiplicity'
    | 'fieldDisjoint'
    | 'abstract'
    | 'sigMultiplicity'
    | 'scope'
    | 'exactScope';
  /** The conjunct, declaration, scope or `open`. */
  readonly span: Span;
  /** The conjunct is required to be false. */
  readonly negated?: boolean;
  /** The calls and quantifiers that lead to the conjunct, outermost first. */
  readonly through?: readonly Span[];
  /** Every formula from the fact or command down to the conjunct. Macros and modules opened twice make spans ambiguous. */
  readonly trail?: readonly Formula[];
  /** Set where the conjunct says that these variables, of the last formula in the trail, have values. */
  readonly declaration?: Declaration;
  readonly fact?: Fact;
  readonly sig?: Sig;
  readonly field?: Field;
}

export type CoreOutcome =
  /** Not verified, since it may break what was switched off. */
  | { readonly kind: 'instance'; readonly instance: Instance }
  /** A subset of what was on, not always minimal. */
  | { readonly kind: 'conflict'; readonly members: readonly Origin[] }
  | { readonly kind: 'unknown' };

export interface CoreExtractor {
  readonly scopes: UsedScopes;
  readonly constraints: readonly Origin[];
  /** Solves at the longest trace length. Gives `unknown` after `conflicts` conflicts, which is repeatable where a clock is not. */
  solve(on: readonly Origin[], conflicts?: number): CoreOutcome;
  /** A shortest and smallest instance of what is on, if there is one. Not verified. */
  example(on: readonly Origin[]): Instance | undefined;
  close(): void;
}
