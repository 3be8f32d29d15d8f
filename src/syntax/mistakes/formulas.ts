// Mistakes inside expressions, most of them habits from logic or from programming languages.
import { quoteCode } from '../../util/wording.js';
import { INFIX_LEVELS, Level, PREFIX_LEVELS } from '../precedence.js';
import { CLOSER_OF, isCloser, type TokenKind } from '../token.js';
import { error, type Rule, type ErrorSite } from './site.js';

const QUANTIFIERS: readonly TokenKind[] = ['all', 'some', 'no', 'one', 'lone', 'sum'];

// prettier-ignore
const OPERAND_ENDS: readonly TokenKind[] = ['name', 'number', 'string', ')', ']', '}', "'", 'this', 'none', 'univ', 'iden', 'Int'];

const QUANTIFIER_HABITS = new Map([
  ...['forall', 'foreach', 'every', 'each', 'for'].map((word) => [word, 'all'] as const),
  ...['exists', 'exist', 'any'].map((word) => [word, 'some'] as const),
  ...['all', 'some', 'no', 'one', 'lone'].map((word) => [word, word] as const),
  ['disjoint', 'disj'],
  ['distinct', 'disj'],
]);

const inExpression = (site: ErrorSite): boolean => site.wants('expression', ')', '}', 'next-argument');

/** Whether there is a `{` at the offset that opens a value, and not the body of a paragraph or quantifier. */
function startsValue(site: ErrorSite, offset: number): boolean {
  return site.is(offset, '{') && !site.is(offset - 1, ...OPERAND_ENDS, 'String', 'run', 'check', 'fact', 'assert');
}

/** The first of the names `a, b, c` that end just before an offset. */
function namesBefore(site: ErrorSite, offset: number): number {
  let first = offset - 1;
  while (site.is(first - 1, ',') && site.is(first - 2, 'name')) first -= 2;
  return first;
}

/** The texts between the commas of a group, joined by an operator. */
function rejoin(site: ErrorSite, opener: number, operator: string): { closer: number; text: string } | undefined {
  const group = site.group(opener);
  if (!group) return undefined;
  const edges = [opener, ...group.commas, group.closer];
  const items = edges.slice(1).map((edge, index) => site.text(edges[index] + 1, edge - 1));
  return { closer: group.closer, text: items.filter(Boolean).join(` ${operator} `) };
}

const foreignQuantifier: Rule = (site) => {
  if (site.is(0, 'for') && site.wants('expression') && !site.is(1, 'number', 'exactly')) {
    const last = QUANTIFIER_HABITS.has(site.text(1)) ? 1 : 0;
    const spelling = site.is(1, 'some') ? 'some' : 'all';
    const message = `Alloy writes ${site.quote(0, last)} as \`${spelling}\`, as in \`${spelling} x: A | …\`.`;
    return error('foreign-quantifier', site.span(0, last), message, site.replace(0, last, spelling));
  }
  const declares = site.is(0, ':', ',', '|') || (site.is(0, 'name') && site.is(1, ':', ','));
  if (!declares) return undefined;
  const lastName = site.is(0, 'name') ? 1 : site.is(0, '|') && site.is(-2, 'in') ? -2 : 0;
  const word = (site.is(lastName - 2, 'disj') ? lastName - 2 : namesBefore(site, lastName)) - 1;
  const spelling = QUANTIFIER_HABITS.get(site.text(word).toLowerCase());
  if (!spelling || !site.is(word, 'name')) return undefined;
  const example = spelling === 'disj' ? 'all disj x, y: A | …' : `${spelling} x: A | …`;
  const message = `Alloy writes ${site.quote(word)} as \`${spelling}\`, as in \`${example}\`.`;
  return error('foreign-quantifier', site.span(word), message, site.replace(word, word, spelling));
};

const inForColon: Rule = (site) => {
  let offset = site.wants('colon') && site.is(0, 'in') ? 0 : undefined;
  if (site.is(0, '|') && inExpression(site)) {
    const nearest = site.findBack(({ kind }) => kind === 'in' || kind === '|' || kind === ':');
    const isBound = nearest !== undefined && site.is(nearest, 'in') && site.is(nearest - 1, 'name');
    if (isBound && (site.is(nearest - 2, ...QUANTIFIERS) || startsValue(site, nearest - 2))) offset = nearest;
  }
  if (offset === undefined) return undefined;
  const message = `A variable is declared with \`:\`, not \`in\`, as in ${quoteCode(`${site.text(offset - 1)}: A`)}.`;
  const fix = site.replace(offset, offset, ':');
  const span = { ...fix.span, start: site.token(offset - 1).end };
  return error('in-for-colon', fix.span, message, { ...fix, span });
};

