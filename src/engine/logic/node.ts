// The engine's own logic: a few operators, in a graph with no calls, no `let` and no two equal nodes.
import type { Arithmetic, Variable } from '../../model/terms.js';
import type { Span } from '../../syntax/source.js';
import type { FunctionalDependencies } from '../circuit/dependencies.js';

export const enum Op {
  // Formulas.
  True,
  Not,
  And,
  Iff,
  Subset,
  Equal,
  Some,
  Lone,
  /** At most `value` tuples. Unlike Lone, it takes nothing on trust from declarations, so it can state them. */
  AtMost,
  Less,
  SameNumber,
  /** Whether the exact value of its operand does not fit the bit width, or divides by zero. */
  Overflows,
  /** Binds level `value` to each atom of its first operand. */
  All,
  /** Binds level `value` to some subset of its first operand. One that uses the whole trace may only be needed true. */
  ExistsSet,
  Until,
  Since,
  Before,
  // Any sort.
  If,
  After,
  // Relations.
  Tuples,
  Relation,
  Strings,
  /** The atom, or for SetVariable the subset, that is bound at level `value`. */
  Atom,
  SetVariable,
  Union,
  Intersection,
  Difference,
  Override,
  Join,
  Product,
  Domain,
  Range,
  Transpose,
  Closure,
  Identity,
  /** Binds level `value` to each atom of its first operand; the second is a formula or the remaining columns. */
  Comprehension,
  Singleton,
  // Numbers.
  Literal,
  Cardinality,
  Total,
  Arithmetic,
  /** Binds level `value` to each atom of its first operand. */
  Sum,
}

/** Every operator is in one of these, so a switch over the operators of a sort is checked to be exhaustive. */
export type FormulaOp = Exclude<Op, RelationOp | NumberOp> | Op.If | Op.After;
// prettier-ignore
export type RelationOp =
  | Op.If | Op.After | Op.Tuples | Op.Relation | Op.Strings | Op.Atom | Op.SetVariable | Op.Union | Op.Intersection
  | Op.Difference | Op.Override | Op.Join | Op.Product | Op.Domain | Op.Range | Op.Transpose | Op.Closure | Op.Identity
  | Op.Comprehension | Op.Singleton;
export type NumberOp = Op.If | Op.Literal | Op.Cardinality | Op.Total | Op.Arithmetic | Op.Sum;

/** What a node of Tuples, Relation, Arithmetic or ExistsSet carries besides its operands. */
export type Detail = readonly (readonly number[])[] | RelationVariable | Arithmetic | Variable;

/** A relation for the solver to choose: a signature, a field or a witness. */
export interface RelationVariable {
  readonly label: string;
  readonly span: Span;
  readonly arity: number;
  readonly variable: boolean;
  /** Its upper bound, as a constant. */
  readonly upper: () => Node;
  /** Its lower bound: the atoms that it always has. */
  readonly lower?: readonly number[];
  /** Some constraint must enforce it. */
  readonly unique?: FunctionalDependencies;
}

export const NO_LEVELS: readonly number[] = [];

/**
 * A variable is named by its level, a small number that is above the level of every variable in use around its binder.
 * So the same subformula of two facts, or of two calls, is one node.
 */
export class Node {
  /** The levels of its free variables, ascending. */
  free = NO_LEVELS;
  /** Whether a free variable stands for a subset. */
  usesSetVariable = false;
  /** Whether it is a number or has one in it. */
  usesNumber = false;
  /** Whether its value can differ from state to state. */
  mutable = false;
  /** Whether it has no relation variable in it. */
  isConstant = true;
  /** Whether it has an Until, Since or Before in it. */
  usesWholeTrace = false;
  /** How deeply past operators nest in it. */
  past = 0;
  /** Whether it depends on a variable that ranges universally over Int, which excuses an overflow. */
  overflowExempt = false;
  /** Whether its value is asked for more than once under the same bindings. */
  reused = false;
  hasReader = false;

  constructor(
    readonly id: number,
    readonly op: Op,
    /** 0 for a formula and -1 for a number. */
    readonly arity: number,
    readonly operands: readonly Node[],
    readonly value: number,
    readonly detail: Detail | undefined,
  ) {}
}

export const FORMULA = 0;
export const NUMBER = -1;

export function isBinder(op: Op): boolean {
  return op === Op.All || op === Op.ExistsSet || op === Op.Comprehension || op === Op.Sum;
}
