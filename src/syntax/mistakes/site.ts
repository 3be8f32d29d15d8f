import { quoteCode } from '../../util/wording.js';
import type { Cursor, Wanted } from '../cursor.js';
import type { Diagnostic, Fix } from '../diagnostic.js';
import { startsLine } from '../layout.js';
import { intendedAt } from '../recovery.js';
import { textOf, type Span } from '../source.js';
import { CLOSER_OF, isCloser, OPERAND_ENDS, type Token, type TokenKind } from '../token.js';
import type { BrokenParagraph } from '../tree.js';

/** Token indexes: where the paragraph before starts, and where the broken one starts and ends. */
export interface Extent {
  readonly previous: number;
  readonly start: number;
  readonly end: number;
}

/** Recognises one kind of mistake, and words it. */
export type Rule = (site: ErrorSite) => Diagnostic | undefined;

/** The place where the parser stopped, as the rules see it. They count tokens from there: -1 is the last one taken. */
export class ErrorSite {
  /** The first token of the paragraph, and the first after it. */
  readonly first: number;
  readonly limit: number;
  /** The innermost bracket that is open here. */
  readonly opener?: number;
  readonly intended: BrokenParagraph['intended'];

  constructor(
    readonly cursor: Cursor,
    readonly at: number,
    readonly wanted: Wanted,
    readonly extent: Extent,
  ) {
    this.first = extent.start - at;
    this.limit = extent.end - at;
    this.intended = intendedAt(cursor, extent.start);
    const open: number[] = [];
    for (let offset = this.first; offset < 0; offset++) {
      if (this.kind(offset) in CLOSER_OF) open.push(offset);
      else if (isCloser(this.kind(offset))) open.pop();
    }
    this.opener = open.at(-1);
  }

  /** The parser ran into the next paragraph, or the end of the text. */
  get ranOut(): boolean {
    return this.limit <= 0;
  }

  get inExpression(): boolean {
    return this.wants('expression', ')', '}', 'next-argument');
  }

  get afterOperand(): boolean {
    return this.is(-1, ...OPERAND_ENDS);
  }

  /** Whether there is a `{` at the offset that opens a value, and not the body of a paragraph or quantifier. */
  startsValue(offset: number): boolean {
    return this.is(offset, '{') && !this.is(offset - 1, ...OPERAND_ENDS, 'String', 'run', 'check', 'fact', 'assert');
  }

  token(offset: number): Token {
    return this.cursor.tokenAt(this.at + offset);
  }

  kind(offset: number): TokenKind {
    return this.token(offset).kind;
  }

  is(offset: number, ...kinds: TokenKind[]): boolean {
    return kinds.includes(this.kind(offset));
  }

  wants(...wanted: Wanted[]): boolean {
    return wanted.includes(this.wanted);
  }

  inside(bracket: TokenKind): boolean {
    return this.opener !== undefined && this.is(this.opener, bracket);
  }

  /** Whether a token follows the one before it with no space. */
  touches(offset: number): boolean {
    return this.token(offset - 1).end === this.token(offset).start;
  }

  startsLine(offset: number): boolean {
    return startsLine(this.cursor.source.text, this.token(offset).start);
  }

  /** The nearest token of the paragraph before the error that passes a test. */
  findBack(test: (token: Token, offset: number) => boolean): number | undefined {
    for (let offset = -1; offset >= this.first; offset--) if (test(this.token(offset), offset)) return offset;
    return undefined;
  }

  /** The first of some tokens after one offset and up to another. */
  findAfter(from: number, to: number, ...kinds: TokenKind[]): number | undefined {
    for (let offset = from + 1; offset <= to; offset++) if (this.is(offset, ...kinds)) return offset;
    return undefined;
  }

  /** The bracket that closes the one at an offset, and the commas directly between them. */
  group(opener: number): { closer: number; commas: number[] } | undefined {
    const commas: number[] = [];
    for (let offset = opener + 1, depth = 0; offset < this.limit; offset++) {
      const kind = this.kind(offset);
      if (kind === ',' && depth === 0) commas.push(offset);
      else if (kind in CLOSER_OF) depth++;
      else if (isCloser(kind) && depth-- === 0) {
        return kind === CLOSER_OF[this.kind(opener)] ? { closer: offset, commas } : undefined;
      }
    }
    return undefined;
  }

  span(from: number, to = from): Span {
    return this.cursor.spanOf(this.token(from), this.token(to));
  }

  text(from: number, to = from): string {
    return to < from ? '' : textOf(this.span(from, to));
  }

  /** Text in backticks, cut short if it is long. */
  quote(from: number, to = from): string {
    return quoteCode(this.text(from, to));
  }

  replace(from: number, to: number, replacement: string): Fix {
    const title = replacement ? `Write ${quoteCode(replacement.trim())}` : `Remove ${this.quote(from, to)}`;
    return { title, span: this.span(from, to), replacement };
  }

  insertAfter(offset: number, replacement: string): Fix {
    const span = this.span(offset);
    return { title: `Add ${quoteCode(replacement.trim())}`, span: { ...span, start: span.end }, replacement };
  }
}

/** One of several things that may be meant. Its purpose joins the message once the fix has been tried. */
export function reading(fix: Fix, purpose: string, shown?: string): Fix {
  return { ...fix, purpose, shown };
}

export function error(code: string, span: Span, message: string, ...fixes: (Fix | false | undefined)[]): Diagnostic {
  return { severity: 'error', code, message, span, fixes: fixes.filter((fix) => !!fix) };
}
