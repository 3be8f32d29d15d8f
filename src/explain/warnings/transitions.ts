// What the constraints that hold at one step of a trace say about the next state.
import type { Bindings, Evaluator } from '../../instance/evaluator.js';
import type { Atom } from '../../instance/instance.js';
import type { Field, Sig } from '../../model/model.js';
import type { Formula, Relation, Term, Variable } from '../../model/terms.js';
import { boundsOf, childrenOf, isTemporalOperator, someTerm } from '../../model/walk.js';
import { unwrapped } from '../terms.js';
import type { Place } from '../walk/place.js';

export type Mutable = Sig | Field;
export type Call = Formula & { readonly kind: 'call' };

/** A relation that is read in the next state: all of it, or the rows of some atoms. */
export interface Mention {
  readonly relation: Mutable;
  readonly rows?: readonly Atom[];
  readonly action?: Call;
}

/** One way in which the constraints hold at a step: a choice for each `or` and each `some`. */
export type Reading = readonly Mention[];

const MOST_READINGS = 200;

/** Every reading of both. With too many there is none, and nothing is said of the step. */
export function combined(first: readonly Reading[], second: readonly Reading[]): Reading[] {
  if (first.length * second.length > MOST_READINGS) return [];
  return first.flatMap((a) => second.map((b) => [...a, ...b]));
}

/** The readings of a formula that is true. `action` is the predicate that it stands in. */
export function readingsOf(evaluator: Evaluator, formula: Formula, place: Place, action?: Call): Reading[] {
  const { position, bindings } = place;
  const holds = (part: Formula, inner: Bindings): boolean => evaluator.evaluate(part, position, inner);
  const read = (part: Formula, inner: Bindings, within?: Call): Reading[] =>
    readingsOf(evaluator, part, { position, bindings: inner }, within);
  // A predicate that only chooses between others is not itself the action.
  const choose = (part: Formula, inner: Bindings): Reading[] =>
    holds(part, inner) ? read(part, inner, unwrapped(part).kind === 'call' ? undefined : action) : [];
  const mentionsIn = (term: Term): Mention[] => new Mentions(evaluator, position, action).in(term, bindings);

  if (!isTemporal(formula)) return [mentionsIn(formula)];
  if (formula.kind === 'and')
    return formula.operands.map((operand) => read(operand, bindings, action)).reduce(combined, [[]]);
  if (formula.kind === 'or') return formula.operands.flatMap((operand) => choose(operand, bindings));
  if (formula.kind === 'let') return read(formula.body, evaluator.enter(formula, bindings)!, action);
  if (formula.kind === 'call') return read(formula.callee.body, evaluator.enter(formula, bindings)!, action ?? formula);
  if (formula.kind !== 'quantified' || formula.quantifier !== 'some') return [mentionsIn(formula)];
  const readings: Reading[] = [];
  evaluator.forEachBinding(formula.declarations, position, bindings, (inner) => {
    readings.push(...choose(formula.body, inner));
  });
  return combined(readings, [boundsOf(formula.declarations).flatMap(mentionsIn)]);
}

class Mentions {
  private readonly found: Mention[] = [];
  /** The variables of quantifiers within the term, which have no value. */
  private readonly open = new Set<Variable>();

  constructor(
    private readonly evaluator: Evaluator,
    private readonly position: number,
    private readonly action?: Call,
  ) {}

  /** A formula such as `elected = { n: Node | once voted[n] }` may tie any of its relations, in any state. */
  in(term: Term, bindings: Bindings): Mention[] {
    const reachesFar = (it: Term): boolean => isTemporalOperator(it) && it.kind !== 'prime' && it.kind !== 'after';
    this.scan(term, bindings, someTerm([term], reachesFar, { throughCalls: true }));
    return this.found;
  }

  private scan(term: Term, bindings: Bindings, isAhead: boolean): void {
    const { evaluator, action } = this;
    const row = isAhead ? undefined : rowOf(term);
    const relation = mutableIn(term);
    if (row && this.hasValue(row.owners, bindings)) {
      // In `(a.f)'` the owners are read in the next state too.
      const arePrimed = term.kind === 'prime';
      const rows = evaluator.evaluate(row.owners, this.position + Number(arePrimed), bindings).flat();
      this.found.push({ relation: row.field, rows, action });
      this.scan(row.owners, bindings, arePrimed);
    } else if (relation) {
      if (isAhead) this.found.push({ relation, action });
    } else if (term.kind === 'variable') {
      const substitute = this.open.has(term.variable) ? undefined : evaluator.substituteOf(term.variable, bindings);
      if (substitute) this.scan(substitute.term, substitute.bindings, isAhead);
    } else if (term.kind === 'call' || term.kind === 'let') {
      const inner = evaluator.enter(term, bindings);
      if (inner) this.scan(term.kind === 'call' ? term.callee.body : term.body, inner, isAhead);
    } else {
      if ('declarations' in term)
        for (const variable of term.declarations.flatMap(({ variables }) => variables)) this.open.add(variable);
      for (const child of childrenOf(term)) this.scan(child, bindings, isAhead || isTemporalOperator(term));
    }
  }

  private hasValue(term: Term, bindings: Bindings): boolean {
    if (term.kind === 'let' || 'declarations' in term) return false;
    if (term.kind !== 'variable') return childrenOf(term).every((child) => this.hasValue(child, bindings));
    if (this.open.has(term.variable)) return false;
    const substitute = this.evaluator.substituteOf(term.variable, bindings);
    return !substitute || this.hasValue(substitute.term, substitute.bindings);
  }
}

/** `a.f'` or `(a.f)'`. */
function rowOf(term: Term): { owners: Relation; field: Field } | undefined {
  const join = term.kind === 'prime' ? term.operand : term;
  if (join.kind !== 'join' || join.left.type.arity !== 1) return undefined;
  const right = join === term && join.right.kind === 'prime' ? join.right.operand : join.right;
  const isPrimed = join !== term || right !== join.right;
  return isPrimed && right.kind === 'field' && right.field.variable
    ? { owners: join.left, field: right.field }
    : undefined;
}

export function mutableIn(term: Term): Mutable | undefined {
  const relation = term.kind === 'sig' ? term.sig : term.kind === 'field' ? term.field : undefined;
  return relation?.variable ? relation : undefined;
}

export function isTemporal(term: Term): boolean {
  return someTerm([term], isTemporalOperator, { throughCalls: true });
}
