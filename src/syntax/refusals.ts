// Expressions whose meaning is plain, but which the grammar or a limit forbids.
import { quoteCode } from '../util/wording.js';
import { startsLine } from './layout.js';
import type { Cursor } from './cursor.js';
import { Level, PREFIX_LEVELS } from './precedence.js';
import { textOf, type Span } from './source.js';
import type { Token } from './token.js';
import { MAX_DEPTH } from './tree.js';

export function tooDeep(cursor: Cursor, span: Span): never {
  const message =
    `This expression is nested more than ${MAX_DEPTH} levels deep, which is the limit.\n` +
    'Each bracket, and each step in a chain of `.`, `-`, `else` or mixed operators, is a level. ' +
    'Move parts of it into predicates or functions.';
  return cursor.refuse('nesting-limit', message, span);
}

/** For the operand from `first` to the cursor, which may not follow the operator as it stands. */
export function needsParentheses(cursor: Cursor, first: Token, operator: Span): never {
  const span = cursor.spanFrom(first);
  const op = textOf(operator);
  const isPrefix = cursor.at !== cursor.binderEnd;
  const level = PREFIX_LEVELS.get(first.kind);
  if (isPrefix && op === '.' && level !== Level.count) {
    cursor.moveTo(cursor.tokens.indexOf(first));
    cursor.fail('name');
  }
  if (
    isPrefix &&
    level === Level.multiplicity &&
    /^(!?=|in)$/.test(op) &&
    first.kind !== 'set' &&
    first.kind !== 'seq'
  ) {
    const operand = textOf({ ...span, start: first.end }).trim();
    const message =
      `\`${first.text}\` cannot follow \`${op}\`: ${quoteCode(textOf(span))} is a formula, and \`${op}\` compares sets.\n` +
      `To compare with the set, remove \`${first.text}\`. To test the size of a set, put the word at the start of a formula of its own, ` +
      `as in ${quoteCode(`${first.text} ${operand}`)}.${first.kind === 'no' ? ' The empty set is `none`.' : ''}`;
    cursor.refuse('misplaced-multiplicity', message, cursor.spanOf(first));
  }
  if (first.kind === 'set' && op === 'in') {
    const word = { ...span, end: cursor.tokenAt(cursor.tokens.indexOf(first) + 1).start };
    const message = '`set` cannot follow `in`.\nIt belongs in declarations, and would add nothing here: remove it.';
    cursor.refuse('misplaced-multiplicity', message, cursor.spanOf(first), {
      title: 'Remove `set`',
      span: word,
      replacement: '',
    });
  }
  if (!isPrefix && ['no', 'some', 'one', 'lone'].includes(op) && first.kind !== 'let' && first.kind !== 'sum') {
    const advice = op === 'no' ? 'To deny a formula, write `not`.' : `A formula needs no \`${op}\` before it.`;
    const message = `\`${op}\` needs a set after it, but \`${first.text}\` starts a formula here.\n${advice}`;
    const fixes = op === 'no' ? [{ title: 'Write `not`', span: operator, replacement: 'not' }] : [];
    cursor.refuse('needs-parentheses', message, operator, ...fixes);
  }
  if (!isPrefix && /^(!?=|(not\s+|!\s*)?in)$/.test(op) && first.kind !== 'let' && first.kind !== 'sum') {
    const message = `\`${op}\` compares sets, but \`${first.text}\` starts a formula here.\nTo join two formulas, use \`and\`, \`implies\` or \`iff\`.`;
    const replacement = `{ ${textOf({ ...span, start: first.end }).trim()} }`;
    const purpose = 'For the set of atoms that satisfy the formula';
    cursor.refuse('needs-parentheses', message, cursor.spanOf(first), {
      title: 'Make it a set',
      span,
      replacement,
      purpose,
    });
  }
  if (isPrefix && level === Level.multiplicity) {
    const message =
      `\`${first.text}\` cannot follow \`${op}\`.\n` +
      'A declaration takes one multiplicity, just after its colon (`f: set A`), and one on each side of an arrow ' +
      '(`f: A one -> lone B`).\nIn a formula, test a set on its own: `x in A and one x`.';
    cursor.refuse('misplaced-multiplicity', message, cursor.spanOf(first));
  }
  const what = isPrefix ? `starts with \`${first.text}\`` : 'contains a quantifier or `let`';
  const message = `This needs parentheses after \`${op}\`, because it ${what}.`;
  const fix = { title: 'Add parentheses', span, replacement: `(${textOf(span)})` };
  return cursor.refuse('needs-parentheses', message, span, fix);
}

/**
 * Whether the `-` of `x' - 1` is a sign, as it is unless `x'` is a name of its own. A sign may start a new formula on a
 * new line; on the same line it is refused.
 */
export function signAfterPrime(cursor: Cursor): boolean {
  let index = cursor.at - 1;
  while (cursor.tokens[index].kind === "'") index--;
  if (cursor.primedNames.has(cursor.tokens[index].text)) return false;
  if (startsLine(cursor.source.text, cursor.token.start)) return true;
  const span = cursor.spanOf(cursor.token, cursor.tokens[cursor.at + 1]);
  const number = cursor.tokens[cursor.at + 1].text;
  const message =
    `After a prime, Alloy reads \`${textOf(span)}\` as a negative number.\n` +
    `To subtract, write \`minus[x', ${number}]\`. To take ${number} out of a set, write \`x' - (${number})\`.`;
  return cursor.refuse('sign-after-prime', message, span);
}
