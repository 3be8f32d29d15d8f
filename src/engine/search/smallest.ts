import { FALSE, not, TRUE, type Lit } from '../circuit/circuit.js';
import { atLeastEach } from '../circuit/counting.js';
import type { Encoding } from '../encoding.js';
import type { Node } from '../logic/node.js';
import type { Enumerator } from './enumerator.js';
import type { Solution } from './solution.js';

/** Budgets in conflicts and gates, and not in time, so that the instance is the same on every run. */
const CONFLICTS = 5000;
const LARGEST_COUNTER = 200_000;

/**
 * Having found one solution, looks for one with the fewest atoms, and among those the fewest tuples, at the same trace
 * length. Where a budget runs out, the result is the smallest found so far.
 */
export function smallestSolution(enumerator: Enumerator, found: Solution): Solution {
  const { encoding } = enumerator;
  const { circuit, cnf } = encoding;
  const kept: Lit[] = [];
  let best = found;
  for (const lits of measuresOf(encoding)) {
    // A literal can be read only while the solver still has its solution.
    if (enumerator.solve(kept, CONFLICTS) !== 'satisfiable') break;
    const sizeNow = (): number => lits.filter((lit) => cnf.holds(lit)).length;
    let size = sizeNow();
    best = enumerator.read();
    if (lits.length * size > LARGEST_COUNTER) break;
    const atLeast = atLeastEach(circuit, lits, size + 1);
    while (size > 0 && enumerator.solve([...kept, not(atLeast[size])], CONFLICTS) === 'satisfiable') {
      size = sizeNow();
      best = enumerator.read();
    }
    kept.push(not(atLeast[size + 1]));
  }
  return best;
}

function measuresOf(encoding: Encoding): Lit[][] {
  const { model, relations } = encoding.problem;
  const litsOf = (node: Node): Lit[] =>
    Array.from({ length: node.mutable ? encoding.length : 1 }, (_, state) => encoding.cells(node, state).lits).flat();
  const open = (nodes: Node[]): Lit[] => nodes.flatMap(litsOf).filter((lit) => lit !== TRUE && lit !== FALSE);
  const tops = model.sigs.filter((sig) => !sig.parent && !sig.subset).map((sig) => relations.sig(sig));
  const subsets = model.sigs.filter((sig) => sig.subset).map((sig) => relations.sig(sig));
  return [open(tops), open([...subsets, ...relations.fields.values()])].filter((lits) => lits.length > 0);
}
