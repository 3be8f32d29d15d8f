// Mistakes in the head of a quantifier, and around its bar.
import { quoteCode } from '../../util/wording.js';
import type { Fix } from '../diagnostic.js';
import { INFIX_LEVELS } from '../precedence.js';
import { CLOSER_OF, isCloser, type TokenKind } from '../token.js';
import { error, reading, type ErrorSite, type Rule } from './site.js';

const QUANTIFIERS: readonly TokenKind[] = ['all', 'some', 'no', 'one', 'lone', 'sum'];

const QUANTIFIER_HABITS = new Map([
  ...['forall', 'foreach', 'every', 'each', 'for'].map((word) => [word, 'all'] as const),
  ...['exists', 'exist', 'any'].map((word) => [word, 'some'] as const),
  ...['all', 'some', 'no', 'one', 'lone'].map((word) => [word, word] as const),
  ['distinct', 'disj'],
]);

const FORM = '`all x: A | …`';

/** The first of the names `a, b, c` that end just before an offset. */
function namesBefore(site: ErrorSite, offset: number): number {
  let first = offset - 1;
  while (site.is(first - 1, ',') && site.is(first - 2, 'name')) first -= 2;
  return first;
}

/** The offset after the names `a, b, c` that start at an offset. */
function afterNames(site: ErrorSite, offset: number): number {
  let last = offset;
  while (site.is(last + 1, ',') && site.is(last + 2, 'name')) last += 2;
  return site.is(offset, 'name') ? last + 1 : offset;
}

const declaresAt = (site: ErrorSite, offset: number): boolean =>
  site.is(offset, 'disj') || (site.is(offset, 'name') && site.is(afterNames(site, offset), ':'));

/** The first of some tokens from an offset on, in the same brackets and before any other quantifier. */
function findAhead(site: ErrorSite, from: number, ...kinds: TokenKind[]): number | undefined {
  for (let offset = from, depth = 0; offset < site.limit && depth >= 0; offset++) {
    if (depth === 0 && site.is(offset, ...kinds)) return offset;
    if (depth === 0 && site.is(offset, ...QUANTIFIERS) && declaresAt(site, offset + 1)) break;
    if (site.kind(offset) in CLOSER_OF) depth++;
    else if (isCloser(site.kind(offset))) depth--;
  }
  return undefined;
}

/** The innermost quantifier or `let` that the parser was in, or the innermost that has not had its `|`. */
function openBinder(site: ErrorSite, from = -1, lacksBody = false): number | undefined {
  for (let offset = from, depth = 0, bars = 0; offset >= site.first && depth >= 0; offset--) {
    if (isCloser(site.kind(offset))) depth++;
    else if (site.kind(offset) in CLOSER_OF) depth--;
    if (depth > 0) continue;
    if (lacksBody && site.is(offset, '|')) bars++;
    const binds = site.is(offset, 'let') || (site.is(offset, ...QUANTIFIERS) && declaresAt(site, offset + 1));
    if (binds && bars-- === 0) return offset;
  }
  return undefined;
}

const isCapitalised = (site: ErrorSite, offset: number): boolean => /^\p{Lu}/u.test(site.text(offset));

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

