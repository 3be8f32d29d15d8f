// What the engine offers for finding unsat cores. Import it through contract.ts.
import type { Instance, Tuple } from '../instance/instance.js';
import type { Fact, Field, Sig } from '../model/model.js';
import type { Declaration, Formula, Variable } from '../model/terms.js';
import type { Span } from '../syntax/source.js';

/**
 * `formulas`: facts, the command and field declarations have selectors; the bounds are those of a search.
 * `declarations`: `abstract`, signature multiplicities, scopes and exactness have them too, and each top-level
 * signature has `spare` atoms beyond its scope. Slower, so `only` can leave out formulas already known not to matter.
 */
export type CoreGranularity =
  | { readonly kind: 'formulas' }
  | { readonly kind: 'declarations'; readonly spare: number; readonly only?: readonly string[] };

/** Where a top-level constraint came from. */
export interface Origin {
  /** The same for the same constraint of the same terms, whatever the granularity and the scope. */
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
  /** Every formula from the fact or command down to the conjunct. Macros and modules opened twice make spans ambiguous. */
  readonly trail?: readonly Formula[];
  /** Set where the conjunct says that these variables, of the last formula in the trail, have values. */
  readonly declaration?: Declaration;
  readonly fact?: Fact;
  readonly sig?: Sig;
  readonly field?: Field;
}

export type CoreOutcome =
  | { readonly kind: 'instance' }
  /** A subset of what was on, not always minimal. */
  | { readonly kind: 'conflict'; readonly members: readonly Origin[] };

export interface CoreExtractor {
  readonly constraints: readonly Origin[];
  /** The most states that a trace has here. It is finite even for `1.. steps`. */
  readonly states: number;
  solve(on: readonly Origin[]): CoreOutcome;
  /** A shortest and smallest instance of what is on, if there is one, with the hints that the caller needs to verify it. */
  smallest(on: readonly Origin[]): { instance: Instance; hints: Map<Variable, (readonly Tuple[])[]> } | undefined;
  close(): void;
}
