// Fixes for a set that stands where a formula is needed, and for a formula that stands where a set is.
import { INFIX_LEVELS, Level, levelOf } from '../../syntax/precedence.js';
import type { Token } from '../../syntax/token.js';
import type { BinaryExpr, Expr } from '../../syntax/tree.js';
import { lines } from '../../util/wording.js';
import { phrase } from '../advice/wording.js';
import { isEmpty, join, overlaps } from '../types.js';
import { columnSig, stuckJoinAdvice } from './relations.js';
import { columnsOf, isAtom, isTest, nodesOf, type Proposal, type Rule, type Site, type Test } from './site.js';

const isComparison = (expr: Expr | undefined): expr is BinaryExpr =>
  expr?.kind === 'binary' && ['in', '!in', '=', '!='].includes(expr.op);

const setAsFormula = (site: Site): Expr | undefined =>
  site.code === 'not-a-formula' && site.node && site.typeOf(site.node) ? site.node : undefined;

/** The operand of a formula that is next to its end, or to its start. */
function edgeOf(formula: Expr, side: 'left' | 'right'): Expr {
  return formula.kind === 'binary' && levelOf(formula) < Level.not ? edgeOf(formula[side], side) : formula;
}

/** `x in A or B`, and `a and b in C`: the connective of everyday speech. */
const connectiveBetweenSets: Rule = function* (site) {
  const set = setAsFormula(site);
  const parent = set && site.parentOf(set);
  if (!set || parent?.kind !== 'binary' || levelOf(parent) >= Level.not) return;
  const isRight = parent.right === set;
  const other = isRight ? edgeOf(parent.left, 'right') : edgeOf(parent.right, 'left');
  const written = site.slice(parent.opSpan);
  const why = `\`${written}\` joins two formulas, not two sets.`;
  const range = { start: (isRight ? other : set).span.start, end: (isRight ? set : other).span.end };
  const isFlat = !/[()]/.test(
    site.slice({ start: (isRight ? other : set).span.end, end: (isRight ? set : other).span.start }),
  );
  const [op, level, which] = parent.op === 'or' ? ['+', Level.union, 'either'] : ['&', Level.intersection, 'both'];
  const combined = (a: Expr, b: Expr): string => `${site.operand(a, level)} ${op} ${site.operand(b, level + 1)}`;
  const purpose = `For the atoms that are in ${which} of the sets`;
  const isAndOr = parent.op === 'and' || parent.op === 'or';

  if (isAndOr && isComparison(other)) {
    const [subject, operator, object] = [other.left.span, other.opSpan, other.right.span].map((span) =>
      site.slice(span),
    );
    const own = site.operand(set, Level.shift);
    if (isRight && isFlat && other.op === 'in' && set.kind !== 'arrow') {
      yield { cost: 0.4, edit: { ...range, text: `${subject} in ${combined(other.right, set)}` }, why, purpose };
    }
    const text = isRight ? `${subject} ${operator} ${own}` : `${own} ${operator} ${object}`;
    const repeated = isRight ? `To say the same of ${site.quote(other.left)} and this set` : 'To say the same of both';
    const shown = isRight
      ? `${site.slice(other.span)} ${written} ${text}`
      : `${text} ${written} ${site.slice(other.span)}`;
    if (!isRight || !site.isSingle(set))
      yield { cost: 0.45, edit: site.replace(set, text), shown, why, purpose: repeated };
    else
      yield {
        cost: 0.45,
        edit: site.replace(set, `${own} ${operator} ${object}`),
        why,
        purpose: 'To say the same of both',
      };
  }
  if (isAndOr && isRight && isFlat && isTest(other) && (other.op === 'no' || other.op === 'some')) {
    yield { cost: 0.2, edit: { ...range, text: `${other.op} ${combined(other.operand, set)}` }, why, purpose };
    const text = `${other.op} ${site.operand(set, Level.shift)}`;
    const shown = `${site.slice(other.span)} ${written} ${text}`;
    if (site.tokens[site.tokenFrom(set.span.end)].kind !== 'implies') {
      yield { cost: 0.7, edit: site.replace(set, text), shown, why, purpose: 'To test each set on its own' };
    }
  }
  if (!site.typeOf(parent.left) || !site.typeOf(parent.right)) return;
  const [left, right] = [parent.left, parent.right].map((side) => site.operand(side, Level.shift));
  if (isAndOr) yield { cost: 0.3, edit: site.replace(parent, combined(parent.left, parent.right)), why, purpose };
  if (parent.op === 'implies' || parent.op === 'iff') {
    const [relation, meaning] =
      parent.op === 'iff' ? ['=', 'the sets are equal'] : ['in', 'all that is in the first is in the second'];
    yield {
      cost: 0.5,
      edit: site.replace(parent, `${left} ${relation} ${right}`),
      why,
      purpose: `To say that ${meaning}`,
    };
  }
  if (parent.op !== 'implies' || site.typeOf(parent.left)!.arity > 1) return;
  const tested = `some ${left} ${written} some ${right}`;
  yield { cost: 0.9, edit: site.replace(parent, tested), why, purpose: 'To speak of whether each is non-empty' };
};

