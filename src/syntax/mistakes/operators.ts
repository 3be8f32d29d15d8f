// Operators with an operand missing, or in the wrong place.
import { quoteCode } from '../../util/wording.js';
import { INFIX_LEVELS, PREFIX_LEVELS } from '../precedence.js';
import { error, type Rule } from './site.js';

const afterBinder: Rule = (site) => {
  if (site.at !== site.cursor.binderEnd || !site.is(-1, '}') || !INFIX_LEVELS.has(site.kind(0))) return undefined;
  const message = `A quantifier or \`let\` needs parentheses to stand before ${site.quote(0)}.\nWrite ${quoteCode(`(all x: A { … }) ${site.text(0)} …`)}.`;
  return error('needs-parentheses', site.span(0), message);
};

const arithmetic: Rule = (site) => {
  if (site.is(0, '/') && site.is(-1, 'name', 'number', ')', ']') && !site.wants('paragraph')) {
    return error(
      'arithmetic-operator',
      site.span(0),
      '`/` only joins the parts of a qualified name.\nTo divide, write `div[a, b]`.',
    );
  }
  if (site.is(0, '*') && !site.wants('expression', 'paragraph') && site.is(1, 'name', 'number', '(', '#')) {
    const message = '`*` is the reflexive closure of a relation, as in `a.*r`.\nTo multiply, write `mul[a, b]`.';
    return error('arithmetic-operator', site.span(0), message);
  }
  if (!site.is(0, '-') || !site.wants('expression') || !site.touches(1)) return undefined;
  const message = 'A minus sign can stand only before a number.\nTo negate an integer, write `negate[x]`.';
  return error(
    'arithmetic-operator',
    site.span(0),
    message,
    site.is(1, 'name') && !site.is(2, '.', '[') && site.replace(0, 1, `negate[${site.text(1)}]`),
  );
};

const postfixClosure: Rule = (site) => {
  const offset = site.wants('expression') ? -1 : 0;
  const isClosure = site.is(offset, '*', '^', '~') || (site.is(offset, '+') && !site.touches(offset + 1));
  if (!isClosure || !site.touches(offset)) return undefined;
  const name = offset - 1;
  if (!site.is(name, 'name')) return undefined;
  const prefixed = (site.is(offset, '+') ? '^' : site.text(offset)) + site.text(name);
  const what = site.is(offset, '~') ? 'A transpose' : 'A closure';
  const message = `${what} is written before its relation: ${quoteCode(prefixed)}.`;
  return error('postfix-closure', site.span(name, offset), message, site.replace(name, offset, prefixed));
};

const primeAfterBox: Rule = (site) => {
  if (!site.is(0, "'") || !site.is(-1, ']')) return undefined;
  const message =
    "A prime cannot follow `]`.\nPrime the relation, as in `r'[x]`, or the whole in parentheses: `(r[x])'`.";
  return error('prime-after-box', site.span(0), message);
};

const semicolon: Rule = (site) => {
  const offset = site.is(0, ';') ? 0 : -1;
  if (!site.is(offset, ';')) return undefined;
  const message = 'Alloy does not end a line with `;`.\nBetween two formulas, `;` means "and in the next state".';
  return error('stray-semicolon', site.span(offset), message, site.replace(offset, offset, ''));
};

const strayBar: Rule = (site) => {
  if (!site.is(0, '|') || !site.wants('expression', ')', '}', 'next-argument') || site.is(-1, '|')) return undefined;
  const message =
    '`|` stands only after the variables of a quantifier, a comprehension or `let`.\n' +
    'Write `or` between formulas, `+` for a union, and `#s` for the size of a set.';
  return error('stray-bar', site.span(0), message);
};

const missingOperand: Rule = (site) => {
  if (!site.wants('expression') && !(site.wants('name') && site.is(-1, '.'))) return undefined;
  if (
    site.first < 0 &&
    (INFIX_LEVELS.has(site.kind(-1)) || PREFIX_LEVELS.has(site.kind(-1)) || site.is(-1, '|', ':', 'else', '!='))
  ) {
    const found = site.ranOut ? '' : `, but ${site.quote(0)} follows`;
    const what = site.is(-1, ':', 'set', 'seq') ? 'a type' : site.is(-1, '|') ? 'a formula' : 'an operand';
    return error('missing-operand', site.span(-1), `${site.quote(-1)} needs ${what} after it${found}.`);
  }
  if (!INFIX_LEVELS.has(site.kind(0))) return undefined;
  return error('missing-operand', site.span(0), `${site.quote(0)} needs an operand before it.`);
};

const missingOperator: Rule = (site) => {
  const startsOperand =
    site.is(0, 'name', 'number', 'string', '(', 'all', 'let', 'this') || PREFIX_LEVELS.has(site.kind(0));
  if (!site.wants(')', '}', 'next-argument') || !startsOperand) return undefined;
  if (site.wants('next-argument')) {
    const message = `A comma or an operator is missing before ${site.quote(0)}.`;
    return error('missing-comma', site.span(0), message, site.insertAfter(-1, ','));
  }
  const message = `An operator is missing before ${site.quote(0)}.\nFormulas can be listed only in a block of their own. Elsewhere, join them with \`and\`.`;
  return error('missing-operator', site.span(0), message, site.startsLine(0) && site.insertAfter(-1, ' and'));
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
