// Time on a lasso. A position counts the steps from the start, so it goes on past the last state.
// A term with past operators nested d deep repeats with the loop once the loop has been run d more times
// (Laroussinie, Markey and Schnoebelen, "Temporal logic with forgettable past"), so finitely many positions differ.
import type { BinaryTemporal, UnaryTemporal } from '../model/terms.js';
import type { Instance } from './instance.js';
import { FALSE, TRUE, type Truth } from './undecided.js';

type Signal = (position: number) => Truth;

export class Timeline {
  private readonly length: number;
  private readonly period: number;
  /** From here on, each position is like the one a period before it. */
  private end: number;

  /** An instance with no trace is one state that repeats. */
  constructor(trace: Instance['trace']) {
    this.length = this.end = trace?.length ?? 1;
    this.period = this.length - (trace?.loop ?? 0);
  }

  allowPastDepth(depth: number): void {
    this.end = Math.max(this.end, this.length + depth * this.period);
  }

  stateAt(position: number): number {
    return this.foldBelow(this.length, position);
  }

  fold(position: number): number {
    return this.foldBelow(this.end, position);
  }

  private foldBelow(end: number, position: number): number {
    return position < end ? position : end - this.period + ((position - end) % this.period);
  }

  /** How many steps from `position` show all of its future. */
  horizon(position: number): number {
    return Math.max(this.end - position, this.period);
  }

  unary(operator: UnaryTemporal, operand: Signal, position: number): Truth {
    switch (operator) {
      case 'after':
        return operand(this.fold(position + 1));
      case 'before':
        return position === 0 ? FALSE : operand(position - 1);
      case 'eventually':
        return this.binary('until', () => TRUE, operand, position);
      case 'always':
        return this.binary('releases', () => FALSE, operand, position);
      case 'once':
        return this.binary('since', () => TRUE, operand, position);
      case 'historically':
        return this.binary('triggered', () => FALSE, operand, position);
    }
  }

  /** `releases` and `triggered` are `until` and `since` with the operands and the result negated. */
  binary(operator: BinaryTemporal, left: Signal, right: Signal, position: number): Truth {
    const forwards = operator === 'until' || operator === 'releases';
    const sign = operator === 'until' || operator === 'since' ? 1 : -1;
    const steps = forwards ? this.horizon(position) : position + 1;
    let reached = FALSE;
    let kept = TRUE;
    for (let step = 0; step < steps && reached < kept; step++) {
      const at = forwards ? this.fold(position + step) : position - step;
      reached = Math.max(reached, Math.min(kept, sign * right(at)));
      if (reached < kept) kept = Math.min(kept, sign * left(at));
    }
    return sign * reached;
  }
}
