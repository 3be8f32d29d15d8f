// The relational operators, and the conditional.
import type { Span } from '../../syntax/source.js';
import type { ArrowExpr, ConditionalExpr, PrimeExpr, UnaryExpr } from '../../syntax/tree.js';
import { arityMismatch, mismatchedBranches, notBinary, tooManyColumns } from '../advice/arity-errors.js';
import { warnOfStaticPrime } from '../advice/trap-warnings.js';
import { warnOfBinary, warnOfBranches, warnOfUnary } from '../advice/type-warnings.js';
import { MAX_ARITY } from '../limits.js';
import type { BinaryRelational, Formula, Relation, Term, Type } from '../terms.js';
import { ALL_PAIRS, closure, emptyType, intersection, isEmpty, SEQ_INT, transpose } from '../types.js';
import {
  combine,
  invalid,
  ofArity,
  resolveRelation,
  settled,
  sigTerm,
  toNumber,
  toRelation,
} from '../typing/unresolved.js';
import { BINARY_RULES, narrow, relevantOperands, relevantSteps } from '../typing/relevance.js';
import type { Unresolved, Scope, Shape, Typing } from '../typing/scope.js';
import { asSet, checkFormula, inferSet, isValue } from './sorts.js';

/** It has no type where the arities do not fit, and says so only if it is resolved. */
export function binary(
  kind: BinaryRelational,
  left: Unresolved,
  right: Unresolved,
  span: Span,
  scope: Scope,
): Unresolved {
  const { job } = scope;
  const rule = BINARY_RULES[kind];
  const types = combine(left.types, right.types, rule);
  const resolve = (relevant: Typing): Relation | undefined => {
    if (types.length === 0) return job.log.error(arityMismatch(kind, left, right, span, scope));
    const [leftTypes, rightTypes] = relevantOperands(kind, left.types, right.types, relevant.types);
    const [a, b] = [resolveRelation(left, leftTypes), resolveRelation(right, rightTypes)];
    if (!a || !b) return undefined;
    const isKnown =
      a.type === left.types[0] && b.type === right.types[0] && left.types.length + right.types.length === 2;
    const type = isKnown ? types[0] : rule(a.type, b.type);
    if (!type) return job.log.error(arityMismatch(kind, settled(a, a.span), settled(b, b.span), span, scope));
    const term = { sort: 'relation', kind, left: a, right: b, type, span } as const;
    warnOfBinary(job.log, term);
    return term;
  };
  if (types.every(({ arity }) => arity <= MAX_ARITY)) return { span, types, formula: false, resolve };
  job.log.error(tooManyColumns(span));
  return invalid(span);
}

/** An operand of an arrow may itself be an arrow with multiplicities. */
function arrowOperand(inferred: Unresolved, scope: Scope): Unresolved | undefined {
  return inferred.shape?.kind === 'arrow' ? inferred : asSet(inferred, scope, '`->`');
}

function withShape(inferred: Unresolved, shape: Shape): Unresolved {
  return inferred.types.length > 0 ? { ...inferred, shape } : inferred;
}

export function arrow(expr: ArrowExpr, scope: Scope): Unresolved {
  const left = arrowOperand(scope.infer(expr.left, scope), scope);
  const right = arrowOperand(scope.infer(expr.right, scope), scope);
  if (!left || !right) return invalid(expr.span);
  const inferred = binary('product', left, right, expr.span, scope);
  const { leftMultiplicity, rightMultiplicity } = expr;
  if (leftMultiplicity === 'set' && rightMultiplicity === 'set' && !left.shape && !right.shape) return inferred;
  const shapes = { left: left.shape, right: right.shape };
  return withShape(inferred, { kind: 'arrow', leftMultiplicity, rightMultiplicity, ...shapes, sequence: false });
}

export function sequence({ operand, opSpan, span }: UnaryExpr, scope: Scope): Unresolved {
  const right = arrowOperand(scope.infer(operand, scope), scope);
  if (!right) return invalid(span);
  const inferred = binary('product', settled(sigTerm(SEQ_INT, opSpan), opSpan), right, span, scope);
  return withShape(inferred, {
    kind: 'arrow',
    leftMultiplicity: 'set',
    rightMultiplicity: 'lone',
    right: right.shape,
    sequence: true,
  });
}