/** `x in A and not B`: the subject is left out of the second part. */
const subjectLeftOut: Rule = function* (site) {
  const set = setAsFormula(site);
  const negation = set && site.parentOf(set);
  const parent = negation && site.parentOf(negation);
  if (!set || negation?.kind !== 'unary' || negation.op !== 'not' || parent?.kind !== 'binary') return;
  const other = parent.right === negation && levelOf(parent) < Level.not ? edgeOf(parent.left, 'right') : undefined;
  if (!isComparison(other) || !site.isSingle(other.left)) return;
  const edit = site.replace(negation, `${site.slice(other.left.span)} not in ${site.operand(set, Level.shift)}`);
  const why = '`not` denies a whole formula, so the subject must be written again.';
  yield { cost: 0.2, edit, why, purpose: `To say that ${site.quote(other.left)} is not in it` };
};

/** `a -> b` with no relation for it to be in. */
const bareTuple: Rule = function* (site) {
  const tuple = setAsFormula(site);
  if (tuple?.kind !== 'arrow') return;
  const why = '`->` only builds a tuple. It does not say which relation the tuple is in.';
  for (const { name, type } of site.relations('field')) {
    if (!overlaps(type, site.typeOf(tuple)!)) continue;
    const text = site.slice(tuple.span);
    const subject = site.isSingle(tuple) ? 'it is' : 'all of these tuples are';
    yield {
      cost: 0.5,
      edit: site.replace(tuple, `${text} in ${name}`),
      why,
      purpose: `To say that ${subject} in \`${name}\``,
    };
    if (site.isSingle(tuple)) continue;
    const purpose = `To say that at least one of them is in \`${name}\``;
    yield { cost: 0.45, edit: site.replace(tuple, `some ${text} & ${name}`), why, purpose };
  }
};

/** `Teacher -> lone Class` is a declaration's form, and says nothing by itself. */
const bareMultiplicity: Rule = function* (site) {
  const { node } = site;
  if (site.code !== 'misplaced-multiplicity' || node?.kind !== 'arrow' || !site.needsFormula(node)) return;
  const [from, to] = [site.typeOf(node.left), site.typeOf(node.right)];
  const summary = `${site.quote(node)} is not a formula: it does not say which relation it is about.`;
  for (const { name, type } of from && to ? site.relations('field') : []) {
    if (type.arity !== 2 || !overlaps(join(from!, type), to!)) continue;
    const text = `${site.operand(node.left, Level.domain)} <: ${name} in ${site.slice(node.span)}`;
    yield { cost: 1, edit: site.replace(node, text), summary, purpose: `To say it of the field \`${name}\`` };
  }
  const why = `Put a relation and \`in\` before it, as in \`r in ${site.slice(node.span)}\`, or use a quantifier: \`all x: A | ${node.rightMultiplicity === 'set' ? 'one' : node.rightMultiplicity} x.r\`.`;
  yield { cost: 2, summary, why };
};

