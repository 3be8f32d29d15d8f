// Finding terms in a model.
import type { Command, Model } from '../model/model.js';
import type { Formula, Term } from '../model/terms.js';
import { relationsOf, someTerm } from '../model/walk.js';
import type { Span } from '../syntax/source.js';

/** Every term under the roots, through calls, each once. */
export function termsUnder(roots: readonly Term[]): Term[] {
  const terms: Term[] = [];
  someTerm(roots, (term) => terms.push(term) < 0, { throughCalls: true });
  return terms;
}

/** Every term that bears on a command: its own, the facts' and those in the declarations of fields. */
export function termsOf(model: Model, command: Command): Term[] {
  const declared = model.fields.flatMap(({ value }) =>
    value.kind === 'bounded' ? relationsOf(value.bound) : [value.definition],
  );
  return termsUnder([command.formula, ...model.facts.map((fact) => fact.formula), ...declared]);
}

/** Those of the terms that are written within one of the places, and all that they call. */
export function termsWithin(terms: readonly Term[], places: readonly Span[]): Term[] {
  return termsUnder(terms.filter((term) => places.some((place) => contains(place, term.span))));
}

/** Without the braces around a single formula. */
export function unwrapped(formula: Formula): Formula {
  return formula.kind === 'and' && formula.operands.length === 1 ? unwrapped(formula.operands[0]) : formula;
}

export function contains(outer: Span, inner: Span): boolean {
  return outer.source === inner.source && outer.start <= inner.start && inner.end <= outer.end;
}

export function samePlace(a: Span, b: Span): boolean {
  return contains(a, b) && contains(b, a);
}