export const UNARY_RULES = { transpose, closure, reflexiveClosure: (): Type => ALL_PAIRS };

export function unary(kind: keyof typeof UNARY_RULES, expr: UnaryExpr, scope: Scope): Unresolved {
  const { span } = expr;
  const operand = inferSet(expr.operand, scope, `\`${expr.op}\``);
  const pairs = operand && ofArity(operand.types, 2);
  if (operand && !pairs) scope.job.log.error(notBinary(expr, operand, scope));
  if (!operand || !pairs) return invalid(span);
  const resolve = (relevant: Typing): Relation | undefined => {
    const wanted = ofArity(relevant.types, 2) ?? emptyType(2);
    const steps = kind === 'transpose' ? intersection(pairs, transpose(wanted)) : relevantSteps(pairs, wanted);
    const resolved = resolveRelation(operand, kind !== 'transpose' && isEmpty(steps) ? [] : [steps]);
    if (!resolved) return undefined;
    const term = { sort: 'relation', kind, operand: resolved, type: UNARY_RULES[kind](resolved.type), span } as const;
    warnOfUnary(scope.job.log, term, wanted, steps);
    return term;
  };
  return { span, types: [UNARY_RULES[kind](pairs)], formula: false, resolve };
}

export function prime({ operand: expr, span }: PrimeExpr, scope: Scope): Unresolved {
  const operand = inferSet(expr, scope, 'A prime');
  if (!operand) return invalid(span);
  const resolve = (relevant: Typing): Relation | undefined => {
    const resolved = resolveRelation(operand, relevant.types);
    if (!resolved) return undefined;
    warnOfStaticPrime(scope, resolved, span);
    return { sort: 'relation', kind: 'prime', operand: resolved, type: resolved.type, span };
  };
  return { span, types: operand.types, formula: false, resolve };
}

/** It is a number, and sums its other branch, exactly when its first branch is a primitive number. */
function branch(condition: Formula, whenTrue: Term, whenFalse: Term, span: Span): Term | undefined {
  const shared = { kind: 'if', condition, span } as const;
  if (whenTrue.sort === 'formula' || whenFalse.sort === 'formula') {
    if (whenTrue.sort !== 'formula' || whenFalse.sort !== 'formula') return undefined;
    return { sort: 'formula', ...shared, whenTrue, whenFalse };
  }
  const [a, b] = [toRelation(whenTrue), toRelation(whenFalse)] as Relation[];
  const type = BINARY_RULES.union(a.type, b.type);
  if (!type) return undefined;
  if (whenTrue.sort === 'number') return { sort: 'number', ...shared, whenTrue, whenFalse: toNumber(whenFalse) };
  return { sort: 'relation', ...shared, whenTrue: a, whenFalse: b, type };
}

export function conditional(expr: ConditionalExpr, scope: Scope): Unresolved {
  const { span } = expr;
  const condition = checkFormula(expr.condition, scope);
  const branches = [scope.infer(expr.whenTrue, scope), scope.infer(expr.whenFalse, scope)];
  if (branches.filter((inferred) => isValue(inferred, scope)).length < 2 || !condition) return invalid(span);
  const [first, second] = branches;
  const types = combine(first.types, second.types, BINARY_RULES.union);
  const formula = first.formula && second.formula;
  const resolve = (relevant: Typing): Term | undefined => {
    if (types.length === 0 && !formula) return scope.job.log.error(mismatchedBranches(first, second, span));
    const [a, b] = branches.map((inferred) =>
      inferred.resolve({ ...relevant, types: narrow(inferred.types, relevant.types) }),
    );
    if (!a || !b) return undefined;
    warnOfBranches(scope.job.log, [a, b], relevant.types);
    return branch(condition, a, b, span) ?? scope.job.log.error(mismatchedBranches(first, second, span));
  };
  return { span, types, formula, resolve };
}