/** `all` before a set or a formula, as `some` and `no` may stand. */
const allAsTest: Rule = (site) => {
  const all = site.wants('colon') ? namesBefore(site, 0) - 1 : site.wants('variable') ? -1 : undefined;
  if (all === undefined || !site.is(all, 'all') || site.is(0, ':', 'name')) return undefined;
  const goesOn = findAhead(site, 0, '|', '{', ':') !== undefined;
  if (goesOn && !(site.is(0, '|') && all === -2 && isCapitalised(site, -1))) return undefined;
  const summary = `\`all\` needs a variable, a set and a formula, as in ${FORM}.`;
  if (all < -1 && !isCapitalised(site, all + 1) && !site.is(0, '.')) {
    const head = site.text(all, -1);
    const message = `${quoteCode(head)} does not say which set ${site.quote(-1)} ranges over.\nA quantifier has a variable, a set and a formula: ${quoteCode(`${head}: A | …`)}.`;
    return error('missing-type', site.span(all, -1), message);
  }
  const removal = {
    title: 'Remove `all`',
    span: { ...site.span(all), end: site.token(all + 1).start },
    replacement: '',
  };
  if (all === -2 && site.is(all - 1, 'in', '=', '!=')) {
    const advice = 'The name of a set already stands for all of its atoms, so here you can leave out `all`.';
    return error('missing-variable', site.span(all), `${summary}\n${advice}`, removal);
  }
  const comparison = findAhead(site, 0, 'in', '=');
  if (comparison === undefined || goesOn) {
    const set = site.text(all + 1, (findAhead(site, 0, '}', ')', '|', 'and', 'or', 'implies') ?? site.limit) - 1);
    const advice = `To speak of each element, give it a name: ${quoteCode(`all x: ${set || 'A'} | …`)}. To test the size of a set, use \`some\`, \`no\`, \`one\` or \`lone\`.`;
    return error('missing-variable', site.span(all), `${summary}\n${advice}`);
  }
  const advice = `${site.quote(comparison)} already speaks of every element of a set, so here you can leave out \`all\`.`;
  return error('missing-variable', site.span(all), `${summary}\n${advice}`, removal);
};

const headForm: Rule = (site) => {
  if (site.is(0, ':') && site.is(-1, ...QUANTIFIERS) && site.wants('variable', 'expression')) {
    const example = `\`${site.text(-1)} x: A | …\``;
    if (declaresAt(site, 1)) {
      const message = `${site.quote(-1)} takes no colon after it: remove this one.\nThe colon follows the variable, as in ${example}.`;
      return error(
        'stray-colon',
        site.span(0),
        message,
        site.replace(0, 0, site.touches(0) && site.touches(1) ? ' ' : ''),
      );
    }
    if (site.is(-2, '{', '(', '|', 'and', 'or', 'implies', 'iff') && findAhead(site, 1, '|') !== undefined) {
      const message = `A variable is missing between ${site.quote(-1)} and the colon, as in ${example}.`;
      return error('missing-variable', site.span(0), message);
    }
  }
  if (
    site.wants('colon') &&
    site.is(-2, 'all') &&
    isCapitalised(site, -1) &&
    site.is(0, 'name') &&
    !isCapitalised(site, 0)
  ) {
    const end = afterNames(site, 0);
    const text = `${site.text(0, end - 1)}: ${site.text(-1)}`;
    const message = `The variables come first, and their set comes after a colon: ${quoteCode(`all ${text} | …`)}.`;
    if (site.is(end, '|', '{'))
      return error('missing-colon', site.span(-1, end - 1), message, site.replace(-1, end - 1, text));
  }
  const opener = site.is(0, '(') ? 0 : site.is(0, ',') && site.opener === -2 ? -2 : undefined;
  if (opener === undefined || !site.is(opener - 1, ...QUANTIFIERS) || !site.is(opener + 2, ',')) return undefined;
  const closer = afterNames(site, opener + 1);
  if (!site.is(closer, ')') || !site.is(closer + 1, ':', ',', 'in')) return undefined;
  const [a, b] = [site.text(opener + 1), site.text(opener + 3)];
  const relation =
    site.is(closer + 2, 'name') && site.is(closer + 3, '|') && closer === opener + 4 && site.text(closer + 2);
  const form = `${a}: ${relation || 'r'}.univ, ${b}: ${a}.${relation || 'r'}`;
  const message = `A quantifier cannot declare a tuple.\nDeclare each variable on its own. For the pairs of \`${relation || 'r'}\`, write \`${site.text(opener - 1)} ${form} | …\`.`;
  return error(
    'tuple-variable',
    site.span(opener, closer),
    message,
    !!relation && site.replace(opener, closer + 2, form),
  );
};

const quantifierAfterComma: Rule = (site) => {
  if (!site.is(-1, ',') || !site.is(0, ...QUANTIFIERS) || !declaresAt(site, 1)) return undefined;
  if (openBinder(site) === undefined) return undefined;
  const text = ` | ${site.text(0)}`;
  const fix = {
    title: 'Write `|` for the comma',
    span: { ...site.span(-1, 0), start: site.token(-2).end },
    replacement: text,
  };
  const message = `A new quantifier follows \`|\`, not a comma.\nWrite ${quoteCode(`…${text} ${site.text(1, afterNames(site, 1))} …`)}.`;
  return error('quantifier-after-comma', site.span(-1, 0), message, fix);
};

