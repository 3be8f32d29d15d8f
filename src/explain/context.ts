// The extra solving and evaluating behind the explanations of one outcome, and its budget.
import {
  Stopped,
  type Control,
  type CoreExtractor,
  type CoreGranularity,
  type Engine,
  type EngineOptions,
  type MeteredControl,
  type Progress,
  type Search,
  type UsedScopes,
} from '../engine/contract.js';
import type { Settings } from '../instance/evaluator.js';
import type { Instance } from '../instance/instance.js';
import { Mismatch } from '../instance/verify.js';
import type { Command, Model } from '../model/model.js';
import type { Formula, Term } from '../model/terms.js';
import { conjunction, counted, termsOf, unary } from './terms.js';

export interface SolvedCommand {
  readonly engine: Engine;
  readonly model: Model;
  readonly command: Command;
  readonly options?: Partial<EngineOptions>;
  readonly scopes: UsedScopes;
  /** Absent where the command has none. */
  readonly instance?: Instance;
  /** Keeps the claims of each explanation, which cannot cross to another thread. */
  readonly withClaims?: boolean;
  /** In place of the budget that goes with the effort. */
  readonly budget?: Budget;
  /** Told of each error that made an explanation be left out, a spent budget included. */
  readonly onFault?: (error: unknown) => void;
}

/** `short` comes unasked after a verdict. `full` takes the time that it needs. */
export type Effort = 'short' | 'full';

/**
 * Work is counted, and never timed, so that the same model is always explained in the same words. These are the
 * microseconds of processor time for each thing that is counted. `test/bench/explanations.ts --fit` measures them;
 * they are taken from its slower runs, since a fresh process has not yet compiled its code.
 */
export const WORK_WEIGHTS = {
  /** Each start of a translation, a solver call or a verification. */
  phases: 1100,
  /** Terms, bindings, gates and clauses. */
  translated: 1.2,
  evaluatorPolls: 2400,
  solverPolls: 19,
  /** A larger problem takes longer between two of the solver's polls. */
  clausesAtPolls: 0.0037,
};

export type Work = Record<keyof typeof WORK_WEIGHTS, number>;

export interface Budget {
  /** For one question. */
  readonly attempt: number;
  /** For a search that has no end of its own, such as the one for a larger scope. */
  readonly search: number;
  readonly total: number;
}

const BUDGETS: Record<Effort, Budget> = {
  short: { attempt: 300_000, search: 250_000, total: 600_000 },
  full: { attempt: 20_000_000, search: 2_000_000, total: Infinity },
};

export class ExplainContext {
  readonly settings: Settings;
  readonly options: Partial<EngineOptions>;
  /** Stops once the budget of the current attempt is spent. */
  readonly control: MeteredControl;
  readonly work = Object.fromEntries(Object.keys(WORK_WEIGHTS).map((name) => [name, 0])) as Work;
  /** Every term that bears on the command. */
  readonly terms: readonly Term[];
  private readonly budget: Budget;
  private spent = 0;
  private limit = Infinity;
  private ceiling: number;
  private progress?: Progress;

  constructor(
    readonly outcome: SolvedCommand,
    readonly effort: Effort,
    private readonly caller: Control,
  ) {
    const { options = {}, model, command } = outcome;
    this.terms = termsOf(model, command);
    this.budget = outcome.budget ?? BUDGETS[effort];
    this.ceiling = this.budget.total;
    this.options = { ...options, lively: false, smallest: false, objective: undefined };
    this.control = {
      shouldStop: () => {
        const { phase, clauses = 0 } = this.progress ?? {};
        if (phase === 'verifying') this.count('evaluatorPolls');
        if (phase === 'solving') {
          this.count('solverPolls');
          this.count('clausesAtPolls', clauses);
        }
        return this.mustStop();
      },
      onProgress: (progress) => {
        this.progress = progress;
        this.count('phases');
      },
      onWork: (_, amount) => this.count('translated', amount),
    };
    const shouldStop = (): boolean => (this.count('evaluatorPolls'), this.mustStop());
    this.settings = { recursion: options.recursion, shouldStop };
  }

