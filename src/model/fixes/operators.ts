// Fixes for an operator that is left out, or that belongs to another sort: formulas, sets and numbers each have their own.
import { Level, levelOf } from '../../syntax/precedence.js';
import { nearKeyword } from '../../syntax/spelling.js';
import { OPERAND_ENDS, type TokenKind } from '../../syntax/token.js';
import type { Expr, Range } from '../../syntax/tree.js';
import { quoteCode } from '../../util/wording.js';
import { includesInt, printType } from '../types.js';
import { nodesOf, type Rule, type Site } from './site.js';
import { encloses } from './trial.js';

interface Gap {
  readonly second: Expr;
  /** The index of the token after the gap. */
  readonly index: number;
}

/** Two items of a block that stand on one line, where the error is next to the gap or comes from it. */
function gapAtError(site: Site): Gap | undefined {
  const { place, node } = site;
  const isUnbound = site.code === 'unknown-name' && node?.kind === 'name';
  if (site.code !== 'not-a-formula' && !isUnbound) return undefined;
  for (const block of site.path.toReversed()) {
    if (block.kind !== 'block') continue;
    const at = block.items.findIndex(({ span }) => encloses(span, place));
    for (const index of isUnbound ? [at] : [at + 1, at]) {
      const [first, second] = [block.items[index - 1], block.items[index]];
      if (!first || !second) continue;
      const [{ end }, { start }] = [site.outerRange(first), site.outerRange(second)];
      const declares = (expr: Expr): boolean =>
        'decls' in expr && expr.decls.some(({ names }) => names.some(({ text }) => text === site.slice(place)));
      const isCause = isUnbound
        ? nodesOf(first).some((expr) => expr.span.end === first.span.end && declares(expr))
        : index === at
          ? node === second
          : site.outerRange(node!).end === end;
      if (isCause && !site.text.slice(end, start).includes('\n')) return { second, index: site.tokenFrom(start) };
    }
  }
  return undefined;
}

const BETWEEN: readonly (readonly [operator: string, cost: number, purpose: string])[] = [
  ['.', 0.5, 'To join them'],
  [' implies ', 0.5, 'If the second part holds whenever the first does'],
  [' and ', 0.6, 'If both parts hold'],
  [' in ', 0.7, 'If the first is contained in the second'],
  [' = ', 0.9, 'If they are equal'],
  [' & ', 1.3, 'For the atoms that are in both'],
  [' -> ', 1.5, 'For the pair'],
];

const missingOperator: Rule = function* (site) {
  const gap = gapAtError(site);
  if (!gap) return;
  const { second, index } = gap;
  const [before, after, next] = site.tokens.slice(index - 1, index + 2);
  if (after.kind === 'not') {
    const isMisspelt = next.kind === 'int' || /^(is|inn|ni|im|on)$/i.test(next.text);
    const summary = isMisspelt
      ? `\`${next.text}\` is where \`in\` belongs.`
      : `\`in\` is missing after \`${after.text}\`.`;
    const edit = { start: after.end, end: isMisspelt ? next.end : next.start, text: isMisspelt ? ' in' : ' in ' };
    yield { cost: 0.3, edit, summary, purpose: 'To say that it is not in the set' };
  }
  if (site.node && after.kind === '(' && before.kind === 'name' && site.kindOf(site.node) === 'sig') {
    const text = `${site.operand(second, Level.shift)} in ${before.text}`;
    const edit = { start: before.start, end: site.outerRange(second).end, text };
    const summary = `\`${before.text}\` is a set, and cannot be applied like a predicate.`;
    yield { cost: 0.3, edit, summary, purpose: 'To say that something is in it' };
  }
  const summary = `An operator is missing between ${quoteCode(before.text)} and ${quoteCode(after.text)}.`;
  // Under `all`, the first part is mostly a condition. Elsewhere both parts are claimed.
  const isUniversal =
    site.tokens
      .slice(0, index)
      .findLast(({ kind }, at) => /^(all|some|one|lone|no)$/.test(kind) && /^[:,]$/.test(site.tokens[at + 2].kind))
      ?.kind === 'all';
  for (const [text, cost, purpose] of BETWEEN) {
    const edit = { start: before.end, end: after.start, text };
    yield {
      cost: cost + (text === ' implies ' && !isUniversal ? 0.2 : 0),
      edit,
      summary,
      purpose,
      at: { start: before.end, end: after.end },
    };
  }
};

