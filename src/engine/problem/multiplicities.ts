// What it means for a value to conform to a declaration's bound.
import type { Bound, Multiplicity, Relation } from '../../model/terms.js';
import { arityOf } from '../../model/walk.js';
import { shifted, type FunctionalDependencies } from '../circuit/dependencies.js';
import type { Binder, Logic } from '../logic/logic.js';
import type { Node } from '../logic/node.js';

/** A bound whose sets are lowered. */
export interface LoweredBound {
  /** All tuples that it allows. */
  readonly set: Node;
  readonly multiplicity: Multiplicity;
  readonly arrow?: {
    readonly left: LoweredBound;
    readonly right: LoweredBound;
    readonly written: Bound & { kind: 'arrow' };
  };
}

export class Multiplicities {
  constructor(
    private readonly logic: Logic,
    private readonly builtIn: { readonly everything: Node; successor(): Node },
  ) {}

  lower(bound: Bound, lowerSet: (set: Relation) => Node): LoweredBound {
    if (bound.kind === 'within') return { set: lowerSet(bound.set), multiplicity: bound.multiplicity };
    const left = this.lower(bound.left, lowerSet);
    const right = this.lower(bound.right, lowerSet);
    return {
      set: this.logic.product(left.set, right.set),
      multiplicity: 'set',
      arrow: { left, right, written: bound },
    };
  }

  /** `level` is the lowest that is free for new variables. */
  conforms(value: Node, bound: LoweredBound, level: number): Node {
    return this.logic.and([this.logic.subset(value, bound.set), this.holdFor(value, bound, level)]);
  }

  holdFor(value: Node, bound: LoweredBound, level: number): Node {
    const { logic } = this;
    if (!bound.arrow) return this.counted(value, bound.multiplicity);
    const { left, right, written } = bound.arrow;
    const forwards = this.forEachTuple(left, level, (atoms, next) => {
      const image = atoms.reduce((rest, atom) => logic.join(atom, rest), value);
      return logic.and([this.counted(image, written.rightMultiplicity), this.holdFor(image, right, next)]);
    });
    const backwards = this.forEachTuple(right, level, (atoms, next) => {
      const preimage = atoms.reduceRight((rest, atom) => logic.join(rest, atom), value);
      return logic.and([this.counted(preimage, written.leftMultiplicity), this.holdFor(preimage, left, next)]);
    });
    return logic.and([forwards, backwards, written.sequence ? this.gapless(value) : logic.true]);
  }

  counted(value: Node, multiplicity: Multiplicity): Node {
    const { logic } = this;
    return logic.and([
      multiplicity === 'one' || multiplicity === 'some' ? logic.some(value) : logic.true,
      multiplicity === 'one' || multiplicity === 'lone' ? logic.atMost(value, 1) : logic.true,
    ]);
  }

  /** The atoms in one column of a relation. */
  column(relation: Node, index: number): Node {
    const { logic, builtIn } = this;
    while (relation.arity > index + 1) relation = logic.join(relation, builtIn.everything);
    while (relation.arity > 1) relation = logic.join(builtIn.everything, relation);
    return relation;
  }

  /** As in the Analyzer, a tuple counts only if by itself it conforms to its side. */
  private forEachTuple(side: LoweredBound, level: number, body: (atoms: Node[], level: number) => Node): Node {
    const { logic } = this;
    const { arity } = side.set;
    const atoms = Array.from({ length: arity }, (_, i) => logic.atom(level + i));
    let formula = body(atoms, level + arity);
    if (formula === logic.true) return formula;
    if (arity > 1)
      formula = logic.implies(
        this.conforms(
          atoms.reduce((a, b) => logic.product(a, b)),
          side,
          level + arity,
        ),
        formula,
      );
    const binders = atoms.map((_, i): Binder => ({ level: level + i, domain: this.column(side.set, i) }));
    return binders.reduceRight((inner, binder) => logic.all(binder, inner), formula);
  }

  private gapless(sequence: Node): Node {
    const { logic } = this;
    const used = this.column(sequence, 0);
    const starts = logic.difference(used, logic.join(used, this.builtIn.successor()));
    return logic.subset(starts, logic.singleton(logic.literal(0)));
  }
}

/** What the multiplicities of a bound guarantee of every value that conforms to it. */
export function uniquenessOf(bound: Bound): FunctionalDependencies {
  const whole = (side: Bound, multiplicity: Multiplicity): FunctionalDependencies =>
    multiplicity === 'one' || multiplicity === 'lone' ? [2 ** arityOf(side) - 1] : [];
  if (bound.kind === 'within') return whole(bound, bound.multiplicity);
  // What one side demands holds only for those tuples of the other side that meet that side's own multiplicities.
  const { left, right } = bound;
  const ofLeft = right.kind === 'within' ? [...whole(left, bound.leftMultiplicity), ...uniquenessOf(left)] : [];
  const ofRight = left.kind === 'within' ? [...whole(right, bound.rightMultiplicity), ...uniquenessOf(right)] : [];
  return [...ofLeft, ...shifted(ofRight, arityOf(left))];
}
