// Where the evaluator cannot give a value: a third truth value, and its refusals.
import type { Variable } from '../model/terms.js';
import { Refusal } from '../syntax/diagnostic.js';
import type { Span } from '../syntax/source.js';
import { TooLarge } from './tuples.js';

/**
 * Kleene's three values, as numbers: `and` is the minimum, `or` the maximum, and `not` the negation.
 * A formula is undecided where it rests on a quantifier over more sets than can be tried.
 */
export type Truth = number;

export const TRUE: Truth = 1;
export const UNDECIDED: Truth = 0;
export const FALSE: Truth = -1;

export function truthOf(holds: boolean): Truth {
  return holds ? TRUE : FALSE;
}

export function missing(what: string, span: Span): Refusal {
  return new Refusal('not-in-instance', `This instance does not have ${what}.`, span);
}

export class TooManyValues extends Refusal {
  constructor({ name, span }: Variable) {
    const message = `\`${name}\` ranges over too many sets to try each one in this instance. Ask with a run or check instead.`;
    super('too-many-values', message, span);
  }
}

/** Runs an evaluation, and turns a value or a nesting that is too large into a refusal at `span`. */
export function withinLimits<T>(span: Span, evaluate: () => T): T {
  try {
    return evaluate();
  } catch (error) {
    if (error instanceof TooLarge) {
      const message = `Evaluating this needs a relation of ${error.message}, which is too large. Use fewer columns or atoms.`;
      throw new Refusal('value-too-large', message, span);
    }
    // Firefox calls a stack overflow an InternalError.
    if (error instanceof RangeError || (error instanceof Error && error.name === 'InternalError')) {
      throw new Refusal('too-deep', 'This is nested too deeply to evaluate. Use fewer nested calls.', span);
    }
    throw error;
  }
}
