import { isLiterate, maskProse } from './literate.js';
import type { Source } from './source.js';
import { COMPOUNDS, KEYWORDS, SYMBOLS, type Token, type TokenKind } from './token.js';
import type { Range } from './tree.js';

export interface Tokens {
  /** The last has the kind "end". Text that is no token has the kind "invalid": the parser says why. */
  readonly tokens: readonly Token[];
  readonly comments: readonly Range[];
}

export const MAX_LITERAL = 2 ** 31 - 1;

const WORD_KINDS = new Map<string, TokenKind>([...KEYWORDS, ...COMPOUNDS].map((word) => [word, word]));

const SYMBOL_KINDS = new Map<string, TokenKind>([
  ...SYMBOLS.map((symbol): [string, TokenKind] => [symbol, symbol]),
  ['!', 'not'],
  ['&&', 'and'],
  ['||', 'or'],
  ['=>', 'implies'],
  ['<=>', 'iff'],
  ['=<', '<='],
  ['::', '.'],
  ['‘', "'"],
  ['’', "'"],
]);

// One scan by the regular expression engine is fast even before this code is compiled. Its groups are:
// 1 a word, 2 a line comment or the start of a block comment, 3 a number or string, 4 a symbol or any other character.
const SPACE = String.raw`[\s\x1a\x85\u200b\u2060]*`;
const REST = String.raw`(\/\/[^\n]*|--[^\n]*|\/\*)|(\d[\w$"]*|"[^"\\\n]*(?:\\.?[^"\\\n]*)*"?[\w$"]*)|(<=>|>>>|[<>!]=|=[<>]|->|<:|:>|::|\+\+|&&|\|\||<<|>>|[^]|$)`;
const ASCII_TOKEN = new RegExp(String.raw`${SPACE}(?:([A-Za-z_$][\w$"]*)|${REST})`, 'y');

// Unicode classes take a millisecond to compile, so they wait for a text that needs them.
let unicodeToken: RegExp | undefined;

function unicodePattern(): RegExp {
  const letter = String.raw`\p{L}\p{Nl}\p{Sc}\p{Pc}`;
  // U+02C6 counts as a letter, but it is how a PDF gives `^`.
  const word = String.raw`(?!\u02c6)[${letter}][${letter}\p{Nd}\p{Mn}\p{Mc}\p{Join_Control}"]*`;
  return (unicodeToken ??= new RegExp(`${SPACE}(?:(${word})|${REST})`, 'yu'));
}

/** With no range, a literate source gives the tokens of its Alloy blocks. */
export function tokenize(source: Source, range?: Range): Tokens {
  const whole = range || !isLiterate(source) ? source.text : maskProse(source.text);
  const text = range ? whole.slice(0, range.end) : whole;
  const tokens: Token[] = [];
  const comments: Range[] = [];

  for (let at = range?.start ?? 0; ;) {
    const match = matchAt(text, at);
    const written = match[1] ?? match[2] ?? match[3] ?? match[4];
    if (!written) break;
    at += match[0].length;
    const start = at - written.length;

    if (match[1]) {
      // An accent may be saved as part of its letter or after it: both spell one name.
      const word = written.normalize();
      pushWord(tokens, { kind: WORD_KINDS.get(word) ?? 'name', text: word, start, end: at });
    } else if (match[4]) {
      tokens.push({ kind: SYMBOL_KINDS.get(written) ?? 'invalid', text: written, start, end: at });
    } else if (match[3]) {
      tokens.push({ kind: literalKind(written), text: written, start, end: at });
    } else if (written !== '/*') {
      comments.push({ start, end: at });
    } else {
      const close = text.indexOf('*/', at);
      if (close < 0) tokens.push({ kind: 'invalid', text: written, start, end: at });
      at = close < 0 ? text.length : close + 2;
      comments.push({ start, end: at });
    }
  }

  const end = tokens.at(-1)?.end ?? range?.start ?? 0;
  tokens.push({ kind: 'end', text: '', start: end, end });
  return { tokens, comments };
}

function matchAt(text: string, at: number): RegExpExecArray {
  ASCII_TOKEN.lastIndex = at;
  const match = ASCII_TOKEN.exec(text)!;
  const suspect = match[1] ? ASCII_TOKEN.lastIndex : ASCII_TOKEN.lastIndex - 1;
  if (match[2] || !(text.charCodeAt(suspect) > 0x7f)) return match;
  const pattern = unicodePattern();
  pattern.lastIndex = at;
  return pattern.exec(text)!;
}

/** Joins `a / b` into one qualified name or built-in. */
function pushWord(tokens: Token[], word: Token): void {
  const count = tokens.length;
  if (count >= 2 && tokens[count - 1].kind === '/') {
    const head = tokens[count - 2];
    const text = `${head.text}/${word.text}`;
    const qualifies = word.kind === 'name' && (head.kind === 'name' || head.kind === 'this' || head.kind === 'seq');
    const kind = qualifies ? 'name' : WORD_KINDS.get(text);
    if (kind) {
      tokens.splice(count - 2, 2, { kind, text, start: head.start, end: word.end });
      return;
    }
  }
  tokens.push(word);
}

function literalKind(text: string): TokenKind {
  if (text[0] === '"') return text.length > 2 && /^"(?:[^"\\]|\\[\\"n])*"$/.test(text) ? 'string' : 'invalid';
  return numberValue(text) <= MAX_LITERAL ? 'number' : 'invalid';
}

/** NaN if the text is not a number. */
export function numberValue(text: string): number {
  return /^(?:\d+|0x(?:_|[\da-fA-F]{2})+|0b[01_]+)$/.test(text) ? Number(text.replaceAll('_', '')) : NaN;
}

export function stringValue(text: string): string {
  return text.slice(1, -1).replace(/\\(.)/g, (_, escaped: string) => (escaped === 'n' ? '\n' : escaped));
}
