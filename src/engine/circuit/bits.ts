import type { Arithmetic } from '../../model/terms.js';
import { FALSE, flipped, not, TRUE, type Circuit, type Lit } from './circuit.js';

/** An integer in two's complement, least significant bit first. Past its end the last bit repeats; empty is 0. */
export type Bits = readonly Lit[];

export function constantBits(value: number): Bits {
  const bits: Lit[] = [];
  for (; value !== 0 && value !== -1; value = Math.floor(value / 2)) bits.push(value % 2 === 0 ? FALSE : TRUE);
  bits.push(value === 0 ? FALSE : TRUE);
  return bits;
}

/** Of bits that are all constant. */
export function valueOfBits(bits: Bits): number {
  return bits.reduce<number>((sum, bit, i) => sum + bit * (i === bits.length - 1 ? -(2 ** i) : 2 ** i), 0);
}

function bit(bits: Bits, index: number): Lit {
  return bits.length === 0 ? FALSE : bits[Math.min(index, bits.length - 1)];
}

function sign(bits: Bits): Lit {
  return bit(bits, Infinity);
}

/** Drops repeated sign bits, so that small values keep small circuits. */
function trimmed(bits: Lit[]): Bits {
  while (bits.length > 1 && bits[bits.length - 1] === bits[bits.length - 2]) bits.pop();
  return bits;
}

function build(length: number, at: (index: number) => Lit): Bits {
  const bits: Lit[] = [];
  for (let i = 0; i < length; i++) bits.push(at(i));
  return trimmed(bits);
}

/** Bit-vector arithmetic. Results are exact and as wide as they need; `wrap` cuts one to the bit width. */
export class BitVectors {
  constructor(
    private readonly circuit: Circuit,
    private readonly width: number,
  ) {}

  wrap(bits: Bits): Bits {
    return bits.length <= this.width ? bits : trimmed(bits.slice(0, this.width));
  }

  fits(bits: Bits): Lit {
    return this.equal(bits, this.wrap(bits));
  }

  equal(a: Bits, b: Bits): Lit {
    const same: Lit[] = [];
    for (let i = Math.max(a.length, b.length) - 1; i >= 0; i--) same.push(this.circuit.iff(bit(a, i), bit(b, i)));
    return this.circuit.all(same);
  }

  less(a: Bits, b: Bits): Lit {
    const top = Math.max(a.length, b.length) - 1;
    let less = FALSE;
    for (let i = 0; i <= top; i++) {
      const flip = i === top ? 1 : 0;
      less = this.majority(not(flipped(bit(a, i), flip)), flipped(bit(b, i), flip), less);
    }
    return less;
  }

  choice(condition: Lit, a: Bits, b: Bits): Bits {
    return build(Math.max(a.length, b.length), (i) => this.circuit.choice(condition, bit(a, i), bit(b, i)));
  }

  /** The value where `condition` holds, and otherwise 0. */
  masked(condition: Lit, value: Bits): Bits {
    return build(value.length, (i) => this.circuit.and(condition, value[i]));
  }

  /** The value of the one case that holds, or 0. */
  oneOf(values: readonly number[], cases: readonly Lit[]): Bits {
    return build(this.width, (i) => this.circuit.any(cases.filter((_, k) => (values[k] >> i) & 1)));
  }

  /** A balanced tree of adders. */
  sum(terms: readonly Bits[], from = 0, to = terms.length): Bits {
    if (to - from <= 1) return terms[from] ?? [];
    const middle = (from + to) >> 1;
    return this.add(this.sum(terms, from, middle), this.sum(terms, middle, to), FALSE);
  }

  /** Each value that the bits can take, ascending, with the condition for it. */
  cases(bits: Bits): { value: number; when: Lit }[] {
    let cases = [{ value: 0, when: TRUE }];
    for (let i = bits.length - 1; i >= 0; i--) {
      const weight = i === bits.length - 1 ? -(2 ** i) : 2 ** i;
      cases = cases.flatMap(({ value, when }) => {
        const clear = { value, when: this.circuit.and(when, not(bits[i])) };
        const set = { value: value + weight, when: this.circuit.and(when, bits[i]) };
        return (weight < 0 ? [set, clear] : [clear, set]).filter((next) => next.when !== FALSE);
      });
    }
    return cases;
  }

