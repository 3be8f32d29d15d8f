// Lex-leader constraints (Crawford et al., 1996): for each swap of two neighbouring interchangeable atoms, the
// instance must not come after its image. All swaps read the inputs in one order, so one member of each class survives.
import { not, TRUE, type Circuit, type Lit } from '../circuit/circuit.js';
import type { Algebra, Matrix } from '../circuit/matrix.js';

/** Each swap is named by its lower atom. */
export function swapsWithin(classes: Iterable<readonly number[]>): number[] {
  return [...classes].flatMap((atoms) => atoms.slice(0, -1));
}

function swapped(atom: number, swap: number): number {
  return atom === swap ? swap + 1 : atom === swap + 1 ? swap : atom;
}

/** The swaps that map a set of tuples onto itself. */
export function swapsKeeping(swaps: readonly number[], tuples: readonly (readonly number[])[]): number[] {
  const present = new Set(tuples.map(String));
  const spoiled = new Set<number>();
  for (const tuple of tuples) {
    for (const swap of tuple.flatMap((atom) => [atom - 1, atom]))
      if (!present.has(String(tuple.map((atom) => swapped(atom, swap))))) spoiled.add(swap);
  }
  return swaps.filter((swap) => !spoiled.has(swap));
}

/** The tuples of a matrix from one index up to another. */
interface Segment {
  readonly matrix: Matrix;
  readonly from: number;
  readonly to: number;
}

export function inMatrixOrder(matrices: readonly Matrix[]): Segment[] {
  return matrices.map((matrix) => ({ matrix, from: 0, to: matrix.keys.length }));
}

/**
 * After the leading matrices, all fields of one atom, then all fields of the next. That numbers a linked structure
 * breadth first, and sorts records by all of their fields.
 */
export function inAtomOrder(algebra: Algebra, leading: readonly Matrix[], matrices: readonly Matrix[]): Segment[] {
  const rows: (Segment & { atom: number })[] = [];
  for (const matrix of matrices) {
    const width = algebra.power(matrix.arity - 1);
    for (let from = 0; from < matrix.keys.length;) {
      const atom = Math.floor(matrix.keys[from] / width);
      rows.push({ matrix, atom, from, to: (from = matrix.seek((atom + 1) * width)) });
    }
  }
  return [...inMatrixOrder(leading), ...rows.sort((a, b) => a.atom - b.atom)];
}

/**
 * The least number heuristic. Where sets of at most one atom lead the order, the first can only be the lowest atom of
 * a class, the second one of the two lowest, and so on. Returns the tuples that this rules out.
 */
export function beyondFirstAtoms(swaps: readonly number[], sets: readonly Matrix[]): Lit[] {
  const lowest = new Map<number, number>();
  for (const swap of swaps.toSorted((a, b) => a - b)) {
    if (!lowest.has(swap)) lowest.set(swap, swap);
    lowest.set(swap + 1, lowest.get(swap)!);
  }
  const taken = new Map<number | undefined, number>();
  return sets.flatMap(({ keys, lits }) => {
    const classes = keys.map((atom) => lowest.get(atom));
    const ruledOut = lits.filter((_, i) => keys[i] > (classes[i] ?? Infinity) + (taken.get(classes[i]) ?? 0));
    for (const each of new Set(classes)) taken.set(each, (taken.get(each) ?? 0) + 1);
    return ruledOut;
  });
}

/** The segments of one matrix must come in its own order. */
export function symmetryBreakers(
  algebra: Algebra,
  swaps: readonly number[],
  order: readonly Segment[],
  length: number,
): Lit {
  const pairsBySwap = new Map<number, Lit[]>(swaps.map((swap) => [swap, []]));
  const open = new Set(swaps);

  for (const { matrix, from, to } of order) {
    for (let i = from; i < to && open.size > 0; i++) {
      const tuple = algebra.tuple(matrix.keys[i], matrix.arity);
      tuple.forEach((atom, column) => {
        // Of a tuple and its image, the earlier is the one whose first swapped atom is the lower.
        if (!open.has(atom) || tuple.findIndex((other) => other === atom || other === atom + 1) < column) return;
        const image = algebra.key(tuple.map((other) => swapped(other, atom)));
        const pairs = pairsBySwap.get(atom)!;
        const lit = matrix.lits[i];
        const imageLit = matrix.at(image);
        if (algebra.circuit.resolve(lit) !== algebra.circuit.resolve(imageLit)) pairs.push(lit, imageLit);
        if (pairs.length >= 2 * length) open.delete(atom);
      });
    }
  }
  return algebra.circuit.all([...pairsBySwap.values()].map((pairs) => notAfter(algebra.circuit, pairs)));
}

/** With true before false, so that the lowest atoms are the ones in use. */
function notAfter(circuit: Circuit, pairs: readonly Lit[]): Lit {
  let rest = TRUE;
  for (let i = pairs.length - 2; i >= 0; i -= 2) {
    const lit = pairs[i];
    const image = pairs[i + 1];
    rest = circuit.and(circuit.implies(image, lit), circuit.or(circuit.and(lit, not(image)), rest));
  }
  return rest;
}
