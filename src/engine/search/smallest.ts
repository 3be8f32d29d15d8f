// Small instances. Sizes are compared in this order, among traces of one length: the atoms; the tuples of fields and
// subset signatures; the atoms that are in an extension though they could be in its parent; the tuples of witnesses.
import { FALSE, not, TRUE, type Lit } from '../circuit/circuit.js';
import { atLeastEach } from '../circuit/counting.js';
import type { Node } from '../logic/node.js';
import type { Problem } from '../problem/problem.js';
import type { SatAnswer } from '../sat/solver.js';
import type { Enumerator } from './enumerator.js';
import type { Solution } from '../solution.js';

/** Counted in work and not in time, so that the instance is the same on every run. */
export interface Effort {
  /** For each call of the solver. */
  readonly conflicts: number;
  /** How many calls may run out of conflicts before the rest are given up. */
  readonly setbacks: number;
  /** The clauses of the problem times the calls, since even an easy call costs a pass over them. */
  readonly clauseVisits: number;
  /** The literals of a counter times its height. */
  readonly counterSize: number;
}

export const EFFORTS = {
  /** Before every first counterexample. */
  brief: { conflicts: 200, setbacks: 2, clauseVisits: 1_000_000, counterSize: 5_000 },
  /** For the option `smallest`. */
  usual: { conflicts: 5_000, setbacks: 4, clauseVisits: 50_000_000, counterSize: 200_000 },
  /** When the user asks for a minimum. */
  full: { conflicts: 200_000, setbacks: 4, clauseVisits: Infinity, counterSize: 2_000_000 },
} as const satisfies Record<string, Effort>;

/** What a call costs besides its clauses, so that a tiny problem gets a bounded number of calls too. */
const CALL_OVERHEAD = 10_000;

export interface Shrunk {
  readonly solution: Solution;
  /** No solution that the enumerator could still give at this length is smaller. */
  readonly proved: boolean;
}

/** Where the effort runs out, the result is the smallest found so far. It counts as the enumerator's last solution. */
export function shrink(enumerator: Enumerator, found: Solution, effort: Effort): Shrunk {
  const shrinker = new Shrinker(enumerator, found, effort);
  const { problem } = enumerator.encoding;
  const proofs = measuresOf(problem).map((measure) => shrinker.minimise(measure));
  shrinker.minimise({ nodes: problem.witnesses.filter(({ shown }) => shown === 'always').map(({ node }) => node) });
  return { solution: shrinker.best, proved: proofs.every(Boolean) };
}

export function smallestSolution(enumerator: Enumerator, found: Solution): Solution {
  return shrink(enumerator, found, EFFORTS.usual).solution;
}

/** Negative where `a` is the smaller. A shorter trace is smaller than any longer one. */
export function compareSizes(problem: Problem, a: Solution, b: Solution): number {
  const gaps = measuresOf(problem).map((measure) => partsOf(measure, a).size - partsOf(measure, b).size);
  return [a.length - b.length, ...gaps].find((gap) => gap !== 0) ?? 0;
}

/** Counts the tuples of some relations: in each state, or with `once` across the whole trace. */
interface Measure {
  readonly nodes: readonly Node[];
  readonly once?: boolean;
}

function measuresOf({ model, relations }: Problem): Measure[] {
  const sigs = (test: (sig: (typeof model.sigs)[number]) => unknown): Node[] =>
    model.sigs.filter(test).map((sig) => relations.sig(sig));
  return [
    { nodes: sigs((sig) => !sig.parent && !sig.subset), once: true },
    { nodes: [...sigs((sig) => sig.subset || sig.variable), ...relations.fields.values()] },
    { nodes: sigs((sig) => sig.parent && !sig.parent.abstract), once: true },
  ];
}

function partName({ once }: Measure, node: Node, state: number, tuple: readonly number[]): string {
  return `${node.id} ${once ? 0 : state} ${tuple.join()}`;
}

function partsOf(measure: Measure, { values }: Solution): Set<string> {
  const parts = new Set<string>();
  for (const node of measure.nodes)
    values.get(node)!.forEach((tuples, state) => {
      for (const tuple of tuples) parts.add(partName(measure, node, state, tuple));
    });
  return parts;
}

