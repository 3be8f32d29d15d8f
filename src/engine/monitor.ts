import { type Lengths, type MeteredControl, type Progress, type SettledScope, Stopped } from './contract.js';
import type { Poll } from './limits.js';

type Phase = Progress['phase'];

/** Passes on stops and progress between a search and its caller, and keeps the time spent in each phase. */
export class Monitor {
  readonly spent: Record<Phase, number> = { translating: 0, solving: 0, verifying: 0 };
  size = { variables: 0, clauses: 0 };
  length?: number;
  covered?: Lengths;
  settled?: SettledScope;
  proof?: Progress['proof'];
  /** A repeatable measure of work. */
  polls = 0;

  constructor(private readonly control: MeteredControl) {}

  readonly shouldStop = (): boolean => (this.polls++, this.control.shouldStop?.() ?? false);

  readonly poll: Poll = (unit, amount = 0) => {
    if (unit) this.control.onWork?.(unit, amount);
    if (this.shouldStop()) throw this.stopped();
  };

  stopped(): Stopped {
    return new Stopped(this.covered, this.settled);
  }

  settle(scope: SettledScope): void {
    this.settled = scope;
    this.report('solving');
  }

  during<T>(phase: Phase, work: () => T): T {
    this.poll();
    this.report(phase);
    const start = performance.now();
    try {
      return work();
    } finally {
      this.spent[phase] += performance.now() - start;
    }
  }

  private report(phase: Phase): void {
    const { size, length, covered, settled, proof } = this;
    this.control.onProgress?.({ phase, ...size, length, covered, settled, proof });
  }
}