const untestedSet: Rule = function* (site) {
  const set = setAsFormula(site);
  if (!set || set.kind === 'arrow') return;
  const { end } = site.outerRange(set);
  const next = site.tokens[site.tokenFrom(end)];
  // What follows on the line with no operator between was meant to belong to it.
  if ((next.kind === 'name' || next.kind === '(') && !site.text.slice(end, next.start).includes('\n')) return;
  const type = site.typeOf(set)!;
  if (site.isSingle(set)) {
    const name = site.slice(set.span);
    const sig = site
      .relations('sig')
      .find((each) => overlaps(each.type, type) && each.name !== type.products[0]?.[0].name);
    const field = site.relations('field').find((each) => !isEmpty(join(type, each.type)));
    const examples = [`\`${name} in ${sig?.name ?? '…'}\``, ...(field ? [`\`some ${name}.${field.name}\``] : [])];
    const why = `${site.quote(set)} is one atom, which is neither true nor false. Say something about it, such as ${examples.join(' or ')}.`;
    yield { cost: 2, why };
    return;
  }
  if (phrase(type) === 'a number') return;
  let text = site.operand(set, Level.shift);
  let why = 'A formula is true or false. Test the set, or compare it with another by `in` or `=`.';
  if (site.paragraph?.kind === 'command')
    why += '\nTo see its value, evaluate the expression alone, in a cell of its own.';
  let summary: string | undefined;
  if (isEmpty(type)) {
    const isStuck = (expr: Expr): boolean =>
      expr.kind === 'binary' &&
      expr.op === '.' &&
      [expr.left, expr.right].every((side) => site.typeOf(side)?.products.length) &&
      !site.typeOf(expr)?.products.length;
    const stuck = nodesOf(set).find(isStuck) as BinaryExpr | undefined;
    if (!stuck) {
      yield { cost: 1.3, edit: site.replace(set, `no ${text}`), isObvious: true };
      return;
    }
    const sides = [stuck.left, stuck.right].map((side) => `${site.quote(side)} is ${phrase(site.typeOf(side)!)}`);
    summary = `A formula is needed here, but ${site.quote(set)} is a set, and it is always empty.`;
    why = `The two sides of the dot do not meet: ${sides.join(', and ')}.`;
    yield {
      cost: 2,
      summary,
      why: `${stuckJoinAdvice(site, set) ?? why}\nCorrect the join, and then test it with \`some\` or \`no\`, or compare it by \`in\`.`,
    };
    const turned = `${site.operand(stuck.right, Level.join)}.${site.operand(stuck.left, Level.join + 1)}`;
    text = site.edited(set, { ...stuck.span, text: turned });
    why += ` The other order fits: \`${turned}\`.`;
  }
  const parent = site.parentOf(set);
  const reading = (cost: number, test: string, purpose: string): Proposal => {
    return { cost, edit: site.replace(set, test), summary, why, purpose };
  };
  // A bare signature under a quantifier, or a variable that nothing uses yet, asks for membership.
  const isSig = site.kindOf(set) === 'sig' || (set.kind === 'prime' && site.kindOf(set.operand) === 'sig');
  const subjects = site.locals.filter(
    (local) => isAtom(local) && local.type && overlaps(local.type, type) && (isSig || !local.used),
  );
  const negation = parent?.kind === 'unary' && parent.op === 'not' ? parent : undefined;
  for (const { name } of subjects.slice(0, 2)) {
    const verb = negation ? 'not in' : 'in';
    const edit = site.replace(negation ?? set, `${name} ${verb} ${text}`);
    yield { cost: 0.8, edit, summary, why, purpose: `To say that \`${name}\` is ${verb} it` };
  }
  if (negation) {
    yield { cost: 1, edit: site.replace(negation, `no ${text}`), summary, why, purpose: 'To say that it is empty' };
    return;
  }
  const isCondition = parent?.kind === 'binary' && parent.op === 'implies' && parent.left === set;
  const unused = site.locals.find((local) => !local.used && local.name !== 'this');
  const hasVariable = nodesOf(set).some((expr) => site.localOf(expr));
  const op = set.kind === 'binary' ? set.op : undefined;
  // Of a whole signature, a union, a whole relation or a join on its own, emptiness is only one of many readings.
  const isWholeClaim = parent?.kind === 'block' && !hasVariable && op === '.';
  const isOpen =
    isSig || isWholeClaim || op === '+' || op === '<:' || (type.arity > 1 && !hasVariable && op !== '&' && op !== '-');
  if ((isOpen || unused) && site.paragraph?.kind !== 'command') {
    const short = text.length > 30 ? '…' : text;
    const [[sig]] = type.products.length > 0 ? type.products : [[]];
    const isTemporal = site.path.some((expr) =>
      expr.kind === 'unary' ? expr.op !== 'not' && levelOf(expr) === Level.not : levelOf(expr) === Level.until,
    );
    const each =
      isSig &&
      isTemporal &&
      sig &&
      subjects.length === 0 &&
      `To speak of each atom, use a variable: \`all x: ${site.isWholeSig(set) && sig.parent ? sig.parent.name : sig.name} | … x in ${text} …\`.`;
    const whole = type.arity === 1 && !site.isWholeSig(set) && columnSig(type, 0);
    const inclusion =
      whole && whole !== 'univ'
        ? `\`${whole} in ${short}\` (it includes every ${whole})`
        : `\`… in ${short}\` (it includes another)`;
    const choices = `Say what is true of it: \`some ${short}\` (it is not empty), \`no ${short}\` (it is empty), \`${short} in …\` (it is part of another), or ${inclusion}.`;
    yield {
      cost: 1.2,
      summary,
      why: lines(summary && why, choices, each, unused && `The formula does not use \`${unused.name}\` yet.`),
    };
    return;
  }
  const isEmptiness = !isCondition && site.paragraph?.kind !== 'command' && (op === '-' || op === '&');
  const [a, b] = set.kind === 'binary' ? [site.quote(set.left), site.quote(set.right)] : [];
  const meanings = {
    '-': [`some element of ${a} is not in ${b}`, `every element of ${a} is in ${b}`],
    '&': [`${a} and ${b} have something in common`, `${a} and ${b} have nothing in common`],
  }[op as string] ?? ['it is not empty', 'it is empty'];
  yield { ...reading(1.3, `some ${text}`, `To say that ${meanings[0]}`), isObvious: set.kind !== 'builtin' };
  yield reading(isEmptiness ? 1.25 : 1.5, `no ${text}`, `To say that ${meanings[1]}`);
};

