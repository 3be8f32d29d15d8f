import { not, TRUE, type Lit } from '../circuit/circuit.js';
import { Encoding } from '../encoding.js';
import { swapsKeeping, swapsWithin } from '../grounding/symmetry.js';
import type { Monitor } from '../monitor.js';
import type { Problem } from '../problem/problem.js';
import { Alternation } from '../proof/alternation.js';
import type { SatAnswer, Solver } from '../sat/solver.js';
import { agreement, declaredNodes, hasValue, readSolution, valuesUpTo, type Solution } from '../solution.js';
import { encodeAsHard, type HardProblem } from './hard.js';
import { SmallerScopes } from './smaller-scopes.js';

/** Says which solutions an enumerator gives. Static relations count as state -1. */
export interface Projection {
  /** The solutions differ from each other in some state up to this one. Infinity for whole traces. */
  readonly upTo: number;
  /** They agree with `from` in the states before `before`. */
  readonly pinned?: { readonly from: Solution; readonly before: number };
  /** They are the pinned trace itself, and differ in the witnesses that are shown. */
  readonly witnesses?: boolean;
}

export interface SearchOptions {
  readonly projection: Projection;
  readonly symmetry: number;
  readonly symmetricWitnesses: boolean;
  readonly shortest: number;
  readonly longest: number;
  /** Tries to prove that there is no trace at all, while the first is looked for. */
  readonly alternation?: Alternation;
  /** The conflicts after which the search for the first solution goes on as a hard problem. Nothing may be pinned. */
  readonly patience?: number;
}

/** The share of its patience after which a search with `expect 1` tries without symmetry breaking, and for how long. */
const EXPECTED = { after: 1 / 16, conflicts: 30_000 };

export function searchOptionsFor({ options, scopes: { steps } }: Problem): SearchOptions {
  return {
    projection: { upTo: Infinity },
    symmetry: options.symmetry,
    symmetricWitnesses: !steps,
    shortest: steps?.min ?? 1,
    longest: steps ? (steps.max ?? Infinity) : 1,
  };
}

/** Gives solutions one after another from one solver, shortest first. Some may be renamings of earlier ones. */
export class Enumerator {
  private started?: Encoding;
  private last?: Solution;
  private patience?: number;
  /** Until the first solution is known. */
  private hard?: HardProblem;
  /** A solution that another solver gave, such as that of a smaller scope. */
  private elsewhere?: Solution;
  private readonly excluded: Solution[] = [];

  constructor(
    private readonly problem: Problem,
    private solver: Solver,
    private readonly monitor: Monitor,
    readonly plan: SearchOptions,
  ) {
    this.patience = plan.patience;
  }

  get encoding(): Encoding {
    return (this.started ??= this.monitor.during('translating', () => this.start()));
  }

  next(): Solution | undefined {
    const { monitor, plan } = this;
    if (this.last) this.exclude(this.last);
    this.last = undefined;
    const alternation = plan.alternation ?? this.alternationForRest();
    while ((alternation?.solve(this) ?? this.attempt()) === 'unsatisfiable') {
      const { encoding } = this;
      if (alternation?.proved) return undefined;
      if (this.problem.scopes.steps) monitor.covered = { from: this.problem.scopes.steps.min, to: encoding.length };
      if (encoding.length >= plan.longest || this.failsAtEveryLength()) return undefined;
      monitor.length = encoding.length + 1;
      monitor.during('translating', () => encoding.growTo(encoding.length + 1));
    }
    this.last = this.elsewhere ?? this.read();
    this.patience = this.hard = this.elsewhere = monitor.settled = undefined;
    return this.last;
  }

  /** Solves at the present length. `unknown` only where `conflicts` ran out. */
  attempt(conflicts?: number): SatAnswer {
    const { patience } = this;
    if (patience !== undefined) {
      const answer = patience > 0 ? this.solveBriefly(patience) : 'unknown';
      if (answer !== 'unknown') return answer;
      this.harden();
    }
    const { hard, encoding, monitor } = this;
    if (!hard || !SmallerScopes.suit(encoding)) return this.solve([], conflicts);
    const outcome = new SmallerScopes(hard, encoding, monitor).solveWhole();
    if (typeof outcome === 'string') return outcome;
    this.elsewhere = outcome;
    return 'satisfiable';
  }

  /** Takes the solver's present solution as the one given last. */
  read(): Solution {
    return (this.last = readSolution(this.encoding));
  }

  /** `unknown` only where `conflicts` ran out. */
  solve(assumed: readonly Lit[], conflicts?: number): SatAnswer {
    return this.encoding.solve(assumed, this.monitor, conflicts);
  }

  close(): void {
    this.solver.release();
  }