/** `all x: A, x.f in B`: the parser took the start of the body for another variable. */
const commaForBar: Rule = (site) => {
  const startsBody =
    (site.wants('colon') && INFIX_LEVELS.has(site.kind(0))) || (site.wants('colon') && site.is(0, 'not', '['));
  const comma = startsBody
    ? -2
    : site.wants('variable') && site.is(0, 'no', 'some', 'one', 'lone', 'not', '(', '#')
      ? -1
      : undefined;
  if (
    comma === undefined ||
    !site.is(comma, ',') ||
    site.intended === 'sig' ||
    findAhead(site, 0, '|', '{') !== undefined
  )
    return undefined;
  const binder = openBinder(site, comma, true);
  if (binder === undefined || site.is(binder, 'let')) return undefined;
  const message = `A comma is where the \`|\` of this ${site.quote(binder)} belongs.\nCommas separate the declarations, and the body starts with \`|\`: ${quoteCode(`${site.text(binder, comma - 1)} | …`)}.`;
  return error('missing-bar', site.span(comma), message, site.replace(comma, comma, ' |'));
};

const inForColon: Rule = (site) => {
  let offset = site.wants('colon') && site.is(0, 'in') ? 0 : undefined;
  if (site.is(0, '|') && site.inExpression) {
    const nearest = site.findBack(({ kind }) => kind === 'in' || kind === '|' || kind === ':');
    const isBound = nearest !== undefined && site.is(nearest, 'in') && site.is(nearest - 1, 'name');
    if (isBound && (site.is(nearest - 2, ...QUANTIFIERS) || site.startsValue(nearest - 2))) offset = nearest;
  }
  if (offset === undefined) return undefined;
  const message = `A variable is declared with \`:\`, not \`in\`, as in ${quoteCode(`${site.text(offset - 1)}: A`)}.`;
  const fix = site.replace(offset, offset, ':');
  const span = { ...fix.span, start: site.token(offset - 1).end };
  return error('in-for-colon', fix.span, message, { ...fix, span });
};

const colonLeftOut: Rule = (site) => {
  if (!site.is(0, '|') || !site.inExpression) return undefined;
  const head = site.findBack(({ kind }) => [...QUANTIFIERS, '{', '|', ':'].includes(kind));
  if (head === undefined || site.is(head, '|', ':') || !site.is(head + 1, 'name')) return undefined;
  const message = `A colon and a type must follow ${site.quote(head + 1)}, as in ${quoteCode(`${site.text(head, head + 1)}: A | …`)}.`;
  const hasType = site.is(head + 2, 'name', 'Int');
  if (!hasType && head !== -2) return undefined;
  return error('missing-colon', site.span(head + 1), message, hasType && site.insertAfter(head + 1, ':'));
};

