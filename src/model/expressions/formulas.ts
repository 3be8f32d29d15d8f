// Connectives, comparisons and the built-in predicates. A formula needs nothing from its context, so it is settled at once.
import { textOf, type Span } from '../../syntax/source.js';
import type { BinaryExpr, BlockExpr, Expr } from '../../syntax/tree.js';
import { unequalSides, wrongBuiltinArguments } from '../advice/arity-errors.js';
import { comparedFormulas } from '../advice/sort-errors.js';
import { isOnSameLine, warnOfJuxtaposition, warnOfSetEquation } from '../advice/trap-warnings.js';
import { warnOfComparison } from '../advice/type-warnings.js';
import { oneLine } from '../advice/wording.js';
import type { Formula, Relation } from '../terms.js';
import { isEmpty, product } from '../types.js';
import { boundOf, inferBound } from './bounds.js';
import { allPresent, ofArity, resolveRelation, settled } from '../typing/unresolved.js';
import { narrow, withArityOf } from '../typing/relevance.js';
import type { Unresolved, Scope } from '../typing/scope.js';
import { asSet, checkFormula, checkNumber, inferSet } from './sorts.js';

export function negation(operand: Formula | undefined, span: Span): Formula | undefined {
  return operand && { sort: 'formula', kind: 'not', operand, span };
}

export function chain(kind: 'and' | 'or', expr: BinaryExpr, scope: Scope): Formula | undefined {
  const operands: (Formula | undefined)[] = [];
  const gather = (part: Expr): void => {
    if (part.kind !== 'binary' || part.op !== kind) return void operands.push(checkFormula(part, scope));
    gather(part.left);
    gather(part.right);
  };
  gather(expr);
  return allPresent(operands) ? { sort: 'formula', kind, operands, span: expr.span } : undefined;
}

export function conjunction({ items, span }: BlockExpr, scope: Scope): Formula | undefined {
  const { job } = scope;
  const operands: (Formula | undefined)[] = [];
  for (const [index, item] of items.entries()) {
    const isJuxtaposed = index > 0 && isOnSameLine(items[index - 1].span, item.span);
    // What follows a fault on its line, with no operator between, is the same mistake: `p(x)`, `a b`.
    if (isJuxtaposed && !operands.at(-1)) {
      operands.push(undefined);
      continue;
    }
    const formula = checkFormula(item, scope);
    if (formula && isJuxtaposed) warnOfJuxtaposition(job.log, items[index - 1].span, item.span);
    operands.push(formula);
  }
  return allPresent(operands) ? { sort: 'formula', kind: 'and', operands, span } : undefined;
}

export function ordering(op: '<' | '<=' | '>' | '>=', expr: BinaryExpr, scope: Scope): Formula | undefined {
  const left = checkNumber(expr.left, scope, `\`${op}\``);
  const [right, log] = scope.job.aside(() => checkNumber(expr.right, scope, `\`${op}\``));
  if (left || log.diagnostics.some(({ code }) => code !== 'not-a-number')) scope.job.log.append(log);
  return left && right && { sort: 'formula', kind: 'compare', op, left, right, span: expr.span };
}

function sides(expr: BinaryExpr, scope: Scope): [Unresolved, Unresolved] | undefined {
  const user = `\`${textOf(expr.opSpan)}\``;
  const first = scope.infer(expr.left, scope);
  const second = expr.op === 'in' ? inferBound(expr.right, scope) : scope.infer(expr.right, scope);
  const isFormula = (inferred: Unresolved): boolean => inferred.formula && inferred.types.length === 0;
  if (isFormula(first) || isFormula(second)) {
    return scope.job.log.error(comparedFormulas(expr, isFormula(first), isFormula(second)));
  }
  const left = asSet(first, scope, user);
  const right = expr.op === 'in' && second.shape ? second : asSet(second, scope, user);
  if (!left || !right) return undefined;
  if (withArityOf(left.types, right.types).length > 0) return [left, right];
  return scope.job.log.error(unequalSides(oneLine(expr.opSpan), left, right, expr.span, scope));
}

export function comparison(kind: 'in' | 'equal', expr: BinaryExpr, scope: Scope): Formula | undefined {
  const { span } = expr;
  const [first, second] = sides(expr, scope) ?? [];
  if (!first || !second) return undefined;
  const shared = narrow(first.types, second.types);
  const canMeet = !shared.every(isEmpty);
  const left = resolveRelation(first, kind === 'equal' && canMeet ? shared : withArityOf(first.types, second.types));
  const right = resolveRelation(second, kind === 'in' || canMeet ? shared : withArityOf(second.types, first.types));
  if (!left || !right) return undefined;
  if (left.type.arity !== right.type.arity) {
    return scope.job.log.error(
      unequalSides(oneLine(expr.opSpan), settled(left, left.span), settled(right, right.span), span, scope),
    );
  }
  warnOfComparison(scope.job.log, expr, left, right, second.shape !== undefined);
  if (kind === 'equal') warnOfSetEquation(scope.job.log, left, right);
  if (!second.shape) return { sort: 'formula', kind, left, right, span };
  return { sort: 'formula', kind: 'conforms', value: left, bound: boundOf(right, second.shape, second.span), span };
}

export function builtinCall(
  name: 'disj' | 'pred/totalOrder',
  args: readonly Expr[],
  span: Span,
  scope: Scope,
): Formula | undefined {
  const inferredArgs = args.map((arg) => inferSet(arg, scope, `\`${name}\``));
  if (!allPresent(inferredArgs)) return undefined;
  const refuse = (): undefined => scope.job.log.error(wrongBuiltinArguments(name, inferredArgs, span));
  if (name === 'disj') {
    if (inferredArgs.length < 2) return refuse();
    const types = inferredArgs.map((inferred) => inferred.types).reduce(withArityOf);
    if (types.length === 0) return refuse();
    const operands = inferredArgs.map((inferred) => resolveRelation(inferred, withArityOf(inferred.types, types)));
    if (!allPresent(operands)) return undefined;
    if (operands.some(({ type }) => type.arity !== operands[0].type.arity)) return refuse();
    return { sort: 'formula', kind: 'disjoint', operands, span };
  }
  const types = inferredArgs.map((inferred, index) => ofArity(inferred.types, index === 2 ? 2 : 1));
  if (inferredArgs.length !== 3 || !allPresent(types)) return refuse();
  const set = resolveRelation(inferredArgs[0], [types[0]]);
  if (!set) return undefined;
  const pairs = product(set.type, set.type);
  const rest: (Relation | undefined)[] = [
    resolveRelation(inferredArgs[1], [set.type]),
    resolveRelation(inferredArgs[2], [pairs]),
  ];
  return allPresent(rest)
    ? { sort: 'formula', kind: 'totalOrder', set, first: rest[0], next: rest[1], span }
    : undefined;
}
