// Counterexample-guided refinement (CEGIS) for quantifiers over sets, after Milicevic et al., "Alloy*" (2015).
//
// A solution is only a candidate while it rests on claims that no set satisfies some formula (sets.ts). A second
// solver, in which the candidate's relations are constants, looks for such a set. Each one that it finds becomes a
// lemma, which follows from the claim, so the first solver keeps all that it has learned and may break symmetry.
// The second solver breaks none, since the candidate has told the atoms apart. Nested quantifiers make it refine too.
import type { Problem } from '../problem/problem.js';
import { Circuit, FALSE, TRUE } from '../circuit/circuit.js';
import { Cnf, type CnfOptions } from '../circuit/cnf.js';
import { Matrix } from '../circuit/matrix.js';
import type { SatAnswer, Solver } from '../sat/solver.js';
import { Grounder, type Time } from './grounder.js';
import { readsOf, type Claim } from './sets.js';

/** A circuit on its way into a solver. */
export interface Grounding {
  readonly problem: Problem;
  readonly grounder: Grounder;
  readonly cnf: Cnf;
  readonly solver: Solver;
}

interface Refutation {
  readonly claim: Claim;
  readonly counterexample: Matrix;
}

/** Against a budget of conflicts, checking one claim counts as this many. */
const CONFLICTS_PER_CHECK = 5;

class OverBudget extends Error {}

/** One call of the solver, with as many rounds of refinement as it takes. */
export class Refinement {
  private checksLeft: number;

  constructor(
    private readonly shouldStop: () => boolean,
    private readonly poll: () => void,
    private readonly conflicts?: number,
  ) {
    this.checksLeft = conflicts === undefined ? Infinity : Math.ceil(conflicts / CONFLICTS_PER_CHECK);
  }

  /** After `satisfiable`, the solver holds a solution whose claims are all true. Lemmas outlast an `unknown`. */
  solve(grounding: Grounding, assumptions: readonly number[]): SatAnswer {
    try {
      return this.isSatisfiable(grounding, assumptions) ? 'satisfiable' : 'unsatisfiable';
    } catch (error) {
      if (error instanceof OverBudget) return 'unknown';
      throw error;
    }
  }

  private isSatisfiable(grounding: Grounding, assumptions: readonly number[]): boolean {
    const { sets } = grounding.grounder;
    for (;;) {
      const answer = grounding.solver.solve(assumptions, this.shouldStop, this.conflicts);
      if (answer === 'unknown') throw new OverBudget();
      if (answer === 'unsatisfiable') return false;
      // Only one round is paid for at a time, so that a solution with many claims can still be checked.
      const isAffordable = this.checksLeft > 0;
      // A new clause discards the candidate, so all checks come first.
      const refutations: Refutation[] = [];
      if (this.areTrue(grounding, sets.claims, refutations)) return true;
      if (refutations.length === 0) throw new Error('Refinement found a false claim and no lemma against it.');
      for (const { claim, counterexample } of refutations)
        claim.lemmas.set(counterexample.keys.join(), sets.addLemma(claim, counterexample));
      if (!isAffordable) throw new OverBudget();
    }
  }

  /** Checks the claims that the candidate makes. Where a counterexample has its lemma already, a claim in that is false. */
  private areTrue(grounding: Grounding, claims: readonly Claim[], refutations: Refutation[]): boolean {
    let areTrue = true;
    for (const claim of claims) {
      const counterexample = grounding.cnf.holds(claim.input) && this.counterexampleTo(grounding, claim);
      if (!counterexample) continue;
      areTrue = false;
      const lemma = claim.lemmas.get(counterexample.keys.join());
      if (lemma) this.areTrue(grounding, lemma.claims, refutations);
      else refutations.push({ claim, counterexample });
    }
    return areTrue;
  }

  private counterexampleTo(candidate: Grounding, { node, bindings, state }: Claim): Matrix | undefined {
    const { problem } = candidate;
    const { poll } = this;
    poll();
    this.checksLeft--;
    const solver = candidate.solver.another();
    try {
      const circuit = new Circuit(poll);
      const cnf = new Cnf(circuit, solver, cnfOptionsOf(problem), poll);
      const grounder = new Grounder(problem, circuit, cnf, poll, () => TIMELESS);
      for (const { relation, ahead } of readsOf(node)) {
        const value = valueIn(candidate.cnf, candidate.grounder.unknowns.inputs(relation, state + ahead));
        grounder.unknowns.pin(relation, ahead, value);
      }
      for (const level of node.free) {
        const set = candidate.grounder.sets.valueAt(level, bindings);
        grounder.bindings[level] = set
          ? grounder.sets.add({ variable: set.variable, matrix: valueIn(candidate.cnf, set.matrix) })
          : bindings[level];
      }
      const { matrix, holds } = grounder.sets.withFreshSet(node);
      if (holds === FALSE) return undefined;
      cnf.require(holds);
      return this.isSatisfiable({ problem, grounder, cnf, solver }, []) ? valueIn(cnf, matrix) : undefined;
    } finally {
      solver.release();
    }
  }
}

export function cnfOptionsOf({ options: { without } }: Problem): CnfOptions {
  return { inlineGates: !without.includes('gateInlining'), fixUnits: !without.includes('constantPropagation') };
}

function valueIn(cnf: Cnf, { arity, keys, lits }: Matrix): Matrix {
  const value = new Matrix(arity);
  keys.forEach((key, i) => value.put(key, cnf.holds(lits[i]) ? TRUE : FALSE));
  return value;
}

function refuseTime(): never {
  throw new Error('A claim about sets cannot use the whole trace.');
}

const TIMELESS: Time = { until: refuseTime, previous: refuseTime };