const looseDeclaration: Rule = (site) => {
  const colon = site.is(0, ',') && site.is(1, 'name') ? afterNames(site, 1) : 0;
  if (!site.is(colon, ':') || !site.is(-1, 'name') || !site.inExpression) return undefined;
  const first = namesBefore(site, 0);
  const group = site.is(first - 1, '(', '{') ? site.group(first - 1) : undefined;
  const inner = group ? site.text(first, group.closer - 1) : '';
  if (site.is(first - 1, '(') && site.is(first - 2, ...QUANTIFIERS)) {
    const quantifier = site.text(first - 2);
    const message = `A quantifier takes no parentheses around its variables: write \`${quantifier} x: A | …\`.`;
    const text = inner.includes('|') ? `(${quantifier} ${inner})` : `${quantifier} ${inner}`;
    return error(
      'loose-declaration',
      site.span(first - 1, colon),
      message,
      group && site.replace(first - 2, group.closer, text),
    );
  }
  if (site.is(first - 1, '{') && site.intended === 'fun') {
    const message = 'These braces are those of the body, so a comprehension needs its own: `{ { x: A | … } }`.';
    const fix = group && site.replace(first - 1, group.closer, `{ { ${inner} } }`);
    return error('loose-declaration', site.span(first - 1, colon), message, fix);
  }
  const hasBody = findAhead(site, colon + 1, '|', ':') !== undefined;
  if (colon === 0 && (!hasBody || site.is(first - 1, '.', '^', '*', '~', '->'))) {
    const message = `A colon only declares a variable, after a quantifier, as in ${FORM}.\nTo say that something is in a set, use \`in\`.`;
    const span = { source: site.cursor.source, start: site.token(-1).end, end: site.token(1).start };
    return error('loose-declaration', site.span(0), message, { title: 'Write `in`', span, replacement: ' in ' });
  }
  if (site.is(first - 1, 'set')) {
    const message =
      '`set` does not declare a variable.\nThe set of atoms that satisfy a formula is written in braces: `{ x: A | … }`.';
    return error('loose-declaration', site.span(first - 1, colon), message);
  }
  const names = site.text(first, colon - 1);
  // Inside another quantifier, a body that only states a link mostly claims that there is one.
  const isPlainLink =
    first === colon - 1 &&
    site.is(first - 1, '|') &&
    site.findAfter(colon, site.limit, 'implies', 'iff', 'not', 'no', 'lone', 'one', '!=') === undefined;
  const amounts = Object.entries({ all: 'every', some: 'at least one' });
  const fixes = (isPlainLink ? amounts.reverse() : amounts).map(([word, amount]): Fix => {
    const fix = { ...site.replace(first, first, `${word} ${site.text(first)}`), title: `Add \`${word}\`` };
    return reading(
      fix,
      `If the formula holds for ${amount} ${colon === 0 && first === -1 ? 'atom' : 'choice of atoms'}`,
      `${word} ${names}: …`,
    );
  });
  const message =
    `${site.quote(first, colon)} declares a variable, but there is no quantifier before it.\n` +
    `Each declaration starts with \`all\`, \`some\`, \`no\`, \`one\` or \`lone\`, or follows another one after a comma.`;
  return error('loose-declaration', site.span(first, colon), message, ...fixes);
};