export const AMOUNTS = {
  no: 'no element',
  some: 'at least one element',
  one: 'exactly one element',
  lone: 'at most one element',
};

function* testBeforeComparison(site: Site, test: Test, comparison: BinaryExpr): Iterable<Proposal> {
  const { op, operand } = test;
  const { right } = comparison;
  const [a, b] = [site.quote(operand), site.quote(right)];
  const [left, other] = [operand, right].map((side) => site.operand(side, Level.shift));
  const written = site.slice(comparison.opSpan);
  const summary = `\`${op}\` and \`${written}\` cannot be combined like this: ${site.quote(test)} is already a formula, and \`${written}\` compares sets.`;
  const reading = (cost: number, text: string, meaning: string): Proposal => {
    return { cost, edit: site.replace(comparison, text), summary, purpose: `To say that ${meaning}`, isObvious: true };
  };
  const isDenied = comparison.op.startsWith('!');
  if (right.kind === 'number') {
    if (op === 'one' && right.value === 1 && !isDenied)
      yield reading(0.5, `one ${left}`, `${a} has exactly one element`);
    yield reading(
      0.6,
      `#${site.operand(operand, Level.join)} ${written} ${other}`,
      `the size of ${a} is ${isDenied ? 'not ' : ''}${right.value}`,
    );
    return;
  }
  const isIn = comparison.op.endsWith('in');
  const isSingle = site.isSingle(operand);
  const verb = (isNegative: boolean): string =>
    isIn ? `is ${isNegative ? 'not ' : ''}in` : isNegative ? 'differs from' : 'equals';
  const operator = (isNegative: boolean): string => (isIn ? (isNegative ? 'not in' : 'in') : isNegative ? '!=' : '=');
  const isNegative = isDenied !== (op === 'no');
  if (isSingle || !isIn) {
    yield reading(0.6, `${left} ${operator(isNegative)} ${other}`, `${a} ${verb(isNegative)} ${b}`);
  } else {
    const [symbol, level] = isDenied ? ['-', Level.union] : ['&', Level.intersection];
    const text = `${op} ${site.operand(operand, level)} ${symbol} ${site.operand(right, level + 1)}`;
    yield reading(0.5, text, `${AMOUNTS[op]} of ${a} ${verb(isDenied)} ${b}`);
    if (op !== 'no' && !isDenied) yield reading(0.9, `${left} in ${other}`, `every element of ${a} is in ${b}`);
  }
  const [[sig] = []] = site.typeOf(operand)?.products ?? [];
  if (op === 'no' && isIn && sig && site.kindOf(operand) === 'sig' && site.outerRange(test).start < test.span.start) {
    const whole = (site.isWholeSig(operand) ? sig.parent : sig)?.name ?? 'univ';
    yield reading(0.45, `${whole} - ${left} ${written} ${other}`, `every ${whole} outside ${a} ${verb(isDenied)} ${b}`);
  }
  const why = isSingle
    ? `${a} is a single atom or tuple, so leave out \`${op}\` and compare it: \`${left} ${operator(isNegative)} …\`.`
    : `To say that ${AMOUNTS[op]} of \`A\` is in \`B\`, write \`${op} A & B\`. To say that all of \`A\` is in \`B\`, write \`A in B\`.`;
  yield { cost: 2, summary, why };
}