const WORDS_FOR_OPERATORS = new Map([
  ['is', ['in', '=']],
  ['isin', ['in']],
  ['are', ['in']],
  ['equals', ['=']],
  ['subset', ['in']],
  ['then', ['implies']],
  ['union', ['+']],
  ['intersect', ['&']],
]);

/** `x is A`, and `p imples q` in parentheses, where the parser cannot take the word for a name. */
const wordForOperator: Rule = function* (site) {
  if (!['missing-operator', 'not-a-formula', 'unknown-name'].includes(site.code)) return;
  const index = site.tokenFrom(site.code === 'not-a-formula' ? site.place.end : site.place.start);
  const word = site.tokens[index];
  if (word.kind !== 'name' || !OPERAND_ENDS.includes(site.tokens[index - 1]?.kind)) return;
  const keyword =
    word.text.length > 1 && nearKeyword(word.text, ['in', 'and', 'or', 'implies', 'iff', 'until', 'since', 'releases']);
  const summary = `\`${word.text}\` is not an operator in Alloy.`;
  const operators =
    WORDS_FOR_OPERATORS.get(word.text.toLowerCase()) ?? (keyword && site.code !== 'unknown-name' ? [keyword] : []);
  const same = site.tokens.filter(
    (token, at) => token.text === word.text && OPERAND_ENDS.includes(site.tokens[at - 1]?.kind),
  );
  for (const text of operators) {
    const edit = site.combine(same.map((token) => ({ ...token, text })));
    const purpose = { in: 'To say that it is in the set', '=': 'To say that they are equal' }[text];
    yield { cost: 0.2, edit, shown: purpose ? site.around({ ...word, text }) : text, summary, purpose, at: word };
  }
};

/** `a follows b` and `a not follows b`, as in mathematics. */
const infixField: Rule = function* (site) {
  if (site.code !== 'not-a-formula' || !site.node) return;
  const index = site.tokenFrom(site.place.end);
  const isDenied = site.tokens[index].kind === 'not';
  const field = site.tokens[index + Number(isDenied)];
  const right = field.kind === 'name' && chainFrom(site, index + Number(isDenied) + 1, 1);
  if (!right || !site.relations('field').some(({ name }) => name === field.text)) return;
  const text = `${site.slice(right)} ${isDenied ? 'not ' : ''}in ${site.operand(site.node, Level.join)}.${field.text}`;
  const summary = `The field \`${field.text}\` cannot be between two operands like an operator.`;
  const purpose = `To say that it ${isDenied ? 'does not relate' : 'relates'} the first to the second`;
  yield { cost: 0.1, edit: { start: site.place.start, end: right.end, text }, summary, purpose };
};

/** `if p then q`, and `s.size` */
const programmingHabit: Rule = function* (site) {
  const { node, tokens } = site;
  if (site.code !== 'unknown-name' || node?.kind !== 'name') return;
  const parent = site.parentOf(node);
  if (['size', 'length', 'count'].includes(node.text) && parent?.kind === 'binary' && parent.right === node) {
    yield {
      cost: 0.3,
      edit: site.replace(parent, `#${site.operand(parent.left, Level.join)}`),
      purpose: 'For the size of a set',
    };
  }
  const index = site.tokenFrom(site.place.start);
  const then = tokens.findIndex(({ text }, at) => text === 'then' && at > index + 1);
  if (node.text !== 'if' || then < 0) return;
  const condition = site.slice({ start: tokens[index + 1].start, end: tokens[then - 1].end });
  const isLoose = tokens.slice(index, then).some(({ kind }) => ['or', 'iff', 'implies', '|'].includes(kind));
  const edit = {
    start: site.place.start,
    end: tokens[then].end,
    text: `${isLoose ? `(${condition})` : condition} implies`,
  };
  yield { cost: 0, edit, shown: `${edit.text} …`, summary: 'Alloy has no `if`.', purpose: 'For "if … then"' };
};

