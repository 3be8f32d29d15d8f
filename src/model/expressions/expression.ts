// Sends each kind of expression to its rule.
import { claimPrimes } from '../../syntax/older.js';
import type { BinaryExpr, BuiltinExpr, Expr, PrimeExpr, UnaryExpr } from '../../syntax/tree.js';
import { wrongBuiltinArguments } from '../advice/arity-errors.js';
import { thisOutside } from '../advice/name-errors.js';
import { warnOfSum } from '../advice/type-warnings.js';
import { lastStep } from '../names/imports.js';
import { lookup, type Job, type ModuleKey } from '../names/symbols.js';
import type { Arithmetic, BinaryTemporal, Formula, Numeric, Term } from '../terms.js';
import { ALL_PAIRS, INT, INT_PAIRS, NONE, SEQ_INT, STRING, typeOfSig, UNIV } from '../types.js';
import { application } from './applications.js';
import { binder, inferLet } from './binders.js';
import { covered, keyword } from './bounds.js';
import { invalid, settled, sigTerm, toRelation } from '../typing/unresolved.js';
import { chain, comparison, conjunction, negation, ordering } from './formulas.js';
import { inferLocal, inferName } from './names.js';
import { arrow, binary, conditional, prime, sequence, unary } from './relations.js';
import { findLocal, report, type Unresolved, type Scope } from '../typing/scope.js';
import { checkFormula, checkNumber, checkRelation, inferSet, totalOf, mayGrow } from './sorts.js';

export const BUILTIN_SIGS = { univ: UNIV, none: NONE, Int: INT, 'seq/Int': SEQ_INT, String: STRING };

const RELATIONAL = {
  '+': 'union', '-': 'difference', '&': 'intersection', '++': 'override', '<:': 'domain', ':>': 'range',
} as const; // prettier-ignore

const ARITHMETIC = {
  'fun/add': 'add', 'fun/sub': 'sub', 'fun/mul': 'mul', 'fun/div': 'div', 'fun/rem': 'rem',
  '<<': 'shl', '>>': 'sha', '>>>': 'shr',
} as const; // prettier-ignore

const DENIED = { '!<': '<', '!<=': '<=', '!>': '>', '!>=': '>=' } as const;

const UNARY = { '~': 'transpose', '^': 'closure', '*': 'reflexiveClosure' } as const;

function builtinTerm({ name, span }: BuiltinExpr, scope: Scope): Term | undefined {
  switch (name) {
    case 'this':
      return scope.job.log.error(thisOutside(span, scope));
    case 'iden':
      return { sort: 'relation', kind: 'iden', type: ALL_PAIRS, span };
    case 'fun/next':
      return { sort: 'relation', kind: 'successor', type: INT_PAIRS, span };
    case 'fun/min':
    case 'fun/max':
      return { sort: 'number', kind: name === 'fun/min' ? 'min' : 'max', span };
    case 'disj':
    case 'pred/totalOrder':
      return scope.job.log.error(wrongBuiltinArguments(name, [], span));
    case 'univ':
    case 'none':
    case 'Int':
    case 'seq/Int':
    case 'String':
      return sigTerm(BUILTIN_SIGS[name], span);
  }
}

function inferUnary(expr: UnaryExpr, scope: Scope): Unresolved {
  const { op, span } = expr;
  const user = `\`${op}\``;
  switch (op) {
    case '~':
    case '^':
    case '*':
      return unary(UNARY[op], expr, scope);
    case 'set':
      return keyword(op, expr, scope);
    case 'seq':
      return sequence(expr, scope);
    case 'int':
    case 'sum': {
      const operand = inferSet(expr.operand, scope, user);
      const total = operand && totalOf(operand, scope, user);
      if (total) warnOfSum(scope.job.log, total, span);
      return settled(total && toRelation({ ...total, span }), span);
    }
    case '#': {
      const operand = checkRelation(expr.operand, scope, user);
      return settled(operand && { sort: 'number', kind: 'cardinality', operand, span }, span);
    }
    case 'no':
    case 'some':
    case 'one':
    case 'lone': {
      const operand = checkRelation(expr.operand, scope, user);
      return settled(operand && { sort: 'formula', kind: 'count', test: op, operand, span }, span);
    }
    case 'not':
    case 'always':
    case 'eventually':
    case 'after':
    case 'historically':
    case 'once':
    case 'before': {
      const operand = checkFormula(expr.operand, scope);
      return settled(operand && { sort: 'formula', kind: op, operand, span }, span);
    }
  }
}

