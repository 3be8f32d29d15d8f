// Stabilising constraints (Claessen and Sörensson, "A Liveness Checking Algorithm that Counts", 2012). A latch that can
// change in one direction only is constant in the end. Assuming that, others may be too, and so on. A protocol that
// terminates is often left with no loop but standing still. Since the argument may differ from one network to the next,
// it is also made for each value of the static relations.
import { flipped, not, TRUE, type Lit } from '../circuit/circuit.js';
import type { Cnf } from '../circuit/cnf.js';
import { Cdcl, literalOf } from '../sat/cdcl.js';
import type { Pausing } from './pdr.js';
import { encodeStep, type FairSystem, type Latch } from './system.js';

/** Latches that stabilise, each given those before it, and each with the value that it can no longer leave. */
export interface Chain {
  /** Reads only latches that never change. */
  readonly condition: Lit;
  readonly links: readonly { readonly latch: Latch; readonly keeps: boolean }[];
}

const MOST_WORK = 300_000_000;
const WORK_BETWEEN_PAUSES = 4_000_000;
/** So many configurations in a row with nothing to add end the search. */
const MOST_FRUITLESS = 12;

export class Stabiliser {
  private readonly solver = new Cdcl();
  private readonly cnf: Cnf;

  constructor(
    private readonly system: FairSystem,
    poll: () => void,
  ) {
    this.cnf = encodeStep(system, this.solver.asSink(), poll).cnf;
    for (const lit of [not(system.first), ...system.persistence]) this.cnf.require(lit);
  }

  get work(): number {
    return this.solver.work;
  }

  /** The first chain has no condition, and the others assume it. */
  *run(): Pausing<Chain[]> {
    const { system, cnf } = this;
    const open = new Set(system.latches.filter(({ current, next }) => current !== next));
    const chains = [yield* this.chainUnder(TRUE, open)];
    cnf.require(meaningOf(system, chains[0]));
    for (let fruitless = 0; open.size > 0 && fruitless < MOST_FRUITLESS && this.work < MOST_WORK; fruitless++) {
      if (!(yield* this.hasStep([]))) break;
      const condition = system.circuit.all(system.statics.map((lit) => flipped(lit, Number(!cnf.holds(lit)))));
      const chain = yield* this.chainUnder(condition, new Set(open));
      cnf.require(not(condition));
      if (chain.links.length === 0) continue;
      chains.push(chain);
      fruitless = -1;
    }
    return chains;
  }

  /** Leaves in `open` the latches that may go on changing. */
  private *chainUnder(condition: Lit, open: Set<Latch>): Pausing<Chain> {
    const { cnf } = this;
    const links: Chain['links'][number][] = [];
    const assumed = [condition];
    /** Steps that were found, each as the latches that it changes and the values that they had. */
    let steps: Map<Latch, boolean>[] = [];
    for (let before = -1; before < links.length;) {
      before = links.length;
      for (const latch of open) {
        const kept: boolean[] = [];
        for (const value of [false, true]) {
          if (steps.some((step) => step.get(latch) === value)) continue;
          if (this.work > MOST_WORK) return { condition, links };
          if (yield* this.hasStep([...assumed, ...leaving(latch, value)])) {
            const changed = [...open].filter(({ current, next }) => cnf.holds(current) !== cnf.holds(next));
            steps.push(new Map(changed.map((it) => [it, cnf.holds(it.current)])));
          } else kept.push(value);
        }
        if (kept.length > 0) open.delete(latch);
        if (kept.length !== 1) continue;
        links.push({ latch, keeps: kept[0] });
        assumed.push(isUnchanged(this.system, latch));
        steps = steps.filter((step) => !step.has(latch));
      }
    }
    return { condition, links };
  }

  private *hasStep(assumed: readonly Lit[]): Pausing<boolean> {
    const { cnf, solver } = this;
    const assumptions = assumed.map((lit) => literalOf(cnf.assumption(lit)));
    solver.reserve(cnf.variables);
    for (;;) {
      yield;
      const answer = solver.solve(assumptions, undefined, WORK_BETWEEN_PAUSES);
      if (answer !== 'unknown') return answer === 'satisfiable';
    }
  }
}

/** The same fair paths, with more that is known about them. */
export function stabilised(system: FairSystem, chains: readonly Chain[]): FairSystem {
  return { ...system, persistence: [...system.persistence, ...chains.map((chain) => meaningOf(system, chain))] };
}

/** What the chains claim: for each link, a set of literals that no step satisfies. */
export function claimsOf(system: FairSystem, chains: readonly Chain[]): Lit[][] {
  return chains.flatMap(({ condition, links }, index) => {
    const given = [not(system.first), ...system.persistence, condition];
    if (index > 0) given.push(meaningOf(system, chains[0]));
    const unchanged = links.map(({ latch }) => isUnchanged(system, latch));
    return links.map(({ latch, keeps }, i) => [...given, ...unchanged.slice(0, i), ...leaving(latch, keeps)]);
  });
}

function meaningOf(system: FairSystem, { condition, links }: Chain): Lit {
  const { circuit } = system;
  return circuit.implies(condition, circuit.all(links.map(({ latch }) => isUnchanged(system, latch))));
}

function isUnchanged({ circuit }: FairSystem, { current, next }: Latch): Lit {
  return circuit.iff(current, next);
}

function leaving({ current, next }: Latch, value: boolean): Lit[] {
  return [flipped(current, Number(!value)), flipped(next, Number(value))];
}
