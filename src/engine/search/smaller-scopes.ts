// A hard static problem, with ever more of the atoms that it may leave out. An instance of one of these is an instance
// of the whole, since exact scopes, the bit width and the length of sequences stay as they are.
import { Stopped, type SettledScope } from '../contract.js';
import type { Encoding } from '../encoding.js';
import type { Node } from '../logic/node.js';
import { Monitor } from '../monitor.js';
import type { SatAnswer, Solver } from '../sat/solver.js';
import { readSolution, type Solution } from '../solution.js';
import type { HardProblem } from './hard.js';

// Work is counted in polls, of which a solver makes some 25,000 in a second.
/** The whole problem has this much to itself. After that, smaller scopes get one poll for each SHARE of its own. */
const HEAD_START = 8000;
const SHARE = 8;
/** Turns beside another program would depend on the clock, so smaller scopes get just this, before it starts. */
const BEFORE_PROGRAM = 8000;
/** Past this, there may be no memory for a second solver. */
const MOST_CLAUSES = 3_000_000;
const CONFLICTS_PER_TURN = 2000;
/** A poll while translating stands for far more work than one while solving. */
const CLAUSES_PER_POLL = 100;

interface Rung {
  readonly scope: SettledScope;
  readonly absent: ReadonlyMap<Node, readonly number[]>;
  encoding?: Encoding;
}

export class SmallerScopes {
  private readonly monitor: Monitor;
  private rung?: Rung;
  private solver?: Solver;
  private clauses = 0;

  constructor(
    private readonly hard: HardProblem,
    private readonly whole: Encoding,
    private readonly outer: Monitor,
  ) {
    this.monitor = new Monitor({ shouldStop: outer.shouldStop });
    this.rung = this.rungOf(1);
  }

  /** A trace that is found first must be a shortest one, which a smaller scope cannot promise. */
  static suit({ problem: { scopes, options }, cnf }: Encoding): boolean {
    return !scopes.steps && !options.without.includes('smallerScopes') && cnf.clauses < MOST_CLAUSES;
  }

  /**
   * The answer of the whole problem's solver, or a solution from a smaller scope if that comes first. Smaller scopes
   * take their turns inside that solver's polls, so that its search is one unbroken call.
   */
  solveWhole(): SatAnswer | Solution {
    const { whole, outer } = this;
    const { isExternal } = whole.solver;
    let polls = -HEAD_START;
    let solution: Solution | undefined;
    let failure: { error: unknown } | undefined;
    const takeTurn = (): boolean => {
      try {
        if (!failure) solution ??= this.advance(++polls / SHARE);
      } catch (error) {
        // It must not unwind the frames of the solver that is polling.
        failure = { error };
      }
      return solution !== undefined || failure !== undefined;
    };
    try {
      if (isExternal || whole.problem.options.patience === 0) solution = this.advance(BEFORE_PROGRAM);
      const answer = solution ?? whole.solve([], outer, undefined, isExternal ? undefined : takeTurn);
      if (failure) throw failure.error;
      if (answer === 'unknown' && !solution) throw new Stopped();
      return solution ?? answer;
    } catch (error) {
      throw error instanceof Stopped ? outer.stopped() : error;
    } finally {
      this.close();
    }
  }

  /** Goes on until its work in all has reached `work`. */
  private advance(work: number): Solution | undefined {
    const { monitor } = this;
    while (this.rung && monitor.polls + this.clauses / CLAUSES_PER_POLL < work) {
      const { rung } = this;
      const encoding = (rung.encoding ??= this.encode(rung));
      const answer = encoding.solve([], monitor, CONFLICTS_PER_TURN);
      if (answer === 'unknown') continue;
      const solution = answer === 'satisfiable' ? readSolution(encoding) : undefined;
      this.close();
      if (solution) return solution;
      this.outer.settle(rung.scope);
      this.rung = this.rungOf(Math.floor(1.2 * rung.scope.atoms) + 1);
    }
    return undefined;
  }

  private close(): void {
    this.solver?.release();
    this.solver = this.rung = undefined;
  }

  private encode({ absent }: Rung): Encoding {
    const encoding = this.hard.encode((this.solver = this.whole.solver.another()), this.monitor.poll, absent);
    this.clauses += encoding.cnf.clauses;
    return encoding;
  }

  /** Undefined where that many atoms leave none out. */
  private rungOf(atoms: number): Rung | undefined {
    const { universe, relations } = this.hard.problem;
    const absent = new Map<Node, number[]>();
    const sigs: string[] = [];
    for (const [sig, { lower, upper }] of universe.bounds) {
      // A top-level signature's own atoms come after those that its exact extensions have reserved.
      const leftOut = sig.parent ? [] : upper.slice(Math.max(atoms, lower.length));
      if (leftOut.length === 0) continue;
      absent.set(relations.sig(sig), leftOut);
      sigs.push(sig.label);
    }
    return sigs.length > 0 ? { scope: { atoms, sigs }, absent } : undefined;
  }
}
