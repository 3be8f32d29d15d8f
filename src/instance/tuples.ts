// Relational algebra on concrete values. An atom is a number below `base`, and a tuple is the number whose digits in
// that base are its atoms, so the tuples that start alike are neighbours in a sorted list.

export interface TupleSet {
  readonly arity: number;
  /** Ascending, with no repeat. */
  readonly codes: readonly number[];
}

/** The most tuples that the evaluator holds in one value. */
export const MOST_TUPLES = 2 ** 23;

/** A value has too many tuples or columns. The interpreter adds the place. */
export class TooLarge extends Error {}

export function atomSet(atom: number): TupleSet {
  return { arity: 1, codes: [atom] };
}

export function emptySet(arity: number): TupleSet {
  return { arity, codes: [] };
}

/** Takes over `codes`, which may be in any order and have repeats. */
export function setOf(arity: number, codes: number[]): TupleSet {
  let ascending = true;
  for (let i = 1; ascending && i < codes.length; i++) ascending = codes[i - 1] < codes[i];
  if (ascending) return { arity, codes };
  const sorted = codes.length < 32 ? codes.sort((a, b) => a - b) : new Float64Array(codes).sort();
  let size = 0;
  for (let i = 0; i < sorted.length; i++) if (i === 0 || sorted[i] !== sorted[i - 1]) codes[size++] = sorted[i];
  codes.length = size;
  return { arity, codes };
}

function firstAtLeast(codes: readonly number[], code: number): number {
  let low = 0;
  for (let high = codes.length; low < high;) {
    const middle = (low + high) >>> 1;
    if (codes[middle] < code) low = middle + 1;
    else high = middle;
  }
  return low;
}

export function has(set: TupleSet, code: number): boolean {
  const index = firstAtLeast(set.codes, code);
  return index < set.codes.length && set.codes[index] === code;
}

export function isSubset(left: TupleSet, right: TupleSet): boolean {
  if (left.codes.length > right.codes.length) return false;
  for (let i = 0; i < left.codes.length; i++) if (!has(right, left.codes[i])) return false;
  return true;
}

export function areEqual(left: TupleSet, right: TupleSet): boolean {
  return left.codes.length === right.codes.length && left.codes.every((code, i) => code === right.codes[i]);
}

export function overlap(left: TupleSet, right: TupleSet): boolean {
  return left.codes.some((code) => has(right, code));
}

export function union(left: TupleSet, right: TupleSet): TupleSet {
  const a = left.codes;
  const b = right.codes;
  if (a.length === 0) return right;
  if (b.length === 0) return left;
  const codes: number[] = [];
  let j = 0;
  for (let i = 0; i < a.length; i++) {
    while (j < b.length && b[j] < a[i]) codes.push(b[j++]);
    if (j < b.length && b[j] === a[i]) j++;
    codes.push(a[i]);
  }
  while (j < b.length) codes.push(b[j++]);
  return { arity: left.arity, codes };
}

function select(set: TupleSet, keep: (code: number) => boolean): TupleSet {
  return { arity: set.arity, codes: set.codes.filter(keep) };
}

export function intersection(left: TupleSet, right: TupleSet): TupleSet {
  if (left.codes.length > right.codes.length) return intersection(right, left);
  return select(left, (code) => has(right, code));
}

export function difference(left: TupleSet, right: TupleSet): TupleSet {
  return select(left, (code) => !has(right, code));
}

/** The operations that take tuples apart. */
export class Algebra {
  /** The place value of each column, from the last, as far as a double is exact. */
  private readonly weights = [1];

  constructor(readonly base: number) {
    for (let weight = base; weight <= Number.MAX_SAFE_INTEGER; weight *= base) this.weights.push(weight);
  }

  /** How many tuples of this arity there are. */
  weight(arity: number): number {
    if (arity >= this.weights.length) throw new TooLarge(`${arity} columns over ${this.base} atoms`);
    return this.weights[arity];
  }

