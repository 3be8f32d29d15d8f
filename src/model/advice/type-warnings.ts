// Warnings that follow from the types: a part that is always empty, or that cannot matter.
// An operand that is already empty by its type has had its warning, or is `none`, so one mistake gives one warning.
import { textOf, type Span } from '../../syntax/source.js';
import type { BinaryExpr } from '../../syntax/tree.js';
import { lines } from '../../util/wording.js';
import { BINARY_RULES } from '../typing/relevance.js';
import type { Log } from '../log.js';
import type { BinaryRelational, Numeric, Relation, Term, Type } from '../terms.js';
import { INT_TYPE, isEmpty, join, overlaps, printType, project } from '../types.js';
import { childrenOf, someTerm } from '../walk.js';
import { SYMBOLS } from './arity-errors.js';
import { oneLine, phrase, quote, rewrite, whatIs } from './wording.js';

type Binary = Extract<Relation, { kind: BinaryRelational }>;
type Unary = Extract<Relation, { kind: 'transpose' | 'closure' | 'reflexiveClosure' | 'prime' }>;

const is = (term: Relation): string => whatIs(term.span, [term.type]);
const isNone = (term: Relation): boolean => isEmpty(term.type) && /^[(\s]*none\b/.test(textOf(term.span));

/** Of two terms whose types do not meet. */
function contrast(left: Relation, right: Relation): string {
  if (left.kind === 'sig' && right.kind === 'sig')
    return `no atom can be both ${left.sig.label} and ${right.sig.label}`;
  return [left, right].map(({ span, type }) => `${quote(span)} is ${phrase(type)}`).join(', and ');
}

function warnOfEmptyJoin(log: Log, { left, right, span }: Binary): void {
  const [last, first] = [project(left.type, left.type.arity - 1), project(right.type, 0)];
  const isSimple = [left, right].every((side) => /^[\p{L}\d_"'/@]+$/u.test(textOf(side.span)));
  const swapped = isSimple && !isEmpty(join(right.type, left.type)) && `${oneLine(right.span)}.${oneLine(left.span)}`;
  const owner =
    right.kind === 'field' &&
    `\`${right.field.name}\` is a field of ${right.field.owner.label}, not of ${printType(last)}.`;
  const message = lines(
    `${quote(span)} is always empty: ${quote(left.span)} ends in ${printType(last)}, but ${quote(right.span)} starts with ${printType(first)}.`,
    swapped ? `The other order fits: \`${swapped}\`.` : owner,
  );
  log.warn({ code: 'empty-join', message, span, fixes: swapped ? [rewrite(span, swapped)] : undefined });
}

function warnOfIrrelevant(log: Log, operand: Relation, relevant: Type): void {
  const message = `${quote(operand.span)} does not fit its context: it is ${phrase(operand.type)}, where ${phrase(relevant)} is expected.`;
  log.warn({ code: 'irrelevant-operand', message, span: operand.span });
}

/** The operands of a union, without the empty ones. */
function partsOf(term: Relation): Relation[] {
  const parts = (part: Relation): Relation[] =>
    part.kind === 'union' ? [...parts(part.left), ...parts(part.right)] : [part];
  return term.kind === 'union' ? parts(term).filter(({ type }) => !isEmpty(type)) : [];
}

export function warnOfBinary(log: Log, term: Binary): void {
  const { kind, left, right, span } = term;
  if (isEmpty(left.type) || isEmpty(right.type)) {
    const isOneSided = isEmpty(left.type) !== isEmpty(right.type) && (isNone(left) || isNone(right));
    if (!isOneSided || kind === 'union' || kind === 'override' || kind === 'difference') return;
    return log.warn({
      code: 'always-empty',
      message: `${quote(span)} is always empty, because one side of \`${SYMBOLS[kind]}\` is \`none\`.`,
      span,
    });
  }
  if (isEmpty(term.type)) {
    if (kind === 'join') return warnOfEmptyJoin(log, term);
    const advice = kind === 'intersection' && 'For the atoms of either, write `+`.';
    return log.warn({
      code: 'always-empty',
      message: lines(`${quote(span)} is always empty: ${contrast(left, right)}.`, advice),
      span,
    });
  }
  if (kind === 'difference' && !overlaps(left.type, right.type)) {
    const message = `${quote(span)} takes nothing away: ${contrast(left, right)}.`;
    return log.warn({ code: 'irrelevant-operand', message, span });
  }
  if (kind === 'override' && !overlaps(project(left.type, 0), project(right.type, 0))) {
    const message = `${quote(span)} overrides nothing, since the first columns never meet: ${contrast(left, right)}.`;
    return log.warn({ code: 'irrelevant-operand', message, span });
  }
  if (kind === 'union' || kind === 'override' || kind === 'product') return;
  const contributes = (a: Relation, b: Relation): boolean =>
    kind === 'difference' ? overlaps(a.type, b.type) : !isEmpty(BINARY_RULES[kind](a.type, b.type) ?? a.type);
  const idle = [
    ...(kind === 'difference' ? [] : partsOf(left).filter((part) => !contributes(part, right))),
    ...partsOf(right).filter((part) => !contributes(left, part)),
  ];
  for (const part of idle) {
    log.warn({
      code: 'irrelevant-operand',
      message: `${quote(part.span)} makes no difference to ${quote(span)}: it is ${phrase(part.type)}.`,
      span: part.span,
    });
  }
}

/** `steps` is the part of the operand's type that can matter. */
export function warnOfUnary(log: Log, { kind, operand, span }: Unary, relevant: Type, steps: Type): void {
  if (isEmpty(operand.type)) return;
  if (kind === 'closure' && isEmpty(join(operand.type, operand.type))) {
    const message = `\`^\` adds nothing here: ${is(operand)}, so one step never leads to another.`;
    log.warn({ code: 'redundant-closure', message, span });
  } else if (isEmpty(steps) && kind === 'reflexiveClosure' && !isEmpty(relevant)) {
    warnOfIrrelevant(log, operand, relevant);
  }
}

export function warnOfBranches(log: Log, branches: readonly Term[], relevant: readonly Type[]): void {
  const sets = branches.filter((term) => term.sort === 'relation').filter(({ type }) => !isEmpty(type));
  const idle = sets.filter(({ type }) => !relevant.some((wanted) => overlaps(type, wanted)));
  const wanted = relevant.find((type) => type.arity === idle[0]?.type.arity);
  if (idle.length === 1 && sets.length === 2 && wanted) warnOfIrrelevant(log, idle[0], wanted);
}

const LEAVES = ['variable', 'sig', 'field', 'callee', 'op', 'test', 'name', 'value'];

function isSame(a: Term, b: Term): boolean {
  if (a.kind !== b.kind || a.kind === 'let' || a.kind === 'conforms' || 'declarations' in a) return false;
  if (LEAVES.some((key) => a[key as keyof Term] !== b[key as keyof Term])) return false;
  const others = childrenOf(b);
  const children = childrenOf(a);
  return children.length === others.length && children.every((child, index) => isSame(child, others[index]));
}

export function warnOfComparison(
  log: Log,
  { op, opSpan, span }: BinaryExpr,
  left: Relation,
  right: Relation,
  hasMultiplicity: boolean,
): void {
  const isEquality = op.endsWith('=');
  const holds = (truth: boolean): string => (truth !== op.startsWith('!') ? 'true' : 'false');
  if (!isEmpty(left.type) && !isEmpty(right.type) && !overlaps(left.type, right.type)) {
    const empty = isEquality ? 'both are' : `${quote(left.span)} is`;
    const message = `The two sides of ${quote(opSpan)} have nothing in common: ${contrast(left, right)}.\nSo this is ${holds(false)} unless ${empty} empty.`;
    log.warn({ code: 'disjoint-comparison', message, span });
  } else if (hasMultiplicity) {
    return;
  } else if (!isEquality && (isNone(left) || isNone(right))) {
    const message = isNone(left)
      ? `This is always ${holds(true)}: the empty set is in every set, whether or not that set is empty.`
      : `This says only that ${quote(left.span)} is ${op === 'in' ? '' : 'not '}empty.\nWrite \`${op === 'in' ? 'no' : 'some'} ${oneLine(left.span)}\`.`;
    log.warn({ code: 'always-empty', message, span });
  } else if (isSame(left, right)) {
    const isMutable = someTerm(
      [left],
      (term) => (term.kind === 'field' && term.field.variable) || (term.kind === 'sig' && term.sig.variable),
    );
    const advice = isMutable && op === '=' && 'To say that it does not change, put a prime on one side.';
    log.warn({
      code: 'same-both-sides',
      message: lines(`Both sides of ${quote(opSpan)} are the same, so this is always ${holds(true)}.`, advice),
      span,
    });
  }
}

export function warnOfSum(log: Log, total: Numeric, span: Span): void {
  if (total.kind !== 'total' || isEmpty(total.operand.type) || overlaps(total.operand.type, INT_TYPE)) return;
  const message = `This sum is always 0: ${quote(total.operand.span)} can contain no integers.\nTo count its atoms, write \`#\`.`;
  log.warn({ code: 'sum-of-no-integers', message, span });
}

export function warnOfResult(log: Log, body: Relation, declared: Span, type: Type): void {
  if (isEmpty(body.type) || isEmpty(type) || overlaps(body.type, type)) return;
  const message = `This function's body is ${phrase(body.type)}, which has nothing in common with its declared result ${quote(declared)}.`;
  log.warn({ code: 'disjoint-result', message, span: body.span });
}
