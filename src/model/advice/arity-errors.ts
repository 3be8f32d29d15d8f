// Errors in the number of columns.
import type { Fix } from '../../syntax/diagnostic.js';
import { textOf, type Span } from '../../syntax/source.js';
import type { UnaryExpr } from '../../syntax/tree.js';
import { counted, lines } from '../../util/wording.js';
import type { Unresolved, Scope } from '../typing/scope.js';
import { MAX_ARITY } from '../limits.js';
import type { Problem } from '../log.js';
import type { Sig } from '../model.js';
import type { BinaryRelational } from '../terms.js';
import { includesInt, isEmpty } from '../types.js';
import { declaredHere } from './name-errors.js';
import { oneLine, quote, rewrite, whatIs } from './wording.js';

export const SYMBOLS: Record<BinaryRelational, string> = {
  union: '+', intersection: '&', difference: '-', override: '++', join: '.', product: '->', domain: '<:', range: ':>',
}; // prettier-ignore

interface Hint {
  readonly text: string;
  readonly fixes?: Fix[];
}

function problem(code: string, summary: string, span: Span, hint?: Hint): Problem {
  return { code, message: lines(summary, hint?.text), span, fixes: hint?.fixes };
}

function columns({ span, types }: Unresolved): string {
  const count = types.length === 1 ? ` (${counted(types[0].arity, 'column')})` : '';
  return `${whatIs(span, types)}${count}`;
}

function isField(inferred: Unresolved): boolean {
  return (
    /^[^.[\]]+$/.test(textOf(inferred.span)) &&
    (inferred.candidates?.some(({ target }) => target.kind === 'field') ?? false)
  );
}

/** In an appended fact or a field's bound, `f` is already `this.f`. */
function implicitThis(inferred: Unresolved, { within }: Scope): Hint | undefined {
  const name = textOf(inferred.span);
  if (
    !within?.self ||
    !isField(inferred) ||
    name.startsWith('@') ||
    inferred.candidates?.every(({ penalty }) => penalty > 0)
  )
    return undefined;
  return {
    text: `Inside the signature ${within.sig.name}, \`${name}\` already means \`this.${name}\`. For the whole field, write \`@${name}\`.`,
    fixes: [rewrite(inferred.span, `@${name}`)],
  };
}

function whyEmpty(inferred: Unresolved, { job }: Scope): string | undefined {
  if (!inferred.types.every(isEmpty)) return undefined;
  const [, log] = job.aside(() => inferred.resolve(inferred));
  return log.diagnostics.find(({ code }) => code === 'always-empty' || code === 'empty-join')?.message.split('\n')[0];
}

function mixedArities(left: Unresolved, right: Unresolved, scope: Scope): Hint {
  const [narrow, wide] = left.types[0].arity < right.types[0].arity ? [left, right] : [right, left];
  const { arity, products } = wide.types[0];
  if (textOf(narrow.span) === 'none') {
    const empty = Array.from({ length: arity }, () => 'none').join(' -> ');
    const text = `\`none\` has one column. To say that a relation is empty, write \`no ${oneLine(wide.span)}\`; as a value it is \`${empty}\`.`;
    return { text, fixes: [rewrite(narrow.span, empty)] };
  }
  const cause = whyEmpty(narrow, scope) ?? whyEmpty(wide, scope);
  if (cause) return { text: `Correct this first: ${cause}` };
  const [, sig, field] = /^(\p{Lu}[\p{L}\d_]*)\.([\p{L}\d_]+)$/u.exec(textOf(narrow.span)) ?? [];
  if (field && arity === narrow.types[0].arity + 1) {
    const text = `\`${sig}.${field}\` gathers the values of all atoms of ${sig}. The relation itself is \`${field}\`.`;
    return { text, fixes: [rewrite(narrow.span, field)] };
  }
  const owner = products[0]?.[0].name;
  if (isField(wide) && !implicitThis(wide, scope) && owner) {
    const name = oneLine(wide.span);
    return {
      text: `On its own, a field is the whole relation, with its owner as the first column. For the \`${name}\` of one ${owner}, write \`x.${name}\`.`,
    };
  }
  return (
    implicitThis(narrow, scope) ?? {
      text: `A join takes a column away, as in \`x.r\` or \`r.x\`, and \`->\` adds one. Change one side so that the columns match in number and in order.`,
    }
  );
}

