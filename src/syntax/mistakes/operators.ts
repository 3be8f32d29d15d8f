// Operators with an operand missing, or in the wrong place.
import { INFIX_LEVELS, PREFIX_LEVELS } from '../precedence.js';
import { error, quote, type Rule } from './slip.js';

const afterBinder: Rule = (slip) => {
  if (slip.at !== slip.cursor.binderEnd || !slip.is(-1, '}') || !INFIX_LEVELS.has(slip.kind(0))) return undefined;
  const message = `A quantifier or \`let\` needs parentheses to stand before ${slip.quote(0)}.\nWrite ${quote(`(all x: A { … }) ${slip.text(0)} …`)}.`;
  return error('needs-parentheses', slip.span(0), message);
};

const arithmetic: Rule = (slip) => {
  if (slip.is(0, '/') && slip.is(-1, 'name', 'number', ')', ']') && !slip.wants('paragraph')) {
    return error(
      'arithmetic-operator',
      slip.span(0),
      '`/` only joins the parts of a qualified name.\nTo divide, write `div[a, b]`.',
    );
  }
  if (slip.is(0, '*') && !slip.wants('expression', 'paragraph') && slip.is(1, 'name', 'number', '(', '#')) {
    const message = '`*` is the reflexive closure of a relation, as in `a.*r`.\nTo multiply, write `mul[a, b]`.';
    return error('arithmetic-operator', slip.span(0), message);
  }
  if (!slip.is(0, '-') || !slip.wants('expression') || !slip.touches(1)) return undefined;
  const message = 'A minus sign can stand only before a number.\nTo negate an integer, write `negate[x]`.';
  return error(
    'arithmetic-operator',
    slip.span(0),
    message,
    slip.is(1, 'name') && !slip.is(2, '.', '[') && slip.replace(0, 1, `negate[${slip.text(1)}]`),
  );
};

const postfixClosure: Rule = (slip) => {
  const offset = slip.wants('expression') ? -1 : 0;
  const isClosure = slip.is(offset, '*', '^', '~') || (slip.is(offset, '+') && !slip.touches(offset + 1));
  if (!isClosure || !slip.touches(offset)) return undefined;
  const name = offset - 1;
  if (!slip.is(name, 'name')) return undefined;
  const prefixed = (slip.is(offset, '+') ? '^' : slip.text(offset)) + slip.text(name);
  const what = slip.is(offset, '~') ? 'A transpose' : 'A closure';
  const message = `${what} is written before its relation: ${quote(prefixed)}.`;
  return error('postfix-closure', slip.span(name, offset), message, slip.replace(name, offset, prefixed));
};

const primeAfterBox: Rule = (slip) => {
  if (!slip.is(0, "'") || !slip.is(-1, ']')) return undefined;
  const message =
    "A prime cannot follow `]`.\nPrime the relation, as in `r'[x]`, or the whole in parentheses: `(r[x])'`.";
  return error('prime-after-box', slip.span(0), message);
};

const semicolon: Rule = (slip) => {
  const offset = slip.is(0, ';') ? 0 : -1;
  if (!slip.is(offset, ';')) return undefined;
  const message = 'Alloy does not end a line with `;`.\nBetween two formulas, `;` means "and in the next state".';
  return error('stray-semicolon', slip.span(offset), message, slip.replace(offset, offset, ''));
};

const strayBar: Rule = (slip) => {
  if (!slip.is(0, '|') || !slip.wants('expression', ')', '}', 'next-argument') || slip.is(-1, '|')) return undefined;
  const message =
    '`|` stands only after the variables of a quantifier, a comprehension or `let`.\n' +
    'Write `or` between formulas, `+` for a union, and `#s` for the size of a set.';
  return error('stray-bar', slip.span(0), message);
};

const missingOperand: Rule = (slip) => {
  if (!slip.wants('expression') && !(slip.wants('name') && slip.is(-1, '.'))) return undefined;
  if (
    slip.first < 0 &&
    (INFIX_LEVELS.has(slip.kind(-1)) || PREFIX_LEVELS.has(slip.kind(-1)) || slip.is(-1, '|', ':', 'else', '!='))
  ) {
    const found = slip.ranOut ? '' : `, but ${slip.quote(0)} follows`;
    const what = slip.is(-1, ':', 'set', 'seq') ? 'a type' : slip.is(-1, '|') ? 'a formula' : 'an operand';
    return error('missing-operand', slip.span(-1), `${slip.quote(-1)} needs ${what} after it${found}.`);
  }
  if (!INFIX_LEVELS.has(slip.kind(0))) return undefined;
  return error('missing-operand', slip.span(0), `${slip.quote(0)} needs an operand before it.`);
};

const missingOperator: Rule = (slip) => {
  const startsOperand =
    slip.is(0, 'name', 'number', 'string', '(', 'all', 'let', 'this') || PREFIX_LEVELS.has(slip.kind(0));
  if (!slip.wants(')', '}', 'next-argument') || !startsOperand) return undefined;
  if (slip.wants('next-argument')) {
    const message = `A comma or an operator is missing before ${slip.quote(0)}.`;
    return error('missing-comma', slip.span(0), message, slip.insertAfter(-1, ','));
  }
  const message = `An operator is missing before ${slip.quote(0)}.\nFormulas can be listed only in a block of their own. Elsewhere, join them with \`and\`.`;
  return error('missing-operator', slip.span(0), message, slip.startsLine(0) && slip.insertAfter(-1, ' and'));
};

export const OPERATOR_RULES: readonly Rule[] = [
  afterBinder,
  arithmetic,
  postfixClosure,
  primeAfterBox,
  semicolon,
  missingOperand,
  strayBar,
  missingOperator,
];
