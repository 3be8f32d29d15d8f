export type SatAnswer = 'satisfiable' | 'unsatisfiable' | 'unknown';

/** An incremental SAT solver. Literals are as in DIMACS: a positive variable, or its negation. */
export interface Solver {
  /** Set where a call with no limit on conflicts runs another program. Its polls then follow the clock, not its work. */
  readonly isExternal?: boolean;
  /** Adds a literal to the open clause; 0 closes it. */
  add(literal: number): void;
  /** Gives `unknown` once `shouldStop` is true, or after `conflicts` conflicts. */
  solve(assumptions: readonly number[], shouldStop: () => boolean, conflicts?: number): SatAnswer;
  /** After `satisfiable`. */
  holds(literal: number): boolean;
  /** After `unsatisfiable`: whether the proof used this assumption. */
  failed(assumption: number): boolean;
  /** An empty solver of the same kind. */
  another(difficulty?: Difficulty): Solver;
  release(): void;
}

/** What an encoder needs of a solver. */
export type ClauseSink = Pick<Solver, 'add' | 'holds'>;

/** A `hard` problem has already outlasted a `usual` solver, so it is worth spare cores or another program. */
export type Difficulty = 'usual' | 'hard';

/** For one solver of a portfolio. `another` does not inherit it. */
export interface Tuning {
  /** CaDiCaL's options, in place of the usual ones. */
  readonly options?: Readonly<Record<string, number>>;
  /** Is told of each learned clause of up to `longest` literals, which does not change the search. */
  readonly learner?: { readonly longest: number; learn(clause: Int32Array): void };
}

export type SolverFactory = (difficulty?: Difficulty, tuning?: Tuning) => Solver;
