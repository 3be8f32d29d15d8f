// After a syntax error: where the next paragraph starts, and what the broken one meant to declare.
import type { Cursor } from './cursor.js';
import { indentAt, startsLine } from './layout.js';
import { startsLabel } from './names.js';
import { SIG_QUALIFIERS } from './paragraphs.js';
import { CLOSER_OF, isCloser, type TokenKind } from './token.js';
import type { BrokenParagraph, Name } from './tree.js';

type Intended = NonNullable<BrokenParagraph['intended']>;

const INTENDED: Partial<Record<TokenKind, Intended>> = {
  module: 'module',
  open: 'open',
  sig: 'sig',
  enum: 'enum',
  fact: 'fact',
  assert: 'assert',
  pred: 'pred',
  fun: 'fun',
  let: 'macro',
  run: 'command',
  check: 'command',
};

/** The index of the keyword of a paragraph that starts at the index, past its qualifiers or label. */
function keywordIndex(cursor: Cursor, index: number): number {
  if (startsLabel(cursor, index)) return index + 2;
  let at = index;
  while (at - index < SIG_QUALIFIERS.size && SIG_QUALIFIERS.has(cursor.tokenAt(at).kind)) at++;
  return at;
}

export function intendedAt(cursor: Cursor, index: number): Intended | undefined {
  return INTENDED[cursor.tokenAt(keywordIndex(cursor, index)).kind];
}

/** The first paragraph after the one at `start` whose keyword is not before the error at `stuckAt`. */
export function nextParagraph(cursor: Cursor, start: number, stuckAt: number): number {
  const { tokens, source } = cursor;
  const margin = indentAt(source.text, tokens[start].start) ?? 0;
  const firstAllowed = keywordIndex(cursor, start) + 1;
  let bracesEnd = start;
  for (let index = start; index < tokens.length - 1; index++) {
    if (tokens[index].kind === '{') bracesEnd = Math.max(bracesEnd, cursor.closingBrace(index) ?? start);
    if (index < firstAllowed || keywordIndex(cursor, index) < stuckAt || !looksLikeParagraph(cursor, index)) continue;
    const isNested = index < bracesEnd && (indentAt(source.text, tokens[index].start) ?? Infinity) > margin;
    if (!isNested) return index;
  }
  return tokens.length - 1;
}

/** A keyword may be a name by mistake, and `let` is also an expression, so layout and the next token must agree. */
function looksLikeParagraph(cursor: Cursor, index: number): boolean {
  const intended = intendedAt(cursor, index);
  if (!intended) return false;
  const { text } = cursor.source;
  const { start } = cursor.tokens[index];
  const afterBrace = cursor.tokens[index - 1].kind === '}';
  if (intended === 'macro') return afterBrace && text[start - 1] === '\n';
  const next = cursor.tokenAt(keywordIndex(cursor, index) + 1);
  if (next.kind === 'name' || next.kind === 'string')
    return afterBrace || intended !== 'open' || startsLine(text, start);
  return (next.kind === '{' || /^\w/.test(next.text)) && (afterBrace || startsLine(text, start));
}

export function brokenParagraph(cursor: Cursor, start: number, end: number): BrokenParagraph {
  const intended = intendedAt(cursor, start);
  const span = cursor.spanOf(cursor.tokens[start], cursor.tokens[end - 1]);
  const declares = intended !== 'command' && intended !== 'fact' && intended !== 'open' && intended !== 'module';
  const names = declares ? declaredNames(cursor, intended, keywordIndex(cursor, start) + 1, end) : [];
  return { kind: 'broken', intended, names, span };
}

/** The names in the head of a paragraph, with the members of an enum and the fields of a signature. */
function declaredNames(cursor: Cursor, intended: Intended | undefined, start: number, end: number): Name[] {
  const names: Name[] = [];
  const listsMembers = intended === 'sig' || intended === 'enum' || !intended;
  let inHead = true;
  let depth = 0;
  for (let index = start; index < end; index++) {
    const token = cursor.tokens[index];
    const [before, after] = [cursor.tokens[index - 1].kind, cursor.tokens[index + 1].kind];
    if (token.kind === 'name') {
      const startsItem = before === '{' || before === ',' || before === 'var' || before === 'disj';
      const isMember = depth === 1 && (intended === 'enum' || after === ':' || startsItem);
      if (inHead ? after !== '.' : isMember) names.push({ text: token.text, span: cursor.spanOf(token) });
    } else if (token.kind !== ',' && token.kind !== '.') {
      inHead = false;
      if (token.kind in CLOSER_OF) depth++;
      if (!listsMembers || (isCloser(token.kind) && --depth <= 0)) break;
    }
  }
  return names;
}
