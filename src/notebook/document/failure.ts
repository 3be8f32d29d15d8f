// Turns whatever ended a segment into a message with a place.
import { diagnosticOf } from '../../runner/failure.js';
import { JobFailed } from '../../runner/jobs.js';
import { Refusal, type Diagnostic } from '../../syntax/diagnostic.js';
import { renderDiagnostic, visible } from '../../syntax/excerpt.js';
import type { Span } from '../../syntax/source.js';
import type { Failure } from '../api.js';
import { placeOf } from './faults.js';

type FailureName = 'AlloyError' | 'ExpectationFailed' | 'Interrupted' | 'Timeout' | 'InternalError';

const DIAGNOSTICS_SHOWN = 20;

export class CellFailure extends Error {
  constructor(
    readonly diagnostics: readonly Diagnostic[],
    override readonly name: FailureName = 'AlloyError',
    /** A command's or an exercise's report has told of it. */
    readonly reported = false,
  ) {
    super(diagnostics[0].message);
  }
}

export function fail(name: FailureName, code: string, message: string, span: Span): CellFailure {
  return new CellFailure([{ severity: 'error', code, message, span }], name);
}

/** `reproduction` gives the model's text, for a fault of Pewter's own. */
export function asFailure(error: unknown, span: Span, reproduction?: () => string): CellFailure {
  if (error instanceof CellFailure) return error;
  if (error instanceof Refusal) return new CellFailure([error.diagnostic]);
  const failure = error instanceof JobFailed ? error.failure : ({ kind: 'internal', message: String(error) } as const);
  switch (failure.kind) {
    case 'refused':
    case 'solver':
      return new CellFailure([diagnosticOf(failure, span)]);
    case 'interrupted':
      return fail('Interrupted', 'interrupted', 'Interrupted. The model is as it was.', span);
    case 'timeout':
      return fail(
        'Timeout',
        'timeout',
        'The time limit was reached.\nUse a smaller scope, or see `%set timeout`.',
        span,
      );
    case 'memory':
      return fail('AlloyError', 'too-large', 'This is too large for the memory at hand.\nUse a smaller scope.', span);
    case 'internal': {
      const request = `This is a fault in Pewter and not in the model. Please report it${reproduction ? ', with this:' : '.'}`;
      const lines = [`Internal error: ${failure.message}`, request, ...(reproduction ? [reproduction()] : [])];
      return fail('InternalError', 'internal', lines.join('\n'), span);
    }
  }
}

export function jupyterFailure({ name, diagnostics }: CellFailure): Failure {
  const [{ message, span }] = diagnostics;
  const shown = diagnostics.slice(0, DIAGNOSTICS_SHOWN).map((each) => renderDiagnostic(each, { color: true }));
  const more = diagnostics.length - shown.length;
  return {
    ename: name,
    evalue: visible(`${placeOf(span)}: ${message.split('\n')[0]}`),
    traceback: [...shown, ...(more > 0 ? [`… and ${more} more.`] : [])].join('\n\n').split('\n'),
  };
}
