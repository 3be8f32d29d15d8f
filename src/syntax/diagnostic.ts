import type { Span } from './source.js';

/** An edit that corrects the fault; an editor offers it as a click. */
export interface Fix {
  readonly title: string;
  readonly span: Span;
  readonly replacement: string;
  /** What it would say, where a mistake has several readings: "If it holds for every `x`". */
  readonly purpose?: string;
  /** The code that is quoted with the purpose, where that is not the replacement. */
  readonly shown?: string;
}

export interface Diagnostic {
  readonly severity: 'error' | 'warning';
  /** Stable and in kebab case, such as "unknown-name". */
  readonly code: string;
  /** Plain text that holds all of its advice. The first line stands alone as a summary. */
  readonly message: string;
  readonly span: Span;
  readonly related?: readonly { readonly span: Span; readonly message: string }[];
  readonly fixes?: readonly Fix[];
}

/** Thrown by a phase that cannot go on: an impossible scope, a limit, a quantifier that cannot be solved. */
export class Refusal extends Error {
  readonly diagnostic: Diagnostic;

  constructor(code: string, message: string, span: Span) {
    super(message);
    this.diagnostic = { severity: 'error', code, message, span };
  }
}
