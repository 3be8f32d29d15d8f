// The best instance, by solving again under tighter limits: steps that double, then bisection.
import { Evaluator } from '../../instance/evaluator.js';
import type { Instance } from '../../instance/instance.js';
import { Mismatch } from '../../instance/verify.js';
import { Refusal } from '../../syntax/diagnostic.js';
import { not, type Lit } from '../circuit/circuit.js';
import type { Found } from '../contract.js';
import { withinLimits } from '../encoding.js';
import type { Node } from '../logic/node.js';
import type { Monitor } from '../monitor.js';
import type { Objective } from '../options.js';
import { lowerObjective, type LoweredObjective } from '../problem/objective.js';
import type { Problem } from '../problem/problem.js';
import type { SolverFactory } from '../sat/solver.js';
import { Enumerator, searchOptionsFor } from './enumerator.js';
import { nameSolution, type Solution } from '../solution.js';

/** Budgets in conflicts and not in time, so that the result is the same on every run. */
const CONFLICTS = 100_000;
const SETBACKS = 3;
const CONFLICTS_TO_FIND_OVERFLOW = 2_000;

export interface Optimum {
  /** The command, for instances that are as good as the best one found. */
  readonly problem: Problem;
  /** One of them. For traces it is left to that problem, which gives a shortest. */
  readonly solution?: Solution;
  describe(instance: Instance): NonNullable<Found['objective']>;
}

type Steer = (enumerator: Enumerator, found: Solution) => Solution;

/** A cost is the value, negated where the greatest is wanted, so that lower is always better. */
export class Optimiser {
  private readonly lowered: LoweredObjective;
  private readonly sign: number;

  constructor(
    private readonly problem: Problem,
    objective: Objective,
    private readonly newSolver: SolverFactory,
    private readonly monitor: Monitor,
  ) {
    this.lowered = withinLimits(objective.term.span, () => lowerObjective(problem, objective.term));
    this.sign = objective.direction === 'min' ? 1 : -1;
  }

  /** Undefined where the command has no instance. `steer` may choose among the best. */
  optimise(steer: Steer): Optimum | undefined {
    const { lowered, problem } = this;
    const usual = searchOptionsFor(problem);
    // The objective is grounded before the lasso is closed. A shorter lasso can be unrolled to the longest length.
    const plan = { ...usual, shortest: usual.longest };
    const enumerator = new Enumerator(this.with(lowered.tautology), this.newSolver(), this.monitor, plan);
    try {
      const { cnf, grounder } = enumerator.encoding;
      const litOf = (node: Node): Lit => withinLimits(lowered.term.span, () => grounder.formulaAt(node, 0, 0));
      let first = enumerator.next();
      if (!first) return undefined;
      const overflows = litOf(lowered.overflows);
      const isForbidden = problem.lowerer.forbidsOverflow;
      if (isForbidden) {
        cnf.require(not(overflows));
        if (enumerator.solve([]) === 'unsatisfiable') throw this.alwaysOverflows();
        first = enumerator.read();
      }
      const wraps = !isForbidden && enumerator.solve([overflows], CONFLICTS_TO_FIND_OVERFLOW) === 'satisfiable';
      const { best, cost, proved } = this.descend(enumerator, first, litOf);
      const limit = this.costsAtMost(cost);
      cnf.require(litOf(limit));
      return {
        problem: isForbidden ? this.with(limit, problem.logic.not(lowered.overflows)) : this.with(limit),
        solution: problem.scopes.steps ? undefined : steer(enumerator, best),
        describe: (instance) => {
          const value = this.valueIn(instance);
          return { value, proved: proved && this.sign * value === cost, ...(wraps && { wraps }) };
        },
      };
    } finally {
      enumerator.close();
    }
  }

  private descend(
    enumerator: Enumerator,
    best: Solution,
    litOf: (node: Node) => Lit,
  ): { best: Solution; cost: number; proved: boolean } {
    const { lowered, sign } = this;
    const costOf = (solution: Solution): number => sign * this.valueIn(nameSolution(this.problem, solution).instance);
    let cost = costOf(best);
    // No cost is below `refutedBelow`, and none below `low` is tried again.
    let refutedBelow = sign > 0 ? lowered.least : -lowered.greatest;
    let low = refutedBelow;
    for (let step = 1, setbacks = 0; low < cost && setbacks < SETBACKS; step *= 2) {
      const limit = Math.max(cost - step, Math.floor((low + cost - 1) / 2));
      const answer = enumerator.solve([litOf(this.costsAtMost(limit))], CONFLICTS);
      if (answer === 'satisfiable') {
        cost = costOf((best = enumerator.read()));
        if (cost > limit)
          throw new Mismatch('The objective has another value than the solver found.', lowered.term.span);
        continue;
      }
      low = limit + 1;
      if (answer === 'unsatisfiable') refutedBelow = low;
      else setbacks++;
    }
    return { best, cost, proved: refutedBelow === cost };
  }

  private costsAtMost(cost: number): Node {
    const { lowered, problem } = this;
    if (this.sign > 0) return lowered.atMost(cost);
    return -cost <= lowered.least ? problem.logic.true : problem.logic.not(lowered.atMost(-cost - 1));
  }

  /** From the evaluator, which is thus a check on the circuit. */
  private valueIn(instance: Instance): number {
    const { recursion } = this.problem.options;
    const shouldStop = (): boolean => (this.monitor.poll(), false);
    const value = new Evaluator(instance, { recursion, shouldStop }).evaluate(this.lowered.term);
    return typeof value === 'object' ? value.length : Number(value);
  }

  private with(...nodes: Node[]): Problem {
    const added = nodes.map((node) => ({ node, span: this.lowered.term.span }));
    return { ...this.problem, constraints: [...this.problem.constraints, ...added] };
  }

  private alwaysOverflows(): Refusal {
    const message =
      'This overflows in every instance of the command, and overflow is forbidden.\nRaise the bit width, as in `for 3 but 6 Int`.';
    return new Refusal('bad-objective', message, this.lowered.term.span);
  }
}
