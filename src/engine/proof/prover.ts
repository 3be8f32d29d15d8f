// Decides whether a problem has a trace of any length. It finds no trace itself, and can be paused at any time.
import { TooLarge } from '../limits.js';
import type { Monitor } from '../monitor.js';
import type { Problem } from '../problem/problem.js';
import type { SolverFactory } from '../sat/solver.js';
import { checkInvariant, type Invariant } from './invariant.js';
import { closingLoop, reachingGoals } from './liveness.js';
import { Pdr, type Pausing } from './pdr.js';
import { fairSystemOf } from './step.js';
import type { SafetyProblem } from './system.js';

/** `abandoned`: the transition system has a fair path, or is too large to build. */
export type ProverState = 'open' | 'proved' | 'abandoned';

export class Prover {
  state: ProverState = 'open';
  private pdr?: Pdr;
  private earlierWork = 0;
  private readonly steps = this.run();

  constructor(
    private readonly problem: Problem,
    private readonly newSolver: SolverFactory,
    private readonly monitor: Monitor,
  ) {}

  /** In the units of Cdcl. */
  get work(): number {
    return this.earlierWork + (this.pdr?.work ?? 0);
  }

  /** The number of steps within which it has ruled out what it now looks for. */
  get depth(): number {
    return this.pdr?.depth ?? 0;
  }

  /** Goes on until its work in all has reached `work`. Not to be called again after it has thrown. */
  advance(work: number): ProverState {
    const { monitor } = this;
    try {
      while (this.state === 'open' && this.work < work) {
        const pause = Math.min(work, this.work + WORK_BETWEEN_REPORTS);
        monitor.during('solving', () => this.advanceQuietly(pause));
        monitor.proof = { depth: this.depth, lemmas: this.pdr?.lemmas ?? 0 };
      }
    } catch (error) {
      if (!(error instanceof TooLarge || error instanceof RangeError)) throw error;
      this.state = 'abandoned';
    }
    if (this.state !== 'open') monitor.proof = this.pdr = undefined;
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
    const system = fairSystemOf(this.problem, this.monitor.poll);
    return (
      (yield* this.prove(reachingGoals(system))) !== undefined || (yield* this.prove(closingLoop(system))) !== undefined
    );
  }

  private *prove(problem: SafetyProblem): Pausing<Invariant | undefined> {
    this.earlierWork = this.work;
    this.pdr = new Pdr(problem, this.monitor.poll);
    const invariant = yield* this.pdr.run();
    if (invariant) checkInvariant(problem, invariant, this.newSolver, this.monitor);
    return invariant;
  }
}

const WORK_BETWEEN_REPORTS = 20_000_000;