const missingBody: Rule = (site) => {
  const isEmpty = site.ranOut || site.is(0, '}', ')', ']');
  const endsAtBar = isEmpty && site.wants('expression') && site.is(-1, '|');
  if (!site.wants('body') && !endsAtBar) return undefined;
  if (site.is(0, 'name') && declaresAt(site, 0)) {
    return error(
      'missing-comma',
      site.span(0),
      `A comma is missing before ${site.quote(0)}.`,
      site.insertAfter(-1, ','),
    );
  }
  if (site.is(0, ':') && site.is(-2, '.') && findAhead(site, 1, '|') !== undefined) {
    const message = `Declarations are separated by a comma, not a dot, as in \`all x: A, y: B | …\`.`;
    return error('missing-comma', site.span(-2), message, site.replace(-2, -2, ', '));
  }
  if (site.is(0, ':', ';')) {
    return error('missing-bar', site.span(0), `The body starts with \`|\`, as in ${FORM}.`, site.replace(0, 0, '|'));
  }
  const binder = openBinder(site, endsAtBar ? -2 : -1, true);
  if (binder === undefined) return undefined;
  const isLet = site.is(binder, 'let');
  const colon = isLet ? binder : afterNames(site, binder + (site.is(binder + 1, 'disj') ? 2 : 1));
  if (!isLet && isEmpty && site.is(colon + 2, '.') && !site.touches(colon + 3) && !endsAtBar) {
    const message = `The body of a quantifier starts with \`|\`, not a dot: ${quoteCode(`${site.text(binder, colon + 1)} | …`)}.`;
    return error('missing-bar', site.span(colon + 2), message, site.replace(colon + 2, colon + 2, '|'));
  }
  const formulaWord = site.findAfter(colon, -1, 'in', '=', '!=', 'implies', 'and', 'or', 'iff');
  if (
    !isLet &&
    !endsAtBar &&
    formulaWord !== undefined &&
    formulaWord === findAhead(site, colon, 'implies', 'and', 'or', 'iff')
  ) {
    const message = `${site.quote(formulaWord)} is where the \`|\` of this ${site.quote(binder)} belongs.\nThe body of a quantifier starts with \`|\`: ${quoteCode(`${site.text(binder, formulaWord - 1)} | …`)}.`;
    return error('missing-bar', site.span(formulaWord), message, site.replace(formulaWord, formulaWord, '|'));
  }
  if (
    !isLet &&
    formulaWord !== undefined &&
    isEmpty &&
    !endsAtBar &&
    site.findAfter(colon, formulaWord, '{') === undefined
  ) {
    const message = `After ${site.quote(binder + 1, colon)} comes a set, then \`|\`, and only then a formula.\nWrite the set that the variable ranges over, and put the condition after the bar: ${quoteCode(`${site.text(binder, colon)} A | …`)}.`;
    const hasSet = colon === binder + 2 && isCapitalised(site, colon + 1) && site.is(colon + 2, 'in', 'not', '=', '!=');
    const variable = site.text(binder + 1);
    const shown = `${site.text(binder, colon + 1)} | ${variable} ${site.text(colon + 2, -1)}`;
    const fix = hasSet && reading(site.insertAfter(colon + 1, ` | ${variable}`), `To say it of \`${variable}\``, shown);
    return error('missing-bar', site.span(binder, colon), hasSet ? message.split('\n')[0] : message, fix);
  }
  const last = endsAtBar ? -2 : -1;
  const head = site.text(binder, last);
  if (!isEmpty) {
    const advice = isLet
      ? 'The name is known only in the body: `let x = e | …` or `let x = e { … }`.'
      : `Write ${quoteCode(`${head} | …`)}.`;
    const message = `A \`|\` is missing before the body of this ${site.quote(binder)}.\n${advice}`;
    return error('missing-bar', site.span(binder, -1), message, site.insertAfter(-1, ' |'));
  }
  const isSingle = site.findAfter(binder, last, ',', 'disj') === undefined;
  const subject = isLet ? 'that uses the name' : `about ${isSingle ? site.quote(binder + 1) : 'its variables'}`;
  const advice = endsAtBar
    ? `After the \`|\`, write a formula ${subject}.`
    : `Add \`|\` and a formula ${subject}: ${quoteCode(`${head} | …`)}.`;
  return error(
    'missing-body',
    endsAtBar ? site.span(-1) : site.span(binder, -1),
    `This ${site.quote(binder)} has no body.\n${advice}`,
  );
};

const strayBar: Rule = (site) => {
  if (!site.inExpression) return undefined;
  if (site.is(0, '|') && site.is(-1, 'and', 'or', 'implies', 'iff', '|')) {
    const message = `A formula must follow ${site.quote(-1)}, but here is a \`|\`.\nA quantifier has just one \`|\`, after its variables: remove this one.`;
    return error('stray-bar', site.span(0), message, site.replace(0, 0, ''));
  }
  if (!site.is(0, '|') || (site.wants('expression') && !site.afterOperand)) return undefined;
  const binder = openBinder(site);
  if (binder === undefined || site.is(binder, 'let')) {
    const message =
      '`|` goes only after the variables of a quantifier, a comprehension or `let`.\n' +
      'Write `or` between formulas, `+` for a union, and `#s` for the size of a set.';
    return error('stray-bar', site.span(0), message);
  }
  const spaced = (word: string): Fix => ({
    ...site.replace(0, 0, word),
    replacement: `${site.touches(0) ? ' ' : ''}${word}${site.touches(1) ? ' ' : ''}`,
  });
  const premise = reading(spaced('implies'), 'If what comes before it is a condition for what follows');
  const both = reading(spaced('and'), 'If both must hold');
  const message = `This is a second \`|\`, but ${site.quote(binder)} takes only one, after its variables.`;
  return error('stray-bar', site.span(0), message, ...(site.is(binder, 'all') ? [premise] : [both, premise]));
};

export const QUANTIFIER_RULES: readonly Rule[] = [
  foreignQuantifier,
  headForm,
  allAsTest,
  quantifierAfterComma,
  commaForBar,
  inForColon,
  colonLeftOut,
  looseDeclaration,
  missingBody,
  strayBar,
];
