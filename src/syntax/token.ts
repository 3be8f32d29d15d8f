// prettier-ignore
export const KEYWORDS = [
  'abstract', 'after', 'all', 'always', 'and', 'as', 'assert', 'before', 'but', 'check', 'disj', 'else', 'enum',
  'eventually', 'exactly', 'expect', 'extends', 'fact', 'for', 'fun', 'historically', 'iden', 'iff', 'implies', 'in',
  'Int', 'int', 'let', 'lone', 'module', 'no', 'none', 'not', 'once', 'one', 'open', 'or', 'pred', 'private',
  'releases', 'run', 'seq', 'set', 'sig', 'since', 'some', 'steps', 'String', 'sum', 'this', 'triggered', 'univ',
  'until', 'var',
] as const;

/** Built-in operators and constants that are spelt as qualified names. */
// prettier-ignore
export const COMPOUNDS = [
  'fun/add', 'fun/sub', 'fun/mul', 'fun/div', 'fun/rem', 'fun/min', 'fun/max', 'fun/next', 'pred/totalOrder', 'seq/Int',
] as const;

// prettier-ignore
export const SYMBOLS = [
  '(', ')', '[', ']', '{', '}', ',', ':', ';', '|', '.', '/', '@', "'", '#', '~', '^', '*', '+', '++', '-', '&', '->',
  '<:', ':>', '=', '!=', '<', '>', '<=', '>=', '<<', '>>', '>>>',
] as const;

/** A keyword or symbol is its own kind; synonyms share one (`&&` has the kind "and"). */
export type TokenKind =
  | 'name'
  | 'number'
  | 'string'
  | 'invalid'
  | 'end'
  | (typeof KEYWORDS)[number]
  | (typeof COMPOUNDS)[number]
  | (typeof SYMBOLS)[number];

export interface Token {
  readonly kind: TokenKind;
  /** As written, except that a name is in Unicode's composed form and has no spaces around its slashes. */
  readonly text: string;
  readonly start: number;
  readonly end: number;
}

// prettier-ignore
export const OPERAND_ENDS: readonly TokenKind[] = ['name', 'number', 'string', ')', ']', '}', "'", 'this', 'none', 'univ', 'iden', 'Int'];

export const CLOSER_OF: Partial<Record<TokenKind, TokenKind>> = { '(': ')', '[': ']', '{': '}' };

export const isCloser = (kind: TokenKind): boolean => kind === ')' || kind === ']' || kind === '}';

export const isKeyword = (token: Token): boolean => (KEYWORDS as readonly string[]).includes(token.text);

export const isPlainName = (token: Token): boolean => token.kind === 'name' && !token.text.includes('/');
