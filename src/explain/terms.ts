// Finding terms in a model, and building formulas that were never written.
import type { UsedScopes } from '../engine/contract.js';
import type { Bindings } from '../instance/evaluator.js';
import type { Command, Fact, Field, Model, Sig } from '../model/model.js';
import type { Declaration, Formula, Relation, Term, Type, UnaryTemporal, Variable } from '../model/terms.js';
import { join, typeOfSig } from '../model/types.js';
import { isTemporalOperator, relationsOf, someTerm } from '../model/walk.js';
import type { Span } from '../syntax/source.js';

/** Where a term is read: a position in the trace, and the values of the variables. */
export interface Point {
  readonly position: number;
  readonly bindings: Bindings;
}

export type Of<Kind extends Term['kind'], T extends Term = Formula> = T & { readonly kind: Kind };

export type Mutable = Sig | Field;

/** Every term under the roots, through calls, each once. */
export function termsUnder(roots: readonly Term[]): Term[] {
  const terms: Term[] = [];
  someTerm(roots, (term) => terms.push(term) < 0, { throughCalls: true });
  return terms;
}

/** Every term that bears on a command: its own, the facts' and those in the declarations of fields. */
export function termsOf(model: Model, command: Command): Term[] {
  return termsUnder([command.formula, ...model.facts.map((fact) => fact.formula), ...model.fields.flatMap(declaredBy)]);
}

/** An upper bound on the size of a relation of this type. It is Infinity where a column has no scope. */
export function mostTuples({ products }: Type, scopes: UsedScopes): number {
  const counts = new Map(scopes.sigs.map(({ sig, count }) => [sig, count])).set('seq/Int', scopes.maxSeq);
  const sizeOf = (sigs: (typeof products)[number]): number =>
    sigs.reduce((size, { label }) => size * (counts.get(label) ?? Infinity), 1);
  return products.reduce((sum, sigs) => sum + sizeOf(sigs), 0);
}

export function declaredBy({ value }: Field): Relation[] {
  return value.kind === 'bounded' ? relationsOf(value.bound) : [value.definition];
}

/** Without the braces around a single formula. */
export function unwrapped(formula: Formula): Formula {
  return formula.kind === 'and' && formula.operands.length === 1 ? unwrapped(formula.operands[0]) : formula;
}

export function mutableIn(term: Term): Mutable | undefined {
  const relation = term.kind === 'sig' ? term.sig : term.kind === 'field' ? term.field : undefined;
  return relation?.variable ? relation : undefined;
}

const temporal = new WeakMap<Term, boolean>();

export function isTemporal(term: Term): boolean {
  if (!temporal.has(term)) temporal.set(term, someTerm([term], isTemporalOperator, { throughCalls: true }));
  return temporal.get(term)!;
}

export function isPastOperator({ kind }: Term): boolean {
  return kind === 'before' || kind === 'once' || kind === 'historically' || kind === 'since' || kind === 'triggered';
}

/** The predicates and functions among the terms that can call themselves. */
export function recursiveCalls(terms: readonly Term[]): Of<'call', Term>[] {
  const known = new Map<Term, boolean>();
  return terms.filter((term): term is Of<'call', Term> => {
    if (term.kind !== 'call') return false;
    const { body } = term.callee;
    const callsBack = (inner: Term): boolean => inner.kind === 'call' && inner.callee.body === body;
    if (!known.has(body)) known.set(body, someTerm([body], callsBack, { throughCalls: true }));
    return known.get(body)!;
  });
}

export function contains(outer: Span, inner: Span): boolean {
  return outer.source === inner.source && outer.start <= inner.start && inner.end <= outer.end;
}

export function samePlace(a: Span, b: Span): boolean {
  return contains(a, b) && contains(b, a);
}

export function conjunction(span: Span, ...operands: Formula[]): Formula {
  return { sort: 'formula', kind: 'and', operands, span };
}

export function disjunction(span: Span, ...operands: Formula[]): Formula {
  return { sort: 'formula', kind: 'or', operands, span };
}

export function unary(kind: 'not' | UnaryTemporal, operand: Formula): Formula {
  return { sort: 'formula', kind, operand, span: operand.span };
}

export function counted(test: 'no' | 'some' | 'one' | 'lone', operand: Relation): Formula {
  return { sort: 'formula', kind: 'count', test, operand, span: operand.span };
}

export function equal(left: Relation, right: Relation): Formula {
  return { sort: 'formula', kind: 'equal', left, right, span: left.span };
}

export function termFor(relation: Sig | Field, span: Span): Relation {
  return relation.kind === 'sig'
    ? { sort: 'relation', kind: 'sig', sig: relation, type: typeOfSig(relation), span }
    : { sort: 'relation', kind: 'field', field: relation, type: relation.type, span };
}

/** `variables: sig` */
export function atomsOf(sig: Sig, variables: readonly Variable[], span: Span, disjoint = false): Declaration {
  return { variables, disjoint, bound: { kind: 'within', multiplicity: 'one', set: termFor(sig, span), span }, span };
}

function forEachAlways(sig: Sig, self: Variable, body: Formula): Formula {
  const declarations = [atomsOf(sig, [self], sig.nameSpan)];
  return unary('always', {
    sort: 'formula',
    kind: 'quantified',
    quantifier: 'all',
    declarations,
    body,
    span: body.span,
  });
}

/** A fact as a formula with no free `this`. */
export function closedFormulaOf({ formula, appended }: Fact): Formula {
  return appended ? forEachAlways(appended.sig, appended.self, formula) : formula;
}

/** What the command looks for: the formula of a run, or the negation of an assertion. */
export function goalOf({ kind, formula }: Command): Formula {
  return kind === 'run' ? formula : unary('not', formula);
}

/** The formulas that are true of every instance of a command: its goal, the facts and the bounds of fields. */
export function constraintsOf(model: Model, command: Command): Formula[] {
  const bounds = model.fields.map((field) => {
    const { owner, self, span, value } = field;
    const left: Relation = { sort: 'relation', kind: 'variable', variable: self, type: typeOfSig(owner), span };
    const right = termFor(field, span);
    const row: Relation = { sort: 'relation', kind: 'join', left, right, type: join(left.type, right.type), span };
    const body: Formula =
      value.kind === 'defined'
        ? equal(row, value.definition)
        : { sort: 'formula', kind: 'conforms', value: row, bound: value.bound, span };
    return forEachAlways(owner, self, body);
  });
  return [goalOf(command), ...model.facts.map(closedFormulaOf), ...bounds];
}
