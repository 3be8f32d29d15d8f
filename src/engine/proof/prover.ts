// Decides whether a problem has a trace of any length. It finds no trace itself, and can be paused at any time.
import { TooLarge } from '../limits.js';
import type { Monitor } from '../monitor.js';
import type { Problem } from '../problem/problem.js';
import type { SolverFactory } from '../sat/solver.js';
import { checkImpossible, checkInvariant } from './invariant.js';
import { closingLoop, reachingGoals } from './liveness.js';
import { Pdr, type Pausing } from './pdr.js';
import { claimsOf, stabilised, Stabiliser } from './stabilising.js';
import { fairSystemOf, type Restriction } from './step.js';
import type { SafetyProblem } from './system.js';

/** `abandoned`: the transition system has a fair path, or is too large to build. */
export type ProverState = 'open' | 'proved' | 'abandoned';

interface Stage {
  readonly work: number;
  readonly depth?: number;
  readonly lemmas?: number;
}

const WORK_BETWEEN_REPORTS = 20_000_000;

export class Prover {
  state: ProverState = 'open';
  private stage?: Stage;
  private earlierWork = 0;
  private readonly steps = this.run();

  constructor(
    private readonly problem: Problem,
    private readonly newSolver: SolverFactory,
    private readonly monitor: Monitor,
    private readonly restriction?: Restriction,
  ) {}

  /** In the units of Cdcl. */
  get work(): number {
    return this.earlierWork + (this.stage?.work ?? 0);
  }

  /** The number of steps within which it has ruled out what it now looks for. */
  get depth(): number {
    return this.stage?.depth ?? 0;
  }

  /** Goes on until its work in all has reached `work`. Not to be called again after it has thrown. */
  advance(work: number): ProverState {
    const { monitor } = this;
    try {
      while (this.state === 'open' && this.work < work) {
        const pause = Math.min(work, this.work + WORK_BETWEEN_REPORTS);
        monitor.during('solving', () => this.advanceQuietly(pause));
        monitor.proof = { depth: this.depth, lemmas: this.stage?.lemmas ?? 0 };
      }
    } catch (error) {
      if (!(error instanceof TooLarge || error instanceof RangeError)) throw error;
      this.state = 'abandoned';
    }
    if (this.state !== 'open') monitor.proof = this.stage = undefined;
    return this.state;
  }

  private advanceQuietly(work: number): void {
    while (this.state === 'open' && this.work < work) {
      this.monitor.poll();
      const { done, value } = this.steps.next();
      if (done) this.state = value ? 'proved' : 'abandoned';
    }
  }

  private *run(): Pausing<boolean> {
    const { newSolver, monitor } = this;
    const system = fairSystemOf(this.problem, monitor.poll, this.restriction);
    if (yield* this.isSafe(reachingGoals(system))) return true;
    const chains = yield* this.begin(new Stabiliser(system, monitor.poll)).run();
    if (!(yield* this.isSafe(closingLoop(stabilised(system, chains))))) return false;
    checkImpossible(system, claimsOf(system, chains), newSolver, monitor);
    return true;
  }

  private *isSafe(problem: SafetyProblem): Pausing<boolean> {
    const invariant = yield* this.begin(new Pdr(problem, this.monitor.poll)).run();
    if (invariant) checkInvariant(problem, invariant, this.newSolver, this.monitor);
    return invariant !== undefined;
  }

  private begin<T extends Stage>(stage: T): T {
    this.earlierWork = this.work;
    return (this.stage = stage);
  }
}