const colonLeftOut: Rule = (site) => {
  if (!site.is(0, '|') || !inExpression(site)) return undefined;
  const head = site.findBack(({ kind }) => [...QUANTIFIERS, '{', '|', ':'].includes(kind));
  if (head === undefined || site.is(head, '|', ':') || !site.is(head + 1, 'name')) return undefined;
  const message = `A colon and a type must follow ${site.quote(head + 1)}, as in ${quoteCode(`${site.text(head, head + 1)}: A | …`)}.`;
  const hasType = site.is(head + 2, 'name', 'Int');
  if (!hasType && head !== -2) return undefined;
  return error('missing-colon', site.span(head + 1), message, hasType && site.insertAfter(head + 1, ':'));
};

/** Where a second formula starts between an `else` and the `implies` before it, if that happens just once. */
function gapInBranch(site: ErrorSite): number | undefined {
  const gaps: number[] = [];
  for (let offset = -1, depth = 0; offset > (site.opener ?? site.first); offset--) {
    if (isCloser(site.kind(offset))) depth++;
    else if (site.kind(offset) in CLOSER_OF) depth--;
    if (depth > 0) continue;
    if (site.is(offset, 'implies')) return gaps.length === 1 ? gaps[0] : undefined;
    if (site.is(offset, 'else', '|', 'or', 'iff')) return undefined;
    const startsFormula = site.is(offset, 'name', 'number', '(', 'this', '#', 'no', 'some', 'one', 'lone');
    if (startsFormula && site.is(offset - 1, ...OPERAND_ENDS)) gaps.push(offset);
  }
  return undefined;
}

const ifThenElse: Rule = (site) => {
  const word = site.findBack(({ text }, offset) => text === 'if' && !site.is(offset - 1, '.'));
  if (word !== undefined && inExpression(site) && (site.is(0, 'else') || word === -1)) {
    const message = 'Alloy has no `if`.\nWrite `condition implies a else b`, for formulas and for values alike.';
    const then = site.findBack(({ text }, offset) => text === 'then' && offset > word + 1);
    const fix = then !== undefined && site.replace(word, then, `(${site.text(word + 1, then - 1)}) implies`);
    return error('if-then-else', site.span(word), message, fix);
  }
  if (!site.is(0, 'else')) return undefined;
  const gap = gapInBranch(site);
  if (gap !== undefined) {
    const message =
      `An operator is missing before ${site.quote(gap)}.\n` +
      'Just one formula stands between `implies` and `else`. Join several with `and`, or put them in braces.';
    return {
      ...error('missing-operator', site.span(gap), message),
      related: [{ span: site.span(0), message: 'so this is cut off from its condition' }],
    };
  }
  const message =
    'This `else` has no `implies` to go with.\n' +
    'The form is `condition implies a else b`. Put `a` in parentheses if it holds `or`, `iff`, a quantifier or `let`.';
  return error('stray-else', site.span(0), message);
};

const parenthesisedCall: Rule = (site) => {
  const insideCall = site.inside('(') && (site.is(0, ',') || (site.is(0, ')') && site.opener === -1));
  const opener = site.is(0, '(') ? 0 : insideCall ? site.opener! : undefined;
  if (opener === undefined || !site.is(opener - 1, 'name') || site.startsLine(opener)) return undefined;
  if (site.wants('paragraph', 'fields', 'members') || site.is(opener - 2, 'pred', 'fun', 'let', 'fact', 'assert'))
    return undefined;
  const closer = site.group(opener)?.closer;
  if (closer === undefined) return undefined;
  const call = `${site.text(opener - 1)}[${site.text(opener + 1, closer - 1)}]`;
  const message = `A call takes square brackets: ${quoteCode(call)}.\nParentheses only group.`;
  return error('parenthesised-call', site.span(opener - 1, closer), message, site.replace(opener - 1, closer, call));
};

