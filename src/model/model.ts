// The checked model: what the engine, the evaluator and the explanations read.
// All of it is plain data (with cycles), so that structuredClone carries it to a worker. Entities are compared by identity.
import type { Span } from '../syntax/source.js';
import type { Bound, Declaration, Formula, Relation, Type, Variable } from './terms.js';

interface Named {
  readonly name: string;
  /** Unique among the model's entities of this kind, and free of "this/": "Node", "ordering/Ord", "Node.edge". */
  readonly label: string;
  /** The whole declaration. */
  readonly span: Span;
  readonly nameSpan: Span;
  readonly private: boolean;
  readonly doc?: string;
}

/** Points only upwards, so that a later cell can extend it without changing it. */
export interface Sig extends Named {
  readonly kind: 'sig';
  /** Test this and not identity: a clone has its own copies. Built-in signatures are not in `Model.sigs`. */
  readonly builtin?: 'univ' | 'Int' | 'seq/Int' | 'String' | 'none';
  /** What it extends. Absent for a top-level signature and for a subset. */
  readonly parent?: Sig;
  /** For `in`, and with `equal` for `=`. */
  readonly subset?: { readonly of: readonly Sig[]; readonly equal: boolean };
  readonly abstract: boolean;
  readonly multiplicity?: 'one' | 'lone' | 'some';
  readonly variable: boolean;
  /** The abstract parent of an enum. Its members are `one` signatures, in `Model.sigs` as written. */
  readonly enum: boolean;
  /** `S$`, `S$f`, `sig$` and the like: ordinary signatures with defined fields to every later phase. */
  readonly meta: boolean;
}

export interface Field extends Named {
  readonly kind: 'field';
  readonly owner: Sig;
  /** With the owner's column. */
  readonly type: Type;
  readonly variable: boolean;
  /** `this` in the bound or definition. */
  readonly self: Variable;
  /** In every state and for each owner, `this.f` conforms to the bound, or equals the definition. */
  readonly value:
    { readonly kind: 'bounded'; readonly bound: Bound } | { readonly kind: 'defined'; readonly definition: Relation };
  /** `disj f, g: e`: the earlier fields of this declaration, with which it shares no tuple. */
  readonly disjointFrom: readonly Field[];
  /** `f: disj e`: two owners share no value. */
  readonly disjointValues: boolean;
}

interface Callable extends Named {
  /** A receiver is the first parameter, named `this`. Calls enforce none of the bounds. */
  readonly parameters: readonly Declaration[];
}

export interface Predicate extends Callable {
  readonly kind: 'pred';
  readonly body: Formula;
}

export interface Fun extends Callable {
  readonly kind: 'fun';
  readonly result: Bound;
  readonly body: Relation;
}

export interface Fact {
  readonly name?: string;
  readonly span: Span;
  /** Holds in the first state; an appended fact holds in every state, for each atom of its signature as `self`. */
  readonly formula: Formula;
  readonly appended?: { readonly sig: Sig; readonly self: Variable };
}

export interface Count {
  readonly count: number;
  readonly span: Span;
}

export interface SigScope extends Count {
  /** May be the built-in `String`. */
  readonly sig: Sig;
  readonly exact: boolean;
}

/** As written. The engine derives the rest, and refuses what is impossible. */
export interface Scope {
  readonly overall?: Count;
  readonly sigs: readonly SigScope[];
  readonly bitwidth?: Count;
  readonly maxSeq?: Count;
  /** `n steps` is 1..n; `m.. steps` has a `max` of Infinity. */
  readonly steps?: { readonly min: number; readonly max: number; readonly span: Span };
}

export interface Command {
  readonly kind: 'run' | 'check';
  /** As the Analyzer has it: the name, "run$2" or "Default". */
  readonly label: string;
  readonly anonymous: boolean;
  readonly span: Span;
  /**
   * What a run satisfies and a check asserts (not negated), without the facts.
   * For `run p` it is `some PARAMETERS | BODY`; for `run f` the result is one more existential variable.
   */
  readonly formula: Formula;
  readonly scope: Scope;
  readonly expect?: boolean;
}

export interface Model {
  /** Of every module reached, in a stable order with parents first. */
  readonly sigs: readonly Sig[];
  /** In a stable order, each after the fields that its bound uses. */
  readonly fields: readonly Field[];
  readonly facts: readonly Fact[];
  /** The arguments of `exactly` module parameters, each with the `open` (or enum) that passed it. */
  readonly exact: readonly { readonly sig: Sig; readonly module: string; readonly span: Span }[];
  /** The labels' prefixes, such as "a/b/", that the root cannot write, since they lead through a `private open`. */
  readonly unreachable?: readonly string[];
}
