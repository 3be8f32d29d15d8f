// The lasso search and the prover take turns. Turns are measured in work, so the same one wins on every run.
import { TRUE } from '../circuit/circuit.js';
import { Encoding } from '../encoding.js';
import type { Monitor } from '../monitor.js';
import type { Problem } from '../problem/problem.js';
import type { SatAnswer, SolverFactory } from '../sat/solver.js';
import { Prover } from './prover.js';
import type { Restriction } from './step.js';

/** What the lasso search does, in the prover's units of work, of which about 150 take a microsecond. */
const PRICE = { clause: 150, callPerClause: 8, poll: 3000, pollPerClause: 0.6 };

/**
 * `headStart` is the work that the lasso search does alone, and `share` the prover's work for each unit of it after
 * that. The share is `whenAhead` while the prover has looked further, since the lasso search can then hardly find a trace.
 */
const TERMS = {
  unbounded: { headStart: 2_000_000, share: 1, whenAhead: 4 },
  farFromBound: { headStart: 20_000_000, share: 1, whenAhead: 2 },
  nearBound: { headStart: 75_000_000, share: 0.25, whenAhead: 0.5 },
};
/** The bound is near with at most this many lengths to go. */
const NEAR = 10;

const FEWEST_CONFLICTS = 2000;

/** Past this many conflicts in a turn, a bounded search that has another program to solve it gets all of the time. */
const MOST_CONFLICTS_BESIDE_PROGRAM = 10_000;

/** The search for a trace at one length. */
export interface LassoSearch {
  /** It may be replaced by a call of `attempt`. */
  readonly encoding: Encoding;
  attempt(conflicts?: number): SatAnswer;
}

export class Alternation {
  /** Whether no trace of any length exists, under the restriction if there is one. */
  proved = false;
  /** Dropped when it has given up, or a trace has been found. */
  private prover?: Prover;
  private work = 0;
  private allowance = 0;
  private clauses = 0;
  private conflicts = FEWEST_CONFLICTS;

  constructor(
    private readonly problem: Problem,
    private readonly newSolver: SolverFactory,
    private readonly monitor: Monitor,
    private readonly restriction?: Restriction,
  ) {
    this.prover = new Prover(problem, newSolver, monitor, restriction);
  }

  /** A bounded `run` is expected to have an instance, so a proof would be wasted on it. */
  static suits({ command, options, higherOrder, scopes: { steps } }: Problem): boolean {
    if (!steps || higherOrder.length > 0) return false;
    const expectsNone = !(command.expect ?? command.kind === 'run');
    return steps.max === null || (expectsNone && !options.without.includes('proofs'));
  }

  /** Whether there is a trace at the present length. */
  solve(search: LassoSearch): SatAnswer {
    const { monitor } = this;
    const { max } = this.problem.scopes.steps!;
    while (this.prover) {
      const polls = monitor.polls;
      const answer = search.attempt(this.conflicts);
      const { encoding } = search;
      if (answer === 'satisfiable') {
        this.prover = monitor.proof = undefined;
        return answer;
      }
      if (answer === 'unknown') this.conflicts = Math.ceil(1.2 * this.conflicts);
      else if (encoding.length === max) return answer;
      else if (!encoding.failed(encoding.lengthGuard)) {
        this.proved = max === null && !this.restriction && this.hasNoPath(encoding.length);
        return answer;
      }
      this.pay(encoding, monitor.polls - polls, this.prover.depth);
      const state = this.prover.advance(this.allowance);
      this.proved = state === 'proved';
      const handsOver = max !== null && encoding.solver.isExternal && this.conflicts > MOST_CONFLICTS_BESIDE_PROGRAM;
      if (state !== 'open' || handsOver) this.prover = monitor.proof = undefined;
      if (this.proved || answer === 'unsatisfiable') return 'unsatisfiable';
    }
    return search.attempt();
  }

  private pay({ cnf: { clauses }, length }: Encoding, polls: number, proverDepth: number): void {
    const { max } = this.problem.scopes.steps!;
    const { headStart, share, whenAhead } =
      TERMS[max === null ? 'unbounded' : max - length > NEAR ? 'farFromBound' : 'nearBound'];
    const spent =
      Math.max(0, clauses - this.clauses) * PRICE.clause +
      clauses * PRICE.callPerClause +
      polls * (PRICE.poll + clauses * PRICE.pollPerClause);
    this.clauses = clauses;
    this.work += spent;
    const earned = Math.max(0, Math.min(spent, this.work - headStart));
    this.allowance += earned * (proverDepth > length ? whenAhead : share);
  }

  /** Checks in a fresh solver that no path has this many states, even one that never loops. */
  private hasNoPath(length: number): boolean {
    const { problem, monitor } = this;
    const solver = this.newSolver();
    try {
      const encoding = new Encoding(problem, solver, monitor.poll);
      encoding.requireAll(problem.constraints);
      encoding.breakSymmetry(problem.options.symmetry, false);
      encoding.growTo(length);
      encoding.lengthGuard = TRUE;
      return encoding.solve([], monitor) === 'unsatisfiable';
    } finally {
      solver.release();
    }
  }
}
