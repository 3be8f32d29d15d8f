// Checking an expression where a formula, a set or a number is needed.
import type { Expr } from '../../syntax/tree.js';
import { misplacedMultiplicity, notAFormula, notANumber, notASet, notUnary } from '../advice/sort-errors.js';
import { warnOfSetArithmetic } from '../advice/trap-warnings.js';
import type { Formula, Numeric, Relation } from '../terms.js';
import { includesInt, INT_TYPE, intersection } from '../types.js';
import { FORMULA, isMeaningless, NOTHING, ofArity, resolveRelation, sets, toNumber } from './drafts.js';
import type { Draft, Scope } from './scope.js';

/** Whether a draft has a meaning, and no multiplicity. If not, the reason is reported. */
export function isValue(draft: Draft, scope: Scope): boolean {
  if (draft.shape) scope.job.log.error(misplacedMultiplicity(draft.span));
  else if (isMeaningless(draft)) draft.resolve(NOTHING);
  else return true;
  return false;
}

/** The draft if it can be a set or a relation. `user` is what needs one, such as "`+`". */
export function asSet(draft: Draft, scope: Scope, user: string): Draft | undefined {
  if (!isValue(draft, scope)) return undefined;
  return draft.types.length > 0 ? draft : scope.job.log.error(notASet(draft.span, user));
}

export function draftSet(expr: Expr, scope: Scope, user: string): Draft | undefined {
  return asSet(scope.draft(expr, scope), scope, user);
}

export function checkRelation(expr: Expr, scope: Scope, user: string): Relation | undefined {
  const draft = draftSet(expr, scope, user);
  return draft && resolveRelation(draft);
}

export function checkFormula(expr: Expr, scope: Scope): Formula | undefined {
  const draft = scope.draft(expr, scope);
  if (!isValue(draft, scope)) return undefined;
  if (!draft.formula) return scope.job.log.error(notAFormula(expr, draft.types));
  const term = draft.resolve(FORMULA);
  return term?.sort === 'formula' ? term : undefined;
}

/** The sum of the integers in a unary draft. */
export function totalOf(draft: Draft, scope: Scope, user: string): Numeric | undefined {
  const unary = ofArity(draft.types, 1);
  if (!unary) return scope.job.log.error(notUnary(draft.span, draft.types, user));
  const term = draft.resolve(sets([intersection(unary, INT_TYPE)]));
  if (!term || term.sort === 'formula') return undefined;
  return toNumber(term);
}

export function checkNumber(expr: Expr, scope: Scope, user: string): Numeric | undefined {
  const draft = scope.draft(expr, scope);
  if (!isValue(draft, scope)) return undefined;
  if (!draft.types.some(includesInt)) return scope.job.log.error(notANumber(expr, draft.types, user));
  const number = totalOf(draft, scope, user);
  const isCast = expr.kind === 'unary' && (expr.op === 'int' || expr.op === 'sum');
  if (number?.kind === 'total' && !isCast) warnOfSetArithmetic(scope.job.log, number.operand);
  return number;
}
