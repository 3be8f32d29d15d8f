// `a.b` and `b[a]`: a join, a call, a macro's use or a built-in predicate, depending on what `b` is.
import type { Span } from '../../syntax/source.js';
import type { BinaryExpr, BoxExpr, Expr } from '../../syntax/tree.js';
import { warnOfDisjoint } from '../advice/trap-warnings.js';
import { lookup } from '../names/symbols.js';
import { includesInt } from '../types.js';
import { covered } from './bounds.js';
import { invalid, settled } from '../typing/unresolved.js';
import { builtinCall } from './formulas.js';
import { applyToCandidates } from './overloads.js';
import { binary } from './relations.js';
import { findLocal, report, type Scope, type Unresolved } from '../typing/scope.js';
import { asSet, inferSet, mayGrow } from './sorts.js';

function isInt(expr: Expr): boolean {
  if (expr.kind === 'block') return expr.items.length === 1 && isInt(expr.items[0]);
  return expr.kind === 'builtin' && expr.name === 'Int';
}

/** `disjoint[a, b]`, where the model gives that name no other meaning. */
function isOlderDisj(head: Expr, scope: Scope): boolean {
  if (head.kind !== 'name' || head.text !== 'disjoint' || head.span.source.text[head.span.end] !== '[') return false;
  if (findLocal(scope, head.text) || lookup(scope.job, scope.module, head.text).length > 0) return false;
  warnOfDisjoint(scope.job.log, head.span);
  return true;
}

function apply(target: Unresolved, isCast: boolean, expr: Expr, span: Span, scope: Scope): Unresolved {
  if (target.supply) return target.supply(expr, scope, span);
  const isCall = target.candidates?.some(({ state }) => state === 'call');
  const argument = inferSet(expr, scope, isCall ? 'A call' : 'A join');
  if (!argument) return invalid(span);
  if (target.candidates) return applyToCandidates(target.candidates, argument, span, scope);
  // `Int[e]` is a cast that changes nothing.
  if (isCast && argument.types.some(includesInt)) return covered(argument, span);
  const relation = asSet(target, scope, 'A join');
  return relation ? binary('join', argument, relation, span, scope) : invalid(span);
}

export function application(expr: BinaryExpr | BoxExpr, scope: Scope): Unresolved {
  let args: { arg: Expr; whole: Expr }[] = [];
  let head: Expr = expr;
  while (head.kind === 'box' || (head.kind === 'binary' && head.op === '.')) {
    const whole: Expr = head;
    args = [...(head.kind === 'box' ? head.args : [head.left]).map((arg) => ({ arg, whole })), ...args];
    head = head.kind === 'box' ? head.target : head.right;
  }
  const name = head.kind === 'builtin' ? head.name : isOlderDisj(head, scope) ? 'disj' : undefined;
  if (name === 'disj' || name === 'pred/totalOrder') {
    return settled(
      builtinCall(
        name,
        args.map(({ arg }) => arg),
        expr.span,
        scope,
      ),
      expr.span,
    );
  }
  if (!mayGrow(scope.job, 0, args.length, expr.span)) return invalid(expr.span);
  return args.reduce(
    (target, { arg, whole }, index) => {
      const applied = apply(target, index === 0 && isInt(head), arg, whole.span, scope);
      report(whole, applied, scope);
      return applied;
    },
    scope.infer(head, scope),
  );
}
