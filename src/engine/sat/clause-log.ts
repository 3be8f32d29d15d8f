import type { Solver } from './solver.js';

/** The clauses that a solver was given, kept so that another solver can be given them too. */
export class ClauseLog {
  /** The highest variable. */
  variables = 0;
  length = 0;
  private buffer = new Int32Array(1 << 12);

  add(literal: number): void {
    if (this.length === this.buffer.length) {
      const larger = new Int32Array(2 * this.length);
      larger.set(this.buffer);
      this.buffer = larger;
    }
    this.buffer[this.length++] = literal;
    this.variables = Math.max(this.variables, Math.abs(literal));
  }

  /** As in DIMACS, each clause ends with 0. It is a view, and not a copy. */
  get literals(): Int32Array {
    return this.buffer.subarray(0, this.length);
  }
}

export function addAll(solver: Pick<Solver, 'add'>, literals: Int32Array): void {
  for (let at = 0; at < literals.length; at++) solver.add(literals[at]);
}