  /** Undefined where the work ran past its allowance. `essential` work has no limit in a full explanation. */
  attempt<T>(work: () => T, { essential = false } = {}): T | undefined {
    if (this.spent >= this.ceiling) return undefined;
    const outer = this.limit;
    const allowance = essential && this.effort === 'full' ? Infinity : this.budget.attempt;
    this.limit = Math.min(outer, this.ceiling, this.spent + allowance);
    this.progress = undefined;
    try {
      return this.guarded(work);
    } finally {
      this.limit = outer;
    }
  }

  /** Gives the attempts of an open-ended search one allowance, so that what comes after it still has some. */
  searching<T>(work: () => T, allowance = this.budget.search): T {
    const outer = this.ceiling;
    this.ceiling = Math.min(outer, this.spent + allowance);
    try {
      return work();
    } finally {
      this.ceiling = outer;
    }
  }

  /**
   * Undefined where the work failed. The questions asked here are ours and not the user's, so one that is refused or
   * too large must not cost the verdict. The caller's own stop gets through, and so does a Mismatch, which puts the
   * engine itself in doubt.
   */
  guarded<T>(work: () => T): T | undefined {
    try {
      return work();
    } catch (error) {
      if (error instanceof Mismatch) throw error;
      if (this.caller.shouldStop?.()) throw new Stopped();
      this.outcome.onFault?.(error);
      return undefined;
    }
  }

  /** The first instance of another command, verified: null where there is none, and undefined where that is unknown. */
  find(
    command: Command,
    { model = this.outcome.model, ...options }: { model?: Model } & Partial<EngineOptions> = {},
  ): Instance | null | undefined {
    return this.withSearch(model, command, options, (search) => search.next() ?? null);
  }

  /** One attempt, with a search of its own. */
  withSearch<T>(
    model: Model,
    command: Command,
    options: Partial<EngineOptions>,
    work: (search: Search) => T,
  ): T | undefined {
    return this.attempt(() => {
      const search = this.outcome.engine.search(model, command, { ...this.options, ...options }, this.control);
      try {
        return work(search);
      } finally {
        search.close();
      }
    });
  }

  /** Each call of the extractor belongs in an `attempt`. */
  withExtractor<T>(
    command: Command,
    granularity: CoreGranularity,
    work: (extractor: CoreExtractor) => T,
  ): T | undefined {
    const { engine, model } = this.outcome;
    const open = (): CoreExtractor => engine.coreExtractor(model, command, granularity, this.options, this.control);
    const extractor = this.attempt(open, { essential: true });
    try {
      return extractor && work(extractor);
    } finally {
      extractor?.close();
    }
  }

  /** A run of the formula with the outcome's own bounds. Those depend on its strings, and on whether it is temporal. */
  probe(formula: Formula): Command {
    const { command, scopes } = this.outcome;
    const { span } = command;
    const strings = this.terms.flatMap((term) => (term.kind === 'string' ? [counted('some', term)] : []));
    const time = scopes.steps ? [unary('always', conjunction(span))] : [];
    return { ...command, kind: 'run', formula: conjunction(span, formula, ...strings, ...time), expect: undefined };
  }

  /** For work on terms that does not go through the engine or the evaluator. It belongs in an `attempt`. */
  readonly visitTerm = (): void => {
    this.count('translated');
    if (this.spent > this.limit) throw new Stopped();
  };

  private count(name: keyof Work, amount = 1): void {
    this.work[name] += amount;
    this.spent += amount * WORK_WEIGHTS[name];
  }

  private mustStop(): boolean {
    return this.spent > this.limit || (this.caller.shouldStop?.() ?? false);
  }
}
