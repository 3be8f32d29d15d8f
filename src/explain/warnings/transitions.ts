// What the constraints that hold at one step of a trace say about the next state.
import type { Bindings, Evaluator } from '../../instance/evaluator.js';
import type { Atom } from '../../instance/instance.js';
import type { Field, Sig } from '../../model/model.js';
import type { Formula, Relation, Term, Variable } from '../../model/terms.js';
import { childrenOf, isTemporalOperator, someTerm } from '../../model/walk.js';
import type { Place } from '../walk/place.js';

export type Mutable = Sig | Field;
export type Call = Formula & { readonly kind: 'call' };

export class Transition {
  /** The outermost calls that hold at this step and speak of the next state. */
  readonly actions: Call[] = [];
  /** What is spoken of in the next state: all of a relation, or only the rows of some atoms. */
  readonly covered = new Map<Mutable, Set<Atom> | 'all'>();

  constructor(private readonly evaluator: Evaluator) {}

  /** Follows the parts that make a true formula true. */
  add(formula: Formula, place: Place, action?: Call): void {
    const { evaluator } = this;
    const { position, bindings } = place;
    const holds = (part: Formula, inner = bindings): boolean => evaluator.evaluate(part, position, inner);
    if (!looksAhead(formula) && !usesVariable(formula)) return;
    switch (formula.kind) {
      case 'and':
        for (const operand of formula.operands) this.add(operand, place, action);
        return;
      case 'or':
        // A predicate that only lists the alternatives is not itself the action.
        for (const operand of formula.operands)
          if (holds(operand))
            this.add(operand, place, operand.kind === 'call' || operand.kind === 'quantified' ? undefined : action);
        return;
      case 'let':
        return this.add(formula.body, { position, bindings: evaluator.enter(formula, bindings)! }, action);
      case 'call': {
        const inner = evaluator.enter(formula, bindings);
        if (inner) this.add(formula.callee.body, { position, bindings: inner }, action ?? formula);
        return;
      }
      case 'quantified':
        if (formula.quantifier !== 'some') break;
        evaluator.forEachBinding(formula.declarations, position, bindings, (inner) => {
          if (holds(formula.body, inner)) this.add(formula.body, { position, bindings: inner }, action);
        });
        for (const bound of childrenOf(formula).slice(0, -1)) this.scan(bound, place, false, new Set());
        return;
    }
    if (this.scan(formula, place, false, new Set()) && action && !this.actions.includes(action))
      this.actions.push(action);
  }

  /** Notes every relation that the term reads in another state, and says whether there was one. */
  private scan(term: Term, place: Place, isAhead: boolean, unbound: ReadonlySet<Variable>): boolean {
    const { evaluator } = this;
    const row = isAhead ? undefined : rowOf(term);
    if (row && this.isSettled(row.owners, place.bindings, unbound)) {
      const rows = this.covered.get(row.field) ?? new Set();
      // In `(a.f)'` the owners are read in the next state too.
      const at = place.position + Number(term.kind === 'prime');
      if (rows !== 'all') for (const [atom] of evaluator.evaluate(row.owners, at, place.bindings)) rows.add(atom);
      this.covered.set(row.field, rows);
      this.scan(row.owners, place, term.kind === 'prime', unbound);
      return true;
    }
    const mutable = mutableIn(term);
    if (mutable && isAhead) this.covered.set(mutable, 'all');
    if (mutable) return isAhead;
    if (term.kind === 'variable') {
      const substitute = unbound.has(term.variable) ? undefined : evaluator.substituteOf(term.variable, place.bindings);
      return (
        substitute !== undefined &&
        this.scan(substitute.term, { ...place, bindings: substitute.bindings }, isAhead, unbound)
      );
    }
    if (term.kind === 'call' || term.kind === 'let') {
      const bindings = evaluator.enter(term, place.bindings);
      const body = term.kind === 'call' ? term.callee.body : term.body;
      return bindings !== undefined && this.scan(body, { ...place, bindings }, isAhead, unbound);
    }
    const declared = 'declarations' in term ? term.declarations.flatMap(({ variables }) => variables) : [];
    const inner = declared.length > 0 ? new Set([...unbound, ...declared]) : unbound;
    return childrenOf(term)
      .map((child) => this.scan(child, place, isAhead || isTemporalOperator(term), inner))
      .includes(true);
  }

  /** Whether every variable that the term reads has a value. */
  private isSettled(term: Term, bindings: Bindings, unbound: ReadonlySet<Variable>): boolean {
    if (term.kind === 'let' || 'declarations' in term) return false;
    if (term.kind !== 'variable') return childrenOf(term).every((child) => this.isSettled(child, bindings, unbound));
    if (unbound.has(term.variable)) return false;
    const substitute = this.evaluator.substituteOf(term.variable, bindings);
    return !substitute || this.isSettled(substitute.term, substitute.bindings, unbound);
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

function mutableIn(term: Term): Mutable | undefined {
  const relation = term.kind === 'sig' ? term.sig : term.kind === 'field' ? term.field : undefined;
  return relation?.variable ? relation : undefined;
}

export function looksAhead(term: Term): boolean {
  return someTerm([term], isTemporalOperator, { throughCalls: true });
}

function usesVariable(term: Term): boolean {
  return someTerm([term], ({ kind }) => kind === 'variable');
}
