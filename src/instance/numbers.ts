// The meaning of the terms that are numbers.
import type { Fun } from '../model/model.js';
import type { Declaration, Formula, Numeric, Relation, Variable } from '../model/terms.js';
import type { Span } from '../syntax/source.js';
import { frameOf, type Bindings } from './bindings.js';
import { calculate } from './integers.js';
import type { TupleSet } from './tuples.js';
import type { Universe } from './universe.js';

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
