// The right side of a declaration or of `in`, where multiplicities may stand.
import type { Span } from '../../syntax/source.js';
import type { Expr, UnaryExpr } from '../../syntax/tree.js';
import { multiplicityOnRelation } from '../advice/sort-errors.js';
import type { Bound, Multiplicity, Relation, Type } from '../terms.js';
import { product } from '../types.js';
import { relationsOf } from '../walk.js';
import { invalid, ofArity, resolveRelation } from '../typing/unresolved.js';
import type { Unresolved, Scope, Shape } from '../typing/scope.js';
import { asSet } from './sorts.js';

export function keyword(multiplicity: Multiplicity, expr: UnaryExpr, scope: Scope): Unresolved {
  const { span } = expr;
  const inner = scope.infer(expr.operand, scope);
  const operand = inner.shape ? inner : asSet(inner, scope, `\`${multiplicity}\``);
  if (!operand) return invalid(span);
  const shape: Shape = { kind: 'keyword', multiplicity, inner: operand.shape };
  if (multiplicity === 'set') return { span, types: operand.types, formula: false, resolve: operand.resolve, shape };
  const unary = ofArity(operand.types, 1);
  if (unary) return { span, types: [unary], formula: false, resolve: operand.resolve, shape };
  scope.job.log.error(multiplicityOnRelation(expr, operand.types));
  return invalid(span);
}

/** At the head of a bound, `one`, `lone` and `some` are multiplicities and not tests. */
export function inferBound(expr: Expr, scope: Scope): Unresolved {
  if (expr.kind === 'unary' && (expr.op === 'one' || expr.op === 'lone' || expr.op === 'some')) {
    return keyword(expr.op, expr, scope);
  }
  return scope.infer(expr, scope);
}

export function boundOf(set: Relation, shape: Shape | undefined, span = set.span): Bound {
  if (shape?.kind === 'keyword') {
    if (shape.inner?.kind === 'arrow') return boundOf(set, shape.inner, span);
    return { kind: 'within', multiplicity: shape.multiplicity, set, span };
  }
  if (!shape || set.kind !== 'product') return { kind: 'within', multiplicity: 'set', set, span };
  return { ...shape, left: boundOf(set.left, shape.left), right: boundOf(set.right, shape.right), span };
}

export function typeOfBound(bound: Bound): Type {
  return relationsOf(bound)
    .map(({ type }) => type)
    .reduce(product);
}

/** As in the Analyzer, multiplicities behind braces or a macro count for some kinds of declaration and not for others. */
export function checkBound(
  expr: Expr,
  scope: Scope,
  of: 'field' | 'result' | 'variable' | 'parameter',
): Bound | undefined {
  const inferred = inferBound(expr, scope);
  const set = (inferred.shape || asSet(inferred, scope, 'A declaration')) && resolveRelation(inferred);
  if (!set) return undefined;
  const isUnary = set.type.arity === 1;
  const uncovers = of === 'parameter' || (of === 'variable' && !isUnary);
  const shape = inferred.shape ?? (uncovers ? inferred.coveredShape : undefined);
  return boundOf(set, shape ?? (isUnary ? { kind: 'keyword', multiplicity: 'one' } : undefined), expr.span);
}

export function isScalar(bound: Bound): boolean {
  return bound.kind === 'within' && bound.multiplicity === 'one';
}

/** What braces and macros make of an expression: a plain value, which can no longer be called. */
export function covered(inferred: Unresolved, span: Span): Unresolved {
  const { types, formula, resolve } = inferred;
  return { span, types, formula, resolve, coveredShape: inferred.shape ?? inferred.coveredShape };
}
