import { FALSE, not, TRUE, type Lit } from '../circuit/circuit.js';
import { atMostOne } from '../circuit/counting.js';
import type { Encoding } from '../encoding.js';
import type { Node } from '../logic/node.js';
import type { Enumerator } from './enumerator.js';
import type { Solution } from './solution.js';

/** Budgets in conflicts and calls, and not in time, so that the instance is the same on every run. */
const CONFLICTS = 60;
const ROUNDS = 10;
const MOST_CLAUSES = 60_000;

/**
 * A solver's first answer is often the empty instance, which shows nothing. Having found one solution, this looks
 * briefly for one in which signatures and fields are inhabited, giving up the least wish of each conflict.
 */
export function nonEmptySolution(enumerator: Enumerator): Solution | undefined {
  const { encoding } = enumerator;
  if (encoding.cnf.clauses > MOST_CLAUSES) return undefined;
  const wishes = [...new Set(wishesOf(encoding))].filter((wish) => wish !== TRUE && wish !== FALSE);
  for (let round = 0; round < ROUNDS && wishes.length > 0; round++) {
    const answer = enumerator.solve(wishes, CONFLICTS);
    if (answer === 'satisfiable') return enumerator.read();
    const blamed =
      answer === 'unknown' ? -1 : wishes.findLastIndex((wish) => encoding.solver.failed(encoding.cnf.assumption(wish)));
    if (blamed >= 0 && round < ROUNDS - 3) wishes.splice(blamed, 1);
    else wishes.length >>= 1;
  }
  return undefined;
}

/** The most wanted first. */
function wishesOf(encoding: Encoding): Lit[] {
  const { problem, circuit, grounder, length } = encoding;
  const { model, relations } = problem;
  const inSomeState = (node: Node, test: (lits: Lit[], keys: number[]) => Lit): Lit =>
    circuit.any(
      Array.from({ length: node.mutable ? length : 1 }, (_, state) => {
        const { lits, keys } = encoding.cells(node, state);
        return test(lits, keys);
      }),
    );
  const sigs = model.sigs.filter((sig) => !sig.span.source.library);
  const fields = model.fields
    .filter((field) => !field.span.source.library)
    .map((field) => relations.fields.get(field)!);
  const isLoop = (key: number): boolean => new Set(grounder.algebra.tuple(key, 2)).size === 1;
  return [
    ...[...sigs.map((sig) => relations.sig(sig)), ...fields].map((node) =>
      inSomeState(node, (lits) => circuit.any(lits)),
    ),
    ...sigs
      .filter((sig) => !sig.parent && !sig.subset)
      .map((sig) => inSomeState(relations.sig(sig), (lits) => not(atMostOne(circuit, lits)))),
    ...fields
      .filter((node) => node.arity === 2)
      .map((node) => inSomeState(node, (lits, keys) => circuit.any(lits.filter((_, i) => !isLoop(keys[i]))))),
  ];
}
