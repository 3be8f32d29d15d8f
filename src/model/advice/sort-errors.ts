// Errors where a formula, a set, a number or a multiplicity stands in the place of another.
import type { Fix } from '../../syntax/diagnostic.js';
import { textOf, type Span } from '../../syntax/source.js';
import type { BinaryExpr, Decl, Expr, UnaryExpr } from '../../syntax/tree.js';
import { lines } from '../../util/wording.js';
import type { Problem } from '../log.js';
import type { Declaration, Type } from '../terms.js';
import { includesInt } from '../types.js';
import { oneLine, quote, rewrite, whatIs } from './wording.js';

/** For `f(x, y)`: the same with square brackets. */
export function parenthesisedCall(name: Span): Fix | undefined {
  const { text } = name.source;
  const open = name.end + (/^[ \t]*\(/.exec(text.slice(name.end, name.end + 8))?.[0].length ?? 0) - 1;
  if (open < name.end) return undefined;
  for (let at = open, depth = 0; at < text.length; at++) {
    if (text[at] === '(') depth++;
    if (text[at] === ')' && --depth === 0) {
      return rewrite({ ...name, end: at + 1 }, `${textOf(name)}[${text.slice(open + 1, at)}]`);
    }
  }
  return undefined;
}

/** Whether another operand follows on the same line, with no operator between. */
function runsOn({ source, end }: Span): boolean {
  const rest = source.text.slice(end, end + 40);
  return /^[ \t]*(?!(?:and|or|implies|iff|else|until|since|releases|triggered)\b)[\p{L}\d_(#]/u.test(rest);
}

export function notAFormula(expr: Expr, types: readonly Type[]): Problem {
  if (expr.kind === 'let') return notAFormula(expr.body, types);
  if (expr.kind === 'block' && expr.items.length === 1) return notAFormula(expr.items[0], types);
  const { span } = expr;
  const summary = `A formula is needed here, but ${whatIs(span, types)}.`;
  const problem = (advice: string, fixes?: Fix[]): Problem => ({
    code: 'not-a-formula',
    message: `${summary}\n${advice}`,
    span,
    fixes,
  });
  const call =
    expr.kind === 'name' || (expr.kind === 'binary' && expr.op === '.') ? parenthesisedCall(span) : undefined;
  if (call) return problem(`Arguments go in square brackets, not parentheses: \`${call.replacement}\`.`, [call]);
  if (expr.kind === 'arrow') {
    return problem(
      '`->` only builds tuples. To say that a tuple is in a relation, write `a -> b in r`. For "if … then", write `implies`.',
    );
  }
  if (runsOn(span)) {
    return problem(
      'Nothing joins it to what follows on its line. Put an operator between them, such as `in`, `=` or `.`, or test the set with `some` or `no`.',
    );
  }
  if (types.some(includesInt)) return problem(`Compare it with a number, as in \`${oneLine(span)} > 0\`.`);
  if (types.some(({ products }) => products.some(([sig]) => sig.label.endsWith('boolean/Bool')))) {
    return problem('A `Bool` is an atom, not a truth value: compare it with `True`.', [
      rewrite(span, `${textOf(span)} = True`),
    ]);
  }
  return problem(
    'A formula is true or false. Test the set with `some` or `no`, or compare it with another by `in` or `=`.',
  );
}

const FOR_FORMULAS: Record<string, string> = {
  '`&`': 'Between two formulas, write `and`.',
  '`+`': 'Between two formulas, write `or`.',
  '`->`': '`->` makes pairs; "if … then" is written `implies` or `=>`.',
  '`no`': 'To deny a formula, write `not`.',
  '`some`': 'A formula needs no `some` before it. A quantifier is written `some x: A | …`.',
  '`#`': 'To count the atoms for which it holds, write `#{x: A | …}`.',
  '`~`': 'To deny a formula, write `not`.',
  'A prime': 'To say that a formula holds in the next state, write `after` before it.',
  'A call': 'A predicate or function takes only sets and relations. A macro (`let m[p] = …`) can take a formula.',
  'A declaration': 'After the colon comes a set, with `one`, `lone`, `some` or `set` only at its very start.',
  "A function's result":
    'A function has one expression as its body. For something true or false, declare a `pred`;\nfor the atoms of which it holds, write `{x: A | …}`.',
};

export function emptyBody(span: Span): Problem {
  const message =
    'This function has no body.\nA function names an expression, which goes between its braces. A relation that the solver is free to choose is a field: `sig A { r: set B }`.';
  return { code: 'empty-body', message, span };
}

export function notASet(span: Span, user: string): Problem {
  const advice = FOR_FORMULAS[user] ?? 'For the atoms of which it holds, write `{x: A | …}`.';
  return {
    code: 'not-a-set',
    message: `${user} needs a set or a relation, but ${quote(span)} is a formula.\n${advice}`,
    span,
  };
}

export function comparedFormulas(
  { op, opSpan, left, right, span }: BinaryExpr,
  isLeft: boolean,
  isRight: boolean,
): Problem {
  if (isLeft && isRight && (op === '=' || op === '!=')) {
    const advice =
      op === '='
        ? 'To say that both hold or neither does, write `iff`.'
        : 'To say that just one holds, write `not (p iff q)`.';
    const message = `\`${op}\` compares sets, but both sides here are formulas.\n${advice}`;
    return { code: 'not-a-set', message, span, fixes: op === '=' ? [rewrite(opSpan, 'iff')] : undefined };
  }
  const side = isLeft ? left : right;
  const isTest = side === left && left.kind === 'unary' && ['no', 'some', 'one', 'lone'].includes(left.op);
  const summary = `${quote(opSpan)} compares sets, but ${quote(side.span)} is a formula.`;
  const message = lines(
    summary,
    isTest && `Either test a set with \`${left.op}\`, or compare two sets with ${quote(opSpan)}, but not both at once.`,
    side === left && left.kind === 'binary' && 'Comparisons do not chain: join two of them with `and`.',
    !isTest &&
      (side === right || left.kind !== 'binary') &&
      'A formula is true or false by itself, and is not compared with a value.',
  );
  // An operator that starts a line has taken the formula on the line above as its operand.
  const startsLine = side === left && left.span.source.text.slice(left.span.end, opSpan.start).includes('\n');
  if (!startsLine) return { code: 'not-a-set', message, span: side.span };
  return { code: 'not-a-set', message: `${summary}\nIs something missing before this ${quote(opSpan)}?`, span: opSpan };
}

export function notANumber(expr: Expr, types: readonly Type[], user: string): Problem {
  const { span } = expr;
  const holdsIntegers = types.some(
    ({ arity, products }) =>
      arity === 1 && products.some(([{ builtin }]) => builtin === 'univ' || builtin === 'seq/Int'),
  );
  const summary = `${user} needs a number, but ${whatIs(span, types)}.`;
  const problem = (advice: string, fixes?: Fix[]): Problem => ({
    code: 'not-a-number',
    message: `${summary}\n${advice}`,
    span,
    fixes,
  });
  if (types.length === 0) return problem('Comparisons do not chain: write `a < b and b < c`.');
  if (holdsIntegers)
    return problem('To use its integers as a number, write `int[…]`.', [rewrite(span, `int[${textOf(span)}]`)]);
  if (
    types.every(({ arity, products }) => arity > 1 && products.some((columns) => columns[arity - 1].builtin === 'Int'))
  ) {
    return problem(`Say whose it is, as in \`x.${oneLine(span)}\`.`);
  }
  return problem('The size of a set `s` is `#s`. To compare atoms, open `util/ordering` and write `lt[a, b]`.');
}

export function notUnary(span: Span, types: readonly Type[], user: string): Problem {
  return {
    code: 'not-a-number',
    message: `${user} adds up a set of integers, but ${whatIs(span, types)}.`,
    span,
  };
}

export function misplacedMultiplicity(span: Span): Problem {
  const message = `${quote(span)} has a multiplicity, so it is not a value.\nMultiplicities belong only in a declaration or on the right of \`in\`, as in \`r in A -> one B\`. To deny that, write \`not (… in …)\`.`;
  return { code: 'misplaced-multiplicity', message, span };
}

export function multiplicityOnRelation({ op, operand, span }: UnaryExpr, types: readonly Type[]): Problem {
  const moved = operand.kind === 'arrow' && `${textOf(operand.left.span)} -> ${op} ${textOf(operand.right.span)}`;
  const isPlain = operand.kind === 'arrow' && operand.leftMultiplicity === 'set' && operand.rightMultiplicity === 'set';
  const message = lines(
    `\`${op}\` can go only before a set, but ${whatIs(operand.span, types)}.`,
    moved && isPlain
      ? `In a relation, a multiplicity goes beside the arrow: \`${moved}\`.`
      : `Drop \`${op}\`, or put it beside an arrow: \`A -> ${op} B\`.`,
  );
  return {
    code: 'misplaced-multiplicity',
    message,
    span,
    fixes: moved && isPlain ? [rewrite(span, moved)] : undefined,
  };
}

export function notAtoms({ variables, bound }: Declaration, user: string): Problem {
  const message = `The variables of ${user} range over single atoms, but \`${variables[0].name}\` is declared as ${quote(bound.span)}.\nGive each column its own variable, with no multiplicity: \`x: A, y: B\`.`;
  return { code: 'higher-order-variable', message, span: bound.span };
}

export function disjointAfterColon({ names, bound, span }: Decl): Problem {
  const replacement = `disj ${names.map(({ text }) => text).join(', ')}: ${textOf(bound.span)}`;
  const message = `Only a field can have \`disj\` after its colon.\nTo keep variables apart, put it before them: \`${replacement}\`.`;
  return { code: 'misplaced-disj', message, span, fixes: [rewrite(span, replacement)] };
}

export function privateVariable({ span }: Decl): Problem {
  const message = 'A variable cannot be `private`: nothing outside its quantifier sees it anyway.\nRemove the word.';
  return { code: 'misplaced-qualifier', message, span };
}
