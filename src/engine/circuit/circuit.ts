import { checkGates, type Poll } from '../limits.js';

/**
 * Twice a gate's index, plus one when negated. Gate 0 is the constant false.
 * The brand keeps it apart from the solver's DIMACS literals, which are plain numbers.
 */
export type Lit = number & { readonly brand: 'Lit' };
export const FALSE = 0 as Lit;
export const TRUE = 1 as Lit;

type LitArray = Int32Array & Record<number, Lit>;

export function not(lit: Lit): Lit {
  return (lit ^ 1) as Lit;
}

/** Negates where `flip` is 1, and does nothing where it is 0. */
export function flipped(lit: Lit, flip: number): Lit {
  return (lit ^ flip) as Lit;
}

export function gateOf(lit: Lit): number {
  return lit >> 1;
}

export function litOf(gate: number): Lit {
  return (gate << 1) as Lit;
}

export function isNegated(lit: Lit): boolean {
  return (lit & 1) === 1;
}

export const enum Gate {
  Input,
  And,
  /** Inputs: condition, then, else. */
  Ite,
  /** Inputs: selector, value, selector, value... At most one selector is true; the gate is its value, or else false. */
  OneHotMux,
  /** Inputs: pairs. It holds where both of some pair do, and takes a fifth of the memory of a gate for each pair. */
  AnyPair,
  /** Two inputs that are equal in every solution. The first is encoded where the gate is true, and the second where false. */
  TwoSided,
}

const POLL_MASK = 0x3fff;
const INPUTS_BETWEEN_POLLS = 1 << 19;
/** Up to this many pairs get a gate each, which other joins can share. */
const MOST_SEPARATE_PAIRS = 32;

/** A Boolean circuit on typed arrays. Gates are simplified and hashed as they are made, so equal gates are one. */
export class Circuit {
  size = 1;
  kinds = new Uint8Array(1024);
  /** How many gates read each gate, up to 2. */
  fanout = new Uint8Array(1024);
  /** The inputs of gate g are `inputs[starts[g]]` up to `inputs[starts[g + 1]]`. */
  starts = new Int32Array(1025);
  inputs = new Int32Array(4096) as LitArray;
  /** Grows with each call of `fix`, so that a reader can tell when to look again. */
  fixedCount = 0;

  /** For each gate 0, or 2 plus the constant that it is known to equal. */
  private known = new Uint8Array(1024);
  /** Open addressing: pairs of hash and gate. */
  private table = new Int32Array(4096);
  private hashed = 0;
  private inputsAtPoll = 0;
  private scratch = new Int32Array(64) as LitArray;

  constructor(private readonly poll: Poll) {}

  input(): Lit {
    return litOf(this.append(Gate.Input, 0));
  }

  /** Records that `lit` holds in every solution. Gates made later treat it as a constant. */
  fix(lit: Lit): void {
    if (lit <= TRUE || this.known[lit >> 1]) return;
    this.known[lit >> 1] = 3 - (lit & 1);
    this.fixedCount++;
  }

  resolve(lit: Lit): Lit {
    const known = this.known[lit >> 1];
    return known ? (((known ^ lit) & 1) as Lit) : lit;
  }

  and(a: Lit, b: Lit): Lit {
    a = this.resolve(a);
    b = this.resolve(b);
    const low = a < b ? a : b;
    const high = a < b ? b : a;
    if (low === TRUE || low === high) return high;
    if (low === FALSE || (low ^ high) === 1) return FALSE;
    this.scratch[0] = low;
    this.scratch[1] = high;
    return this.intern(Gate.And, 2);
  }

  or(a: Lit, b: Lit): Lit {
    return not(this.and(not(a), not(b)));
  }

  implies(a: Lit, b: Lit): Lit {
    return not(this.and(a, not(b)));
  }

  all(lits: readonly Lit[]): Lit {
    return this.conjoin(lits, 0);
  }

  any(lits: readonly Lit[]): Lit {
    return not(this.conjoin(lits, 1));
  }

  iff(a: Lit, b: Lit): Lit {
    const flip = (a ^ b) & 1;
    const high = litOf(Math.max(a, b) >> 1);
    return flipped(this.choice(litOf(Math.min(a, b) >> 1), high, not(high)), flip);
  }

  xor(a: Lit, b: Lit): Lit {
    return not(this.iff(a, b));
  }

  choice(condition: Lit, whenTrue: Lit, whenFalse: Lit): Lit {
    const c = this.resolve(condition);
    if (c & 1) return this.choice(not(c), whenFalse, whenTrue);
    const t = this.resolve(whenTrue);
    const e = this.resolve(whenFalse);
    if (c === FALSE || t === e) return e;
    if (t === TRUE || t === c) return this.or(c, e);
    if (t === FALSE || t === not(c)) return this.and(not(c), e);
    if (e === FALSE || e === c) return this.and(c, t);
    if (e === TRUE || e === not(c)) return this.or(not(c), t);
    const flip = t & 1;
    this.scratch[0] = c;
    this.scratch[1] = flipped(t, flip);
    this.scratch[2] = flipped(e, flip);
    return flipped(this.intern(Gate.Ite, 3), flip);
  }

  /** `pairs` alternates selectors and values. The caller knows that at most one selector holds in any solution. */
  select(pairs: readonly Lit[]): Lit {
    const scratch = this.room(pairs.length);
    let count = 0;
    let open = 0;
    for (let i = 0; i < pairs.length; i += 2) {
      const selector = this.resolve(pairs[i]);
      const value = this.resolve(pairs[i + 1]);
      if (selector === TRUE) return value;
      if (selector === FALSE || value === FALSE) continue;
      if (value !== TRUE) open++;
      scratch[count++] = selector;
      scratch[count++] = value;
    }
    return count > 2 && open > 0 ? this.intern(Gate.OneHotMux, count) : this.anyPair(pairs);
  }

