// Models written for Alloy 4 and 5. They may use a newer keyword as a name, write `disjoint` for `disj`, and have primes
// in any name. The parser reads a text this way only where it is not valid Alloy 6, so no valid model changes its meaning.
import { listed } from '../util/wording.js';
import type { Diagnostic } from './diagnostic.js';
import type { Source } from './source.js';
import type { Token, TokenKind } from './token.js';
import type { Expr, PrimeExpr } from './tree.js';

// prettier-ignore
export const NEW_IN_ALLOY_6: readonly TokenKind[] = [
  'after', 'always', 'before', 'eventually', 'historically', 'once', 'releases', 'since', 'steps', 'triggered', 'until', 'var',
];

const HEADS: readonly TokenKind[] = ['sig', 'enum', 'pred', 'fun', 'fact', 'assert', 'let', 'as'];
const QUALIFIERS: readonly TokenKind[] = ['sig', 'abstract', 'one', 'lone', 'some', 'private'];
/** After one of these comes a set, which no keyword of time can start. */
const BEFORE_SET: readonly TokenKind[] = [
  'in',
  '=',
  '!=',
  '+',
  '-',
  '&',
  '->',
  '<:',
  ':>',
  '++',
  '#',
  ':',
  'no',
  'some',
  'one',
  'lone',
  'set',
];
/** No keyword of time comes just before one of these. */
const AFTER_NAME: readonly TokenKind[] = ['.', '[', ']', '+', '&', '->', '<:', ':>', '++'];
// prettier-ignore
const FORMULA_STARTS: readonly TokenKind[] = [
  'name', 'number', 'this', '(', '{', '#', 'not', 'all', 'some', 'no', 'one', 'lone', 'let',
  'after', 'always', 'before', 'eventually', 'historically', 'once',
];

const MOST_NAMED = 4;

export interface OlderReading {
  readonly tokens: readonly Token[];
  /** The tokens that Alloy 6 reads in another way. */
  readonly changed: readonly Token[];
  /** Those among them that declare a name, or that are `disjoint`. A text may also just use another's names. */
  readonly declaring: readonly Token[];
}

/** A name with the primes and further letters that touch it, or else one token. */
interface Word {
  readonly token: Token;
  readonly parts: readonly Token[];
}

const isNewKeyword = ({ kind }: Token): boolean => NEW_IN_ALLOY_6.includes(kind);

function wordsOf(tokens: readonly Token[]): Word[] {
  const words: Word[] = [];
  for (let first = 0; first < tokens.length;) {
    let last = first;
    const goesOn = (next: Token): boolean =>
      next.start === tokens[last].end &&
      (next.kind === "'" || (tokens[last].kind === "'" && /^[\p{L}\d_$]/u.test(next.text)));
    const canStart = tokens[first].kind === 'name' || isNewKeyword(tokens[first]);
    while (canStart && goesOn(tokens[last + 1])) last++;
    const parts = tokens.slice(first, last + 1);
    const text = parts.map((part) => (part.kind === "'" ? "'" : part.text)).join('');
    words.push({
      token: last > first ? { kind: 'name', text, start: parts[0].start, end: tokens[last].end } : parts[0],
      parts,
    });
    first = last + 1;
  }
  return words;
}

class Reader {
  constructor(readonly words: readonly Word[]) {}

  is(index: number, ...kinds: readonly TokenKind[]): boolean {
    return kinds.includes(this.words[index]?.token.kind);
  }

  isWord(index: number): boolean {
    return this.is(index, 'name', ...NEW_IN_ALLOY_6);
  }

  /** The ends of the list `a, b, c` that the word is in. */
  list(index: number): [first: number, last: number] {
    let [first, last] = [index, index];
    while (index - first < 200 && this.is(first - 1, ',') && this.isWord(first - 2)) first -= 2;
    while (last - index < 200 && this.is(last + 1, ',') && this.isWord(last + 2)) last += 2;
    return [first, last];
  }

