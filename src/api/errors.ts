// The library's errors and messages.
import type { Explanation } from '../explain/explanation.js';
import { diagnosticOf } from '../runner/failure.js';
import { JobFailed } from '../runner/jobs.js';
import type { Diagnostic } from '../syntax/diagnostic.js';
import { renderDiagnostic } from '../syntax/excerpt.js';
import { positionAt, type Span } from '../syntax/source.js';
import { explanationText } from '../view/output/text.js';
import { storeExplanation } from '../view/result/make.js';

export interface Message {
  readonly message: string;
  /** Names the kind of message, as in `pewter run --json`. */
  readonly code: string;
  readonly file: string;
  /** Both count from 1. */
  readonly line: number;
  readonly column: number;
}

/** A model, command, expression or theme was refused. Its `message` shows each place in an excerpt. */
export class AlloyError extends Error {
  override readonly name = 'AlloyError';

  constructor(
    message: string,
    readonly errors: readonly Message[],
  ) {
    super(message);
  }
}

export class TimeoutError extends Error {
  override readonly name = 'TimeoutError';

  constructor(message = 'The time limit was reached.') {
    super(message);
  }
}

export function refusal(diagnostics: readonly Diagnostic[]): AlloyError {
  const errors = diagnostics.filter(({ severity }) => severity === 'error');
  return new AlloyError(errors.map((error) => renderDiagnostic(error)).join('\n\n'), errors.map(messageOf));
}

export function messageOf({ message, code, span }: Pick<Diagnostic, 'message' | 'code' | 'span'>): Message {
  return { message, code, file: span.source.name, ...positionAt(span.source, span.start) };
}

export function explanationMessage(explanation: Explanation): Message {
  return messageOf({ ...explanation, message: explanationText(storeExplanation(explanation)) });
}

/** `span` is what was being worked on. */
export function publicError(error: unknown, span: Span): unknown {
  if (!(error instanceof JobFailed)) return error;
  return error.failure.kind === 'timeout' ? new TimeoutError() : refusal([diagnosticOf(error.failure, span)]);
}
