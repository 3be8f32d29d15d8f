// Expressions, by precedence climbing. Declarations are here too, since each holds the other.
import type { Cursor } from './cursor.js';
import { numberValue, stringValue } from './lexer.js';
import { forbidSlash, parseVariable, startsDecl } from './names.js';
import { groupsRight, INFIX_LEVELS, Level, PREFIX_LEVELS } from './precedence.js';
import { needsParentheses, signAfterPrime, tooDeep } from './refusals.js';
import type { Span } from './source.js';
import type { Token, TokenKind } from './token.js';
import { MAX_DEPTH } from './tree.js';
import type {
  BinaryOperator,
  BlockExpr,
  Builtin,
  Decl,
  Expr,
  Multiplicity,
  Quantifier,
  UnaryOperator,
} from './tree.js';

/** A chain of one associative operator is regrouped when it has more operands than this. */
const LONG_CHAIN = 64;

const ASSOCIATIVE = new Set<string>(['and', 'or', '+', '&', '++']);
const MULTIPLICITIES = new Set<TokenKind>(['set', 'one', 'lone', 'some']);
const QUANTIFIERS = new Set<TokenKind>(['no', 'some', 'lone', 'one', 'sum']);
const CONSTANTS = new Set<TokenKind>([
  'this',
  'iden',
  'univ',
  'none',
  'Int',
  'seq/Int',
  'String',
  'fun/min',
  'fun/max',
  'fun/next',
]);
/** Built-ins that stand only before `[` or after a dot. */
const APPLIED = new Set<TokenKind>(['disj', 'pred/totalOrder', 'int', 'sum']);
/** After one of these, or a constant or applied built-in, `-` is never the sign of a number. */
const OPERAND_ENDS = new Set<TokenKind>(['name', 'number', 'string', ')', ']', '}']);

/** An expression whose operators bind at least as tightly as `minimum`. */
export function parseExpr(cursor: Cursor, minimum: number = Level.sequence): Expr {
  if (++cursor.nesting > MAX_DEPTH) tooDeep(cursor, cursor.spanOf(cursor.token));
  const first = cursor.token;
  let left = parseOperand(cursor, minimum);
  for (;;) {
    const op = infixAt(cursor);
    const level = INFIX_LEVELS.get(op);
    if (level === undefined || level < minimum || (cursor.at === cursor.binderEnd && op !== ';')) break;
    if (op === '-' && cursor.peek(-1) === "'" && cursor.peek(1) === 'number' && signAfterPrime(cursor)) break;
    if (op === '->') left = parseArrow(cursor, first, left);
    else if (ASSOCIATIVE.has(op)) left = parseChain(cursor, first, left, level);
    else left = parseInfix(cursor, first, left, op as BinaryOperator, level);
  }
  cursor.nesting--;
  return left;
}

/** The operator at the cursor, taking `not in` and `one ->` as one. */
function infixAt(cursor: Cursor): string {
  const { kind } = cursor.token;
  if (kind === 'not') return `!${cursor.peek(1)}`;
  return MULTIPLICITIES.has(kind) && cursor.peek(1) === '->' ? '->' : kind;
}

function parseInfix(cursor: Cursor, first: Token, left: Expr, op: BinaryOperator, level: number): Expr {
  const operator = cursor.take();
  if (operator.kind === 'not') cursor.take();
  const opSpan = cursor.spanFrom(operator);
  const right = parseRightOperand(cursor, level, opSpan);
  if (op === 'implies' && cursor.at !== cursor.binderEnd && cursor.accept('else')) {
    const whenFalse = parseExpr(cursor, level);
    return { kind: 'conditional', condition: left, whenTrue: right, whenFalse, span: cursor.spanFrom(first) };
  }
  return { kind: 'binary', op, opSpan, left, right, span: cursor.spanFrom(first) };
}

/** Comparisons take an operand that ends in a binder, but no bare one; `;` and `implies` take both; others the reverse. */
function parseRightOperand(cursor: Cursor, level: number, opSpan: Span): Expr {
  const first = cursor.token;
  const bare = atBinder(cursor);
  // The right side of a comparison is no multiplicity test, though the left may be.
  const minimum = level === Level.compare ? Level.shift : groupsRight(level) ? level : level + 1;
  const right = parseExpr(cursor, minimum);
  if (cursor.at !== cursor.binderEnd || level === Level.sequence || level === Level.implies) return right;
  return bare === (level === Level.compare) ? needsParentheses(cursor, first, opSpan) : right;
}

function parseArrow(cursor: Cursor, first: Token, left: Expr): Expr {
  const operator = cursor.token;
  const leftMultiplicity = parseMultiplicity(cursor);
  cursor.take();
  const rightMultiplicity = parseMultiplicity(cursor);
  const opSpan = cursor.spanFrom(operator);
  const right = parseRightOperand(cursor, Level.arrow, opSpan);
  return { kind: 'arrow', opSpan, left, leftMultiplicity, rightMultiplicity, right, span: cursor.spanFrom(first) };
}

