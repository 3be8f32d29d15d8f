import type { Cursor, Stuck, Wanted } from '../cursor.js';
import type { Diagnostic } from '../diagnostic.js';
import { textOf } from '../source.js';
import type { ModuleHeader, Open } from '../tree.js';
import { BRACKET_RULES } from './brackets.js';
import { CHARACTER_RULES } from './characters.js';
import { COMMAND_RULES } from './commands.js';
import { DECLARATION_RULES, reservedWord } from './declarations.js';
import { FORMULA_RULES } from './formulas.js';
import { LIST_RULES } from './lists.js';
import { OPERATOR_RULES } from './operators.js';
import { QUANTIFIER_RULES } from './quantifiers.js';
import { error, ErrorSite, type Extent, type Rule } from './site.js';

/** Past this many, further errors in a text are not reported. */
export const MAX_ERRORS = 50;

/** The first rule that recognises a mistake words it. */
const RULES: readonly Rule[] = [
  ...CHARACTER_RULES,
  reservedWord,
  ...BRACKET_RULES,
  ...COMMAND_RULES,
  ...QUANTIFIER_RULES,
  ...FORMULA_RULES,
  ...DECLARATION_RULES,
  ...LIST_RULES,
  ...OPERATOR_RULES,
];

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

function diagnose(site: ErrorSite): Diagnostic {
  for (const rule of RULES) {
    const diagnostic = rule(site);
    if (diagnostic) return diagnostic;
  }
  const wanted = WANTED[site.wanted];
  if (!site.ranOut) return error('unexpected-token', site.span(0), `Expected ${wanted}, but found ${site.quote(0)}.`);
  if (site.at === 0) return error('unexpected-end', site.span(0), `Expected ${wanted}, but found nothing.`);
  const last = site.limit - 1;
  return error('unexpected-end', site.span(last), `Expected ${wanted} after ${site.quote(last)}.`);
}

/** Collects the syntax errors of one text. */
export class Diagnosis {
  readonly diagnostics: Diagnostic[] = [];
  /** Keywords that were reported as names. Their later uses are part of the same mistake. */
  readonly #misusedWords = new Set<string>();

  constructor(private readonly cursor: Cursor) {}

  explain({ at, reason }: Stuck, extent: Extent): void {
    if (this.diagnostics.length >= MAX_ERRORS) return;
    const { cursor } = this;
    const diagnostic = typeof reason === 'string' ? diagnose(new ErrorSite(cursor, at, reason, extent)) : reason;
    const suspects = [cursor.tokenAt(at - 1).text, cursor.tokenAt(at).text, /^\w*/.exec(textOf(diagnostic.span))![0]];
    if (suspects.some((word) => this.#misusedWords.has(word))) return;
    if (diagnostic.code === 'reserved-word') this.#misusedWords.add(textOf(diagnostic.span));
    this.#report(diagnostic);
  }

  misplaced({ kind, span }: Open | ModuleHeader): void {
    const message =
      kind === 'open'
        ? '`open` must come before all declarations and commands.\nMove this line to the top, below any `module` line.'
        : 'A model has at most one `module` line, before all declarations and commands.';
    if (this.diagnostics.length < MAX_ERRORS) this.#report(error(`misplaced-${kind}`, span, message));
  }

  #report(diagnostic: Diagnostic): void {
    const isLast = this.diagnostics.length === MAX_ERRORS - 1;
    const notice = `Syntax errors after this one are not shown: the limit is ${MAX_ERRORS} for one text.`;
    this.diagnostics.push(isLast ? { ...diagnostic, message: `${diagnostic.message}\n${notice}` } : diagnostic);
  }
}
