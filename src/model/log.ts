// What checking one declaration has to say, besides its result.
import type { Diagnostic } from '../syntax/diagnostic.js';
import type { Span } from '../syntax/source.js';
import type { Name } from '../syntax/tree.js';
import type { Declared } from './api.js';
import type { Type } from './terms.js';

/** Anything that a name can mean. */
export interface Named {
  readonly kind: Declared['kind'] | 'broken';
  readonly name: string;
  readonly label: string;
  readonly span: Span;
  readonly nameSpan: Span;
  /** The declaration without its body. */
  readonly head: Span;
  readonly doc?: string;
}

export interface Mention {
  readonly span: Span;
  readonly target: Named;
  readonly type?: Type;
}

/** An error or a warning, before it is known which. */
export type Problem = Omit<Diagnostic, 'severity'>;

export class Log {
  readonly diagnostics: Diagnostic[] = [];
  /** Errors that leave the model accepted, and refuse only the commands that reach them. */
  readonly refusals: Diagnostic[] = [];
  readonly unknown: Name[] = [];
  readonly mentions: Mention[] = [];
  /** Each variable, with the span in which it is in scope. */
  readonly scopes: Mention[] = [];
  errors = 0;
  /** The sum over the meanings chosen for overloaded names, by which trials are compared. */
  penalty = 0;

  error(problem: Problem): undefined {
    this.errors++;
    this.diagnostics.push({ severity: 'error', ...problem });
    return undefined;
  }

  /** For a fault that is reported elsewhere, such as by the parser. */
  failQuietly(): undefined {
    this.errors++;
    return undefined;
  }

  warn(problem: Problem): void {
    if (!problem.span.source.library) this.diagnostics.push({ severity: 'warning', ...problem });
  }

  refuseWhenRun(problem: Problem): void {
    this.refusals.push({ severity: 'error', ...problem });
  }

  /** Ties what was said of a macro's body, from that index on, to its use. A library macro's faults move there. */
  attribute(from: number, macro: Named, use: Span): void {
    const { source, start, end } = macro.span;
    for (let index = from; index < this.diagnostics.length; index++) {
      const diagnostic = this.diagnostics[index];
      const { span, related = [] } = diagnostic;
      if (span.source !== source || span.start < start || span.end > end) continue;
      this.diagnostics[index] = source.library
        ? {
            ...diagnostic,
            message: `${diagnostic.message}\nThis is in the macro \`${macro.name}\`.`,
            span: use,
            fixes: [],
          }
        : { ...diagnostic, related: [...related, { span: use, message: `\`${macro.name}\` is used here` }] };
    }
  }

  append(other: Log): void {
    this.errors += other.errors;
    this.penalty += other.penalty;
    for (const diagnostic of other.diagnostics) this.diagnostics.push(diagnostic);
    for (const refusal of other.refusals) this.refusals.push(refusal);
    for (const name of other.unknown) this.unknown.push(name);
    for (const mention of other.mentions) this.mentions.push(mention);
    for (const scope of other.scopes) this.scopes.push(scope);
  }
}

/** In the order of the text, and each once: a macro's body or a shared bound is checked more than once. */
export function tidy(diagnostics: readonly Diagnostic[]): Diagnostic[] {
  if (diagnostics.length < 2) return [...diagnostics];
  const byPlace = new Map<string, Diagnostic>();
  for (const diagnostic of diagnostics) {
    const { source, start, end } = diagnostic.span;
    const key = `${source.name} ${start} ${end} ${diagnostic.code}`;
    if (!byPlace.has(key)) byPlace.set(key, diagnostic);
  }
  const distinct = [...byPlace.values()];
  const sources = [...new Set(distinct.map(({ span }) => span.source))];
  const rank = ({ span }: Diagnostic): number => sources.indexOf(span.source);
  return distinct.sort((a, b) => rank(a) - rank(b) || a.span.start - b.span.start);
}

/** Said once, however often they apply: each departure from Alloy 6, and the limit on modules. */
const ONCE_ONLY = new Set(['primed-name', 'older-alloy', 'call-in-field-bound', 'too-many-modules']);
const MOST_RELATED = 3;

/** A name that is missing gets one error, which points to its other uses. */
export function withoutRepeats(diagnostics: readonly Diagnostic[]): Diagnostic[] {
  const firsts = new Map<string | Diagnostic, Diagnostic & { related?: { span: Span; message: string }[] }>();
  for (const diagnostic of diagnostics) {
    const { code, message, span, related } = diagnostic;
    const key = code === 'unknown-name' ? message.split('\n')[0] : ONCE_ONLY.has(code) ? code : diagnostic;
    const first = firsts.get(key);
    if (!first) firsts.set(key, { ...diagnostic, related: related && [...related] });
    else if (code === 'unknown-name' && (first.related ??= []).length < MOST_RELATED)
      first.related.push({ span, message: 'also used here' });
  }
  return [...firsts.values()];
}