const commaList: Rule = (site) => {
  const { opener } = site;
  if (!site.is(0, ',') || !inExpression(site) || !site.is(-1, ...OPERAND_ENDS)) return undefined;
  const isFormula = ({ kind }: { kind: TokenKind }, offset: number): boolean =>
    offset > (opener ?? -Infinity) &&
    (INFIX_LEVELS.get(kind) ?? PREFIX_LEVELS.get(kind) ?? Level.atom) <= Level.multiplicity;
  const isBody = site.inside('{') && !startsValue(site, opener!);
  if (site.findBack(isFormula) !== undefined || (isBody && site.intended !== 'fun')) {
    const message =
      'Formulas are not separated by commas.\nJoin them with `and`, or in braces put each on its own line.';
    const fix = site.replace(0, 0, site.is(1, '}', 'end') ? '' : ' and');
    return error('comma-between-formulas', site.span(0), message, fix);
  }
  const isTuple = site.inside('(');
  const joined = opener === undefined ? undefined : rejoin(site, opener, isTuple ? '->' : '+');
  if (opener === undefined || !joined || site.inside('[')) return undefined;
  const message = isTuple
    ? `Alloy writes a tuple with arrows: ${quoteCode(joined.text)}.`
    : `Alloy has no list of elements in braces: write the union ${quoteCode(joined.text)}.\nAn atom is a set of one, so \`+\` puts atoms together.`;

  const fix = site.replace(opener, joined.closer, isBody ? `{ ${joined.text} }` : `(${joined.text})`);
  return error(isTuple ? 'tuple-literal' : 'set-literal', fix.span, message, fix);
};

const looseDeclaration: Rule = (site) => {
  if (!site.is(0, ':') || !site.is(-1, 'name') || !inExpression(site)) return undefined;
  const first = namesBefore(site, 0);
  const group = site.is(first - 1, '(', '{') ? site.group(first - 1) : undefined;
  const inner = group ? site.text(first, group.closer - 1) : '';
  if (site.is(first - 1, '(') && site.is(first - 2, ...QUANTIFIERS)) {
    const quantifier = site.text(first - 2);
    const message = `A quantifier takes no parentheses round its variables: write \`${quantifier} x: A | …\`.`;
    const fix =
      group &&
      site.replace(
        first - 2,
        group.closer,
        inner.includes('|') ? `(${quantifier} ${inner})` : `${quantifier} ${inner}`,
      );
    return error('loose-declaration', site.span(first - 1, 0), message, fix);
  }
  if (site.is(first - 1, '{') && site.intended === 'fun') {
    const message = 'These braces are those of the body, so a comprehension needs its own: `{ { x: A | … } }`.';
    const fix = group && site.replace(first - 1, group.closer, `{ { ${inner} } }`);
    return error('loose-declaration', site.span(first - 1, 0), message, fix);
  }
  const message =
    `${site.quote(first, 0)} declares a variable, but no quantifier stands before it.\n` +
    'Write `all x: A | …` or `some x: A | …` for a formula, `{ x: A | … }` for a set, or `x in A` for membership.';
  return error('loose-declaration', site.span(first, 0), message);
};

const missingBody: Rule = (site) => {
  if (!site.wants('body')) return undefined;
  if (site.is(0, 'name') && site.is(1, ':')) {
    return error(
      'missing-comma',
      site.span(0),
      `A comma is missing before ${site.quote(0)}.`,
      site.insertAfter(-1, ','),
    );
  }
  if (site.is(0, ':', ';')) {
    return error(
      'missing-bar',
      site.span(0),
      'The body starts with `|`, as in `all x: A | …`.',
      site.replace(0, 0, '|'),
    );
  }
  const binder = site.findBack(
    ({ kind }, offset) => kind === 'let' || (QUANTIFIERS.includes(kind) && site.is(offset + 2, ':', ',', 'name')),
  );
  if (binder === undefined) return undefined;
  const isEmpty = site.ranOut || site.is(0, '}', ')', ']');
  let advice = 'The variables are followed by `|` and a formula, or by a block in braces.';
  if (site.is(binder, 'let')) advice = 'The name is known only in the body: `let x = e | …` or `let x = e { … }`.';
  else if (!site.is(binder, 'all', 'sum') && site.is(binder + 2, ':')) {
    advice += ` Just to test a set, leave out the variable: ${quoteCode(`${site.text(binder)} ${site.text(binder + 3, -1)}`)}.`;
  }
  const summary = isEmpty
    ? `This ${site.quote(binder)} has no body.`
    : `A \`|\` is missing before the body of this ${site.quote(binder)}.`;
  return error('missing-bar', site.span(binder, -1), `${summary}\n${advice}`, !isEmpty && site.insertAfter(-1, ' |'));
};

export const FORMULA_RULES: readonly Rule[] = [
  foreignQuantifier,
  inForColon,
  colonLeftOut,
  ifThenElse,
  parenthesisedCall,
  commaList,
  looseDeclaration,
  missingBody,
];
