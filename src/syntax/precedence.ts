import type { BinaryOperator, Expr, UnaryOperator } from './tree.js';

/** How tightly each form binds, loosest first. */
export const Level = {
  sequence: 0,
  binder: 1,
  or: 2,
  iff: 3,
  implies: 4,
  and: 5,
  until: 6,
  not: 7,
  compare: 8,
  multiplicity: 9,
  shift: 10,
  union: 11,
  multiply: 12,
  count: 13,
  override: 14,
  intersection: 15,
  arrow: 16,
  domain: 17,
  range: 18,
  join: 19,
  prime: 20,
  closure: 21,
  atom: 22,
} as const;

function levels<Operator>(rows: [number, Operator[]][]): ReadonlyMap<string, number> {
  return new Map(rows.flatMap(([level, operators]) => operators.map((operator) => [String(operator), level])));
}

export const INFIX_LEVELS = levels<BinaryOperator | '->'>([
  [Level.sequence, [';']],
  [Level.or, ['or']],
  [Level.iff, ['iff']],
  [Level.implies, ['implies']],
  [Level.and, ['and']],
  [Level.until, ['until', 'releases', 'since', 'triggered']],
  [Level.compare, ['in', '=', '<', '>', '<=', '>=', '!in', '!=', '!<', '!>', '!<=', '!>=']],
  [Level.shift, ['<<', '>>', '>>>']],
  [Level.union, ['+', '-', 'fun/add', 'fun/sub']],
  [Level.multiply, ['fun/mul', 'fun/div', 'fun/rem']],
  [Level.override, ['++']],
  [Level.intersection, ['&']],
  [Level.arrow, ['->']],
  [Level.domain, ['<:']],
  [Level.range, [':>']],
  [Level.join, ['.']],
]);

export const PREFIX_LEVELS = levels<UnaryOperator>([
  [Level.not, ['not', 'always', 'eventually', 'after', 'before', 'once', 'historically']],
  [Level.multiplicity, ['no', 'some', 'lone', 'one', 'set', 'seq']],
  [Level.count, ['#', 'int', 'sum']],
  [Level.closure, ['~', '^', '*']],
]);

export const groupsRight = (level: number): boolean =>
  level === Level.sequence || level === Level.implies || level === Level.arrow;

export function levelOf(expr: Expr): number {
  switch (expr.kind) {
    case 'unary':
      return PREFIX_LEVELS.get(expr.op)!;
    case 'binary':
      return INFIX_LEVELS.get(expr.op)!;
    case 'arrow':
      return Level.arrow;
    case 'prime':
      return Level.prime;
    case 'box':
      return Level.join;
    case 'conditional':
      return Level.implies;
    case 'quantified':
    case 'let':
      return Level.binder;
    case 'name':
    case 'builtin':
    case 'number':
    case 'string':
    case 'comprehension':
    case 'block':
      return Level.atom;
  }
}
