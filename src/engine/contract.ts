// What the engine offers. Its calls are synchronous: a host that must stay alive runs them in a worker.
// Any of them may throw a Refusal (with its place), Stopped, OutOfMemory, or Mismatch (src/instance/verify.ts).
import type { Instance } from '../instance/instance.js';
import type { Command, Model } from '../model/model.js';
import type { Formula } from '../model/terms.js';
import type { Diagnostic } from '../syntax/diagnostic.js';
import type { CoreExtractor, CoreGranularity } from './core-contract.js';
import type { WorkUnit } from './limits.js';
import type { EngineOptions } from './options.js';
import type { Induction } from './proof/induction-contract.js';

export type { Induction, Lemma, LemmaAtom, Membership } from './proof/induction-contract.js';

export type * from './core-contract.js';
export { ENGINE_LIMITS, OutOfMemory } from './limits.js';
export type { EngineOptions, Objective } from './options.js';

export interface Engine {
  /** Derives the scopes; the first `next()` translates and solves. */
  search(model: Model, command: Command, options?: Partial<EngineOptions>, control?: Control): Search;
  /** The command as a SAT problem in the DIMACS format. Throws a Refusal for one that takes many such problems. */
  dimacs(model: Model, command: Command, options?: Partial<EngineOptions>, control?: Control): string;
  /** Instances (or traces) up to renaming of atoms, witnesses ignored; null where there are more than `limit`. */
  count(
    model: Model,
    command: Command,
    limit: number,
    options?: Partial<EngineOptions>,
    control?: Control,
  ): number | null;
  /** The same problem with its constraints behind selector literals, for finding unsat cores. */
  coreExtractor(
    model: Model,
    command: Command,
    granularity: CoreGranularity,
    options?: Partial<EngineOptions>,
    control?: Control,
  ): CoreExtractor;
  /** Whether `invariant` is inductive in the traces that the facts and a `run` allow. Undefined for a higher-order model. */
  induction(
    model: Model,
    run: Command,
    invariant: Formula,
    options?: Partial<EngineOptions>,
    control?: Control,
  ): Induction | undefined;
}

export interface Control {
  /** Polled often while translating and solving. Once it is true, the call throws Stopped. */
  shouldStop?(): boolean;
  /** Called at each change of phase or trace length. */
  onProgress?(progress: Progress): void;
}

/** A control may also keep a budget. */
export interface MeteredControl extends Control {
  /** Told of the work of translating, in batches, for budgets that give the same result on every machine. */
  onWork?(unit: WorkUnit, amount: number): void;
}

export interface Progress {
  readonly phase: 'translating' | 'solving' | 'verifying';
  readonly variables: number;
  readonly clauses: number;
  /** The trace length being tried, and the lengths that are known to have no trace. */
  readonly length?: number;
  readonly covered?: Lengths;
  readonly settled?: SettledScope;
  /** How far a proof for traces of every length has got. */
  readonly proof?: { readonly depth: number; readonly lemmas: number };
}

export interface Lengths {
  readonly from: number;
  readonly to: number;
}

/** The command has no instance in which each of these signatures has at most that many atoms. */
export interface SettledScope {
  readonly atoms: number;
  readonly sigs: readonly string[];
}

export class Stopped extends Error {
  constructor(
    /** The trace lengths that are known to have no trace. */
    readonly covered?: Lengths,
    readonly settled?: SettledScope,
  ) {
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

/** The start of a trace: its static relations, and its states up to and including `state`, which may be past its end. */
export interface Prefix {
  readonly from: Instance;
  readonly state: number;
  /** The longest trace to try. By default, the command's bound is counted from `state`. */
  readonly steps?: number;
}

/**
 * How the next instance differs from `from`, which is any instance of the command, whatever found it, and which counts
 * as shown from then on. Atoms that are kept also keep their names.
 */
export type Variation =
  /** `config`: in a static relation. `trace`: same static relations. `init`: those too, and another first state. */
  | { readonly kind: 'config' | 'trace' | 'init'; readonly from: Instance }
  /** The same before `state`, and different in it. */
  | { readonly kind: 'fork'; readonly from: Instance; readonly state: number }
  /** The same signatures and fields, with other values of parameters and witnesses. */
  | { readonly kind: 'witness'; readonly from: Instance }
  /** The smallest instance that can be found, even if it was shown before; `from` itself where none is smaller. */
  | { readonly kind: 'smallest'; readonly from: Instance }
  /** A shortest trace in which `formula`, which may name atoms, holds at `state`, even if it was shown before. */
  | ({ readonly kind: 'action'; readonly formula: Formula } & Prefix);

export interface Found {
  readonly kind: 'instance';
  readonly instance: Instance;
  /** Its signatures and fields are those of an instance shown before. Only parameters or witnesses differ. */
  readonly otherWitnesses?: true;
  /** Proved: no trace is shorter, none as short has fewer atoms, and none with as few atoms has fewer tuples. */
  readonly smallest?: true;
  /** Variables over sets that have too many values for the evaluator to try. A second solver checked them. */
  readonly solverChecked?: readonly string[];
  /** With the option `objective`. `wraps`: it overflows in some instance, where the wrapped value is what counted. */
  readonly objective?: { readonly value: number; readonly proved: boolean; readonly wraps?: true };
}

export interface Exhausted {
  readonly kind: 'none';
  /** True where there are others and each was shown before; false where there is no other. */
  readonly alreadyShown: boolean;
  /** The command has no trace of any length, by a proof that was checked. A bounded command may have this too. */
  readonly proved?: true;
}

/** Its methods may be called again after Stopped. */
export interface Search {
  readonly scopes: UsedScopes;
  readonly statistics: Statistics;
  /** That the Analyzer would refuse the command, for its quantifiers over sets. */
  readonly warnings: readonly Diagnostic[];
  /**
   * An instance that the evaluator has verified and that is no renaming of an earlier one; undefined when there is
   * no more. The first is a shortest trace, and the sequence is the same on every run.
   */
  next(variation?: Variation): Instance | undefined;
  /** Like `next`, with what is known about the answer. Once the instances are used up, it goes on to other witnesses. */
  find(variation?: Variation): Found | Exhausted;
  /** Counts an instance as shown, so that neither it nor a renaming of it is given. Another engine may have found it. */
  exclude(instance: Instance): void;
  /**
   * For each formula, whether the `action` variation would find a trace; undefined where that takes more than
   * `conflicts` conflicts to tell. One solver answers for all of them.
   */
  possible(prefix: Prefix, formulas: readonly Formula[], conflicts?: number): (boolean | undefined)[];
  /** Frees the solver's memory. */
  close(): void;
}