function parseMultiplicity(cursor: Cursor): Multiplicity {
  return MULTIPLICITIES.has(cursor.token.kind) ? (cursor.take().kind as Multiplicity) : 'set';
}

function parseChain(cursor: Cursor, first: Token, left: Expr, level: number): Expr {
  const op = cursor.token.kind;
  const links = [{ operand: left, opSpan: left.span, start: first.start, end: cursor.tokens[cursor.at - 1].end }];
  while (cursor.is(op) && cursor.at !== cursor.binderEnd) {
    const opSpan = cursor.spanOf(cursor.take());
    const { start } = cursor.token;
    const operand = parseRightOperand(cursor, level, opSpan);
    links.push({ operand, opSpan, start, end: cursor.tokens[cursor.at - 1].end });
  }
  const group = (low: number, high: number): Expr => {
    if (low === high) return links[low].operand;
    const split = links.length > LONG_CHAIN ? (low + high + 1) >> 1 : high;
    const [left, right] = [group(low, split - 1), group(split, high)];
    const span = cursor.spanOf(links[low], links[high]);
    return { kind: 'binary', op: op as BinaryOperator, opSpan: links[split].opSpan, left, right, span };
  };
  return group(0, links.length - 1);
}

function parseOperand(cursor: Cursor, minimum: number): Expr {
  const first = cursor.token;
  if (atBinder(cursor)) return parseBinder(cursor);
  const level = PREFIX_LEVELS.get(first.kind);
  const applied = APPLIED.has(first.kind) && cursor.peek(1) === '[' && minimum <= Level.join;
  if (level !== undefined && level < Level.closure && !applied) return parsePrefix(cursor, level, minimum);

  let expr = applied ? parseApplied(cursor) : level ? parsePrefix(cursor, level, minimum) : parseAtom(cursor);
  if (minimum > Level.prime) return expr;
  while (!applied && cursor.at !== cursor.binderEnd && cursor.accept("'")) {
    expr = { kind: 'prime', operand: expr, span: cursor.spanFrom(first) };
  }
  return minimum > Level.join ? expr : parseJoins(cursor, first, expr);
}

function parsePrefix(cursor: Cursor, level: number, minimum: number): Expr {
  const before = cursor.tokenAt(cursor.at - 1);
  const operator = cursor.take();
  const opSpan = cursor.spanOf(operator);
  const first = cursor.token;
  const isTest = level === Level.multiplicity;
  const bareBinder = isTest && atBinder(cursor);
  const operand = parseExpr(cursor, isTest ? Level.shift : level);
  if (bareBinder) needsParentheses(cursor, first, opSpan);
  if (level < minimum) needsParentheses(cursor, operator, cursor.spanOf(before));
  return { kind: 'unary', op: operator.kind as UnaryOperator, opSpan, operand, span: cursor.spanFrom(operator) };
}

function parseJoins(cursor: Cursor, first: Token, start: Expr): Expr {
  let left = start;
  while (cursor.at !== cursor.binderEnd) {
    if (cursor.is('[')) {
      left = { kind: 'box', target: left, args: parseArguments(cursor), span: cursor.spanFrom(first) };
    } else if (cursor.is('.')) {
      const opSpan = cursor.spanOf(cursor.take());
      const applied = APPLIED.has(cursor.token.kind) && !atBinder(cursor);
      if (applied && (cursor.is('int') || cursor.is('sum'))) {
        left = cast(cursor, cursor.take(), left, first);
      } else {
        const right = applied ? takeBuiltin(cursor) : parseRightOperand(cursor, Level.join, opSpan);
        left = { kind: 'binary', op: '.', opSpan, left, right, span: cursor.spanFrom(first) };
      }
    } else break;
  }
  return left;
}

function parseArguments(cursor: Cursor): Expr[] {
  cursor.take();
  const args = cursor.is(']') ? [] : cursor.commaSeparated(parseExpr);
  cursor.expect(']', 'next-argument');
  return args;
}

function parseApplied(cursor: Cursor): Expr {
  if (!cursor.is('int') && !cursor.is('sum')) return takeBuiltin(cursor);
  const operator = cursor.take();
  if (cursor.peek(1) === ']') {
    cursor.take();
    cursor.fail('expression');
  }
  const [operand, ...args] = parseArguments(cursor);
  const target = cast(cursor, operator, operand, operator);
  return args.length > 0 ? { kind: 'box', target, args, span: target.span } : target;
}

