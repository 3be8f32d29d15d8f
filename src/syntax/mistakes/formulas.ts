// Mistakes inside expressions, most of them habits from logic or from programming languages.
import { INFIX_LEVELS, Level, PREFIX_LEVELS } from '../precedence.js';
import { CLOSER_OF, isCloser, type TokenKind } from '../token.js';
import { error, quote, type Rule, type Slip } from './slip.js';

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

const inExpression = (slip: Slip): boolean => slip.wants('expression', ')', '}', 'next-argument');

/** Whether there is a `{` at the offset that opens a value, and not the body of a paragraph or quantifier. */
function startsValue(slip: Slip, offset: number): boolean {
  return slip.is(offset, '{') && !slip.is(offset - 1, ...OPERAND_ENDS, 'String', 'run', 'check', 'fact', 'assert');
}

/** The first of the names `a, b, c` that end just before an offset. */
function namesBefore(slip: Slip, offset: number): number {
  let first = offset - 1;
  while (slip.is(first - 1, ',') && slip.is(first - 2, 'name')) first -= 2;
  return first;
}

/** The texts between the commas of a group, joined by an operator. */
function rejoin(slip: Slip, opener: number, operator: string): { closer: number; text: string } | undefined {
  const group = slip.group(opener);
  if (!group) return undefined;
  const edges = [opener, ...group.commas, group.closer];
  const items = edges.slice(1).map((edge, index) => slip.text(edges[index] + 1, edge - 1));
  return { closer: group.closer, text: items.filter(Boolean).join(` ${operator} `) };
}

const foreignQuantifier: Rule = (slip) => {
  if (slip.is(0, 'for') && slip.wants('expression') && !slip.is(1, 'number', 'exactly')) {
    const last = QUANTIFIER_HABITS.has(slip.text(1)) ? 1 : 0;
    const spelling = slip.is(1, 'some') ? 'some' : 'all';
    const message = `Alloy writes ${slip.quote(0, last)} as \`${spelling}\`, as in \`${spelling} x: A | …\`.`;
    return error('foreign-quantifier', slip.span(0, last), message, slip.replace(0, last, spelling));
  }
  const declares = slip.is(0, ':', ',', '|') || (slip.is(0, 'name') && slip.is(1, ':', ','));
  if (!declares) return undefined;
  const lastName = slip.is(0, 'name') ? 1 : slip.is(0, '|') && slip.is(-2, 'in') ? -2 : 0;
  const word = (slip.is(lastName - 2, 'disj') ? lastName - 2 : namesBefore(slip, lastName)) - 1;
  const spelling = QUANTIFIER_HABITS.get(slip.text(word).toLowerCase());
  if (!spelling || !slip.is(word, 'name')) return undefined;
  const example = spelling === 'disj' ? 'all disj x, y: A | …' : `${spelling} x: A | …`;
  const message = `Alloy writes ${slip.quote(word)} as \`${spelling}\`, as in \`${example}\`.`;
  return error('foreign-quantifier', slip.span(word), message, slip.replace(word, word, spelling));
};

const inForColon: Rule = (slip) => {
  let offset = slip.wants('colon') && slip.is(0, 'in') ? 0 : undefined;
  if (slip.is(0, '|') && inExpression(slip)) {
    const nearest = slip.findBack(({ kind }) => kind === 'in' || kind === '|' || kind === ':');
    const isBound = nearest !== undefined && slip.is(nearest, 'in') && slip.is(nearest - 1, 'name');
    if (isBound && (slip.is(nearest - 2, ...QUANTIFIERS) || startsValue(slip, nearest - 2))) offset = nearest;
  }
  if (offset === undefined) return undefined;
  const message = `A variable is declared with \`:\`, not \`in\`, as in ${quote(`${slip.text(offset - 1)}: A`)}.`;
  const fix = slip.replace(offset, offset, ':');
  const span = { ...fix.span, start: slip.token(offset - 1).end };
  return error('in-for-colon', fix.span, message, { ...fix, span });
};