const OPERATORS_OF_TIME = new Map([
  ['previous', ['before', "Alloy 6 writes Electrum's `previous` as `before`.", 'previous']],
  ['next', ['after', '`next` is not an operator of time: Alloy writes that as `after`.', 'next']],
]);

/** `previous p` and `next p`, as other logics have them. */
const foreignOperatorOfTime: Rule = function* (site) {
  const { tokens } = site;
  const at = site.tokenFrom(site.place.start);
  const isOperator = (index: number, text: string): boolean =>
    tokens[index]?.text === text &&
    tokens[index - 1]?.kind !== '.' &&
    /^(name|\(|not|no|some|one|lone|all|#)$/.test(tokens[index + 1].kind);
  for (const [word, [text, summary, state]] of OPERATORS_OF_TIME) {
    const index = [at, at - 1].find((each) => isOperator(each, word));
    if (index === undefined) continue;
    const edit = site.combine(tokens.filter((_, each) => isOperator(each, word)).map((token) => ({ ...token, text })));
    const shown = site.around({ ...tokens[index], text });
    yield {
      cost: -0.9,
      edit,
      shown,
      summary,
      at: tokens[index],
      purpose: `To speak of the ${state} state`,
      isGuess: word === 'next',
    };
    const isTemporal = site.paragraphs.some(
      (each) => each.kind === 'sig' && (each.isVar || each.fields.some(({ isVar }) => isVar)),
    );
    if (!isTemporal || site.relations('field').some(({ name }) => name === word)) continue;
    const why = `\`${text}\` goes before a whole formula, as in \`p and ${text} q\` or \`p implies ${text} q\`.`;
    yield { cost: 1.1, summary, why, at: tokens[index] };
  }
};

const OPERAND_PARTS: readonly TokenKind[] = ['name', 'number', 'this'];

/** The extent of a chain such as `#a.b[c]` or `(…)` that starts at a token, or going backwards, that ends at one. */
function chainFrom(site: Site, from: number, step: 1 | -1): Range | undefined {
  const { tokens } = site;
  const [opens, closes] = step > 0 ? ['([', ')]'] : [')]', '(['];
  let [index, depth, wantsOperand] = [from, 0, true];
  for (; tokens[index] && tokens[index].kind !== 'end'; index += step) {
    const { kind } = tokens[index];
    if (opens.includes(kind) && (depth > 0 || wantsOperand || kind === '[')) depth++;
    else if (closes.includes(kind) && depth > 0) [depth, wantsOperand] = [depth - 1, kind === '['];
    else if (depth > 0 || kind === '#') continue;
    else if (wantsOperand ? OPERAND_PARTS.includes(kind) : kind === '.') wantsOperand = !wantsOperand;
    else break;
  }
  if (index === from) return undefined;
  const [first, last] = step > 0 ? [from, index - 1] : [index + 1, from];
  return { start: tokens[first].start, end: tokens[last].end };
}

const ARITHMETIC: Record<string, readonly [call: string, verb: string, meaning: string]> = {
  '*': ['mul', 'multiply', 'is the closure of a relation, not multiplication'],
  '/': ['div', 'divide', 'joins the parts of a name, and does not divide'],
  '%': ['rem', 'take the remainder', 'is not an operator in Alloy'],
};

const infixArithmetic: Rule = function* (site) {
  for (const index of [site.tokenFrom(site.place.start), site.tokenFrom(site.place.end)]) {
    const operator = site.tokens[index];
    if (!Object.hasOwn(ARITHMETIC, operator.text) || site.tokens[index - 1]?.kind === '.') continue;
    const [left, right] = [chainFrom(site, index - 1, -1), chainFrom(site, index + 1, 1)];
    if (!left || !right) continue;
    const [call, verb, meaning] = ARITHMETIC[operator.text];
    const edit = { start: left.start, end: right.end, text: `${call}[${site.slice(left)}, ${site.slice(right)}]` };
    yield { cost: 0, edit, summary: `\`${operator.text}\` ${meaning}.`, purpose: `To ${verb}` };
  }
};

const ORDERINGS: Record<string, string> = { '<': 'lt', '<=': 'lte', '>': 'gt', '>=': 'gte' };

/** `<` on atoms or on sets. */
const comparedAsNumbers: Rule = function* (site) {
  const parent = site.node && site.parentOf(site.node);
  if (site.code !== 'not-a-number' || !site.node || !parent) return;
  const endsInNumber = site.typeOf(site.node)?.products.some((columns) => columns.at(-1)?.builtin === 'Int');
  if (endsInNumber) return;
  const isSet = (expr: Expr): boolean => site.typeOf(expr) !== undefined && !includesInt(site.typeOf(expr)!);
  const size = (expr: Expr): string => `#${site.operand(expr, Level.join)}`;
  if (parent.kind !== 'binary' || !Object.hasOwn(ORDERINGS, parent.op)) {
    if (isSet(site.node)) yield { cost: 1.2, edit: site.replace(site.node, size(site.node)), purpose: 'For its size' };
    return;
  }
  const { op, left, right } = parent;
  const type = site.typeOf(site.node);
  if (type?.arity === 1 && isSet(left) && isSet(right)) {
    const why = type.products.some(([sig]) => sig.builtin)
      ? `\`${op}\` does not take these as numbers, but \`${ORDERINGS[op]}\` does.`
      : `The atoms of ${printType(type)} are not numbers, but they have an order, and \`${ORDERINGS[op]}\` compares them by it.`;
    const text = `${ORDERINGS[op]}[${site.slice(left.span)}, ${site.slice(right.span)}]`;
    yield { cost: 0, edit: site.replace(parent, text), why, purpose: 'To compare them' };
  }
  const isScalar = (expr: Expr): boolean => {
    const field = expr.kind === 'binary' && expr.op === '.' && site.isSingle(expr.left) && expr.right;
    const meanings = (field && site.trial.inferred.get(field)?.value.candidates) || [];
    const isOne = (head: string): boolean => !/:\s*(set|some|lone|seq)\b|->/.test(head);
    return meanings.some(
      ({ target: { kind, head } }) => kind === 'field' && isOne(head.source.text.slice(head.start, head.end)),
    );
  };
  const why = 'To compare atoms by an order, open `util/ordering` for their signature and write `lt[a, b]`.';
  if (![left, right].some(isScalar)) {
    const [a, b] = [left, right].map((side) => (isSet(side) ? size(side) : site.operand(side, Level.shift)));
    yield { cost: 1.2, edit: site.replace(parent, `${a} ${op} ${b}`), purpose: 'To compare by the number of elements' };
    if (op.endsWith('=') && isSet(left) && isSet(right)) {
      const [inner, outer] = (op === '<=' ? [left, right] : [right, left]).map((side) =>
        site.operand(side, Level.shift),
      );
      yield {
        cost: 1.3,
        edit: site.replace(parent, `${inner} in ${outer}`),
        purpose: 'To say that one is a subset of the other',
      };
    }
  }
  if (type?.arity === 1 && isSet(left) && isSet(right)) yield { cost: 2, why };
};

const CONNECTIVES: Record<string, readonly [word: string, purpose: string]> = {
  '&': ['and', 'To say that both hold'],
  '+': ['or', 'To say that at least one holds'],
  '->': ['implies', 'For "if … then"'],
  '=': ['iff', 'To say that both hold or neither does'],
};

/** `a in B & c in D` and `some A & some B`: the operator of sets has bound tighter than the formulas meant. */
const setOperatorForConnective: Rule = function* (site) {
  const isComparison = (expr: Expr): boolean => levelOf(expr) === Level.compare;
  const chain = site.path.find((expr) => expr.kind === 'binary' && isComparison(expr) && isComparison(expr.left));
  if (!chain && site.code !== 'not-a-set' && site.code !== 'misplaced-multiplicity') return;
  const around = (chain ?? (site.node && site.parentOf(site.node)))?.span ?? site.place;
  const at = site.tokenFrom(site.place.start);
  const nearby = site.tokens.filter((token, index) => (site.node ? encloses(around, token) : index === at - 1));
  for (const operator of nearby.filter(({ kind }) => Object.hasOwn(CONNECTIVES, kind))) {
    const [word, purpose] = CONNECTIVES[operator.kind];
    const index = site.tokens.indexOf(operator);
    const [before, after] = [site.tokens[index - 1], site.tokens[index + 1]];
    // `A -> lone B` between two signatures is an arrow with a multiplicity.
    const isArrow = (expr: Expr): boolean =>
      expr.kind === 'arrow' &&
      site.kindOf(expr.left) === 'sig' &&
      site.kindOf(expr.right) === 'sig' &&
      encloses(expr.opSpan, operator);
    if (site.node && nodesOf(site.path[0]).some(isArrow)) continue;
    const summary = `\`${operator.text}\` works on sets and relations, but here it is between two formulas.`;
    const edit = {
      start: before.end,
      end: after.start,
      text: site.text.slice(before.end, after.start).replace(/ ?\S+ ?/, ` ${word} `),
    };
    yield { cost: word === 'iff' ? 1.4 : 0.6, edit, summary, purpose, at: operator, isGuess: !site.node };
    if (
      !site.node &&
      word !== 'iff' &&
      /^(no|some)$/.test(after.kind) &&
      site.tokens.slice(0, index).some(({ kind }) => kind === 'in')
    ) {
      yield {
        cost: 2,
        summary: `\`${operator.text}\` works on sets and relations, but a formula follows it here.`,
        why: `${purpose}, write \`${word}\`.`,
        at: operator,
      };
    }
  }
};

/** `A & not B` and `(not B) in C` */
const notAsComplement: Rule = function* (site) {
  const { tokens } = site;
  const at = site.tokenFrom(site.place.start);
  const isRefused = site.code === 'needs-parentheses' && tokens[at].kind === 'not';
  const negation = site.node && site.parentOf(site.node);
  const isOperand =
    site.code === 'not-a-formula' &&
    negation?.kind === 'unary' &&
    negation.op === 'not' &&
    !site.needsFormula(negation);
  if (!isRefused && !isOperand) return;
  const summary = '`not` denies a formula. It does not give the complement of a set.';
  if (isRefused && tokens[at - 1].kind === '&') {
    const set = site.slice({ start: tokens[at + 1].start, end: site.place.end });
    const edit = { start: tokens[at - 1].start, end: tokens[at].end, text: '-' };
    yield { cost: 0.5, edit, summary, purpose: `For the atoms that are not in ${quoteCode(set)}` };
  }
  const type = site.node && site.typeOf(site.node);
  if (isOperand && type?.arity === 1 && type.products.length === 1) {
    const [[sig]] = type.products;
    const whole = (site.isWholeSig(site.node!) ? sig.parent : sig)?.name ?? 'univ';
    const edit = site.replace(negation, `${whole} - ${site.operand(site.node!, Level.union + 1)}`);
    yield { cost: 0.5, edit, summary, purpose: `For the atoms that are not in ${site.quote(site.node!)}` };
  }
  if (isOperand) yield { cost: 2, summary, why: 'For the atoms of `A` that are not in `B`, write `A - B`.' };
};

export const OPERATOR_RULES: readonly Rule[] = [
  foreignOperatorOfTime,
  wordForOperator,
  infixField,
  programmingHabit,
  missingOperator,
  infixArithmetic,
  comparedAsNumbers,
  setOperatorForConnective,
  notAsComplement,
];
