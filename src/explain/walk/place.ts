import type { Bindings } from '../../instance/evaluator.js';

/** Where a term is read: a position in the trace, and the values of the variables. */
export interface Place {
  readonly position: number;
  readonly bindings: Bindings;
}