  /** Whether it is the name of a paragraph, a signature or a member of an enum. */
  namesParagraph(index: number): boolean {
    const [first] = this.list(index);
    const isMember = this.is(first - 1, '{') && this.is(first - 3, 'enum');
    const hasReceiver = this.is(index - 1, '.') && this.is(index - 3, 'pred', 'fun');
    const isLabel = this.is(index + 1, ':') && this.is(index + 2, 'run', 'check');
    const isHead = this.is(index - 1, ...HEADS) || (this.is(index - 1, 'run', 'check') && this.is(index + 1, '{'));
    return isHead || this.is(first - 1, 'sig') || isMember || hasReceiver || isLabel;
  }

  namesVariable(index: number): boolean {
    const [first, last] = this.list(index);
    const ofMacro = this.is(first - 1, '[', '(') && this.is(first - 3, 'let');
    const isBound = this.is(index - 1, ',') && this.is(index + 1, '=');
    return (this.is(last + 1, ':') && !this.isScopeOfSteps(index)) || ofMacro || isBound;
  }

  /** Whether only a name can stand here, though it may be declared elsewhere. */
  isUsedAsName(index: number): boolean {
    if (this.is(index - 1, 'run', 'check', 'extends')) return true;
    if (this.words[index].parts.length > 1) {
      const isScope = this.is(index - 1, 'number') && this.is(index - 2, 'for', 'but', ',', 'exactly');
      const isParent = this.is(index - 1, 'in') && this.is(index - 3, 'sig');
      const isArgument = this.is(index - 1, '[') && this.is(index - 3, 'open');
      return isScope || isParent || isArgument || /\$\d+$/.test(this.words[index].token.text);
    }
    if (this.isScopeOfSteps(index) || this.isQualifier(index)) return false;
    if (this.is(index - 1, '.', '@', '^', '*', '~', '/') || this.is(index + 1, ...AFTER_NAME)) return true;
    const isAlone = index === 0 && this.is(1, 'end');
    return isAlone || (this.is(index - 1, ...BEFORE_SET) && !this.is(index + 1, ...FORMULA_STARTS));
  }

  isScopeOfSteps(index: number): boolean {
    const afterRange = this.is(index - 1, '.') && this.is(index - 2, '.');
    const afterCount = this.is(index - 1, 'number') && this.is(index - 2, 'for', 'but', ',', 'exactly', '.', ':');
    return this.is(index, 'steps') && (afterRange || afterCount);
  }

  /** `var` before a signature or a field. */
  isQualifier(index: number): boolean {
    const startsField = this.is(index - 1, '{', ',') && (this.is(index + 1, 'disj') || this.isWord(index + 1));
    return (
      this.is(index, 'var') &&
      (startsField || (this.is(index + 1, ...QUALIFIERS) && !this.is(index - 1, '.', ...BEFORE_SET)))
    );
  }

  isDisjoint(index: number): boolean {
    if (this.words[index].token.text !== 'disjoint') return false;
    const beforeNames = this.isWord(index + 1) && this.is(this.list(index + 1)[1] + 1, ':');
    return beforeNames || (this.is(index - 1, ':') && this.is(index + 1, 'name', 'set', 'one', 'lone', 'some'));
  }
}

