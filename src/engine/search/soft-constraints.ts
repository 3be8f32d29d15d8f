// Soft constraints: assumptions that are tried briefly, and given up where they conflict.
import { FALSE, flipped, not, TRUE, type Lit } from '../circuit/circuit.js';
import { atMostOne } from '../circuit/counting.js';
import type { Encoding } from '../encoding.js';
import type { Node } from '../logic/node.js';
import type { Enumerator } from './enumerator.js';
import { declaredNodes, type Solution } from '../solution.js';

/** Budgets in conflicts and calls, and not in time, so that the instance is the same on every run. */
const CONFLICTS = 60;
const ROUNDS = 10;
const MOST_CLAUSES = 60_000;
const SEEDED_CELLS = 12;

/** A solver's first answer is often the empty instance, which shows nothing. This prefers inhabited relations. */
export function nonEmptySolution(enumerator: Enumerator): Solution | undefined {
  const { encoding } = enumerator;
  return encoding.cnf.clauses > MOST_CLAUSES ? undefined : solutionPreferring(enumerator, inhabitation(encoding));
}

/** Prefers some tuples present and some absent, as the seed picks them. */
export function seededSolution(enumerator: Enumerator, seed: number): Solution | undefined {
  const { encoding } = enumerator;
  const cells = declaredNodes(encoding.problem)
    .flatMap((node) => encoding.cells(node, encoding.length - 1).lits)
    .filter((lit) => lit !== TRUE);
  // A linear congruential generator, of which only the high bits are used.
  const random = (below: number): number =>
    Math.floor(((seed = (Math.imul(seed, 1664525) + 1013904223) >>> 0) / 2 ** 32) * below);
  const picks = Array.from({ length: Math.min(SEEDED_CELLS, cells.length) }, () =>
    flipped(cells[random(cells.length)], random(2)),
  );
  return solutionPreferring(enumerator, picks);
}

/** Gives up the last soft constraint of each unsat core, and in the last rounds half of them. */
function solutionPreferring(enumerator: Enumerator, preferred: readonly Lit[]): Solution | undefined {
  const soft = [...new Set(preferred)].filter((lit) => lit !== TRUE && lit !== FALSE);
  for (let round = 0; round < ROUNDS && soft.length > 0; round++) {
    const answer = enumerator.solve(soft, CONFLICTS);
    if (answer === 'satisfiable') return enumerator.read();
    const blamed = answer === 'unknown' ? -1 : soft.findLastIndex((lit) => enumerator.encoding.failed(lit));
    if (blamed >= 0 && round < ROUNDS - 3) soft.splice(blamed, 1);
    else soft.length >>= 1;
  }
  return undefined;
}

/** The most wanted first. */
function inhabitation(encoding: Encoding): Lit[] {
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
