// What the engine offers. Its calls are synchronous: a host that must stay alive runs them in a worker.
// Any of them may throw a Refusal (with its place), Stopped, or Mismatch (src/instance/verify.ts).
import type { Instance } from '../instance/instance.js';
import type { Command, Field, Model, Sig } from '../model/model.js';
import type { Span } from '../syntax/source.js';
import type { EngineOptions } from './options.js';

export interface Engine {
  /** Derives the scopes; the first `next()` translates and solves. */
  search(model: Model, command: Command, options?: Partial<EngineOptions>, control?: Control): Search;
  /** Instances (or traces) up to renaming of atoms, witnesses ignored; null where there are more than `limit`. */
  count(
    model: Model,
    command: Command,
    limit: number,
    options?: Partial<EngineOptions>,
    control?: Control,
  ): number | null;
  /** The same problem with its constraints behind switches, for finding conflicts. */
  coreExtractor(
    model: Model,
    command: Command,
    depth: CoreGranularity,
    options?: Partial<EngineOptions>,
    control?: Control,
  ): CoreExtractor;
}

export interface Control {
  /** Polled often while translating and solving. Once it is true, the call throws Stopped. */
  shouldStop?(): boolean;
  /** Called at each change of phase or trace length. */
  onProgress?(progress: Progress): void;
}

export interface Progress {
  readonly phase: 'translating' | 'solving' | 'verifying';
  readonly variables: number;
  readonly clauses: number;
  /** The trace length being tried, and the lengths that are known to have no trace. */
  readonly length?: number;
  readonly covered?: Lengths;
  /** How far a proof for traces of every length has got. */
  readonly proof?: { readonly depth: number; readonly lemmas: number };
}

export interface Lengths {
  readonly from: number;
  readonly to: number;
}

export class Stopped extends Error {
  /** The trace lengths that are known to have no trace. */
  constructor(readonly covered?: Lengths) {
    super('stopped');
  }
}

/** The scopes that were really used. JSON, and part of the stored result format. */
export interface UsedScopes {
  readonly sigs: readonly {
    readonly sig: string;
    readonly count: number;
    readonly exact: boolean;
    /** `written` for this signature, the `overall` number or its default, its `multiplicity`, or `derived` from relatives. */
    readonly from: 'written' | 'overall' | 'multiplicity' | 'derived';
    /** The module, such as "util/ordering", that made it exact. */
    readonly exactBy?: string;
    /** A meta signature, or one whose atoms are all declared, like an enum: not worth showing. */
    readonly hidden?: boolean;
  }[];
  readonly bitwidth: number;
  readonly maxSeq: number;
  /** The bounds that nothing in the model or command uses. */
  readonly unused?: readonly ('Int' | 'seq')[];
  /** Present for a temporal command. `max` is null for `1.. steps`. */
  readonly steps?: { readonly min: number; readonly max: number | null };
}

export interface Statistics {
  readonly variables: number;
  readonly clauses: number;
  readonly translateMs: number;
  readonly solveMs: number;
  readonly verifyMs: number;
}

/**
 * How the next instance differs from the trace `from`, which this search (or an equal one) gave.
 * `config`: in a static relation. `trace`: same static relations. `init`: those too, and another first state.
 * `fork`: the same up to `state`, and different in it.
 */
export type Variation =
  | { readonly kind: 'config' | 'trace' | 'init'; readonly from: Instance }
  | { readonly kind: 'fork'; readonly from: Instance; readonly state: number };

export interface Search {
  readonly scopes: UsedScopes;
  readonly statistics: Statistics;
  /**
   * An instance that the evaluator has verified and that is no renaming of an earlier one; undefined when there is
   * no more. The first is a shortest trace, and the sequence is the same on every run. May be called again after Stopped.
   */
  next(variation?: Variation): Instance | undefined;
  /** Frees the solver's memory. */
  close(): void;
}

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
