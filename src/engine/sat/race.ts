// A portfolio on spare cores whose results do not depend on timing, or on the number of cores.
//
// The main solver searches exactly as it would alone. Racers run other configurations on other threads, and import the
// short clauses that it and the other racers learn. Nothing flows back except "unsatisfiable", and only for a call
// with no assumptions. That answer is final, so no later model can depend on where the main solver was stopped.
import { addAll, ClauseLog } from './clause-log.js';
import type { SatAnswer, Solver, SolverFactory, Tuning } from './solver.js';

export interface RacePlan {
  /** How long the main solver runs alone. */
  readonly afterMs: number;
  /** The longest clause that is shared; 0 shares none. */
  readonly sharedLength: number;
  /** A racer must stop in order to import. It does so after this share of its time so far, but at most once a second. */
  readonly importEvery: number;
  /** The options of each racer, in the order in which they get cores. */
  readonly racers: readonly NonNullable<Tuning['options']>[];
}

/** test/bench/racing.ts compares plans. */
export const DEFAULT_RACE_PLAN: RacePlan = {
  afterMs: 2000,
  sharedLength: 8,
  importEvery: 0.1,
  racers: [{ stabilize: 0, phase: 1 }, { stabilizeonly: 1 }, { stabilize: 0, reverse: 1 }],
};

/** What a racer's thread is given. Every array is in shared memory. */
export interface Racer {
  readonly plan: RacePlan;
  /** Its place in `plan.racers`. */
  readonly index: number;
  readonly literals: Int32Array;
  readonly variables: number;
  /** A list of learned clauses for the main solver, and then one for each racer. */
  readonly learned: readonly Int32Array[];
  /** Its one element is RUNNING, REFUTED or OVER. */
  readonly state: Int32Array;
}

/** Only a host can supply them. */
export interface SpareCores {
  readonly plan?: RacePlan;
  /** Calls `runRacer` on another thread if a core is free, and gives the function that ends that thread. */
  start(racer: Racer): (() => void) | undefined;
}

const [RUNNING, REFUTED, OVER] = [0, 1, 2];
const RETRY_MS = 500;
const LEAST_IMPORT_MS = 1000;
/** A list takes memory only as it fills. Once it is full, its solver shares no more. */
const LIST_LITERALS = 1 << 22;
/** Each racer needs as much memory as the main solver, so a larger problem gets none. */
const MOST_LITERALS = 20_000_000;

const sharedArray = (length: number): Int32Array => new Int32Array(new SharedArrayBuffer(4 * length));

/** Element 0 counts the literals that follow. A list has one writer, and only grows, so readers need no lock. */
function publish(list: Int32Array, clause: Int32Array, variables: number): void {
  const end = list[0] + clause.length + 1;
  // Variables that a solver has added mean nothing to the others.
  if (end >= list.length || clause.some((literal) => Math.abs(literal) > variables)) return;
  list.set(clause, list[0] + 1);
  Atomics.store(list, 0, end);
}

export class RacingSolver implements Solver {
  private readonly plan: RacePlan;
  private readonly main: Solver;
  private clauses = new ClauseLog();
  /** What the main solver has learned. It follows from the clauses, whatever was assumed, so it serves later calls too. */
  private readonly learned = sharedArray(LIST_LITERALS);
  private isRefuted = false;

  constructor(
    private readonly cores: SpareCores,
    newEmbedded: SolverFactory,
    readonly another: SolverFactory,
  ) {
    this.plan = cores.plan ?? DEFAULT_RACE_PLAN;
    this.main = newEmbedded('hard', tuningOf(this.plan, this.learned, this.clauses));
  }

  add(literal: number): void {
    // The copy is only for racers.
    if (this.clauses.length <= MOST_LITERALS) this.clauses.add(literal);
    this.main.add(literal);
  }

  solve(assumptions: readonly number[], shouldStop: () => boolean, conflicts?: number): SatAnswer {
    const { main, plan } = this;
    if (this.isRefuted) return 'unsatisfiable';
    if (assumptions.length > 0 || conflicts !== undefined || this.clauses.length > MOST_LITERALS)
      return main.solve(assumptions, shouldStop, conflicts);

    const state = sharedArray(1);
    const ends: (() => void)[] = [];
    let race: Omit<Racer, 'index'> | undefined;
    let due = performance.now() + plan.afterMs;
    const recruit = (): void => {
      due = performance.now() + RETRY_MS;
      race ??= this.newRace(state);
      while (ends.length < plan.racers.length) {
        const end = this.cores.start({ ...race, index: ends.length });
        if (!end) return;
        ends.push(end);
      }
    };
    try {
      const answer = main.solve([], () => {
        if (performance.now() >= due) recruit();
        return shouldStop() || Atomics.load(state, 0) === REFUTED;
      });
      this.isRefuted = answer === 'unknown' && Atomics.load(state, 0) === REFUTED;
      return this.isRefuted ? 'unsatisfiable' : answer;
    } finally {
      Atomics.store(state, 0, OVER);
      for (const end of ends) end();
    }
  }

  holds(literal: number): boolean {
    return this.main.holds(literal);
  }

  failed(assumption: number): boolean {
    return !this.isRefuted && this.main.failed(assumption);
  }

  release(): void {
    this.main.release();
    this.clauses = new ClauseLog();
  }

  private newRace(state: Int32Array): Omit<Racer, 'index'> {
    const { plan, clauses } = this;
    const literals = sharedArray(clauses.length);
    literals.set(clauses.literals);
    const learned = [this.learned, ...plan.racers.map(() => sharedArray(LIST_LITERALS))];
    return { plan, literals, variables: clauses.variables, learned, state };
  }
}

function tuningOf({ sharedLength }: RacePlan, list: Int32Array, problem: { readonly variables: number }): Tuning {
  if (sharedLength === 0) return {};
  return { learner: { longest: sharedLength, learn: (clause) => publish(list, clause, problem.variables) } };
}

/** The whole of a racer's work. It ends without a word where it finds a model, since only the main solver's may be used. */
export function runRacer(racer: Racer, newSolver: SolverFactory): void {
  const { plan, index, learned, state } = racer;
  const own = learned[index + 1];
  const solver = newSolver('hard', { ...tuningOf(plan, own, racer), options: plan.racers[index] });
  const sources = learned.filter((list) => list !== own).map((list) => ({ list, read: 0 }));
  const isOver = (): boolean => Atomics.load(state, 0) !== RUNNING;
  const hasNews = (): boolean => sources.some(({ list, read }) => Atomics.load(list, 0) > read);
  const start = performance.now();
  addAll(solver, racer.literals);
  let answer: SatAnswer = 'unknown';
  while (answer === 'unknown' && !isOver()) {
    for (const source of sources) {
      const end = Atomics.load(source.list, 0);
      addAll(solver, source.list.subarray(source.read + 1, end + 1));
      source.read = end;
    }
    const now = performance.now();
    const due = now + Math.max(LEAST_IMPORT_MS, (now - start) * plan.importEvery);
    answer = solver.solve([], () => isOver() || (performance.now() > due && hasNews()));
  }
  if (answer === 'unsatisfiable') Atomics.compareExchange(state, 0, RUNNING, REFUTED);
  solver.release();
}
