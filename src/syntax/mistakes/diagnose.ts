import type { Cursor, Stuck, Wanted } from '../cursor.js';
import type { Diagnostic } from '../diagnostic.js';
import type { ModuleHeader, Open } from '../tree.js';

/** Token indexes: where the paragraph before starts, and where the broken one starts and ends. */
export interface Extent {
  readonly previous: number;
  readonly start: number;
  readonly end: number;
}

const WANTED: Record<Wanted, string> = {
  paragraph: 'a declaration or a command, such as `sig`, `fact`, `pred` or `run`',
  expression: 'an expression',
  name: 'a name',
  variable: 'a name',
  sig: 'the name of a signature',
  number: 'a number',
  colon: '`:` and a type',
  equals: '`=` and a value',
  body: '`|` or `{` to start the body',
  block: '`{` to start the body',
  fields: '`{` to start the fields',
  members: '`{` to start the members',
  result: '`:` and the type of the result',
  target: 'a name, or a formula in braces',
  'scope-target': 'the signature that this scope is for',
  'sig-keyword': '`sig`',
  command: '`run` or `check`',
  'next-field': '`,` and another field, or `}`',
  'next-parameter': '`,` and another parameter, or the closing bracket',
  'next-name': '`,` and another name, or the closing bracket',
  'next-argument': '`,` and another argument, or `]`',
  ')': 'an operator or `)`',
  '}': 'an operator or `}`',
};

/** Collects the syntax errors of one text. */
export class Diagnosis {
  readonly diagnostics: Diagnostic[] = [];

  constructor(private readonly cursor: Cursor) {}

  explain({ at, reason }: Stuck, extent: Extent): void {
    const token = this.cursor.tokenAt(Math.min(at, extent.end));
    if (typeof reason !== 'string') {
      this.diagnostics.push(reason);
      return;
    }
    const message = `Expected ${WANTED[reason]}, but found ${token.text ? `\`${token.text}\`` : 'the end'}.`;
    this.diagnostics.push({ severity: 'error', code: 'syntax', message, span: this.cursor.spanOf(token) });
  }

  misplaced({ kind, span }: Open | ModuleHeader): void {
    const message =
      kind === 'open'
        ? '`open` must come before all declarations and commands.\nMove this line to the top, below any `module` line.'
        : 'A model has at most one `module` line, before all declarations and commands.';
    this.diagnostics.push({ severity: 'error', code: `misplaced-${kind}`, message, span });
  }
}