  apply(op: Arithmetic, a: Bits, b: Bits): Bits {
    switch (op) {
      case 'add':
        return this.add(a, b, FALSE);
      case 'sub':
        return this.subtract(a, b);
      case 'mul':
        return this.multiply(a, b);
      case 'div':
        return this.divide(a, b).quotient;
      case 'rem':
        return this.divide(a, b).remainder;
      case 'shl':
      case 'sha':
      case 'shr':
        return this.shift(op, a, b);
    }
  }

  private majority(a: Lit, b: Lit, c: Lit): Lit {
    const { circuit } = this;
    if (a <= TRUE) return a === TRUE ? circuit.or(b, c) : circuit.and(b, c);
    if (b <= TRUE || c <= TRUE) return this.majority(b, c, a);
    return circuit.choice(circuit.xor(a, b), c, a);
  }

  private add(a: Bits, b: Bits, carry: Lit): Bits {
    const { circuit } = this;
    return build(Math.max(a.length, b.length) + 1, (i) => {
      const digit = circuit.xor(circuit.xor(bit(a, i), bit(b, i)), carry);
      carry = this.majority(bit(a, i), bit(b, i), carry);
      return digit;
    });
  }

  private subtract(a: Bits, b: Bits): Bits {
    return this.add(
      a,
      build(Math.max(b.length, 1), (i) => not(bit(b, i))),
      TRUE,
    );
  }

  private negatedIf(condition: Lit, value: Bits): Bits {
    return this.choice(condition, this.subtract([], value), value);
  }

  private multiply(a: Bits, b: Bits): Bits {
    let product: Bits = [];
    b.forEach((digit, i) => {
      const term = this.masked(digit, [...new Array<Lit>(i).fill(FALSE), ...a]);
      product = i === b.length - 1 ? this.subtract(product, term) : this.add(product, term, FALSE);
    });
    return product;
  }

  /** Restoring division of the magnitudes. By zero, the quotient is minus the dividend's sign and the remainder the dividend. */
  private divide(a: Bits, b: Bits): { quotient: Bits; remainder: Bits } {
    const dividend = this.negatedIf(sign(a), a);
    const divisor = this.negatedIf(sign(b), b);
    const digits = new Array<Lit>(a.length + 1).fill(FALSE);
    let rest: Bits = [FALSE];
    for (let i = a.length - 1; i >= 0; i--) {
      rest = [bit(dividend, i), ...rest];
      const reduced = this.subtract(rest, divisor);
      digits[i] = not(sign(reduced));
      const kept = this.choice(digits[i], reduced, rest);
      // The rest is never negative, and has no more digits than have been brought down.
      rest = build(a.length - i + 1, (k) => (k < a.length - i ? bit(kept, k) : FALSE));
    }
    const byZero = this.choice(sign(a), constantBits(1), [not(this.equal(a, []))]);
    const quotient = this.negatedIf(this.circuit.xor(sign(a), sign(b)), digits);
    return { quotient: this.choice(this.equal(b, []), byZero, quotient), remainder: this.negatedIf(sign(a), rest) };
  }

  /** A barrel shifter that reads only the low ceil(log2 width) bits of the amount. */
  private shift(op: 'shl' | 'sha' | 'shr', value: Bits, amount: Bits): Bits {
    const { width } = this;
    for (let stage = 0; 1 << stage < width; stage++) {
      const by = 1 << stage;
      const before = value;
      const shifted =
        op === 'shl'
          ? build(before.length + by, (i) => (i < by ? FALSE : before[i - by]))
          : build(width, (i) => (op === 'shr' && i + by >= width ? FALSE : bit(before, i + by)));
      value = this.choice(bit(amount, stage), shifted, before);
    }
    return value;
  }
}
