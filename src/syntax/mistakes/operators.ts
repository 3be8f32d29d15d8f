// Operators with an operand missing, or in the wrong place.
import { lines, quoteCode } from '../../util/wording.js';
import type { Fix } from '../diagnostic.js';
import { INFIX_LEVELS, Level, PREFIX_LEVELS } from '../precedence.js';
import { OPERAND_ENDS } from '../token.js';
import { error, reading, type Rule } from './site.js';

const afterBinder: Rule = (site) => {
  if (site.at !== site.cursor.binderEnd || !site.is(-1, '}') || !INFIX_LEVELS.has(site.kind(0))) return undefined;
  const message = `A quantifier or \`let\` needs parentheses before ${site.quote(0)}.\nWrite ${quoteCode(`(all x: A { … }) ${site.text(0)} …`)}.`;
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
  const message =
    '`-` needs a set before it, as in `A - B`, unless it is the sign of a number.\nTo reverse a relation, write `~r`. To deny a formula, write `not`. To negate an integer, write `negate[x]`.';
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
  // Those that end earlier lines parse, and would silently speak of later states.
  const ends: number[] = [];
  for (let at = site.first; at < site.limit; at++) {
    if (at === offset || (site.is(at, ';') && (site.startsLine(at + 1) || site.is(at + 1, '}')))) ends.push(at);
  }
  const span = site.span(ends[0], ends.at(-1));
  const kept = ends
    .slice(1)
    .map((at, index) => span.source.text.slice(site.token(ends[index]).end, site.token(at).start));
  const title = ends.length > 1 ? `Remove all ${ends.length} semicolons at the ends of lines` : 'Remove `;`';
  return error('stray-semicolon', site.span(offset), message, { title, span, replacement: kept.join('') });
};

/** `f eventually in Trash`, in the word order of English. */
const temporalInComparison: Rule = (site) => {
  const word = site.is(-1, 'not') ? -2 : -1;
  const isTemporal = PREFIX_LEVELS.get(site.kind(word)) === Level.not && !site.is(word, 'not');
  const last = site.is(word - 1, 'not') ? word - 2 : word - 1;
  if (!isTemporal || !site.is(0, 'in', '=', '!=') || !site.is(last, 'name', "'") || site.startsLine(word))
    return undefined;
  let first = last;
  while (
    site.is(first, "'") ||
    site.is(first - 1, '.', '->', '^', '*', '~') ||
    site.is(first, '.', '->', '^', '*', '~')
  )
    first--;
  const text = `${site.text(word)} ${site.text(first, last)}`;
  const whole = last < word - 1 ? `not ${text}` : text;
  const message = `${site.quote(word)} goes before a whole formula, and cannot be inside a comparison.\nWrite ${quoteCode(`${whole} ${site.text(word + 1, 0)} …`)}.`;
  return error('misplaced-temporal', site.span(word), message, site.replace(first, word, whole));
};

