// Expressions whose meaning is plain, but which the grammar or a limit forbids.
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
  if (isPrefix && (first.kind === 'no' || first.kind === 'some') && (op === '=' || op === '!=')) {
    const message =
      `\`${first.text}\` makes a formula, which cannot be compared with \`${op}\`.\n` +
      `To test a set, put the word in front of it, as in \`${first.text} A & B\`. The empty set is \`none\`. ` +
      'To say that two formulas agree, use `iff`.';
    cursor.refuse('misplaced-multiplicity', message, cursor.spanOf(first));
  }
  if (isPrefix && level === Level.multiplicity) {
    const message =
      `\`${first.text}\` cannot follow \`${op}\`.\n` +
      'A declaration takes one multiplicity, just after its colon (`f: set A`), and one on each side of an arrow ' +
      '(`f: A one -> lone B`).\nIn a formula, test a set on its own: `x in A and one x`.';
    cursor.refuse('misplaced-multiplicity', message, cursor.spanOf(first));
  }
  const what = isPrefix ? `starts with \`${first.text}\`` : 'holds a quantifier or `let`';
  const message = `This needs parentheses to stand after \`${op}\`, because it ${what}.`;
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
