import { checkTuples, ENGINE_LIMITS, grouped, TooLarge } from '../limits.js';
import { FALSE, not, TRUE, type Circuit, type Lit } from './circuit.js';
import {
  afterJoin,
  BIJECTIVE,
  determines,
  isLone,
  NOT_UNIQUE,
  ONE_ATOM,
  shifted,
  type FunctionalDependencies,
} from './dependencies.js';

/** A relation whose tuples are there or not as the circuit decides. Immutable once returned. */
export class Matrix {
  /** Ascending. A tuple's key is its atoms read as digits, in base the size of the universe. Absent tuples are false. */
  readonly keys: number[] = [];
  readonly lits: Lit[] = [];

  constructor(
    readonly arity: number,
    readonly unique: FunctionalDependencies = NOT_UNIQUE,
  ) {}

  put(key: number, lit: Lit): void {
    if (lit === FALSE) return;
    this.keys.push(key);
    this.lits.push(lit);
  }

  /** The first index whose key is at least `key`. */
  seek(key: number): number {
    const { keys } = this;
    let low = 0;
    for (let high = keys.length; low < high;) {
      const middle = (low + high) >> 1;
      if (keys[middle] < key) low = middle + 1;
      else high = middle;
    }
    return low;
  }

  at(key: number): Lit {
    const index = this.seek(key);
    return index < this.keys.length && this.keys[index] === key ? this.lits[index] : FALSE;
  }

  /** Its uniqueness, counting the case of a single possible tuple. */
  get groups(): FunctionalDependencies {
    if (this.keys.length > 1) return this.unique;
    return this.arity === 1 ? ONE_ATOM : [2 ** this.arity - 1];
  }

  /** Whether it is known to hold at most one tuple. */
  get lone(): boolean {
    return this.keys.length <= 1 || isLone(this.unique, this.arity);
  }
}

export interface AlgebraOptions {
  /** Whether joins and tests may use OneHotMux gates, which rest on `Matrix.unique`. */
  readonly selecting: boolean;
  readonly sharesRows: boolean;
}

/** Relational algebra on sparse matrices over one universe. */
export class Algebra {
  private readonly powers: number[] = [1];

  constructor(
    readonly circuit: Circuit,
    readonly atoms: number,
    private readonly options: AlgebraOptions,
  ) {}

  /** The number of tuples of an arity. */
  power(arity: number): number {
    const { powers } = this;
    while (powers.length <= arity) {
      if (arity > ENGINE_LIMITS.columns)
        throw new TooLarge(`has ${arity} columns, past the limit of ${ENGINE_LIMITS.columns}`);
      const next = powers[powers.length - 1] * this.atoms;
      if (next > Number.MAX_SAFE_INTEGER)
        throw new TooLarge(
          `has ${arity} columns over ${grouped(this.atoms)} atoms, past the limit of 2^53 possible tuples`,
        );
      powers.push(next);
    }
    return powers[arity];
  }

  key(tuple: readonly number[]): number {
    return tuple.reduce((key, atom) => key * this.atoms + atom, 0);
  }

  tuple(key: number, arity: number): number[] {
    const atoms = new Array<number>(arity);
    for (let column = arity - 1; column >= 0; column--) {
      atoms[column] = key % this.atoms;
      key = (key - atoms[column]) / this.atoms;
    }
    return atoms;
  }

  constant(tuples: readonly (readonly number[])[], arity: number): Matrix {
    const keys = tuples.map((tuple) => this.key(tuple));
    const isFunction = arity === 2 && new Set(tuples.map((tuple) => tuple[0])).size === tuples.length;
    const isInjective = arity === 2 && new Set(tuples.map((tuple) => tuple[1])).size === tuples.length;
    const result = new Matrix(arity, [...(isFunction ? [2] : []), ...(isInjective ? [1] : [])]);
    for (const key of keys.sort((a, b) => a - b)) result.put(key, TRUE);
    return result;
  }

  union(a: Matrix, b: Matrix): Matrix {
    if (a.keys.length === 0) return b;
    if (b.keys.length === 0) return a;
    const result = new Matrix(a.arity);
    this.merge(a, b, (key, x, y) => result.put(key, this.circuit.or(x, y)));
    return result;
  }

  intersection(a: Matrix, b: Matrix): Matrix {
    if (a.keys.length > b.keys.length) return this.intersection(b, a);
    const result = new Matrix(a.arity, a.unique.length > 0 ? a.unique : b.unique);
    for (let i = 0; i < a.keys.length; i++) result.put(a.keys[i], this.circuit.and(a.lits[i], b.at(a.keys[i])));
    return result;
  }

  difference(a: Matrix, b: Matrix): Matrix {
    if (b.keys.length === 0) return a;
    const result = new Matrix(a.arity, a.unique);
    for (let i = 0; i < a.keys.length; i++) result.put(a.keys[i], this.circuit.and(a.lits[i], not(b.at(a.keys[i]))));
    return result;
  }