function connective(op: 'implies' | 'iff' | BinaryTemporal | ';', expr: BinaryExpr, scope: Scope): Formula | undefined {
  const { span } = expr;
  const [left, right] = [checkFormula(expr.left, scope), checkFormula(expr.right, scope)];
  if (!left || !right) return undefined;
  if (op !== ';') return { sort: 'formula', kind: op, left, right, span };
  const later: Formula = {
    sort: 'formula',
    kind: 'after',
    operand: right,
    span: { ...span, start: expr.opSpan.start },
  };
  return { sort: 'formula', kind: 'and', operands: [left, later], span };
}

function arithmetic(op: Arithmetic, expr: BinaryExpr, scope: Scope): Numeric | undefined {
  const [left, right] = [expr.left, expr.right].map((operand) => checkNumber(operand, scope, `\`${expr.op}\``));
  return left && right && { sort: 'number', kind: 'arithmetic', op, left, right, span: expr.span };
}

function inferBinary(expr: BinaryExpr, scope: Scope): Unresolved {
  const { op, span } = expr;
  switch (op) {
    case '.':
      return application(expr, scope);
    case '+':
    case '-':
    case '&':
    case '++':
    case '<:':
    case ':>': {
      const [left, right] = [inferSet(expr.left, scope, `\`${op}\``), inferSet(expr.right, scope, `\`${op}\``)];
      return left && right ? binary(RELATIONAL[op], left, right, span, scope) : invalid(span);
    }
    case 'fun/add':
    case 'fun/sub':
    case 'fun/mul':
    case 'fun/div':
    case 'fun/rem':
    case '<<':
    case '>>':
    case '>>>':
      return settled(arithmetic(ARITHMETIC[op], expr, scope), span);
    case 'and':
    case 'or':
      return settled(chain(op, expr, scope), span);
    case 'in':
    case '=':
      return settled(comparison(op === 'in' ? 'in' : 'equal', expr, scope), span);
    case '!in':
    case '!=':
      return settled(negation(comparison(op === '!in' ? 'in' : 'equal', expr, scope), span), span);
    case '<':
    case '<=':
    case '>':
    case '>=':
      return settled(ordering(op, expr, scope), span);
    case '!<':
    case '!<=':
    case '!>':
    case '!>=':
      return settled(negation(ordering(DENIED[op], expr, scope), span), span);
    case 'implies':
    case 'iff':
    case 'until':
    case 'releases':
    case 'since':
    case 'triggered':
    case ';':
      return settled(connective(op, expr, scope), span);
  }
}

function inferPrime(expr: PrimeExpr, scope: Scope): Unresolved {
  const isDeclared = (name: string): boolean =>
    findLocal(scope, name) !== undefined ||
    lookup(scope.job, scope.module, name).some((symbol) => symbol.name === lastStep(name));
  const claimed = claimPrimes(expr, isDeclared);
  return claimed ? infer(claimed, scope) : prime(expr, scope);
}

function inferByKind(expr: Expr, scope: Scope): Unresolved {
  const { span } = expr;
  switch (expr.kind) {
    case 'name':
      return inferName(expr, scope);
    case 'builtin':
      return (expr.name === 'this' && inferLocal('this', span, scope)) || settled(builtinTerm(expr, scope), span);
    case 'number':
      return settled(toRelation({ sort: 'number', kind: 'literal', value: expr.value, span }), span);
    case 'string':
      return settled({ sort: 'relation', kind: 'string', value: expr.value, type: typeOfSig(STRING), span }, span);
    case 'unary':
      return inferUnary(expr, scope);
    case 'prime':
      return inferPrime(expr, scope);
    case 'binary':
      return inferBinary(expr, scope);
    case 'arrow':
      return arrow(expr, scope);
    case 'box':
      return application(expr, scope);
    case 'conditional':
      return conditional(expr, scope);
    case 'quantified':
    case 'comprehension':
      return settled(binder(expr, scope), span);
    case 'let':
      return inferLet(expr, scope);
    case 'block':
      return expr.items.length === 1
        ? covered(infer(expr.items[0], scope), span)
        : settled(conjunction(expr, scope), span);
  }
}

function infer(expr: Expr, scope: Scope): Unresolved {
  const { session } = scope.job;
  if (!mayGrow(scope.job, scope.expanding ? 1 : 0, 1, expr.span)) return invalid(expr.span);
  session.nesting++;
  const result = inferByKind(expr, scope);
  session.nesting--;
  report(expr, result, scope);
  return result;
}

export function openScope(job: Job, module: ModuleKey, place: Scope['place'] = 'body'): Scope {
  // Every key is set, so that all scopes have one layout and are quick to copy.
  return {
    job,
    module,
    place,
    macros: [],
    expanding: false,
    infer,
    locals: undefined,
    within: undefined,
    instance: undefined,
  };
}
