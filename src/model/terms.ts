// Checked terms, in three sorts. Overloads are resolved, macros and meta quantifiers are expanded, `this.` is explicit,
// and every change of sort is a node (`singleton`, `total`), so that no reader needs Alloy's rules of coercion.
import type { Span } from '../syntax/source.js';
import type { Field, Fun, Predicate, Sig } from './model.js';

export type Term = Formula | Relation | Numeric;

/** A union of products of signatures that are not subsets. No product means always empty. Calls may exceed their type. */
export interface Type {
  readonly arity: number;
  readonly products: readonly (readonly Sig[])[];
}

/** Bound by a quantifier, parameter, `let` or `this`; compared by identity. Only a `let` binds a formula or number. */
export interface Variable {
  readonly name: string;
  readonly span: Span;
}

export type Multiplicity = 'set' | 'one' | 'lone' | 'some';

/** The right side of a declaration or of `in`. In a declaration, the default `one` of a unary bound is explicit. */
export type Bound =
  | { readonly kind: 'within'; readonly span: Span; readonly multiplicity: Multiplicity; readonly set: Relation }
  | {
      /** Only where a multiplicity stands in it somewhere; a plain product is `within`. */
      readonly kind: 'arrow';
      readonly span: Span;
      readonly left: Bound;
      readonly leftMultiplicity: Multiplicity;
      readonly rightMultiplicity: Multiplicity;
      readonly right: Bound;
      /** `seq e` is `seq/Int -> lone e` with this set: the indices in use start at 0 and have no gap. */
      readonly sequence: boolean;
    };

/** A variable ranges over atoms where its bound is unary, `within` and `one`. Any other is higher-order. */
export interface Declaration {
  readonly variables: readonly Variable[];
  readonly disjoint: boolean;
  readonly bound: Bound;
  readonly span: Span;
}

/** In every sort, a `let` value or an argument is substituted, so it is read in the state where it is used. */
export type Formula = { readonly sort: 'formula'; readonly span: Span; readonly expansionOf?: MacroUse } & (
  | { readonly kind: 'variable'; readonly variable: Variable }
  | { readonly kind: 'let'; readonly variable: Variable; readonly value: Term; readonly body: Formula }
  | { readonly kind: 'if'; readonly condition: Formula; readonly whenTrue: Formula; readonly whenFalse: Formula }
  /** Flat, so that a long chain is not deep. With no operand `and` is true and `or` is false. */
  | {
      readonly kind: 'and' | 'or';
      readonly operands: readonly Formula[];
      /** Integers wrap around in here even where overflow is forbidden. No text gives this: it is for marking answers. */
      readonly wraps?: true;
    }
  /** `!=`, `!in` and the like are `not` around the comparison, with the same span. */
  | { readonly kind: 'not' | UnaryTemporal; readonly operand: Formula }
  /** `p ; q` is `p and after q`. */
  | { readonly kind: 'implies' | 'iff' | BinaryTemporal; readonly left: Formula; readonly right: Formula }
  | { readonly kind: 'count'; readonly test: 'no' | 'some' | 'one' | 'lone'; readonly operand: Relation }
  | { readonly kind: 'in' | 'equal'; readonly left: Relation; readonly right: Relation }
  /** `in` with a multiplicity on its right. */
  | { readonly kind: 'conforms'; readonly value: Relation; readonly bound: Bound }
  | { readonly kind: 'compare'; readonly op: '<' | '<=' | '>' | '>='; readonly left: Numeric; readonly right: Numeric }
  | {
      readonly kind: 'quantified';
      readonly quantifier: 'all' | 'no' | 'some' | 'one' | 'lone';
      readonly declarations: readonly Declaration[];
      readonly body: Formula;
    }
  | { readonly kind: 'call'; readonly callee: Predicate; readonly args: readonly Relation[] }
  | { readonly kind: 'disjoint'; readonly operands: readonly Relation[] }
  /** `pred/totalOrder`, whose meaning is in orders.ts. */
  | { readonly kind: 'totalOrder'; readonly set: Relation; readonly first: Relation; readonly next: Relation }
);

/** The macro that a formula was expanded from, where each argument is a relation. It has no bearing on the meaning. */
export interface MacroUse {
  readonly name: string;
  readonly nameSpan: Span;
  readonly params: readonly string[];
  readonly args: readonly Relation[];
}

export type UnaryTemporal = 'always' | 'eventually' | 'after' | 'historically' | 'once' | 'before';
export type BinaryTemporal = 'until' | 'releases' | 'since' | 'triggered';

export type Relation = { readonly sort: 'relation'; readonly span: Span; readonly type: Type } & (
  | { readonly kind: 'variable'; readonly variable: Variable }
  | { readonly kind: 'let'; readonly variable: Variable; readonly value: Term; readonly body: Relation }
  | { readonly kind: 'if'; readonly condition: Formula; readonly whenTrue: Relation; readonly whenFalse: Relation }
  /** The built-in `univ`, `Int`, `seq/Int` and `String` too. */
  | { readonly kind: 'sig'; readonly sig: Sig }
  | { readonly kind: 'field'; readonly field: Field }
  /** `empty` has the arity of its type. `successor` is `fun/next`, which does not wrap. */
  | { readonly kind: 'empty' | 'iden' | 'successor' }
  /** Without quotes or escapes. */
  | { readonly kind: 'string'; readonly value: string }
  /** An atom (`Node$0`) or witness (`$x`) of the current instance. Only the evaluator meets these. */
  | { readonly kind: 'atom' | 'witness'; readonly name: string }
  | { readonly kind: 'transpose' | 'closure' | 'reflexiveClosure' | 'prime'; readonly operand: Relation }
  /** `0 - k` on two literals, where k is the largest integer plus one, is the smallest integer. Readers see to that. */
  | { readonly kind: BinaryRelational; readonly left: Relation; readonly right: Relation }
  | { readonly kind: 'comprehension'; readonly declarations: readonly Declaration[]; readonly body: Formula }
  | { readonly kind: 'call'; readonly callee: Fun; readonly args: readonly Relation[] }
  | { readonly kind: 'singleton'; readonly operand: Numeric }
);

/** `domain` is `left <: right` and `range` is `left :> right`. */
export type BinaryRelational =
  'union' | 'intersection' | 'difference' | 'override' | 'join' | 'product' | 'domain' | 'range';

export type Arithmetic = 'add' | 'sub' | 'mul' | 'div' | 'rem' | 'shl' | 'sha' | 'shr';

export type Numeric = { readonly sort: 'number'; readonly span: Span } & (
  | { readonly kind: 'variable'; readonly variable: Variable }
  | { readonly kind: 'let'; readonly variable: Variable; readonly value: Term; readonly body: Numeric }
  | { readonly kind: 'if'; readonly condition: Formula; readonly whenTrue: Numeric; readonly whenFalse: Numeric }
  /** As written; it wraps at the command's bit width. */
  | { readonly kind: 'literal'; readonly value: number }
  | { readonly kind: 'min' | 'max' }
  /** `total` sums the integers of a unary relation. */
  | { readonly kind: 'cardinality' | 'total'; readonly operand: Relation }
  /** `sha` is `>>` and `shr` is `>>>`. */
  | { readonly kind: 'arithmetic'; readonly op: Arithmetic; readonly left: Numeric; readonly right: Numeric }
  | { readonly kind: 'sum'; readonly declarations: readonly Declaration[]; readonly body: Numeric }
);