  private start(): Encoding {
    const { problem, plan } = this;
    const encoding = new Encoding(problem, this.solver, this.monitor.poll);
    const { pinned } = plan.projection;
    if (pinned) encoding.cnf.require(agreement(encoding, pinned.from, pinned.before - 1));
    encoding.requireAll(problem.constraints);
    encoding.breakSymmetry(plan.symmetry, plan.symmetricWitnesses, this.swaps());
    if (problem.scopes.steps) {
      // The state that must differ needs inputs before any length is closed, so that they are tied to the loop.
      if (plan.projection.upTo > 0 && plan.projection.upTo !== Infinity)
        for (const node of declaredNodes(problem)) encoding.cells(node, plan.projection.upTo);
      this.monitor.length = plan.shortest;
      encoding.growTo(plan.shortest);
      if (pinned && plan.projection.witnesses) encoding.cnf.require(encoding.lasso.loopsTo[pinned.from.loop]);
    }
    return encoding;
  }

  /** Symmetry breaking shortens refutations, but it takes away solutions. With `expect 1`, a slow search tries without. */
  private solveBriefly(patience: number): SatAnswer {
    const { command, scopes, options } = this.problem;
    const isExpected = command.expect === true && !scopes.steps && !options.without.includes('expectedInstance');
    if (!isExpected || this.plan.symmetry === 0 || this.swaps().length === 0) return this.solve([], patience);
    const first = Math.floor(patience * EXPECTED.after);
    const answer = first > 0 ? this.solve([], first) : 'unknown';
    if (answer !== 'unknown') return answer;
    this.elsewhere = this.solveWithAllSymmetry();
    return this.elsewhere ? 'satisfiable' : this.solve([], patience - first);
  }

  private solveWithAllSymmetry(): Solution | undefined {
    const { problem, monitor } = this;
    const solver = this.solver.another();
    try {
      const encoding = new Encoding(problem, solver, monitor.poll);
      monitor.during('translating', () => encoding.requireAll(problem.constraints));
      return encoding.solve([], monitor, EXPECTED.conflicts) === 'satisfiable' ? readSolution(encoding) : undefined;
    } finally {
      solver.release();
    }
  }

  /** Starts again with the encoding for hard problems. Little is lost, since the solver has not run for long. */
  private harden(): void {
    const { encoding: usual, monitor } = this;
    const newSolver = (): Solver => {
      this.solver.release();
      return (this.solver = this.solver.another('hard'));
    };
    this.patience = this.started = undefined;
    const { hard, encoding } = monitor.during('translating', () => encodeAsHard(usual, newSolver, monitor.poll));
    [this.started, this.hard] = [encoding, hard];
  }

  private pinnedValues(): ReturnType<typeof valuesUpTo> {
    const { pinned } = this.plan.projection;
    return pinned ? valuesUpTo(this.problem, pinned.from, pinned.before - 1) : [];
  }

  /** A swap that moves what is pinned is no longer a symmetry. */
  private swaps(): number[] {
    const all = swapsWithin(this.problem.universe.interchangeable);
    return this.pinnedValues().reduce((left, { tuples }) => swapsKeeping(left, tuples), all);
  }

  /** With no bound on steps, only a proof can tell that there is no further configuration, first state or fork. */
  private alternationForRest(): Alternation | undefined {
    const { problem, plan } = this;
    const { upTo } = plan.projection;
    if (upTo === Infinity || plan.longest !== Infinity || !Alternation.suits(problem)) return undefined;
    const excluded = this.excluded.map((solution) => valuesUpTo(problem, solution, upTo));
    const restriction = { pinned: this.pinnedValues(), excluded, swaps: this.swaps() };
    return new Alternation(problem, () => this.solver.another(), this.monitor, restriction);
  }

  /** A refutation that does not rest on where the trace ends holds for every longer trace too. */
  private failsAtEveryLength(): boolean {
    return !this.encoding.failed(this.encoding.lengthGuard);
  }

  private exclude(solution: Solution): void {
    const { encoding } = this;
    const { circuit, cnf, lasso } = encoding;
    const { upTo, witnesses } = this.plan.projection;
    if (witnesses) {
      const shown = this.problem.witnesses.filter(({ shown }) => shown !== 'never');
      const same = shown.map(({ node }) => hasValue(encoding, node, 0, solution.values.get(node)![0]));
      return cnf.require(not(circuit.all(same)));
    }
    if (upTo !== Infinity) {
      this.excluded.push(solution);
      return cnf.require(not(agreement(encoding, solution, upTo)));
    }
    const sameLoop = lasso.loopsTo[solution.loop] ?? TRUE;
    cnf.require(not(circuit.and(agreement(encoding, solution, solution.length - 1), sameLoop)), encoding.lengthGuard);
  }
}
