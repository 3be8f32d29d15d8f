import type { Diagnostic } from '../syntax/diagnostic.js';
import { renderDiagnostic } from '../syntax/excerpt.js';

const MOST_SHOWN = 10;

/** Stops a conversion or a publication. Its message is for the user, and gives each place. */
export class Obstacle extends Error {
  constructor(
    message: string,
    readonly kind: 'error' | 'unmet' | 'timeout' = 'error',
  ) {
    super(message);
  }
}

export function renderAll(diagnostics: readonly Diagnostic[]): string {
  const shown = diagnostics.slice(0, MOST_SHOWN).map((each) => renderDiagnostic(each));
  const more = diagnostics.length - shown.length;
  return [...shown, ...(more > 0 ? [`… and ${more} more.`] : [])].join('\n\n');
}

export function refuseErrors(diagnostics: readonly Diagnostic[]): void {
  const errors = diagnostics.filter(({ severity }) => severity === 'error');
  if (errors.length > 0) throw new Obstacle(renderAll(errors));
}
