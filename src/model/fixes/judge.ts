// Whether an edit that was tried may be offered, and what speaks against it.
import type { Diagnostic } from '../../syntax/diagnostic.js';
import { Level, levelOf } from '../../syntax/precedence.js';
import { positionAt, textOf } from '../../syntax/source.js';
import type { Expr, Range } from '../../syntax/tree.js';
import { isSubtype } from '../types.js';
import { isTest, Typed, type Proposal, type Site } from './site.js';
import { encloses, touches, type Edit, type Trial } from './trial.js';

/** Warnings that a part is always empty, always true or of no effect. */
const POINTLESS = new Set([
  'always-empty',
  'empty-join',
  'disjoint-comparison',
  'disjoint-result',
  'same-both-sides',
  'irrelevant-operand',
  'redundant-closure',
  'sum-of-no-integers',
  'implicit-conjunction',
]);

const COST_OF_OTHER_ERROR = 1.5;
const COST_OF_UNUSED_VARIABLE = 0.3;

const isError = ({ severity }: Diagnostic): boolean => severity === 'error';

/** A test or comparison whose answer the declarations already give: `some x`, or `x in A` where `x: A`. */
function isForegone(expr: Expr, typed: Typed): boolean {
  if (isTest(expr)) return typed.isSingle(expr.operand) || expr.operand.kind === 'builtin';
  if (expr.kind !== 'binary') return false;
  const { op, left, right } = expr;
  const isCount = (side: Expr): boolean => side.kind === 'unary' && side.op === '#' && typed.isSingle(side.operand);
  if (isCount(left) && (isCount(right) || right.kind === 'number')) return true;
  if ((op !== 'in' && op !== '!in') || right.kind !== 'name') return false;
  const [inner, outer, bound] = [typed.typeOf(left), typed.typeOf(right), typed.localOf(left)?.bound];
  if (bound?.kind === 'within' && bound.set.kind === 'sig' && bound.set.sig.name === right.text) {
    return !bound.set.sig.variable;
  }
  return !!inner && !!outer && typed.isWholeSig(right) && !outer.products[0][0].variable && isSubtype(inner, outer);
}

/** Whether the formula around a comparison already has the same one, as in `x in A implies x in A`. */
function isRepeated(expr: Expr, { inferred }: Trial): boolean {
  const squeezed = ({ span }: Expr): string => textOf(span).replace(/\s+/g, '');
  const sidesOf = (part: Expr): Expr[] =>
    part.kind === 'binary' && ['and', 'or', 'implies', 'iff'].includes(part.op)
      ? [part.left, part.right].flatMap(sidesOf)
      : [part];
  if (expr.kind !== 'binary' || levelOf(expr) !== Level.compare) return false;
  const whole = [...inferred.keys()].findLast(
    (each) => each !== expr && encloses(each.span, expr.span) && sidesOf(each).includes(expr),
  );
  return !!whole && sidesOf(whole).some((other) => other !== expr && squeezed(other) === squeezed(expr));
}

/** A beginner who writes a name after a quantifier's colon means a set of atoms. */
function bindsRelation(expr: Expr, isChanged: (range: Range) => boolean, typed: Typed): boolean {
  return (
    expr.kind === 'quantified' &&
    expr.decls.some(({ bound }) => isChanged(bound.span) && (typed.typeOf(bound)?.arity ?? 1) > 1)
  );
}

/** Where the new text lies once the edit is made. */
function changedRanges(edit: Edit): Range[] {
  let shift = 0;
  return (edit.pieces ?? [edit]).map(({ start, end, text }) => {
    const range = { start: start + shift, end: start + shift + text.length };
    shift += text.length - (end - start);
    return range;
  });
}

/** `doubt` is added to the proposal's cost. Without it the edit must not be offered, and `objection` may say why. */
export interface Verdict {
  readonly doubt?: number;
  readonly objection?: Diagnostic;
}

export function judge(site: Site, proposal: Proposal, edit: Edit, trial: Trial): Verdict {
  const changed = changedRanges(edit);
  const isNear = (span: Range): boolean => changed.some((range) => touches(span, range));
  const isInside = (span: Range): boolean => changed.some((range) => encloses(range, span));
  const errors = trial.diagnostics.filter(isError);
  // `x.always` would parse, but only by taking a keyword for a name.
  if ((proposal.isGuess && errors.length > 0) || (trial.isOlder && !site.trial.isOlder)) return {};

  const places = [site.place, proposal.at ?? site.place].map(({ start }) => positionAt(site.trial.source, start));
  const moved = site.place.start + (site.place.start >= edit.end ? edit.text.length - (edit.end - edit.start) : 0);
  const remains = ({ span, code }: Diagnostic): boolean => {
    const { line, column } = positionAt(trial.source, span.start);
    if (places.some((place) => place.line === line && place.column === column)) return true;
    if (code === site.code && span.start === moved) return true;
    if (proposal.isCertain) return trial.syntaxErrors.length > 0 && isNear(span);
    // Neither of these says that a name inside the expression has the wrong type.
    const isAroundName = proposal.isSpelling && (code === 'not-a-formula' || code === 'not-a-set');
    return code === 'unknown-name' || isAroundName ? isInside(span) : isNear(span);
  };
  const objection =
    errors.find(remains) ?? trial.diagnostics.find(({ code, span }) => POINTLESS.has(code) && isNear(span));
  if (objection) return { objection };
  const stoppedAt =
    site.trial.syntaxErrors.length === 0 ? Infinity : proposal.isCertain ? -1 : Math.max(changed[0].end, moved);
  if (trial.syntaxErrors.some(({ span }) => span.start <= stoppedAt)) return {};

  const typed = new Typed(trial);
  for (const expr of trial.inferred.keys()) {
    if (!isNear(expr.span)) continue;
    if (bindsRelation(expr, isInside, typed) || (!proposal.isSpelling && isForegone(expr, typed))) return {};
    if (!proposal.isSpelling && !proposal.isCertain && isRepeated(expr, trial)) return {};
  }
  const unused = trial.diagnostics.filter(({ code }) => code === 'unused-variable' || POINTLESS.has(code));
  // An error hides the warnings behind it, so it must cost more than they can.
  return {
    doubt: Math.min(errors.length, 2) * COST_OF_OTHER_ERROR + Math.min(unused.length, 3) * COST_OF_UNUSED_VARIABLE,
  };
}
