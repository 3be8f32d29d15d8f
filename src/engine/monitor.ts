import { type Lengths, type MeteredControl, type Progress, Stopped } from './contract.js';
import type { Poll } from './limits.js';

type Phase = Progress['phase'];

/** Passes on stops and progress between a search and its caller, and keeps the time spent in each phase. */
export class Monitor {
  readonly spent: Record<Phase, number> = { translating: 0, solving: 0, verifying: 0 };
  size = { variables: 0, clauses: 0 };
  length?: number;
  covered?: Lengths;
  proof?: Progress['proof'];
  /** A repeatable measure of work. */
  polls = 0;

  constructor(private readonly control: MeteredControl) {}

  readonly shouldStop = (): boolean => (this.polls++, this.control.shouldStop?.() ?? false);

  readonly poll: Poll = (unit, amount = 0) => {
    if (unit) this.control.onWork?.(unit, amount);
    if (this.shouldStop()) throw new Stopped(this.covered);
  };

  during<T>(phase: Phase, work: () => T): T {
    this.poll();
    this.control.onProgress?.({ phase, ...this.size, length: this.length, covered: this.covered, proof: this.proof });
    const start = performance.now();
    try {
      return work();
    } finally {
      this.spent[phase] += performance.now() - start;
    }
  }
}