  choice(condition: Lit, a: Matrix, b: Matrix): Matrix {
    const result = new Matrix(
      a.arity,
      a.groups.filter((group) => b.groups.includes(group)),
    );
    this.merge(a, b, (key, x, y) => result.put(key, this.circuit.choice(condition, x, y)));
    return result;
  }

  override(a: Matrix, b: Matrix): Matrix {
    const width = this.power(a.arity - 1);
    const kept = new Matrix(a.arity);
    let row = -1;
    let replaced = FALSE;
    for (let i = 0; i < a.keys.length; i++) {
      const first = Math.floor(a.keys[i] / width);
      if (first !== row) replaced = this.circuit.any(b.lits.slice(b.seek(first * width), b.seek((first + 1) * width)));
      row = first;
      kept.put(a.keys[i], this.circuit.and(a.lits[i], not(replaced)));
    }
    return this.union(kept, b);
  }

  product(a: Matrix, b: Matrix): Matrix {
    checkTuples(a.keys.length * b.keys.length);
    this.power(a.arity + b.arity);
    const width = this.power(b.arity);
    const arity = a.arity + b.arity;
    const result = new Matrix(
      arity,
      a.lone && b.lone ? [2 ** arity - 1] : [...a.groups, ...shifted(b.groups, a.arity)],
    );
    for (let i = 0; i < a.keys.length; i++)
      for (let j = 0; j < b.keys.length; j++)
        result.put(a.keys[i] * width + b.keys[j], this.circuit.and(a.lits[i], b.lits[j]));
    return result;
  }

  restrictDomain(set: Matrix, relation: Matrix): Matrix {
    const width = this.power(relation.arity - 1);
    const result = new Matrix(relation.arity, relation.unique);
    relation.keys.forEach((key, i) =>
      result.put(key, this.circuit.and(relation.lits[i], set.at(Math.floor(key / width)))),
    );
    return result;
  }

  restrictRange(relation: Matrix, set: Matrix): Matrix {
    const result = new Matrix(relation.arity, relation.unique);
    relation.keys.forEach((key, i) => result.put(key, this.circuit.and(relation.lits[i], set.at(key % this.atoms))));
    return result;
  }

  identity(set: Matrix): Matrix {
    const result = new Matrix(2, BIJECTIVE);
    set.keys.forEach((atom, i) => result.put(atom * this.atoms + atom, set.lits[i]));
    return result;
  }

  transpose(a: Matrix): Matrix {
    const flip = (key: number): number => (key % this.atoms) * this.atoms + Math.floor(key / this.atoms);
    const result = new Matrix(
      2,
      a.unique.map((group) => ((group & 1) << 1) | (group >> 1)),
    );
    for (const key of a.keys.map(flip).sort((x, y) => x - y)) result.put(key, a.at(flip(key)));
    return result;
  }

  join(a: Matrix, b: Matrix): Matrix {
    const arity = a.arity + b.arity - 2;
    this.power(arity);
    const result = new Matrix(arity, afterJoin(a, b));
    if (a.keys.length === 1) this.joinOneLeft(a, b, result);
    else if (b.keys.length === 1) this.joinOneRight(a, b, result);
    else
      this.joinRows(
        a,
        b,
        result,
        this.options.selecting && determines(a, a.arity - 1),
        this.options.selecting && determines(b, 0),
      );
    return result;
  }

  /** As many of these hold as the matrix has tuples. Tuples that exclude each other share one. */
  countedLits({ keys, lits, arity, groups }: Matrix): readonly Lit[] {
    if (groups.length === 0) return lits;
    const alternatives = new Map<number, Lit[]>();
    keys.forEach((key, i) => {
      const rest = this.key(this.tuple(key, arity).map((atom, column) => (groups[0] & (1 << column) ? 0 : atom)));
      if (!alternatives.get(rest)?.push(lits[i])) alternatives.set(rest, [lits[i]]);
    });
    return [...alternatives.values()].map((each) => this.circuit.any(each));
  }

  subset(a: Matrix, b: Matrix): Lit {
    if (a.keys.length === 1) return this.circuit.implies(a.lits[0], b.at(a.keys[0]));
    const lits: Lit[] = [];
    for (let i = 0; i < a.keys.length; i++) {
      const lit = this.circuit.implies(a.lits[i], b.at(a.keys[i]));
      if (lit === FALSE) return FALSE;
      lits.push(lit);
    }
    const each = this.circuit.all(lits);
    if (!this.options.selecting || !a.lone || each <= TRUE) return each;
    const missing = a.keys.flatMap((key, i) => [a.lits[i], not(b.at(key))]);
    return this.circuit.twoSided(each, not(this.circuit.select(missing)));
  }

