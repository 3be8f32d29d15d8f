// Number nodes -> unary numbers where they have few values, or else bit vectors; and comparisons of them -> literals.
import type { Arithmetic } from '../../model/terms.js';
import { unreachable } from '../../util/unreachable.js';
import { BitVectors, constantBits, valueOfBits, type Bits } from '../circuit/bits.js';
import { FALSE, not, TRUE, type Circuit, type Lit } from '../circuit/circuit.js';
import type { Comparisons } from '../circuit/comparisons.js';
import { countPasses, WIDEST_COUNTER } from '../circuit/counting.js';
import { ONE_ATOM } from '../circuit/dependencies.js';
import { Matrix, type Algebra } from '../circuit/matrix.js';
import { UnaryNumber, type Case } from '../circuit/unary.js';
import { Op, type Node, type NumberOp } from '../logic/node.js';
import type { Optimisation } from '../options.js';
import type { Universe } from '../problem/universe.js';

/** What numbers need of the grounder. */
export interface Terms {
  readonly algebra: Algebra;
  formula(node: Node): Lit;
  relation(node: Node): Matrix;
  number(node: Node): Bits;
  /** Null where it has too many values. */
  unaryNumber(node: Node): UnaryNumber | null;
  /** Calls `visit` with each atom of the binder's domain bound, until it returns false. */
  forEach(binder: Node, visit: (present: Lit, atom: number) => boolean): void;
}

/** Past this many values on each side, a comparison in unary costs more than its propagation saves. */
const MOST_COMPARED = 64;
/** Arithmetic on two unknown numbers has a gate for each pair of their values. */
const MOST_PAIRS = 100;

export class Numbers {
  private readonly vectors: BitVectors;
  private readonly bitwidth: number;
  private readonly countsInUnary: boolean;
  private readonly hasOrderEncoding: boolean;

  constructor(
    private readonly terms: Terms,
    private readonly circuit: Circuit,
    private readonly universe: Universe,
    without: readonly Optimisation[],
    readonly comparisons?: Comparisons,
  ) {
    this.bitwidth = universe.numberWidth;
    this.vectors = new BitVectors(circuit, this.bitwidth);
    this.countsInUnary = !without.includes('unaryCounting');
    this.hasOrderEncoding = !without.includes('orderEncoding');
  }

  wrappedUnary(node: Node): UnaryNumber | null {
    return this.exactUnary(node)?.map((value) => this.wrap(value)) ?? null;
  }

  wrapped(node: Node): Bits {
    return this.vectors.wrap(this.exact(node));
  }

  overflows(node: Node): Lit {
    const { terms, vectors } = this;
    const isDivision = node.detail === 'div' || node.detail === 'rem';
    const exact = isDivision ? null : this.exactUnary(node);
    if (exact) return exact.map((value) => Number(this.wrap(value) !== value)).equal(this.constant(1));
    const byZero = isDivision ? vectors.equal(terms.number(node.operands[1]), []) : FALSE;
    return this.circuit.or(byZero, not(vectors.fits(this.exact(node))));
  }

  /** For Less and SameNumber. */
  compare(node: Node): Lit {
    const { terms } = this;
    const [a, b] = node.operands;
    const test = node.op === Op.Less ? 'less' : 'equal';
    const counted = this.countsInUnary ? this.compareCount(test, a, b) : undefined;
    if (counted !== undefined) return counted;
    const left = terms.unaryNumber(a);
    const right = left && terms.unaryNumber(b);
    if (left && right && Math.min(left.values.length, right.values.length) <= MOST_COMPARED) {
      const holds = left[test](right);
      if (test === 'less') this.comparisons?.noteLess(left, right, holds);
      else this.comparisons?.noteEquation({ sides: [left, right], holds, isExact: TRUE });
      return holds;
    }
    return this.vectors[test](terms.number(a), terms.number(b));
  }

  private isNumber({ arity, keys, lone }: Matrix): boolean {
    const { firstInteger, firstString } = this.universe;
    return arity === 1 && keys.length > 2 && lone && keys[0] >= firstInteger && keys.at(-1)! < firstString;
  }

  /** Two sets of at most one integer are equal only if their sums are, and for sets that are not empty that is enough. */
  noteEquation(a: Matrix, b: Matrix, holds: Lit): void {
    const { circuit, comparisons } = this;
    if (!comparisons || holds <= TRUE || !this.isNumber(a) || !this.isNumber(b) || a.keys.length > MOST_COMPARED)
      return;
    const isExact = circuit.and(circuit.any(a.lits), circuit.any(b.lits));
    comparisons.noteEquation({ sides: [this.unaryTotal(a)!, this.unaryTotal(b)!], holds, isExact });
  }

  private unaryTotal(set: Matrix): UnaryNumber | null {
    const { values, lits } = this.integersOf(set);
    if (lits.every((lit) => lit === TRUE)) return this.constant(values.reduce((sum, value) => sum + value, 0));
    const cases = values.map((value, i) => ({ value, when: lits[i] }));
    return set.lone ? UnaryNumber.fromLoneSet(this.circuit, cases) : null;
  }

