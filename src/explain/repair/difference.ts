// The commands that compare two predicates or two functions: each asks for an instance in which they differ.
import type { Command, Fun, Predicate, Scope } from '../../model/model.js';
import type { Declaration, Formula, Relation, Term, Type } from '../../model/terms.js';
import { overlaps, printType, product, typeOfSig, UNIV } from '../../model/types.js';
import { relationsOf } from '../../model/walk.js';
import { Refusal } from '../../syntax/diagnostic.js';
import type { Span } from '../../syntax/source.js';

export type Callable = Predicate | Fun;

/** Ends every name that a reference declares. No user can write it, and no result shows a witness that has it. */
export const REFERENCE = ' (reference)';

export interface Comparison {
  readonly answer: Callable;
  readonly reference: Callable;
  readonly scope: Scope;
  readonly span: Span;
  /** Whether the options forbid overflow. */
  readonly forbidsOverflow: boolean;
}

/**
 * What the answer allows and the reference does not, and then the reverse. Where overflow is forbidden, the answer is
 * still read with wrap-around: otherwise it could remove the very instances that show its faults.
 */
export function differences(
  { answer, reference, scope, span, forbidsOverflow }: Comparison,
  parameters = reference.parameters,
): [Command, Command] {
  requireSameParameters(answer, reference, span);
  const args = argumentsFor(parameters, span);
  const [ours, theirs] = [answer, reference].map((callee) => callOf(callee, args, span));
  const wrapping = (formula: Formula): Formula =>
    forbidsOverflow ? { sort: 'formula', kind: 'and', operands: [formula], wraps: true, span } : formula;
  const run = (body: Formula): Command => runOver(parameters, body, scope, span);
  if (ours.sort === 'formula' && theirs.sort === 'formula') {
    return [run(allOf([wrapping(ours), not(theirs)], span)), run(allOf([theirs, not(wrapping(ours))], span))];
  }
  const [given, right] = [ours, theirs] as Relation[];
  if (given.type.arity !== right.type.arity) {
    const message = `The result of \`${answer.name}\` should have the type \`${printType(right.type)}\`, and not \`${printType(given.type)}\`.`;
    throw new Refusal('different-result', message, answer.nameSpan);
  }
  const exceeds = (left: Relation, other: Relation): Formula =>
    not({ sort: 'formula', kind: 'in', left, right: other, span });
  const withRight = (test: (value: Relation) => Formula): Command =>
    run(forbidsOverflow ? withValue(right, (value) => wrapping(test(value))) : test(right));
  return [withRight((value) => exceeds(given, value)), withRight((value) => exceeds(value, given))];
}

/** `some v: set univ | v = value and …`, so that `value` is computed outside the rest. */
function withValue(value: Relation, rest: (variable: Relation) => Formula): Formula {
  const { span, type } = value;
  const variable = { name: `value${REFERENCE}`, span };
  const univ: Relation = { sort: 'relation', kind: 'sig', sig: UNIV, type: typeOfSig(UNIV), span };
  let set: Relation = univ;
  while (set.type.arity < type.arity)
    set = { sort: 'relation', kind: 'product', left: set, right: univ, type: product(set.type, univ.type), span };
  const bound = { kind: 'within', multiplicity: 'set', set, span } as const;
  const left: Relation = { sort: 'relation', kind: 'variable', variable, type, span };
  const body = allOf([{ sort: 'formula', kind: 'equal', left, right: value, span }, rest(left)], span);
  const declarations = [{ variables: [variable], disjoint: false, bound, span }];
  return { sort: 'formula', kind: 'quantified', quantifier: 'some', declarations, body, span };
}

/** `run { some PARAMETERS | p[…] and not q[…] }`, over the parameters of `p`. */
export function onlyAllowedBy(p: Predicate, q: Predicate, scope: Scope, span: Span): Command {
  requireSameParameters(p, q, span);
  const args = argumentsFor(p.parameters, span);
  const [ours, theirs] = [p, q].map((callee): Formula => ({ sort: 'formula', kind: 'call', callee, args, span }));
  return runOver(p.parameters, allOf([ours, not(theirs)], span), scope, span);
}

/** For some value of the parameters, the predicate has that truth value, or the function's value is (not) empty. */
export function canBe(
  truth: boolean,
  callee: Callable,
  { reference, scope, span }: Omit<Comparison, 'answer'>,
): Command {
  const call = callOf(callee, argumentsFor(reference.parameters, span), span);
  const holds: Formula =
    call.sort === 'formula' ? call : { sort: 'formula', kind: 'count', test: 'some', operand: call, span };
  return runOver(reference.parameters, truth ? holds : not(holds), scope, span);
}

function requireSameParameters(p: Callable, q: Callable, span: Span): void {
  const [ours, theirs] = [p, q].map(({ parameters }) => argumentsFor(parameters, span));
  if (ours.length === theirs.length && ours.every(({ type }, at) => overlaps(type, theirs[at].type))) return;
  const [first, second] = [ours, theirs].map((args) => `[${args.map(({ type }) => printType(type)).join(', ')}]`);
  const other = q.name.endsWith(REFERENCE) ? 'the reference' : q.name;
  const message = `The parameters differ: ${p.name} takes \`${first}\`, and ${other} takes \`${second}\`.`;
  throw new Refusal('different-parameters', message, q.name.endsWith(REFERENCE) ? p.nameSpan : span);
}

export function runOver(declarations: readonly Declaration[], body: Formula, scope: Scope, span: Span): Command {
  const formula: Formula =
    declarations.length === 0
      ? body
      : { sort: 'formula', kind: 'quantified', quantifier: 'some', declarations, body, span };
  return { kind: 'run', label: 'run$1', anonymous: true, span, formula, scope };
}

export function callOf(callee: Callable, args: readonly Relation[], span: Span): Term & { readonly kind: 'call' } {
  return callee.kind === 'pred'
    ? { sort: 'formula', kind: 'call', callee, args, span }
    : { sort: 'relation', kind: 'call', callee, args, type: callee.body.type, span };
}

export function not(operand: Formula): Formula {
  return { sort: 'formula', kind: 'not', operand, span: operand.span };
}

export function allOf(operands: readonly Formula[], span: Span): Formula {
  return { sort: 'formula', kind: 'and', operands, span };
}

/** The variables of the declarations, as terms. */
export function argumentsFor(
  parameters: readonly Declaration[],
  span: Span,
): (Relation & { readonly kind: 'variable' })[] {
  return parameters.flatMap(({ variables, bound }) => {
    const type: Type = relationsOf(bound)
      .map((set) => set.type)
      .reduce(product);
    return variables.map((variable) => ({ sort: 'relation', kind: 'variable', variable, type, span }) as const);
  });
}