  equal(a: Matrix, b: Matrix): Lit {
    // Beside a known atom, a set of at most one atom need only hold that one.
    if (isOneTuple(a) && b.lone) return b.at(a.keys[0]);
    if (isOneTuple(b) && a.lone) return a.at(b.keys[0]);
    const lits: Lit[] = [];
    const keys: number[] = [];
    const { circuit } = this;
    this.merge(a, b, (key, x, y) => (keys.push(key), lits.push(circuit.iff(x, y))));
    const each = this.options.sharesRows ? this.allByRows(keys, lits, a.arity) : circuit.all(lits);
    if (!this.options.selecting || !a.lone || !b.lone || each <= TRUE || lits.length < 2) return each;
    const shared = circuit.select(a.keys.flatMap((key, i) => [a.lits[i], b.at(key)]));
    return circuit.twoSided(each, circuit.or(shared, not(circuit.or(circuit.any(a.lits), circuit.any(b.lits)))));
  }

  /** A tree that follows the columns. Frame conditions differ in a row or two, and so share the gates of the others. */
  private allByRows(keys: readonly number[], lits: readonly Lit[], arity: number): Lit {
    if (arity === 1) return this.circuit.all(lits);
    const rows: number[] = [];
    const rowLits: Lit[] = [];
    for (let start = 0, end = 0; start < keys.length; start = end) {
      const row = Math.floor(keys[start] / this.atoms);
      while (end < keys.length && keys[end] < (row + 1) * this.atoms) end++;
      rows.push(row);
      rowLits.push(this.circuit.all(lits.slice(start, end)));
    }
    return this.allByRows(rows, rowLits, arity - 1);
  }

  private merge(a: Matrix, b: Matrix, visit: (key: number, x: Lit, y: Lit) => void): void {
    let i = 0;
    let j = 0;
    while (i < a.keys.length || j < b.keys.length) {
      if (j === b.keys.length || (i < a.keys.length && a.keys[i] < b.keys[j])) visit(a.keys[i], a.lits[i++], FALSE);
      else if (i === a.keys.length || b.keys[j] < a.keys[i]) visit(b.keys[j], FALSE, b.lits[j++]);
      else visit(a.keys[i], a.lits[i++], b.lits[j++]);
    }
  }

  private joinOneLeft(a: Matrix, b: Matrix, result: Matrix): void {
    const width = this.powers[b.arity - 1] ?? this.power(b.arity - 1);
    const atom = a.keys[0] % this.atoms;
    const first = atom * width;
    const shift = ((a.keys[0] - atom) / this.atoms) * width - first;
    for (let j = b.seek(first); j < b.keys.length && b.keys[j] < first + width; j++)
      result.put(b.keys[j] + shift, this.circuit.and(a.lits[0], b.lits[j]));
  }

  private joinOneRight(a: Matrix, b: Matrix, result: Matrix): void {
    const width = this.power(b.arity - 1);
    const rest = b.keys[0] % width;
    const atom = (b.keys[0] - rest) / width;
    for (let i = 0; i < a.keys.length; i++) {
      if (a.keys[i] % this.atoms !== atom) continue;
      result.put(((a.keys[i] - atom) / this.atoms) * width + rest, this.circuit.and(a.lits[i], b.lits[0]));
    }
  }

  private joinRows(a: Matrix, b: Matrix, result: Matrix, leftSelects: boolean, rightSelects: boolean): void {
    const { atoms, circuit } = this;
    const width = this.power(b.arity - 1);
    const swap = rightSelects && !leftSelects;
    for (let i = 0; i < a.keys.length;) {
      const row = Math.floor(a.keys[i] / atoms);
      const pairsByRest = new Map<number, Lit[]>();
      const rests: number[] = [];
      let ordered = true;
      for (; i < a.keys.length && a.keys[i] < (row + 1) * atoms; i++) {
        const first = (a.keys[i] - row * atoms) * width;
        for (let j = b.seek(first); j < b.keys.length && b.keys[j] < first + width; j++) {
          const rest = b.keys[j] - first;
          let pairs = pairsByRest.get(rest);
          if (!pairs) {
            pairsByRest.set(rest, (pairs = []));
            if (rests.length > 0 && rest < rests[rests.length - 1]) ordered = false;
            rests.push(rest);
          }
          if (swap) pairs.push(b.lits[j], a.lits[i]);
          else pairs.push(a.lits[i], b.lits[j]);
        }
      }
      if (!ordered) rests.sort((x, y) => x - y);
      for (let k = 0; k < rests.length; k++) {
        const pairs = pairsByRest.get(rests[k])!;
        result.put(row * width + rests[k], leftSelects || swap ? circuit.select(pairs) : circuit.anyPair(pairs));
      }
      checkTuples(result.keys.length);
    }
  }
}

function isOneTuple(matrix: Matrix): boolean {
  return matrix.keys.length === 1 && matrix.lits[0] === TRUE;
}
