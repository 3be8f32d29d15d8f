// Why a job failed, and how every front end words it.
import { OutOfMemory, Stopped } from '../engine/contract.js';
import { SolverFailed } from '../engine/sat/external.js';
import { Interrupted } from '../instance/evaluator.js';
import { Mismatch } from '../instance/verify.js';
import { Refusal, type Diagnostic } from '../syntax/diagnostic.js';
import type { Span } from '../syntax/source.js';
import { JobFailed, type JobError } from './jobs.js';

/** JavaScript engines have no error class for these, and a worker that dies leaves only a message. */
const EXHAUSTION = /memory|\bOOM\b|allocation|invalid (typed )?array length|call stack|much recursion|maximum size/i;

export function meansOutOfMemory(message: string): boolean {
  return EXHAUSTION.test(message);
}

/** A job that was told to stop counts as timed out; its runner knows whether it was interrupted instead. */
export function failureOf(error: unknown): JobError {
  if (error instanceof JobFailed) return error.failure;
  if (error instanceof Stopped) return { kind: 'timeout', covered: error.covered, settled: error.settled };
  if (error instanceof OutOfMemory) return { kind: 'memory' };
  if (error instanceof SolverFailed) return { kind: 'solver', message: error.message };
  if (error instanceof Interrupted) return { kind: 'timeout' };
  if (error instanceof Refusal) return { kind: 'refused', diagnostic: error.diagnostic };
  if (error instanceof Mismatch) {
    const message = `The solver found an instance that the evaluator rejects. ${error.message}`;
    return { kind: 'internal', message, broken: error.span };
  }
  const message = error instanceof Error ? error.message : String(error);
  return meansOutOfMemory(message) ? { kind: 'memory' } : { kind: 'internal', message };
}

/** `span` is the work that failed. `reproduction` gives the model's text, for a fault of Pewter's own. */
export function diagnosticOf(failure: JobError, span: Span, reproduction?: () => string): Diagnostic {
  const error = (code: string, ...lines: string[]): Diagnostic => ({
    severity: 'error',
    code,
    message: lines.join('\n'),
    span,
  });
  switch (failure.kind) {
    case 'refused':
      return failure.diagnostic;
    case 'interrupted':
      return error('interrupted', 'Interrupted. The model is as it was.');
    case 'timeout':
      return error('timeout', 'The time limit was reached.', 'Use a smaller scope, or see `%set timeout`.');
    case 'memory':
      return error(
        'too-large',
        'This is too large for the available memory.',
        'Use a smaller scope, or relations with fewer columns.',
      );
    case 'solver':
      return error(
        'solver-failed',
        failure.message,
        'There is no verdict. Check that program, or start Pewter without `--solver`.',
      );
    case 'internal': {
      const request = `This is a fault in Pewter and not in the model. Please report it${reproduction ? ', with this:' : '.'}`;
      const lines = [`Internal error: ${failure.message}`, request, ...(reproduction ? [reproduction()] : [])];
      const related = failure.broken ? [{ span: failure.broken, message: 'the instance breaks this' }] : [];
      return { ...error('internal-error', ...lines), related };
    }
  }
}
