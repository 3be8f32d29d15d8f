// Expressions as text that parses to the same trees. Comments are not kept.
import { groupsRight, INFIX_LEVELS, Level, levelOf, PREFIX_LEVELS } from './precedence.js';
import type { ArrowExpr, BinaryExpr, BlockExpr, Decl, Expr, Name, UnaryExpr } from './tree.js';

export const words = (...parts: (string | false | undefined)[]): string => parts.filter(Boolean).join(' ');
export const nameList = (names: readonly Name[], separator = ', '): string =>
  names.map(({ text }) => text).join(separator);

export function printExpr(expr: Expr): string {
  switch (expr.kind) {
    case 'name':
      return expr.at ? `@${expr.text}` : expr.text;
    case 'builtin':
      return expr.name;
    case 'number':
      return String(expr.value);
    case 'string':
      return `"${expr.value.replace(/["\\]/g, '\\$&').replaceAll('\n', '\\n')}"`;
    case 'unary':
      return printUnary(expr);
    case 'prime':
      return `${operand(expr.operand, Level.prime)}'`;
    case 'binary':
      return printBinary(expr);
    case 'arrow':
      return printArrow(expr);
    case 'box':
      return `${operand(expr.target, Level.join)}[${expr.args.map(printExpr).join(', ')}]`;
    case 'conditional': {
      const [condition, whenTrue] = [expr.condition, expr.whenTrue].map((part) => operand(part, Level.implies + 1));
      return `${condition} implies ${whenTrue} else ${operand(expr.whenFalse, Level.implies)}`;
    }
    case 'quantified':
      return `${expr.quantifier} ${printDecls(expr.decls)} ${printBody(expr.body)}`;
    case 'comprehension':
      return `{ ${words(printDecls(expr.decls), expr.body && printBody(expr.body))} }`;
    case 'let': {
      const bindings = expr.bindings.map(({ name, value }) => `${name.text} = ${listItem(value)}`);
      return `let ${bindings.join(', ')} ${printBody(expr.body)}`;
    }
    case 'block':
      return expr.items.length === 0 ? '{}' : `{ ${blockItems(expr).join(' ')} }`;
  }
}

function operand(expr: Expr, minimum: number): string {
  return levelOf(expr) < minimum ? `(${printExpr(expr)})` : printExpr(expr);
}

/** A bound or a value in a list, where a bare quantifier would read badly. */
export function listItem(expr: Expr): string {
  return operand(expr, Level.binder + 1);
}

function printUnary({ op, operand: inner }: UnaryExpr): string {
  const level = PREFIX_LEVELS.get(op)!;
  const text = operand(inner, level === Level.multiplicity ? Level.shift : level);
  if (!/^\w/.test(op)) return op + text;
  // After a cast, a minus sign would not be read as a sign.
  return level === Level.count && text.startsWith('-') ? `${op} (${text})` : `${op} ${text}`;
}

function printBinary({ op, left, right }: BinaryExpr): string {
  const level = INFIX_LEVELS.get(op)!;
  const before = operand(left, groupsRight(level) ? level + 1 : level);
  const after = operand(right, level === Level.compare ? Level.shift : groupsRight(level) ? level : level + 1);
  if (op === '.') return `${before}.${after}`;
  // After a prime, a minus before a digit would be read as a sign.
  if (op === '-' && before.endsWith("'") && /^\d/.test(after)) return `${before} - (${after})`;
  return `${before} ${op === '!in' ? 'not in' : op} ${after}`;
}

function printArrow({ left, leftMultiplicity, rightMultiplicity, right }: ArrowExpr): string {
  const [from, to] = [leftMultiplicity, rightMultiplicity].map((keyword) => keyword !== 'set' && keyword);
  return words(operand(left, Level.arrow + 1), from, '->', to, operand(right, Level.arrow));
}

function printBody(body: Expr): string {
  return body.kind === 'block' ? printExpr(body) : `| ${operand(body, Level.binder)}`;
}

/** An item that starts with a minus sign would otherwise be subtracted from the one before. */
export function blockItems({ items }: BlockExpr): string[] {
  return items.map(printExpr).map((text, index) => (index > 0 && text.startsWith('-') ? `(${text})` : text));
}

export function printDecl(decl: Decl): string {
  const head = words(
    decl.isVar && 'var',
    decl.isPrivate && 'private',
    decl.disjointNames && 'disj',
    nameList(decl.names),
  );
  return words(decl.defined ? `${head} =` : `${head}:`, decl.disjointValues && 'disj', listItem(decl.bound));
}

const printDecls = (decls: readonly Decl[]): string => decls.map(printDecl).join(', ');
