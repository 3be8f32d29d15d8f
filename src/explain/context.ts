// The extra solving and evaluating behind the explanations of one outcome, and its budget.
import {
  Stopped,
  type Control,
  type CoreExtractor,
  type CoreGranularity,
  type Engine,
  type UsedScopes,
} from '../engine/contract.js';
import type { EngineOptions } from '../engine/options.js';
import type { Settings } from '../instance/evaluator.js';
import type { Instance } from '../instance/instance.js';
import type { Command, Model } from '../model/model.js';

export interface SolvedCommand {
  readonly engine: Engine;
  readonly model: Model;
  readonly command: Command;
  readonly options?: Partial<EngineOptions>;
  readonly scopes: UsedScopes;
  /** Absent where the command has none. */
  readonly instance?: Instance;
  /** Told of each error that made an explanation be left out, a spent budget included. */
  readonly onFault?: (error: unknown) => void;
}

/** `short` comes unasked after a verdict. `full` takes the time that it needs. */
export type Effort = 'short' | 'full';

/**
 * Work is counted, and never timed, so that the same model is always explained in the same words. The engine and the
 * evaluator poll after fixed amounts of work, and each poll is priced at very roughly the microseconds it stands for.
 */
const PRICE = { translating: 500, evaluating: 250, solving: 20, solvingPerClause: 0.004, callPerClause: 0.05 };

const BUDGETS = {
  short: { attempt: 200_000, total: 600_000 },
  full: { attempt: 20_000_000, total: Infinity },
};

export class ExplainContext {
  readonly settings: Settings;
  readonly options: Partial<EngineOptions>;
  /** Stops once the budget of the current attempt is spent. */
  readonly control: Control;
  private spent = 0;
  private limit = Infinity;
  private price = PRICE.translating;

  constructor(
    readonly outcome: SolvedCommand,
    readonly effort: Effort,
    private readonly caller: Control,
  ) {
    const { options = {} } = outcome;
    this.options = { ...options, lively: false, smallest: false };
    this.control = {
      shouldStop: () => this.spend(this.price),
      onProgress: ({ phase, clauses }) => {
        const isSolving = phase === 'solving';
        this.price = isSolving ? PRICE.solving + clauses * PRICE.solvingPerClause : PRICE.translating;
        if (isSolving) this.spent += clauses * PRICE.callPerClause;
      },
    };
    this.settings = { recursion: options.recursion, shouldStop: () => this.spend(PRICE.evaluating) };
  }

  /** Undefined where the work ran past its allowance. `essential` work has no limit in a full explanation. */
  attempt<T>(work: () => T, { essential = false } = {}): T | undefined {
    const { attempt, total } = BUDGETS[this.effort];
    if (this.spent >= total) return undefined;
    this.limit = essential && this.effort === 'full' ? Infinity : Math.min(total, this.spent + attempt);
    this.price = PRICE.translating;
    try {
      return this.guarded(work);
    } finally {
      this.limit = Infinity;
    }
  }

  /**
   * Undefined where the work failed. The questions asked here are ours and not the user's, so one that is refused or
   * too large must not cost the verdict. Only the caller's own stop gets through.
   */
  guarded<T>(work: () => T): T | undefined {
    try {
      return work();
    } catch (error) {
      if (this.caller.shouldStop?.()) throw new Stopped();
      this.outcome.onFault?.(error);
      return undefined;
    }
  }

  /** The first instance of another command on the same model: null where there is none, undefined where unknown. */
  find(command: Command): Instance | null | undefined {
    const { engine, model } = this.outcome;
    return this.attempt(() => {
      const search = engine.search(model, command, this.options, this.control);
      try {
        return search.next() ?? null;
      } finally {
        search.close();
      }
    });
  }

  /** Each call of the board belongs in an `attempt`. */
  withBoard<T>(command: Command, depth: CoreGranularity, work: (board: CoreExtractor) => T): T | undefined {
    const { engine, model } = this.outcome;
    const open = (): CoreExtractor => engine.coreExtractor(model, command, depth, this.options, this.control);
    const board = this.attempt(open, { essential: true });
    try {
      return board && work(board);
    } finally {
      board?.close();
    }
  }

  private spend(price: number): boolean {
    this.spent += price;
    return this.spent > this.limit || (this.caller.shouldStop?.() ?? false);
  }
}
