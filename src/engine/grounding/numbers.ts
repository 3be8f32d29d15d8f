// Number nodes -> bit vectors, and comparisons of them -> literals.
import type { Arithmetic } from '../../model/terms.js';
import { unreachable } from '../../util/unreachable.js';
import { BitVectors, constantBits, type Bits } from '../circuit/bits.js';
import { FALSE, not, TRUE, type Circuit, type Lit } from '../circuit/circuit.js';
import type { Definitions } from '../circuit/cnf.js';
import { atLeastEach, countPasses, sameCount, WIDEST_COUNTER } from '../circuit/counting.js';
import { ONE_ATOM } from '../circuit/dependencies.js';
import { Matrix, type Algebra } from '../circuit/matrix.js';
import { Op, type Node, type NumberOp } from '../logic/node.js';
import type { Universe } from '../problem/universe.js';

/** What numbers need of the grounder. */
export interface Terms {
  readonly algebra: Algebra;
  formula(node: Node): Lit;
  relation(node: Node): Matrix;
  number(node: Node): Bits;
  /** Calls `visit` with each atom of the binder's domain bound, until it returns false. */
  forEach(binder: Node, visit: (present: Lit, atom: number) => boolean): void;
}

export class Numbers {
  private readonly vectors: BitVectors;

  constructor(
    private readonly terms: Terms,
    private readonly circuit: Circuit,
    private readonly definitions: Definitions,
    private readonly universe: Universe,
    private readonly bitwidth: number,
    private readonly countsInUnary: boolean,
  ) {
    this.vectors = new BitVectors(circuit, bitwidth);
  }

  wrapped(node: Node): Bits {
    return this.vectors.wrap(this.exact(node));
  }

  overflows(node: Node): Lit {
    const { terms, vectors } = this;
    const isDivision = node.detail === 'div' || node.detail === 'rem';
    const byZero = isDivision ? vectors.equal(terms.number(node.operands[1]), []) : FALSE;
    return this.circuit.or(byZero, not(vectors.fits(this.exact(node))));
  }

  /** For Less and SameNumber. */
  compare(node: Node): Lit {
    const [a, b] = node.operands;
    const unary = this.countsInUnary ? this.compareCounts(node.op === Op.Less, a, b) : undefined;
    return unary ?? this.vectors[node.op === Op.Less ? 'less' : 'equal'](this.terms.number(a), this.terms.number(b));
  }

  singleton(number: Node): Matrix {
    const result = new Matrix(1, ONE_ATOM);
    if (this.universe.integerCount === 0) return result;
    for (const { value, when } of this.vectors.cases(this.terms.number(number)))
      result.put(this.universe.atomOfInteger(value), when);
    return result;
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

  private total(set: Matrix): Bits {
    const { universe, vectors } = this;
    const from = set.seek(universe.firstInteger);
    const to = set.seek(universe.firstString);
    const values = set.keys.slice(from, to).map((atom) => universe.integerOf(atom)!);
    const lits = set.lits.slice(from, to);
    if (set.lone) return vectors.oneOf(values, lits);
    return vectors.sum(values.map((value, i) => vectors.masked(lits[i], constantBits(value))));
  }

  /** Counts propagate far better in unary. Undefined where neither side is a count, or the counter would be too large. */
  private compareCounts(isLess: boolean, a: Node, b: Node): Lit | undefined {
    if (a.op !== Op.Cardinality && b.op !== Op.Cardinality) return undefined;
    if (a.op === b.op) return this.compareTwoCounts(isLess, this.counted(a), this.counted(b));
    const countIsLeft = a.op === Op.Cardinality;
    const bits = this.terms.number(countIsLeft ? b : a);
    if (bits.some((bit) => bit > TRUE)) return undefined;
    const other = bits.reduce<number>((sum, bit, i) => sum + bit * (i === bits.length - 1 ? -(2 ** i) : 2 ** i), 0);
    const shift = 32 - this.bitwidth;
    return countPasses(this.circuit, this.counted(countIsLeft ? a : b), (exact) => {
      const count = (exact << shift) >> shift;
      return !isLess ? count === other : countIsLeft ? count < other : other < count;
    });
  }

  private compareTwoCounts(isLess: boolean, a: readonly Lit[], b: readonly Lit[]): Lit | undefined {
    const { circuit } = this;
    const highest = Math.max(a.length, b.length);
    if (highest >= -this.universe.minInteger || highest > WIDEST_COUNTER) return undefined;
    const left = atLeastEach(circuit, a, highest);
    const right = atLeastEach(circuit, b, highest);
    if (!isLess) return sameCount(circuit, this.definitions, left, right);
    return circuit.all(left.map((lit, k) => circuit.implies(lit, right[k + 1] ?? FALSE)));
  }

  private counted(cardinality: Node): readonly Lit[] {
    return this.terms.algebra.countedLits(this.terms.relation(cardinality.operands[0]));
  }
}
