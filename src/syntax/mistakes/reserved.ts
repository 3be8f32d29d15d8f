import { isKeyword, type TokenKind } from '../token.js';
import { error, type Rule, type Slip } from './slip.js';

// prettier-ignore
const NEW_IN_ALLOY_6: readonly TokenKind[] = [
  'after', 'always', 'before', 'eventually', 'historically', 'once', 'releases', 'since', 'steps', 'triggered', 'until', 'var',
];

/** Keywords that have no place in an expression. */
// prettier-ignore
const OUTSIDE_EXPRESSIONS: readonly TokenKind[] = [
  'abstract', 'as', 'assert', 'but', 'check', 'enum', 'exactly', 'expect', 'extends', 'fact', 'fun', 'module', 'open',
  'pred', 'private', 'run', 'sig', 'steps', 'var',
];

/** Where a keyword stands as only a name could. */
function misusedKeyword(slip: Slip): number | undefined {
  const isValue = slip.is(-1, 'this', 'Int', 'univ', 'iden', 'none', 'String');
  if (isKeyword(slip.token(-1)) && !isValue && slip.first < 0) {
    const endsName = slip.is(0, ':', ',') && slip.wants('variable', 'expression') && slip.touches(0);
    if (endsName && slip.is(-2, '{', '[', '(', ',', 'all', 'some', 'no', 'one', 'lone', 'disj')) return -1;
    if (slip.wants('expression') && slip.is(-2, '.') && slip.touches(-1)) return -1;
  }
  if (slip.ranOut || !isKeyword(slip.token(0))) return undefined;
  if (slip.wants('name') && slip.is(-1, '.', '@')) return slip.touches(0) ? 0 : undefined;
  if (slip.wants('variable')) return slip.is(1, ':', ',', '=', ']', ')', "'", 'in') ? 0 : undefined;
  if (slip.wants('name', 'sig', 'target')) {
    return slip.is(1, ':', ',', '{', '[', '(', '}', ']', '=', 'extends', 'in', 'for', 'end') ? 0 : undefined;
  }
  if (slip.wants('block')) return slip.is(-1, 'fact', 'assert') && slip.is(1, '{') ? 0 : undefined;
  const isOperand =
    (slip.is(-1, '.') && slip.touches(0)) ||
    slip.is(1, ':') ||
    (slip.is(0, ...OUTSIDE_EXPRESSIONS) && !slip.is(1, 'name', '{', 'number'));
  return slip.wants('expression') && isOperand ? 0 : undefined;
}

export const reservedWord: Rule = (slip) => {
  const offset = misusedKeyword(slip);
  if (offset === undefined) return undefined;
  const { text } = slip.token(offset);
  let advice = `Choose another, such as \`${text}_\`, here and wherever it is used.`;
  if (slip.is(offset, ...NEW_IN_ALLOY_6)) advice = `It became a keyword in Alloy 6, which added time. ${advice}`;
  if (slip.is(offset, 'Int', 'String', 'univ')) advice = 'That signature is built in, and needs no declaration.';
  const message = `\`${text}\` is a reserved word, and cannot be a name.\n${advice}`;
  return error('reserved-word', slip.span(offset), message, slip.replace(offset, offset, `${text}_`));
};
