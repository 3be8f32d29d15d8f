// The meaning of the terms that are numbers, and two's complement arithmetic at a bit width of up to 30.
import type { Fun } from '../model/model.js';
import type { Arithmetic, Declaration, Formula, Numeric, Relation, Variable } from '../model/terms.js';
import type { Span } from '../syntax/source.js';
import { frameOf, type Bindings } from './bindings.js';
import type { TupleSet } from './tuples.js';
import type { Universe } from './universe.js';

export function smallestInteger(bitwidth: number): number {
  return bitwidth === 0 ? 0 : -(2 ** (bitwidth - 1));
}

export function largestInteger(bitwidth: number): number {
  return bitwidth === 0 ? -1 : 2 ** (bitwidth - 1) - 1;
}

/** At bit width 0, the Analyzer gives numbers just enough bits to count the atoms. */
export function widthToCount(atoms: number): number {
  return 33 - Math.clz32(Math.max(atoms, 1));
}

export function wrap(value: number, bitwidth: number): number {
  return (value << (32 - bitwidth)) >> (32 - bitwidth);
}

/** The result before it wraps. A product past 2^53 keeps its sign, its low 32 bits and nothing else. */
export function calculate(op: Arithmetic, left: number, right: number, bitwidth: number): number {
  switch (op) {
    case 'add':
      return left + right;
    case 'sub':
      return left - right;
    case 'mul':
      if (Number.isSafeInteger(left * right)) return left * right;
      return Math.sign(left * right) * 2 ** 52 + Math.imul(left, right);
    case 'div':
      return right === 0 ? -Math.sign(left) : Math.trunc(left / right);
    case 'rem':
      return right === 0 ? left : left % right;
    case 'shl':
      return left * 2 ** shiftAmount(right, bitwidth);
    case 'sha':
      return left >> shiftAmount(right, bitwidth);
    case 'shr':
      return wrap((left & (2 ** bitwidth - 1)) >>> shiftAmount(right, bitwidth), bitwidth);
  }
}

/** Only the low ⌈log₂ width⌉ bits count. */
function shiftAmount(amount: number, bitwidth: number): number {
  return amount & (2 ** (32 - Math.clz32(bitwidth - 1)) - 1);
}

/** What numbers need of the interpreter. */
export interface Counting {
  readonly universe: Universe;
  holds(term: Formula, bindings: Bindings, at: number): boolean;
  relation(term: Relation, bindings: Bindings, at: number): TupleSet;
  number(term: Numeric, bindings: Bindings, at: number): number;
  variable(variable: Variable, bindings: Bindings, at: number): TupleSet | number;
  enter(callee: Fun, args: readonly Relation[], bindings: Bindings, span: Span): Bindings | undefined;
  each(declarations: readonly Declaration[], outer: Bindings, at: number, visit: (inner: Bindings) => void): void;
}

/** The value of a number before it wraps. */
export function unwrapped(context: Counting, term: Numeric, bindings: Bindings, at: number): number {
  switch (term.kind) {
    case 'variable':
      return context.variable(term.variable, bindings, at) as number;
    case 'let':
      return context.number(term.body, bindings.withTerm(term.variable, term.value), at);
    case 'if':
      return context.number(context.holds(term.condition, bindings, at) ? term.whenTrue : term.whenFalse, bindings, at);
    case 'literal':
      return term.value;
    case 'min':
    case 'max':
      return context.universe[term.kind];
    case 'cardinality':
      return context.relation(term.operand, bindings, at).codes.length;
    case 'total':
      return (
        numberBehind(context, term.operand, bindings, at) ??
        context.universe.total(context.relation(term.operand, bindings, at))
      );
    case 'arithmetic': {
      const left = context.number(term.left, bindings, at);
      return calculate(term.op, left, context.number(term.right, bindings, at), context.universe.numberWidth);
    }
    case 'sum': {
      let sum = 0;
      context.each(term.declarations, bindings, at, (inner) => (sum += context.number(term.body, inner, at)));
      return sum;
    }
  }
}

/** At bit width 0 a number is an empty set, but `=` still compares two numbers. Undefined in any other case. */
export function areEqualNumbers(
  context: Counting,
  left: Relation,
  right: Relation,
  bindings: Bindings,
  at: number,
): boolean | undefined {
  const first = numberBehind(context, left, bindings, at);
  const second = first === undefined ? undefined : numberBehind(context, right, bindings, at);
  return second === undefined ? undefined : first === second;
}

/** At bit width 0, the number that a term is once `let` and calls are substituted. */
function numberBehind(context: Counting, term: Relation, bindings: Bindings, at: number): number | undefined {
  if (context.universe.instance.bitwidth > 0) return undefined;
  if (term.kind === 'singleton') return context.number(term.operand, bindings, at);
  if (term.kind === 'let') return numberBehind(context, term.body, bindings.withTerm(term.variable, term.value), at);
  if (term.kind === 'call') {
    const inner = context.enter(term.callee, term.args, bindings, term.span);
    return inner && numberBehind(context, term.callee.body, inner, at);
  }
  const substitute = term.kind === 'variable' ? frameOf(term.variable, bindings).substitute : undefined;
  return substitute && numberBehind(context, substitute.term as Relation, substitute.bindings, at);
}
