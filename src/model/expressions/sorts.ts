// Checking an expression where a formula, a set or a number is needed, and within the limits on its size.
import type { Span } from '../../syntax/source.js';
import type { Expr } from '../../syntax/tree.js';
import { expansionTooLarge, tooDeep } from '../advice/limit-errors.js';
import { misplacedMultiplicity, notAFormula, notANumber, notASet, notUnary } from '../advice/sort-errors.js';
import { warnOfSetArithmetic } from '../advice/trap-warnings.js';
import { MAX_EXPANSION, MAX_NESTING } from '../limits.js';
import type { Job } from '../names/symbols.js';
import type { Formula, Numeric, Relation } from '../terms.js';
import { includesInt, INT_TYPE, intersection } from '../types.js';
import { FORMULA, isMeaningless, NOTHING, ofArity, resolveRelation, sets, toNumber } from '../typing/unresolved.js';
import type { Unresolved, Scope } from '../typing/scope.js';

/** Whether it has a meaning, and no multiplicity. If not, the reason is reported. */
export function isValue(inferred: Unresolved, scope: Scope): boolean {
  if (inferred.shape) scope.job.log.error(misplacedMultiplicity(inferred.span));
  else if (isMeaningless(inferred)) inferred.resolve(NOTHING);
  else return true;
  return false;
}

/** The operand, if it can be a set or a relation. `user` is what needs one, such as "`+`". */
export function asSet(inferred: Unresolved, scope: Scope, user: string): Unresolved | undefined {
  if (!isValue(inferred, scope)) return undefined;
  return inferred.types.length > 0 ? inferred : scope.job.log.error(notASet(inferred.span, user));
}

export function inferSet(expr: Expr, scope: Scope, user: string): Unresolved | undefined {
  return asSet(scope.infer(expr, scope), scope, user);
}

export function checkRelation(expr: Expr, scope: Scope, user: string): Relation | undefined {
  const inferred = inferSet(expr, scope, user);
  return inferred && resolveRelation(inferred);
}

export function checkFormula(expr: Expr, scope: Scope): Formula | undefined {
  const inferred = scope.infer(expr, scope);
  if (!isValue(inferred, scope)) return undefined;
  if (!inferred.formula) return scope.job.log.error(notAFormula(expr, inferred.types));
  const term = inferred.resolve(FORMULA);
  return term?.sort === 'formula' ? term : undefined;
}

/** The sum of the integers in a set. */
export function totalOf(inferred: Unresolved, scope: Scope, user: string): Numeric | undefined {
  const unary = ofArity(inferred.types, 1);
  if (!unary) return scope.job.log.error(notUnary(inferred.span, inferred.types, user));
  const term = inferred.resolve(sets([intersection(unary, INT_TYPE)]));
  if (!term || term.sort === 'formula') return undefined;
  return toNumber(term);
}

export function checkNumber(expr: Expr, scope: Scope, user: string): Numeric | undefined {
  const inferred = scope.infer(expr, scope);
  if (!isValue(inferred, scope)) return undefined;
  if (!inferred.types.some(includesInt)) return scope.job.log.error(notANumber(expr, inferred.types, user));
  const number = totalOf(inferred, scope, user);
  const isCast = expr.kind === 'unary' && (expr.op === 'int' || expr.op === 'sum');
  if (number?.kind === 'total' && !isCast) warnOfSetArithmetic(scope.job.log, number.operand);
  return number;
}

/** Counts `size` more nodes, `depth` levels deep. Past a limit it reports one error, and refuses from then on. */
export function mayGrow(job: Job, size: number, depth: number, span: Span): boolean {
  if (job.expansion === Infinity) return false;
  const { session } = job;
  job.expansion += size;
  session.deepest = Math.max(session.deepest, session.nesting + depth);
  if (job.expansion <= MAX_EXPANSION && session.nesting + depth <= MAX_NESTING) return true;
  const place = span.source.library ? (job.version.unit.part?.span ?? span) : span;
  job.version.log.error(job.expansion > MAX_EXPANSION ? expansionTooLarge(place) : tooDeep(place));
  job.expansion = Infinity;
  return false;
}