  atomsOf(code: number, arity: number): number[] {
    const atoms = new Array<number>(arity);
    for (let column = arity - 1; column >= 0; column--) {
      atoms[column] = code % this.base;
      code = (code - atoms[column]) / this.base;
    }
    return atoms;
  }

  product(left: TupleSet, right: TupleSet): TupleSet {
    const arity = left.arity + right.arity;
    const size = left.codes.length * right.codes.length;
    if (size === 0) return emptySet(arity);
    if (size > MOST_TUPLES) throw new TooLarge(`${size} tuples`);
    this.weight(arity);
    const weight = this.weight(right.arity);
    const codes: number[] = [];
    for (const head of left.codes) for (const tail of right.codes) codes.push(head * weight + tail);
    return { arity, codes };
  }

  join(left: TupleSet, right: TupleSet): TupleSet {
    const arity = left.arity + right.arity - 2;
    const rows = right.codes;
    if (left.codes.length === 0 || rows.length === 0) return emptySet(arity);
    this.weight(arity);
    const weight = this.weight(right.arity - 1);
    const codes: number[] = [];
    for (let i = 0; i < left.codes.length; i++) {
      const last = left.codes[i] % this.base;
      const head = ((left.codes[i] - last) / this.base) * weight;
      const start = last * weight;
      for (let j = firstAtLeast(rows, start); j < rows.length && rows[j] < start + weight; j++) {
        codes.push(head + (rows[j] - start));
      }
      if (codes.length > MOST_TUPLES) throw new TooLarge(`over ${MOST_TUPLES} tuples`);
    }
    return setOf(arity, codes);
  }

  /** The first `columns` columns. */
  heads(set: TupleSet, columns: number): TupleSet {
    const weight = this.weight(set.arity - columns);
    const codes = set.codes.map((code) => (code - (code % weight)) / weight);
    return setOf(columns, codes);
  }

  /** The last `columns` columns. */
  tails(set: TupleSet, columns: number): TupleSet {
    const weight = this.weight(columns);
    const codes = set.codes.map((code) => code % weight);
    return setOf(columns, codes);
  }

  /** What follows `head`, a tuple of `columns` atoms. */
  after(set: TupleSet, head: number, columns: number): TupleSet {
    const weight = this.weight(set.arity - columns);
    const start = head * weight;
    const rows = set.codes.slice(firstAtLeast(set.codes, start), firstAtLeast(set.codes, start + weight));
    return { arity: set.arity - columns, codes: rows.map((code) => code - start) };
  }

  /** Moves the last `columns` columns to the front; on a binary relation, the transpose. */
  rotate(set: TupleSet, columns: number): TupleSet {
    const low = this.weight(columns);
    const high = this.weight(set.arity - columns);
    const codes = set.codes.map((code) => (code % low) * high + (code - (code % low)) / low);
    return setOf(set.arity, codes);
  }

  domain(atoms: TupleSet, set: TupleSet): TupleSet {
    const weight = this.weight(set.arity - 1);
    return select(set, (code) => has(atoms, (code - (code % weight)) / weight));
  }

  range(set: TupleSet, atoms: TupleSet): TupleSet {
    return select(set, (code) => has(atoms, code % this.base));
  }

  override(left: TupleSet, right: TupleSet): TupleSet {
    return union(difference(left, this.domain(this.heads(right, 1), left)), right);
  }

  identity(atoms: TupleSet): TupleSet {
    this.weight(2);
    return { arity: 2, codes: atoms.codes.map((atom) => atom * this.base + atom) };
  }

  /** `start.^edges`, by breadth. */
  reach(start: TupleSet, edges: TupleSet): TupleSet {
    let reached = this.join(start, edges);
    for (let frontier = reached; frontier.codes.length > 0;) {
      frontier = difference(this.join(frontier, edges), reached);
      reached = union(reached, frontier);
    }
    return reached;
  }

  closure(edges: TupleSet): TupleSet {
    return union(edges, this.reach(edges, edges));
  }
}
