// A second thread that attacks the same command another way. It may decide only that there is no instance, so the
// instance that is shown never depends on which thread was quicker.
import type { Command, Model } from '../model/model.js';
import type { EngineOptions } from './options.js';

/** Plain data, to be handed to `Engine.refute` in another thread. */
export interface Challenge {
  readonly model: Model;
  readonly command: Command;
  readonly options: EngineOptions;
}

export interface Attempt {
  /** Polled from inside the solver, so it must not need the event loop. */
  refuted(): boolean;
  cancel(): void;
}

export type Rival = (challenge: Challenge) => Attempt;

/** Most commands are over by then, and never pay for a second thread. */
const DELAY_MS = 60;

export class Race {
  private readonly start = performance.now();
  private attempt?: Attempt;

  constructor(
    private readonly rival: Rival,
    private readonly challenge: Challenge,
  ) {}

  /** Whether the rival has shown that there is no instance. Sets it going once the delay is over. */
  isLost(): boolean {
    if (!this.attempt && performance.now() - this.start > DELAY_MS) this.attempt = this.rival(this.challenge);
    return this.attempt?.refuted() ?? false;
  }

  end(): void {
    this.attempt?.cancel();
  }
}
