// Mistakes inside expressions, most of them habits from logic or from programming languages.
import { quoteCode } from '../../util/wording.js';
import { INFIX_LEVELS, Level, PREFIX_LEVELS } from '../precedence.js';
import { CLOSER_OF, isCloser, OPERAND_ENDS, type TokenKind } from '../token.js';
import { error, reading, type Rule, type ErrorSite } from './site.js';

/** The texts between the commas of a group, joined by an operator. */
function rejoin(site: ErrorSite, opener: number, operator: string): { closer: number; text: string } | undefined {
  const group = site.group(opener);
  if (!group) return undefined;
  const edges = [opener, ...group.commas, group.closer];
  const items = edges.slice(1).map((edge, index) => site.text(edges[index] + 1, edge - 1));
  return { closer: group.closer, text: items.filter(Boolean).join(` ${operator} `) };
}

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
  if (word !== undefined && site.inExpression && (site.is(0, 'else') || word === -1)) {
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
      'Just one formula goes between `implies` and `else`. Join several with `and`, or put them in braces.';
    return {
      ...error('missing-operator', site.span(gap), message),
      related: [{ span: site.span(0), message: 'so this is cut off from its condition' }],
    };
  }
  const message =
    'This `else` has no `implies` to go with.\n' +
    'The form is `condition implies a else b`. Put `a` in parentheses if it contains `or`, `iff`, a quantifier or `let`.';
  return error('stray-else', site.span(0), message);
};

const parenthesisedCall: Rule = (site) => {
  const insideCall = site.inside('(') && (site.is(0, ',') || (site.is(0, ')') && site.opener === -1));
  const opener = site.is(0, '(') ? 0 : insideCall ? site.opener! : undefined;
  if (opener === undefined || !site.is(opener - 1, 'name') || site.startsLine(opener)) return undefined;
  if (
    site.wants('paragraph', 'fields', 'members', 'body') ||
    site.is(opener - 2, 'pred', 'fun', 'let', 'fact', 'assert')
  )
    return undefined;
  const closer = site.group(opener)?.closer;
  if (closer === undefined) return undefined;
  const call = `${site.text(opener - 1)}[${site.text(opener + 1, closer - 1)}]`;
  const message = `A call takes square brackets: ${quoteCode(call)}.\nParentheses only group.`;
  return error('parenthesised-call', site.span(opener - 1, closer), message, site.replace(opener - 1, closer, call));
};

/** `a, b not in S` */
const sharedComparison: Rule = (site) => {
  const operator = site.is(2, 'not') ? 3 : 2;
  if (!site.is(0, ',') || !site.inExpression || !site.is(-1, 'name') || !site.is(1, 'name')) return undefined;
  if (!site.is(operator, 'in') || !site.is(-2, '{', '(', '|', 'and', 'or', 'implies', 'iff')) return undefined;
  if (site.is(-2, '(') && site.is(-3, 'name')) return undefined;
  const rest = site.text(2, operator + 1);
  const isSimple = site.is(operator + 1, 'name') && (INFIX_LEVELS.get(site.kind(operator + 2)) ?? 0) < Level.not;
  const both = `${site.text(-1)} ${rest} and ${site.text(1)} ${rest}`;
  const fix = isSimple && reading(site.replace(-1, operator + 1, both), 'To say it of both');
  const message = `A comma cannot list several operands for ${site.quote(2, operator)}.\nWrite a formula for each, and join them with \`and\`.`;
  return error('comma-between-formulas', site.span(0), message, fix);
};

const commaList: Rule = (site) => {
  const { opener } = site;
  if (!site.is(0, ',') || !site.inExpression || !site.is(-1, ...OPERAND_ENDS)) return undefined;
  const isFormula = ({ kind }: { kind: TokenKind }, offset: number): boolean =>
    offset > (opener ?? -Infinity) &&
    (INFIX_LEVELS.get(kind) ?? PREFIX_LEVELS.get(kind) ?? Level.atom) <= Level.multiplicity;
  const isBody = site.inside('{') && !site.startsValue(opener!);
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

export const FORMULA_RULES: readonly Rule[] = [ifThenElse, parenthesisedCall, sharedComparison, commaList];
