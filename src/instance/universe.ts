// An instance with its atoms numbered: those of signatures, then the strings, then the integers in order.
import type { Sig } from '../model/model.js';
import { tuplesAt, type Atom, type Instance, type InstanceRelation, type Tuple } from './instance.js';
import { largestInteger, smallestInteger, widthToCount } from './integers.js';
import { Algebra, MOST_TUPLES, TooLarge, atomSet, emptySet, setOf, union, type TupleSet } from './tuples.js';

export class Universe {
  readonly algebra: Algebra;
  readonly min: number;
  readonly max: number;
  /** Numbers wrap at this many bits. */
  readonly numberWidth: number;
  readonly sigs = new Map<string, InstanceRelation>();
  readonly fields = new Map<string, InstanceRelation>();
  private readonly names: Atom[] = [];
  private readonly numbers = new Map<Atom, number>();
  /** The number of the atom 0. */
  private readonly zero: number;
  private readonly encoded = new Map<readonly Tuple[], TupleSet>();
  private readonly everything: TupleSet[] = [];
  private integers?: TupleSet;

  constructor(readonly instance: Instance) {
    for (const sig of instance.sigs) {
      this.sigs.set(sig.label, sig);
      if (sig.subsetOf) continue;
      for (const tuples of sig.values) for (const tuple of tuples) this.add(tuple[0]);
    }
    for (const field of instance.fields) this.fields.set(field.label, field);
    for (const text of instance.strings) this.add(text);
    this.min = smallestInteger(instance.bitwidth);
    this.max = largestInteger(instance.bitwidth);
    this.numberWidth = instance.bitwidth || (instance.numberWidth ?? widthToCount(this.names.length));
    this.zero = this.names.length - this.min;
    this.algebra = new Algebra(Math.max(2, this.zero + this.max + 1));
  }

  private add(atom: Atom): void {
    if (!this.numbers.has(atom)) this.numbers.set(atom, this.names.push(atom) - 1);
  }

  numberOf(atom: Atom): number | undefined {
    const known = this.numbers.get(atom);
    if (known !== undefined) return known;
    const value = Number(atom);
    return Number.isInteger(value) && value >= this.min && value <= this.max ? this.zero + value : undefined;
  }

  /** Leaves out each tuple that has another arity, or an atom that the instance lacks. */
  encode(tuples: readonly Tuple[], arity: number): TupleSet {
    if (tuples.length === 0) return emptySet(arity);
    this.algebra.weight(arity);
    const codes: number[] = [];
    for (const tuple of tuples) {
      let code = 0;
      for (const atom of tuple) code = code * this.algebra.base + (this.numberOf(atom) ?? NaN);
      if (tuple.length === arity && !Number.isNaN(code)) codes.push(code);
    }
    return setOf(arity, codes);
  }

  decode(set: TupleSet): Tuple[] {
    const nameOf = (atom: number): Atom => this.names[atom] ?? String(atom - this.zero);
    return set.codes.map((code) => this.algebra.atomsOf(code, set.arity).map(nameOf));
  }

  valueOf(relation: InstanceRelation, arity: number, state: number): TupleSet {
    const tuples = tuplesAt(relation, state);
    if (tuples.length === 0) return emptySet(arity);
    let set = this.encoded.get(tuples);
    if (!set) this.encoded.set(tuples, (set = this.encode(tuples, arity)));
    return set;
  }

  builtin(name: NonNullable<Sig['builtin']>, state: number): TupleSet {
    switch (name) {
      case 'none':
        return emptySet(1);
      case 'Int':
        return (this.integers ??= this.interval(this.min, this.max));
      case 'seq/Int':
        return this.interval(0, Math.min(this.instance.maxSeq - 1, this.max));
      case 'String':
        return this.encode(
          this.instance.strings.map((text) => [text]),
          1,
        );
      case 'univ':
        return (this.everything[state] ??= this.instance.sigs
          .filter((sig) => sig.parent === undefined && !sig.subsetOf)
          .map((sig) => this.valueOf(sig, 1, state))
          .reduce(union, union(this.builtin('String', state), this.builtin('Int', state))));
    }
  }

  private interval(from: number, to: number): TupleSet {
    if (to - from >= MOST_TUPLES) throw new TooLarge(`${to - from + 1} integers`);
    const codes: number[] = [];
    for (let value = from; value <= to; value++) codes.push(this.zero + value);
    return { arity: 1, codes };
  }

  /** Each integer with the one after it. */
  successor(): TupleSet {
    const { codes } = this.algebra.identity(this.interval(this.min, this.max - 1));
    return { arity: 2, codes: codes.map((code) => code + 1) };
  }

  /** Empty at bit width 0, where there is no integer. */
  singleton(value: number): TupleSet {
    return this.instance.bitwidth === 0 ? emptySet(1) : atomSet(this.zero + value);
  }

  /** The sum of the integers in a set, before it wraps. */
  total(set: TupleSet): number {
    let sum = 0;
    for (const atom of set.codes) if (atom >= this.names.length) sum += atom - this.zero;
    return sum;
  }
}
