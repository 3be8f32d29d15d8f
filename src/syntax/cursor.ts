import type { Diagnostic, Fix } from './diagnostic.js';
import { bracePartners, docComment } from './layout.js';
import type { Tokens } from './lexer.js';
import type { Source, Span } from './source.js';
import type { Token, TokenKind } from './token.js';
import type { Range } from './tree.js';

/** What the parser was looking for when it stopped. mistakes/diagnose.ts has the words for each. */
// prettier-ignore
export type Wanted =
  | 'paragraph' | 'expression' | 'name' | 'variable' | 'sig' | 'number' | 'colon' | 'equals' | 'body'
  | 'block' | 'fields' | 'result' | 'target' | 'scope-target' | 'sig-keyword' | 'command' | 'members'
  | 'next-field' | 'next-parameter' | 'next-name' | 'next-argument' | ')' | '}';

/** Thrown to abandon a paragraph, with either a finished diagnostic or what is needed to make one. */
export class Stuck {
  constructor(
    readonly at: number,
    readonly reason: Wanted | Diagnostic,
  ) {}
}

/** A place in a list of tokens, and the little state that the grammar needs. */
export class Cursor {
  readonly tokens: readonly Token[];
  readonly #comments: readonly Range[];
  #partners?: ReadonlyMap<number, number>;
  at = 0;
  token: Token;
  /** How many expressions are being parsed, one inside another. */
  nesting = 0;
  /** Where the latest quantifier or `let` ended: no operator but `;` may follow one. */
  binderEnd = -1;
  /** The names that were declared with primes so far, without them. */
  readonly primedNames = new Set<string>();

  constructor(
    readonly source: Source,
    { tokens, comments }: Tokens,
  ) {
    this.tokens = tokens;
    this.#comments = comments;
    this.token = tokens[0];
  }

  /** Past either end there is only the "end" token. */
  tokenAt(index: number): Token {
    return this.tokens[index] ?? this.tokens[this.tokens.length - 1];
  }

  peek(distance: number): TokenKind {
    return this.tokenAt(this.at + distance).kind;
  }

  is(kind: TokenKind): boolean {
    return this.token.kind === kind;
  }

  moveTo(index: number): void {
    this.at = index;
    this.token = this.tokenAt(index);
  }

  take(): Token {
    const taken = this.token;
    this.token = this.tokens[++this.at];
    return taken;
  }

  accept(kind: TokenKind): boolean {
    if (this.token.kind !== kind) return false;
    this.take();
    return true;
  }

  expect(kind: TokenKind, wanted: Wanted): Token {
    return this.token.kind === kind ? this.take() : this.fail(wanted);
  }

  commaSeparated<Item>(parseItem: (cursor: Cursor) => Item): Item[] {
    const items = [parseItem(this)];
    while (this.accept(',')) items.push(parseItem(this));
    return items;
  }

  spanOf(first: Range, last: Range = first): Span {
    return { source: this.source, start: first.start, end: last.end };
  }

  /** From a token to the last one taken. */
  spanFrom(first: Range): Span {
    return { source: this.source, start: first.start, end: this.tokens[this.at - 1].end };
  }

  /** The index of the `}` that closes the `{` at an index, if one does. */
  closingBrace(index: number): number | undefined {
    return (this.#partners ??= bracePartners(this.tokens)).get(index);
  }

  docOf(span: Span): string | undefined {
    return docComment(this.source.text, this.#comments, span.start, span.end);
  }

  fail(wanted: Wanted): never {
    throw new Stuck(this.at, wanted);
  }

  refuse(code: string, message: string, span: Span, ...fixes: Fix[]): never {
    throw new Stuck(this.at, { severity: 'error', code, message, span, fixes });
  }
}
