// Two's complement arithmetic at a bit width of up to 30.
import type { Arithmetic } from '../model/terms.js';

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