const colonLeftOut: Rule = (slip) => {
  if (!slip.is(0, '|') || !inExpression(slip)) return undefined;
  const head = slip.findBack(({ kind }) => [...QUANTIFIERS, '{', '|', ':'].includes(kind));
  if (head === undefined || slip.is(head, '|', ':') || !slip.is(head + 1, 'name')) return undefined;
  const message = `A colon and a type must follow ${slip.quote(head + 1)}, as in ${quote(`${slip.text(head, head + 1)}: A | …`)}.`;
  const hasType = slip.is(head + 2, 'name', 'Int');
  if (!hasType && head !== -2) return undefined;
  return error('missing-colon', slip.span(head + 1), message, hasType && slip.insertAfter(head + 1, ':'));
};

/** Where a second formula starts between an `else` and the `implies` before it, if that happens just once. */
function gapInBranch(slip: Slip): number | undefined {
  const gaps: number[] = [];
  for (let offset = -1, depth = 0; offset > (slip.opener ?? slip.first); offset--) {
    if (isCloser(slip.kind(offset))) depth++;
    else if (slip.kind(offset) in CLOSER_OF) depth--;
    if (depth > 0) continue;
    if (slip.is(offset, 'implies')) return gaps.length === 1 ? gaps[0] : undefined;
    if (slip.is(offset, 'else', '|', 'or', 'iff')) return undefined;
    const startsFormula = slip.is(offset, 'name', 'number', '(', 'this', '#', 'no', 'some', 'one', 'lone');
    if (startsFormula && slip.is(offset - 1, ...OPERAND_ENDS)) gaps.push(offset);
  }
  return undefined;
}

const ifThenElse: Rule = (slip) => {
  const word = slip.findBack(({ text }, offset) => text === 'if' && !slip.is(offset - 1, '.'));
  if (word !== undefined && inExpression(slip) && (slip.is(0, 'else') || word === -1)) {
    const message = 'Alloy has no `if`.\nWrite `condition implies a else b`, for formulas and for values alike.';
    const then = slip.findBack(({ text }, offset) => text === 'then' && offset > word + 1);
    const fix = then !== undefined && slip.replace(word, then, `(${slip.text(word + 1, then - 1)}) implies`);
    return error('if-then-else', slip.span(word), message, fix);
  }
  if (!slip.is(0, 'else')) return undefined;
  const gap = gapInBranch(slip);
  if (gap !== undefined) {
    const message =
      `An operator is missing before ${slip.quote(gap)}.\n` +
      'Just one formula stands between `implies` and `else`. Join several with `and`, or put them in braces.';
    return {
      ...error('missing-operator', slip.span(gap), message),
      related: [{ span: slip.span(0), message: 'so this is cut off from its condition' }],
    };
  }
  const message =
    'This `else` has no `implies` to go with.\n' +
    'The form is `condition implies a else b`. Put `a` in parentheses if it holds `or`, `iff`, a quantifier or `let`.';
  return error('stray-else', slip.span(0), message);
};

const parenthesisedCall: Rule = (slip) => {
  const insideCall = slip.inside('(') && (slip.is(0, ',') || (slip.is(0, ')') && slip.opener === -1));
  const opener = slip.is(0, '(') ? 0 : insideCall ? slip.opener! : undefined;
  if (opener === undefined || !slip.is(opener - 1, 'name') || slip.startsLine(opener)) return undefined;
  if (slip.wants('paragraph', 'fields', 'members') || slip.is(opener - 2, 'pred', 'fun', 'let', 'fact', 'assert'))
    return undefined;
  const closer = slip.group(opener)?.closer;
  if (closer === undefined) return undefined;
  const call = `${slip.text(opener - 1)}[${slip.text(opener + 1, closer - 1)}]`;
  const message = `A call takes square brackets: ${quote(call)}.\nParentheses only group.`;
  return error('parenthesised-call', slip.span(opener - 1, closer), message, slip.replace(opener - 1, closer, call));
};