/** `some File after`, in the word order of English. */
const temporalAtEnd: Rule = (site) => {
  const isTemporal = PREFIX_LEVELS.get(site.kind(-1)) === Level.not && !site.is(-1, 'not');
  if (!isTemporal || !site.is(0, '}', ')') || !site.is(-2, 'name', "'") || site.startsLine(-1)) return undefined;
  const before = site.findBack(
    ({ kind }, at) => at < -1 && (/^([{(|]|and|or|implies|iff)$/.test(kind) || site.startsLine(at + 1)),
  );
  if (before === undefined || site.findAfter(before, -2, ')') !== undefined) return undefined;
  const text = `${site.text(-1)} ${site.text(before + 1, -2)}`;
  const message = `${site.quote(-1)} goes before the formula that it applies to, and here nothing follows it.`;
  return error(
    'missing-operand',
    site.span(-1),
    message,
    reading(site.replace(before + 1, -1, text), `To apply it to ${site.quote(before + 1, -2)}`),
  );
};

const missingOperand: Rule = (site) => {
  if (!site.wants('expression') && !(site.wants('name') && site.is(-1, '.'))) return undefined;
  const operator = site.is(-1, 'not') && site.is(0, 'in', '=') && !site.is(-2, ...OPERAND_ENDS) ? -1 : 0;
  const isInfix = INFIX_LEVELS.has(site.kind(0)) && !site.ranOut;
  const isAfterFormula = site.is(-1, '|', '{', '(', 'and', 'or', 'implies', 'iff');
  if (isInfix && (operator < 0 || (isAfterFormula && !site.is(0, 'and', 'or', 'implies', 'iff')))) {
    const level = INFIX_LEVELS.get(site.kind(0))!;
    const [what, form] =
      level < Level.not ? ['a formula', 'p % q'] : ['an operand', level === Level.compare ? 'x % A' : 'A % B'];
    const example = quoteCode(form.replace('%', site.text(operator, 0)).replace(' . ', '.'));
    const message = lines(
      `${site.quote(operator, 0)} needs ${what} before it, as well as after it, as in ${example}.`,
      operator < 0 && site.is(-2, '(') && 'For the set of atoms of `A` that are not in `B`, write `A - B`.',
      site.is(0, 'since', 'triggered') &&
        'For one formula, write `once p` (it has held at some time) or `historically p` (it has held at all times so far).',
      site.is(0, 'until', 'releases') &&
        'For one formula, write `eventually p` (it holds now or later) or `always p` (it holds from now on).',
    );
    return error('missing-operand', site.span(operator, 0), message);
  }
  if (site.is(0, 'disj') && !site.ranOut) {
    const message =
      '`disj` cannot be here.\nIt follows a quantifier, as in `all disj x, y: A | …`, or takes sets in square brackets: `disj[A, B]`.';
    return error('misplaced-disj', site.span(0), message);
  }
  if (site.is(-1, '.') && site.is(0, '[')) {
    const message =
      'A dot needs a name after it.\nA join is written either with a dot, `x.r`, or with brackets, `r[x]`, and not with both.';
    return error('missing-operand', site.span(-1), message, site.replace(-1, -1, ''));
  }
  if (
    site.first < 0 &&
    (INFIX_LEVELS.has(site.kind(-1)) || PREFIX_LEVELS.has(site.kind(-1)) || site.is(-1, '|', ':', 'else', '!='))
  ) {
    const found = site.ranOut ? '' : `, but ${site.quote(0)} follows`;
    const level = INFIX_LEVELS.get(site.kind(-1)) ?? PREFIX_LEVELS.get(site.kind(-1)) ?? Level.atom;
    const takesFormula = site.is(-1, '|') || level <= Level.not;
    const what = site.is(-1, ':', 'set', 'seq') ? 'a type' : takesFormula ? 'a formula' : 'an operand';
    const canGo = site.is(-1, 'and', 'or') && site.is(0, site.kind(-1));
    const advice = site.is(-1, '|', ':') ? '' : `\nWrite the missing part, or remove ${site.quote(-1)}.`;
    const message = `${site.quote(-1)} needs ${what} after it${found}.${advice}`;
    return error('missing-operand', site.span(-1), message, canGo && site.replace(-1, -1, ''));
  }
  return isInfix ? error('missing-operand', site.span(0), `${site.quote(0)} needs an operand before it.`) : undefined;
};

const missingOperator: Rule = (site) => {
  const startsOperand =
    site.is(0, 'name', 'number', 'string', '(', 'all', 'let', 'this') || PREFIX_LEVELS.has(site.kind(0));
  if (!site.wants(')', '}', 'next-argument') || !startsOperand) return undefined;
  if (site.wants('next-argument')) {
    const message = `A comma or an operator is missing before ${site.quote(0)}.`;
    return error('missing-comma', site.span(0), message, site.insertAfter(-1, ','));
  }
  const insert = (operator: string, purpose: string): Fix => {
    const gap = { ...site.span(0), start: site.token(-1).end, end: site.token(0).start };
    const fix =
      operator === '.'
        ? { title: 'Add `.`', span: gap, replacement: '.' }
        : site.insertAfter(-1, ` ${operator}${site.touches(0) ? ' ' : ''}`);
    return reading(fix, purpose);
  };
  const both = insert('and', 'If both parts hold');
  const premise = insert('implies', 'If the second part holds whenever the first does');
  const binder = site.findBack(({ kind }, at) => /^(all|some|one|lone|no)$/.test(kind) && site.is(at + 2, ':', ','));
  const isUniversal = binder !== undefined && site.is(binder, 'all');
  const others = [
    ...(isUniversal ? [premise, both] : [both, premise]),
    insert('.', 'To join them'),
    insert('in', 'If the first is contained in the second'),
  ];
  const message = `An operator is missing between ${site.quote(-1)} and ${site.quote(0)}.\nFormulas can be listed with nothing between them only in braces.`;
  return error('missing-operator', site.span(0), message, ...(site.startsLine(0) ? [both] : others));
};

export const OPERATOR_RULES: readonly Rule[] = [
  afterBinder,
  arithmetic,
  postfixClosure,
  primeAfterBox,
  semicolon,
  temporalInComparison,
  temporalAtEnd,
  missingOperand,
  missingOperator,
];