function joinOfSets(left: Unresolved, right: Unresolved, span: Span, scope: Scope): Problem {
  const summary = `${quote(left.span)} and ${quote(right.span)} cannot be joined: both are sets, and one side of a join must be a relation.`;
  const [a, b] = [oneLine(left.span), oneLine(right.span)];
  const isWithin = ([sig]: readonly Sig[]): boolean =>
    sig.name === b && sig.parent?.name === a && sig.multiplicity === 'one';
  const hint = right.types[0].products.some(isWithin)
    ? { text: `A member of an enum or an extension is named on its own: \`${b}\`.`, fixes: [rewrite(span, b)] }
    : {
        text: `A dot follows a field, as in \`x.field\`. Here ${whatIs(left.span, left.types)}, and ${whatIs(right.span, right.types)}.`,
      };
  return problem('join-of-sets', summary, span, implicitThis(right, scope) ?? implicitThis(left, scope) ?? hint);
}

export function arityMismatch(
  kind: BinaryRelational,
  left: Unresolved,
  right: Unresolved,
  span: Span,
  scope: Scope,
): Problem {
  const op = SYMBOLS[kind];
  if (kind === 'join') return joinOfSets(left, right, span, scope);
  if (kind === 'domain' || kind === 'range') {
    const [side, set, form] =
      kind === 'domain' ? ['left', left, 'set <: relation'] : ['right', right, 'relation :> set'];
    const summary = `\`${op}\` needs a set on its ${side}, but ${columns(set)}.`;
    return problem('arity-mismatch', summary, set.span, { text: `It is written \`${form}\`.` });
  }
  return unequalSides(op, left, right, span, scope);
}

/** In a chain of several lines, the fault is most likely in the operand that was added last. */
export function unequalSides(op: string, left: Unresolved, right: Unresolved, span: Span, scope: Scope): Problem {
  const summary = `The two sides of \`${op}\` must have the same number of columns, but ${columns(left)}, and ${columns(right)}.`;
  const isChain = textOf(span).includes('\n') && !/=|in/.test(op) && right.span.source === span.source;
  const related = [left, right].flatMap(({ candidates }) =>
    candidates?.length === 1 && candidates[0].target.kind !== 'sig' ? declaredHere(candidates[0].target) : [],
  );
  return {
    ...problem('arity-mismatch', summary, isChain ? right.span : span, mixedArities(left, right, scope)),
    related,
  };
}

export function mismatchedBranches(first: Unresolved, second: Unresolved, span: Span): Problem {
  const summary = `The two branches of \`implies … else\` must be alike: both formulas, or both with the same number of columns.`;
  return problem('arity-mismatch', summary, span, { text: `${columns(first)}; ${columns(second)}.` });
}

export function notBinary({ op, span }: UnaryExpr, operand: Unresolved, scope: Scope): Problem {
  const summary = `\`${op}\` needs a relation with two columns, but ${columns(operand)}.`;
  const [{ arity }] = operand.types;
  const hint = (): string => {
    if (op !== '~' && operand.types.some(includesInt)) {
      return op === '*'
        ? '`*` is closure, not multiplication: write `mul[a, b]`.'
        : '`^` is closure, not a power: write `mul[a, a]`.';
    }
    if (arity > 2) return 'Join one of its columns away first.';
    if (op === '~')
      return '`~` reverses the pairs of a relation, and goes directly before a field, as in `x.~field`. For the atoms of `A` that are not in `B`, write `A - B`.';
    return `\`${op}\` repeats the steps of a relation. It goes directly before a field, as in \`x.${op}field\`.`;
  };
  return problem('not-binary', summary, span, implicitThis(operand, scope) ?? { text: hint() });
}

export function wrongBuiltinArguments(
  name: 'disj' | 'pred/totalOrder',
  args: readonly Unresolved[],
  span: Span,
): Problem {
  const summary =
    name === 'disj'
      ? '`disj[…]` takes two or more sets, or relations with the same number of columns.'
      : '`pred/totalOrder[…]` takes a set, its first atom, and the relation from each atom to the next.';
  const given = args.length > 0 ? `Here ${args.map(columns).join('; ')}.` : 'Here it is given none.';
  return problem('wrong-arguments', summary, span, { text: given });
}

export function tooManyColumns(span: Span): Problem {
  return problem('too-many-columns', `This relation has more than ${MAX_ARITY} columns, which is the limit.`, span);
}