/** `a -> b in r in S` */
function* chainedComparison(site: Site, first: BinaryExpr, second: BinaryExpr): Iterable<Proposal> {
  const rest = site.slice({ start: second.opSpan.start, end: second.span.end });
  const why = 'Comparisons do not chain. Write each in full, and join them with `and`.';
  const subjects = first.left.kind === 'arrow' ? columnsOf(first.left).reverse() : [first.left, first.right];
  for (const [index, subject] of subjects.entries()) {
    const text = `${site.slice(first.span)} and ${site.operand(subject, Level.shift)} ${rest}`;
    const purpose = `If the second comparison is about ${site.quote(subject)}`;
    yield { cost: 1.4 + index / 10, edit: site.replace(second, text), why, purpose };
  }
}

const formulaAsSet: Rule = function* (site) {
  const { node } = site;
  const parent = node && site.parentOf(node);
  if (site.code !== 'not-a-set' || !node || !parent) return;
  if (/^[{}\s]+$/.test(site.slice(node.span))) {
    const summary = `${site.quote(node)} is an empty block, which is a formula. It is not the empty set.`;
    const other = isComparison(parent) ? (parent.left === node ? parent.right : parent.left) : undefined;
    const arity = (other && site.typeOf(other)?.arity) ?? 1;
    const none = Array.from({ length: arity }, () => 'none').join(' -> ');
    yield { cost: 0, edit: site.replace(node, none), summary, purpose: 'For the empty set' };
    yield { cost: 2, summary, why: 'The empty set is `none`, and `no e` says that `e` is empty.' };
  } else if (isComparison(parent) && parent.left === node) {
    if (isTest(node)) yield* testBeforeComparison(site, node, parent);
    if (isComparison(node)) yield* chainedComparison(site, node, parent);
  } else if (
    node.kind === 'binary' &&
    node.op === 'in' &&
    parent.kind === 'binary' &&
    site.typeOf(parent.left === node ? parent.right : parent.left)
  ) {
    const text = `${site.operand(node.left, Level.intersection)} & ${site.operand(node.right, Level.intersection + 1)}`;
    const purpose = `For the atoms of ${site.quote(node.left)} that are in ${site.quote(node.right)}`;
    yield { cost: 1, edit: site.replace(node, text), why: '`in` makes a formula. It does not select atoms.', purpose };
    const op = site.slice(parent.opSpan);
    yield {
      cost: 2,
      why: `The other side of \`${op}\` is a set. Make both sides sets and test the result, as in \`no A ${op} B\`, or make both formulas and join them with \`and\` or \`or\`.`,
    };
  } else if (parent.kind === 'unary' && (isTest(parent) || parent.op === '~')) {
    const formula = site.slice(node.span);
    const denies = parent.op === 'no' || parent.op === '~';
    const why = `${site.quote(node)} is already true or false, so it needs no \`${parent.op}\`.`;
    const isInclusion = node.kind === 'binary' && node.op === 'in' && !site.isSingle(node.left);
    if (isInclusion && isTest(parent)) {
      const text = `${parent.op} ${site.operand(node.left, Level.intersection)} & ${site.operand(node.right, Level.intersection + 1)}`;
      const purpose = `To say that ${AMOUNTS[parent.op]} of ${site.quote(node.left)} is in ${site.quote(node.right)}`;
      yield { cost: 0.5, edit: site.replace(parent, text), purpose };
    }
    if (denies)
      yield { cost: 0.7, edit: site.replace(parent, `not (${formula})`), purpose: 'To say that the formula is false' };
    else if (parent.op === 'some') {
      const purpose = isInclusion
        ? `To say that every element of ${site.quote(node.left)} is in ${site.quote(node.right)}`
        : 'To say that it holds';
      yield { cost: 0.7, edit: site.replace(parent, formula), why, purpose };
    }
  }
};