/** Nothing where the text has no sign of the older language. */
export function olderReading(tokens: readonly Token[]): OlderReading | undefined {
  const words = wordsOf(tokens);
  const reader = new Reader(words);
  const isTemporal = words.some((_, index) => reader.isQualifier(index));
  const [names, sigs, operators] = [new Set<string>(), new Set<string>(), new Set<string>()];
  const declaring = new Set<number>();
  for (const [index, { token, parts }] of words.entries()) {
    if (reader.isDisjoint(index)) declaring.add(index);
    if (parts.length === 1 && !isNewKeyword(token)) continue;
    // The parser itself reads the primes at the end of a variable's name.
    const isPlain = parts[0].kind === 'name' && parts.slice(1).every(({ kind }) => kind === "'");
    const isDeclared = reader.namesParagraph(index)
      ? !(isPlain && reader.is(index - 1, 'let') && reader.is(index + 1, '='))
      : !isPlain && reader.namesVariable(index);
    if (reader.is(index - 1, 'open', 'module') || (reader.is(index - 1, '/') && reader.is(index - 3, 'open', 'module')))
      continue;
    if (isDeclared) declaring.add(index);
    if (isDeclared && reader.is(reader.list(index)[0] - 1, 'sig')) sigs.add(token.text);
    if (isDeclared || reader.isUsedAsName(index)) names.add(token.text);
    else if (parts.length === 1 && !reader.is(index, 'var', 'steps') && reader.is(index + 1, ...FORMULA_STARTS))
      operators.add(token.text);
  }
  // In a model with `var`, one word cannot be both a name and an operator of time.
  if (isTemporal) for (const operator of operators) names.delete(operator);

  const [read, changed, declared]: Token[][] = [[], [], []];
  for (const [index, { token, parts }] of words.entries()) {
    const keepsItsRole = reader.isQualifier(index) || (reader.isScopeOfSteps(index) && !sigs.has('steps'));
    const kind = reader.isDisjoint(index) ? 'disj' : names.has(token.text) && !keepsItsRole ? 'name' : undefined;
    if (!kind) {
      for (const part of parts) read.push(part);
      continue;
    }
    const older: Token = { ...token, kind };
    changed.push(older);
    if (declaring.has(index)) declared.push(older);
    const [head, slash] = read.slice(-2);
    const isQualified = slash?.kind === '/' && (head.kind === 'name' || head.kind === 'this');
    if (isQualified) read.splice(-2, 2, { ...older, text: `${head.text}/${older.text}`, start: head.start });
    else read.push(older);
  }
  return changed.length > 0 ? { tokens: read, changed, declaring: declared } : undefined;
}

export const DISJOINT_NOTE = '`disjoint` is read as `disj`, as in Alloy 4';

/** One warning for the whole text. */
export function olderWarnings(source: Source, { declaring }: OlderReading): Diagnostic[] {
  if (declaring.length === 0) return [];
  const names = [...new Set(declaring.filter(({ kind }) => kind === 'name').map(({ text }) => text))];
  const shown = names.slice(0, MOST_NAMED).map((name) => `\`${name}\``);
  if (names.length > MOST_NAMED) shown.push(`${names.length - MOST_NAMED} more`);
  const readings = [
    names.length > 0 &&
      `${listed(shown)} ${names.length > 1 ? 'are read as plain names' : 'is read as a plain name'}, as in Alloy 4 and 5`,
    declaring.some(({ kind }) => kind === 'disj') && DISJOINT_NOTE,
  ].filter((text) => text !== false);
  const keywords = names.filter((name) => (NEW_IN_ALLOY_6 as readonly string[]).includes(name));
  const reasons = [
    keywords.length > 0 && `\`${keywords[0]}\` is a reserved keyword`,
    names.length > keywords.length && 'a prime means "in the next state"',
  ].filter((text) => text !== false);
  const because = reasons.length > 0 ? `, because there ${listed(reasons)}` : '';
  const message = `${readings.join(', and ')}. Alloy 6 itself would refuse this model${because}.\n\`pewter convert\` rewrites it for the Analyzer.`;
  const { start, end } = declaring[0];
  return [{ severity: 'warning', code: 'older-alloy', message, span: { source, start, end } }];
}

/**
 * The reading of `s'` (or `~s'`, `s''`) in which every prime is part of the name, if that name is declared.
 * A checker asks this at each prime node, outermost first, so the longest declared name wins.
 */
export function claimPrimes(expr: PrimeExpr, isDeclared: (name: string) => boolean): Expr | undefined {
  let primes = 0;
  let inner: Expr = expr;
  for (; inner.kind === 'prime'; inner = inner.operand) primes++;

  const claim = (operand: Expr): Expr | undefined => {
    const span = { ...operand.span, end: expr.span.end };
    if (operand.kind === 'unary') {
      const claimed = claim(operand.operand);
      return claimed && { ...operand, operand: claimed, span };
    }
    // Any space or bracket between the name and the last prime makes the distance greater.
    if (operand.kind !== 'name' || expr.span.end - operand.span.end !== primes) return undefined;
    const text = operand.text + "'".repeat(primes);
    return isDeclared(text) ? { ...operand, text, span } : undefined;
  };
  return claim(inner);
}