function cast(cursor: Cursor, operator: Token, operand: Expr, first: Token): Expr {
  const op = operator.kind as UnaryOperator;
  return { kind: 'unary', op, opSpan: cursor.spanOf(operator), operand, span: cursor.spanFrom(first) };
}

function takeBuiltin(cursor: Cursor): Expr {
  const token = cursor.take();
  return { kind: 'builtin', name: token.kind as Builtin, span: cursor.spanOf(token) };
}

function parseAtom(cursor: Cursor): Expr {
  const first = cursor.token;
  switch (first.kind) {
    case 'name':
      return { kind: 'name', text: cursor.take().text, at: false, span: cursor.spanOf(first) };
    case '@':
      cursor.take();
      return { kind: 'name', text: cursor.expect('name', 'name').text, at: true, span: cursor.spanFrom(first) };
    case 'number':
    case '-':
      if (first.kind === '-' && !atSign(cursor)) cursor.fail('expression');
      return { kind: 'number', value: parseNumber(cursor), span: cursor.spanFrom(first) };
    case 'string':
      return { kind: 'string', value: stringValue(cursor.take().text), span: cursor.spanOf(first) };
    case '(': {
      cursor.take();
      const inner = parseExpr(cursor);
      cursor.expect(')', ')');
      return inner;
    }
    case '{':
      return startsDecl(cursor, cursor.at + (cursor.peek(1) === 'var' ? 2 : 1))
        ? parseComprehension(cursor)
        : parseBlock(cursor);
    default:
      return CONSTANTS.has(first.kind) ? takeBuiltin(cursor) : cursor.fail('expression');
  }
}

function atSign(cursor: Cursor): boolean {
  const before = cursor.peek(-1);
  return cursor.peek(1) === 'number' && !OPERAND_ENDS.has(before) && !CONSTANTS.has(before) && !APPLIED.has(before);
}

export function parseNumber(cursor: Cursor): number {
  const negative = cursor.accept('-');
  const value = numberValue(cursor.expect('number', 'number').text);
  return negative ? 0 - value : value;
}

export function parseBlock(cursor: Cursor): BlockExpr {
  const first = cursor.expect('{', 'block');
  const items: Expr[] = [];
  while (!cursor.accept('}')) items.push(parseExpr(cursor));
  return { kind: 'block', items, span: cursor.spanFrom(first) };
}

function atBinder(cursor: Cursor): boolean {
  const { kind } = cursor.token;
  if (kind === 'all' || kind === 'let') return true;
  if (!QUANTIFIERS.has(kind)) return false;
  const before = cursor.peek(-1);
  return before !== ':' && before !== 'disj' && startsDecl(cursor, cursor.at + 1);
}

function parseBinder(cursor: Cursor): Expr {
  const first = cursor.take();
  let binder: Expr;
  if (first.kind === 'let') {
    const bindings = cursor.commaSeparated(() => {
      const name = forbidSlash(cursor, parseVariable(cursor));
      cursor.expect('=', 'equals');
      return { name, value: parseExpr(cursor) };
    });
    binder = { kind: 'let', bindings, body: parseBody(cursor), span: cursor.spanFrom(first) };
  } else {
    if (cursor.is('var')) cursor.fail('variable');
    const decls = cursor.commaSeparated(parseDecl);
    // Alloy knows a quantifier by the plain names of its first declaration.
    for (const name of decls[0].names) forbidSlash(cursor, name);
    const quantifier = first.kind as Quantifier;
    binder = { kind: 'quantified', quantifier, decls, body: parseBody(cursor), span: cursor.spanFrom(first) };
  }
  cursor.binderEnd = cursor.at;
  return binder;
}

function parseBody(cursor: Cursor): Expr {
  if (cursor.is('{')) return parseBlock(cursor);
  cursor.expect('|', 'body');
  return parseExpr(cursor, Level.binder);
}

function parseComprehension(cursor: Cursor): Expr {
  const first = cursor.take();
  const decls = cursor.commaSeparated(parseDecl);
  const body = cursor.is('}') ? undefined : parseBody(cursor);
  cursor.expect('}', '}');
  return { kind: 'comprehension', decls, body, span: cursor.spanFrom(first) };
}

export function parseDecl(cursor: Cursor, mayBeDefined = false): Decl {
  const first = cursor.token;
  const isVar = cursor.accept('var');
  const isPrivate = cursor.accept('private');
  const disjointNames = cursor.accept('disj');
  const names = cursor.commaSeparated(parseVariable);
  const defined = mayBeDefined && !isVar && cursor.accept('=');
  if (!defined) cursor.expect(':', 'colon');
  const disjointValues = cursor.peek(1) !== '[' && cursor.accept('disj');
  const bound = parseExpr(cursor, Level.binder);
  return { isVar, isPrivate, disjointNames, names, disjointValues, defined, bound, span: cursor.spanFrom(first) };
}
