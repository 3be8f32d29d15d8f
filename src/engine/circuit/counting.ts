import { FALSE, not, TRUE, type Circuit, type Lit } from './circuit.js';

const LARGEST_PAIRWISE = 7;

/** Pairwise for a few literals, and a ladder of running disjunctions for more. */
export function atMostOne(circuit: Circuit, lits: readonly Lit[]): Lit {
  const clashes: Lit[] = [];
  if (lits.length <= LARGEST_PAIRWISE) {
    for (let i = 1; i < lits.length; i++) for (let j = 0; j < i; j++) clashes.push(circuit.and(lits[i], lits[j]));
  } else {
    let seen = lits[0];
    for (let i = 1; i < lits.length; i++) {
      clashes.push(circuit.and(seen, lits[i]));
      seen = circuit.or(seen, lits[i]);
    }
  }
  return not(circuit.any(clashes));
}

/** A sequential counter (Sinz, 2005): entry k, for k up to `highest`, says that at least k of the literals hold. */
export function atLeastEach(circuit: Circuit, lits: readonly Lit[], highest: number): Lit[] {
  const atLeast: Lit[] = [TRUE];
  for (let k = 1; k <= highest; k++) atLeast.push(FALSE);
  for (let i = 0; i < lits.length; i++)
    for (let k = Math.min(highest, i + 1); k >= 1; k--)
      atLeast[k] = circuit.or(atLeast[k], circuit.and(atLeast[k - 1], lits[i]));
  return atLeast;
}

export function atMost(circuit: Circuit, lits: readonly Lit[], limit: number): Lit {
  if (limit < 0) return FALSE;
  if (lits.length <= limit) return TRUE;
  return limit === 1 ? atMostOne(circuit, lits) : not(atLeastEach(circuit, lits, limit + 1)[limit + 1]);
}

/** Past this many gates for each literal, a binary adder is the better counter. */
export const WIDEST_COUNTER = 48;

/** Whether the number of true literals passes `test`; undefined where a unary counter would be too large. */
export function countPasses(circuit: Circuit, lits: readonly Lit[], test: (count: number) => boolean): Lit | undefined {
  const changes: number[] = [];
  for (let count = 1; count <= lits.length; count++) if (test(count) !== test(count - 1)) changes.push(count);
  const highest = changes.at(-1) ?? 0;
  if (highest > WIDEST_COUNTER) return undefined;
  const atLeast =
    highest <= 2
      ? [TRUE, circuit.any(lits), highest === 2 ? not(atMostOne(circuit, lits)) : FALSE]
      : atLeastEach(circuit, lits, highest);
  const edges = test(0) ? [0, ...changes] : changes;
  const ranges: Lit[] = [];
  for (let i = 0; i < edges.length; i += 2)
    ranges.push(circuit.and(atLeast[edges[i]], i + 1 < edges.length ? not(atLeast[edges[i + 1]]) : TRUE));
  return circuit.any(ranges);
}