const commaList: Rule = (slip) => {
  const { opener } = slip;
  if (!slip.is(0, ',') || !inExpression(slip) || !slip.is(-1, ...OPERAND_ENDS)) return undefined;
  const isFormula = ({ kind }: { kind: TokenKind }, offset: number): boolean =>
    offset > (opener ?? -Infinity) &&
    (INFIX_LEVELS.get(kind) ?? PREFIX_LEVELS.get(kind) ?? Level.atom) <= Level.multiplicity;
  const isBody = slip.inside('{') && !startsValue(slip, opener!);
  if (slip.findBack(isFormula) !== undefined || (isBody && slip.intended !== 'fun')) {
    const message =
      'Formulas are not separated by commas.\nJoin them with `and`, or in braces put each on its own line.';
    const fix = slip.replace(0, 0, slip.is(1, '}', 'end') ? '' : ' and');
    return error('comma-between-formulas', slip.span(0), message, fix);
  }
  const isTuple = slip.inside('(');
  const joined = opener === undefined ? undefined : rejoin(slip, opener, isTuple ? '->' : '+');
  if (opener === undefined || !joined || slip.inside('[')) return undefined;
  const message = isTuple
    ? `Alloy writes a tuple with arrows: ${quote(joined.text)}.`
    : `Alloy has no list of elements in braces: write the union ${quote(joined.text)}.\nAn atom is a set of one, so \`+\` puts atoms together.`;

  const fix = slip.replace(opener, joined.closer, isBody ? `{ ${joined.text} }` : `(${joined.text})`);
  return error(isTuple ? 'tuple-literal' : 'set-literal', fix.span, message, fix);
};

const looseDeclaration: Rule = (slip) => {
  if (!slip.is(0, ':') || !slip.is(-1, 'name') || !inExpression(slip)) return undefined;
  const first = namesBefore(slip, 0);
  const group = slip.is(first - 1, '(', '{') ? slip.group(first - 1) : undefined;
  const inner = group ? slip.text(first, group.closer - 1) : '';
  if (slip.is(first - 1, '(') && slip.is(first - 2, ...QUANTIFIERS)) {
    const quantifier = slip.text(first - 2);
    const message = `A quantifier takes no parentheses round its variables: write \`${quantifier} x: A | …\`.`;
    const fix =
      group &&
      slip.replace(
        first - 2,
        group.closer,
        inner.includes('|') ? `(${quantifier} ${inner})` : `${quantifier} ${inner}`,
      );
    return error('loose-declaration', slip.span(first - 1, 0), message, fix);
  }
  if (slip.is(first - 1, '{') && slip.intended === 'fun') {
    const message = 'These braces are those of the body, so a comprehension needs its own: `{ { x: A | … } }`.';
    const fix = group && slip.replace(first - 1, group.closer, `{ { ${inner} } }`);
    return error('loose-declaration', slip.span(first - 1, 0), message, fix);
  }
  const message =
    `${slip.quote(first, 0)} declares a variable, but no quantifier stands before it.\n` +
    'Write `all x: A | …` or `some x: A | …` for a formula, `{ x: A | … }` for a set, or `x in A` for membership.';
  return error('loose-declaration', slip.span(first, 0), message);
};

const missingBody: Rule = (slip) => {
  if (!slip.wants('body')) return undefined;
  if (slip.is(0, 'name') && slip.is(1, ':')) {
    return error(
      'missing-comma',
      slip.span(0),
      `A comma is missing before ${slip.quote(0)}.`,
      slip.insertAfter(-1, ','),
    );
  }
  if (slip.is(0, ':', ';')) {
    return error(
      'missing-bar',
      slip.span(0),
      'The body starts with `|`, as in `all x: A | …`.',
      slip.replace(0, 0, '|'),
    );
  }
  const binder = slip.findBack(
    ({ kind }, offset) => kind === 'let' || (QUANTIFIERS.includes(kind) && slip.is(offset + 2, ':', ',', 'name')),
  );
  if (binder === undefined) return undefined;
  const isEmpty = slip.ranOut || slip.is(0, '}', ')', ']');
  let advice = 'The variables are followed by `|` and a formula, or by a block in braces.';
  if (slip.is(binder, 'let')) advice = 'The name is known only in the body: `let x = e | …` or `let x = e { … }`.';
  else if (!slip.is(binder, 'all', 'sum') && slip.is(binder + 2, ':')) {
    advice += ` Just to test a set, leave out the variable: ${quote(`${slip.text(binder)} ${slip.text(binder + 3, -1)}`)}.`;
  }
  const summary = isEmpty
    ? `This ${slip.quote(binder)} has no body.`
    : `A \`|\` is missing before the body of this ${slip.quote(binder)}.`;
  return error('missing-bar', slip.span(binder, -1), `${summary}\n${advice}`, !isEmpty && slip.insertAfter(-1, ' |'));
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