  singleton(number: Node): Matrix {
    const { terms, universe } = this;
    const result = new Matrix(1, ONE_ATOM);
    if (universe.integerCount === 0) return result;
    const cases = terms.unaryNumber(number)?.cases ?? this.vectors.cases(terms.number(number));
    for (const { value, when } of cases) result.put(universe.atomOfInteger(value), when);
    return result;
  }

  private wrap(value: number): number {
    const shift = 32 - this.bitwidth;
    return (value << shift) >> shift;
  }

  private constant(value: number): UnaryNumber {
    return UnaryNumber.constant(this.circuit, value);
  }

  private exactUnary(node: Node): UnaryNumber | null {
    const { terms, circuit } = this;
    const [a, b, c] = node.operands;
    const op = node.op as NumberOp;
    if (!(op === Op.Cardinality ? this.countsInUnary : this.hasOrderEncoding)) return null;
    switch (op) {
      case Op.Literal:
        return this.constant(node.value);
      case Op.Cardinality: {
        const lits = this.counted(node);
        return lits.filter((lit) => lit > TRUE).length > WIDEST_COUNTER ? null : UnaryNumber.count(circuit, lits);
      }
      case Op.Total:
        return this.unaryTotal(terms.relation(a));
      case Op.Arithmetic: {
        const left = terms.unaryNumber(a);
        const right = left && terms.unaryNumber(b);
        if (!left || !right) return null;
        const [m, n] = [left.values.length, right.values.length];
        if (m > 1 && n > 1 && m * n > MOST_PAIRS) return null;
        return left.combine(right, (x, y) => this.apply(node.detail as Arithmetic, x, y));
      }
      case Op.If: {
        const whenTrue = terms.unaryNumber(b);
        const whenFalse = whenTrue && terms.unaryNumber(c);
        if (!whenTrue || !whenFalse) return null;
        const condition = terms.formula(a);
        const under = (guard: Lit, { cases }: UnaryNumber): Case[] =>
          cases.map(({ value, when }) => ({ value, when: circuit.and(guard, when) }));
        return UnaryNumber.fromCases(circuit, [...under(condition, whenTrue), ...under(not(condition), whenFalse)]);
      }
      case Op.Sum:
        return null;
      default:
        return unreachable(op);
    }
  }

  /** The bit vectors define what the less common operators mean. */
  private apply(op: Arithmetic, a: number, b: number): number {
    if (op === 'add' || op === 'sub') return op === 'add' ? a + b : a - b;
    return op === 'mul' ? a * b : valueOfBits(this.vectors.apply(op, constantBits(a), constantBits(b)));
  }

  private exact(node: Node): Bits {
    const { terms, vectors } = this;
    const [a, b, c] = node.operands;
    const op = node.op as NumberOp;
    switch (op) {
      case Op.Literal:
        return constantBits(node.value);
      case Op.Cardinality:
        return vectors.sum(this.counted(node).map((lit) => [lit, FALSE]));
      case Op.Total:
        return this.total(terms.relation(a));
      case Op.Arithmetic:
        return vectors.apply(node.detail as Arithmetic, terms.number(a), terms.number(b));
      case Op.If:
        return vectors.choice(terms.formula(a), terms.number(b), terms.number(c));
      case Op.Sum: {
        const addends: Bits[] = [];
        terms.forEach(node, (present) => addends.push(vectors.masked(present, terms.number(b))) > 0);
        return vectors.sum(addends);
      }
      default:
        return unreachable(op);
    }
  }

  private integersOf(set: Matrix): { values: number[]; lits: Lit[] } {
    const { universe } = this;
    const from = set.seek(universe.firstInteger);
    const to = set.seek(universe.firstString);
    return {
      values: set.keys.slice(from, to).map((atom) => universe.integerOf(atom)!),
      lits: set.lits.slice(from, to),
    };
  }

  private total(set: Matrix): Bits {
    const { vectors } = this;
    const { values, lits } = this.integersOf(set);
    if (set.lone) return vectors.oneOf(values, lits);
    return vectors.sum(values.map((value, i) => vectors.masked(lits[i], constantBits(value))));
  }

  /** Beside a constant, a count needs a counter only as high as that. Undefined for any other comparison. */
  private compareCount(test: 'less' | 'equal', a: Node, b: Node): Lit | undefined {
    const countIsLeft = a.op === Op.Cardinality;
    const [count, bound] = countIsLeft ? [a, b] : [b, a];
    if (count.op !== Op.Cardinality || bound.op === Op.Cardinality) return undefined;
    const bits = this.terms.number(bound);
    if (bits.some((bit) => bit > TRUE)) return undefined;
    const other = valueOfBits(bits);
    return countPasses(this.circuit, this.counted(count), (exact) => {
      const size = this.wrap(exact);
      return test === 'equal' ? size === other : countIsLeft ? size < other : other < size;
    });
  }

  private counted(cardinality: Node): readonly Lit[] {
    return this.terms.algebra.countedLits(this.terms.relation(cardinality.operands[0]));
  }
}
