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

export function symmetryBreakers(
  algebra: Algebra,
  swaps: readonly number[],
  matrices: readonly Matrix[],
  length: number,
): Lit {
  const pairsBySwap = new Map<number, Lit[]>(swaps.map((swap) => [swap, []]));
  const open = new Set(swaps);

  for (const matrix of matrices) {
    for (let i = 0; i < matrix.keys.length && open.size > 0; i++) {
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