class Shrinker {
  /** Assumptions that keep what has been gained on earlier measures. */
  private readonly kept: Lit[] = [];
  private setbacks = 0;
  private clauseVisits = 0;

  constructor(
    private readonly enumerator: Enumerator,
    public best: Solution,
    private readonly effort: Effort,
  ) {}

  /** Returns whether the minimum is proved. */
  minimise(measure: Measure): boolean {
    if (!this.canGoOn()) return false;
    const lits = this.openParts(measure);
    const select = (isPresent: boolean): Lit[] => {
      const parts = partsOf(measure, this.best);
      return [...lits].filter(([name]) => parts.has(name) === isPresent).map(([, lit]) => lit);
    };
    const canCount = (): boolean => lits.size * select(true).length <= this.effort.counterSize;

    // Dropping parts needs no counter, and makes the counter lower.
    const droppedFirst = !canCount();
    if (droppedFirst) this.dropParts(select);
    if (!canCount()) {
      for (const lit of select(false)) this.kept.push(not(lit));
      return false;
    }
    const size = (): number => select(true).length;
    const atLeast = atLeastEach(this.enumerator.encoding.circuit, [...lits.values()], size() + 1);
    const proved = this.bisect(size, atLeast);
    if (!proved && !droppedFirst) this.dropParts(select);
    this.kept.push(not(atLeast[size() + 1]));
    return proved;
  }

  private bisect(size: () => number, atLeast: readonly Lit[]): boolean {
    let refutedBelow = 0;
    for (let low = 0; low < size();) {
      const limit = (low + size() - 1) >> 1;
      const answer = this.attempt([not(atLeast[limit + 1])]);
      if (answer !== 'satisfiable') low = limit + 1;
      if (answer === 'unsatisfiable') refutedBelow = low;
    }
    return refutedBelow === size();
  }

  /** Tries to do without the present parts and to add none: all at once, then by halves. */
  private dropParts(select: (isPresent: boolean) => Lit[]): void {
    const groups = [select(true)];
    let absent = new Set(select(false));
    while (groups.length > 0 && this.canGoOn()) {
      const group = groups.shift()!.filter((lit) => !absent.has(lit));
      if (group.length === 0) continue;
      if (this.attempt([...absent, ...group].map(not)) === 'satisfiable') absent = new Set(select(false));
      else if (group.length > 1) groups.push(group.slice(group.length >> 1), group.slice(0, group.length >> 1));
    }
  }

  private canGoOn(): boolean {
    const { effort, enumerator } = this;
    return this.setbacks < effort.setbacks && this.clauseVisits + enumerator.encoding.cnf.clauses < effort.clauseVisits;
  }

  private attempt(assumed: readonly Lit[]): SatAnswer {
    if (!this.canGoOn()) return 'unknown';
    const { enumerator } = this;
    this.clauseVisits += enumerator.encoding.cnf.clauses + CALL_OVERHEAD;
    const answer = enumerator.solve([...this.kept, ...assumed], this.effort.conflicts);
    if (answer === 'satisfiable') this.best = enumerator.read();
    if (answer === 'unknown') this.setbacks++;
    return answer;
  }

  /** The parts that are neither certain nor impossible. */
  private openParts(measure: Measure): Map<string, Lit> {
    const { encoding } = this.enumerator;
    const { circuit, grounder } = encoding;
    const parts = new Map<string, Lit>();
    for (const node of measure.nodes) {
      for (let state = 0; state < (node.mutable ? encoding.length : 1); state++) {
        const { keys, lits } = encoding.cells(node, state);
        keys.forEach((key, i) => {
          const name = partName(measure, node, state, grounder.algebra.tuple(key, node.arity));
          parts.set(name, circuit.or(parts.get(name) ?? FALSE, lits[i]));
        });
      }
    }
    for (const [name, lit] of parts) if (lit === TRUE || lit === FALSE) parts.delete(name);
    return parts;
  }
}