  /** One condition in two forms: the first propagates well when it is true, and the second when it is false. */
  twoSided(whenTrue: Lit, whenFalse: Lit): Lit {
    const t = this.resolve(whenTrue);
    const f = this.resolve(whenFalse);
    if (t <= TRUE || t === f) return t;
    if (f <= TRUE) return f;
    // Its negation is the same gate, with the sides exchanged.
    const flip = t > f ? 1 : 0;
    this.scratch[flip] = flipped(t, flip);
    this.scratch[1 - flip] = flipped(f, flip);
    return flipped(this.intern(Gate.TwoSided, 2), flip);
  }

  /** Whether both literals of some pair hold. */
  anyPair(pairs: readonly Lit[]): Lit {
    if (pairs.length === 2) return this.and(pairs[0], pairs[1]);
    if (pairs.length > 2 * MOST_SEPARATE_PAIRS && pairs.every((lit) => this.resolve(lit) > TRUE)) {
      this.room(pairs.length).set(pairs);
      return this.intern(Gate.AnyPair, pairs.length);
    }
    const terms: Lit[] = [];
    for (let i = 0; i < pairs.length; i += 2) terms.push(this.and(pairs[i], pairs[i + 1]));
    return this.any(terms);
  }

  private conjoin(lits: readonly Lit[], flip: number): Lit {
    const scratch = this.room(lits.length);
    let count = 0;
    let ordered = true;
    for (let i = 0; i < lits.length; i++) {
      const lit = this.resolve(flipped(lits[i], flip));
      if (lit === FALSE) return FALSE;
      if (lit === TRUE) continue;
      if (count > 0 && lit < scratch[count - 1]) ordered = false;
      scratch[count++] = lit;
    }
    if (count === 0) return TRUE;
    if (!ordered) sortPrefix(scratch, count);
    let kept = 1;
    for (let i = 1; i < count; i++) {
      const difference = scratch[i] ^ scratch[kept - 1];
      if (difference === 1) return FALSE;
      if (difference !== 0) scratch[kept++] = scratch[i];
    }
    return kept === 1 ? scratch[0] : this.intern(Gate.And, kept);
  }

  private room(count: number): LitArray {
    if (count > this.scratch.length) this.scratch = new Int32Array(2 * count) as LitArray;
    return this.scratch;
  }

  /** The gate whose inputs are the first `count` literals of the scratch array. */
  private intern(kind: Gate, count: number): Lit {
    const { scratch, table, starts, inputs } = this;
    let hash: number = kind;
    for (let i = 0; i < count; i++) {
      hash = Math.imul(hash ^ scratch[i], 0x2c1b3c6d);
      hash ^= hash >>> 15;
    }
    const mask = table.length - 2;
    let slot = (hash << 1) & mask;
    for (let gate; (gate = table[slot + 1]) !== 0; slot = (slot + 2) & mask) {
      if (table[slot] !== hash || this.kinds[gate] !== kind) continue;
      const start = starts[gate];
      if (starts[gate + 1] - start !== count) continue;
      let same = 0;
      while (same < count && inputs[start + same] === scratch[same]) same++;
      if (same === count) return this.resolve(litOf(gate));
    }
    const gate = this.append(kind, count);
    table[slot] = hash;
    table[slot + 1] = gate;
    if (++this.hashed * 4 > table.length) this.rehash();
    return litOf(gate);
  }

  private append(kind: Gate, count: number): number {
    const gate = this.size;
    if ((gate & POLL_MASK) === 0 || this.starts[gate] > this.inputsAtPoll + INPUTS_BETWEEN_POLLS) this.checkpoint();
    if (gate === this.kinds.length) {
      this.kinds = grown(this.kinds, 2 * gate);
      this.fanout = grown(this.fanout, 2 * gate);
      this.known = grown(this.known, 2 * gate);
      this.starts = grown(this.starts, 2 * gate + 1);
    }
    const start = this.starts[gate];
    if (start + count > this.inputs.length) this.inputs = grown(this.inputs, 2 * (start + count));
    const { scratch, inputs, fanout } = this;
    for (let i = 0; i < count; i++) {
      const lit = scratch[i];
      inputs[start + i] = lit;
      if (fanout[lit >> 1] < 2) fanout[lit >> 1]++;
    }
    this.kinds[gate] = kind;
    this.starts[gate + 1] = start + count;
    this.size++;
    return gate;
  }

  private checkpoint(): void {
    this.inputsAtPoll = this.starts[this.size];
    checkGates(Math.max(this.size, this.starts[this.size] / 4));
    this.poll('gates', POLL_MASK + 1);
  }

  private rehash(): void {
    const old = this.table;
    const table = new Int32Array(2 * old.length);
    const mask = table.length - 2;
    for (let i = 0; i < old.length; i += 2) {
      if (old[i + 1] === 0) continue;
      let slot = (old[i] << 1) & mask;
      while (table[slot + 1] !== 0) slot = (slot + 2) & mask;
      table[slot] = old[i];
      table[slot + 1] = old[i + 1];
    }
    this.table = table;
  }
}

export function grown<T extends Uint8Array | Int32Array>(array: T, length: number): T {
  const larger = new (array.constructor as new (length: number) => T)(length);
  larger.set(array);
  return larger;
}

/** Insertion sort wins on the short lists that are nearly all of them. */
function sortPrefix(values: Int32Array, count: number): void {
  if (count > 24) {
    values.subarray(0, count).sort();
    return;
  }
  for (let i = 1; i < count; i++) {
    const value = values[i];
    let j = i;
    for (; j > 0 && values[j - 1] > value; j--) values[j] = values[j - 1];
    values[j] = value;
  }
}