/** `A.r = some B` and `A & B = no C`, as one says "is some B". */
const testAfterComparison: Rule = function* (site) {
  const { tokens } = site;
  const at = site.tokenFrom(site.place.start);
  const word = tokens[at];
  if (site.code !== 'misplaced-multiplicity' || !Object.hasOwn(AMOUNTS, word.kind) || tokens[at - 1]?.kind !== '=')
    return;
  const startsFormula = ({ kind, end }: Token, index: number): boolean =>
    index < at - 1 &&
    (['{', '|', 'and', 'or', 'implies', 'iff', 'not', 'always', 'eventually', 'after'].includes(kind) ||
      site.text.slice(end, tokens[index + 1].start).includes('\n'));
  const first = tokens[tokens.findLastIndex(startsFormula) + 1];
  const [set, next] = tokens.slice(at + 1, at + 3);
  if (set.kind !== 'name' || (INFIX_LEVELS.get(next?.kind) ?? 0) > Level.not) return;
  const left = site.slice({ start: first.start, end: tokens[at - 2].end });
  const edit = { start: first.start, end: set.end, text: `${word.text} ${left}` };
  yield {
    cost: 1,
    edit,
    purpose: `To say that \`${left}\` has ${AMOUNTS[word.kind as keyof typeof AMOUNTS]}`,
    why: 'A test of size goes before the set, with no `=`.',
  };
};

/** `none s & t` for `no s & t`, and `some eventually A` for `eventually some A`. */
const misplacedTest: Rule = function* (site) {
  const { tokens } = site;
  const at = site.tokenFrom(site.place.start);
  const [before, word] = [tokens[at - 1], tokens[at]];
  if (site.code === 'not-a-formula' && word.kind === 'none') {
    const summary = '`none` is the empty set. It does not test another set.';
    yield { cost: 0, edit: { ...word, text: 'no' }, summary, purpose: 'To say that a set is empty' };
  }
  const isTemporal = ['always', 'eventually', 'after', 'before', 'once', 'historically'].includes(word.kind);
  if (site.code === 'needs-parentheses' && isTemporal && before && Object.hasOwn(AMOUNTS, before.kind)) {
    const summary = `\`${word.text}\` makes a formula, but \`${before.text}\` needs a set after it.`;
    const text = `${word.text} ${before.text}`;
    const shown = `${text}${site.slice({ start: word.end, end: site.place.end })}`;
    const purpose = `To apply \`${word.text}\` to the test`;
    yield { cost: 0.5, edit: { start: before.start, end: word.end, text }, shown, summary, purpose };
    yield { cost: 2, summary, why: `Put \`${word.text}\` first, before a whole formula: \`${text} A\`.` };
  }
};

export const FORMULA_RULES: readonly Rule[] = [
  connectiveBetweenSets,
  subjectLeftOut,
  bareTuple,
  bareMultiplicity,
  untestedSet,
  formulaAsSet,
  testAfterComparison,
  misplacedTest,
];
