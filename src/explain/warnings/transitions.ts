// What the facts and the command say of the next state, at each step of one trace.
import type { Bindings, Evaluator } from '../../instance/evaluator.js';
import type { Atom } from '../../instance/instance.js';
import type { Field } from '../../model/model.js';
import type { Formula, Relation, Term, Variable } from '../../model/terms.js';
import { boundsOf, childrenOf, isTemporalOperator, someTerm } from '../../model/walk.js';
import { isTemporal, mutableIn, unwrapped, type Mutable, type Point } from '../terms.js';

export type Call = Formula & { readonly kind: 'call' };

/** A relation that is read in the next state: all of it, or the rows of some atoms. */
interface Mention {
  readonly relation: Mutable;
  readonly rows?: readonly Atom[];
  readonly action?: Call;
}

/** One way in which the constraints hold at a step: a choice for each `or` and each `some`. */
export type Disjunct = readonly Mention[];

const MOST_DISJUNCTS = 200;

const DEEPEST_CALL = 8;

export class StepDemands {
  /** For the step out of each state, the ways in which it meets the demands. */
  readonly steps: Disjunct[][];
  /** What holds in each state by itself. */
  readonly invariants: Formula[] = [];

  constructor(
    private readonly evaluator: Evaluator,
    length: number,
  ) {
    this.steps = Array.from({ length }, () => [[]]);
  }

  /** Takes in a formula that is known to have this truth. */
  assume(formula: Formula, truth: boolean, point: Point): void {
    const { evaluator } = this;
    const { position, bindings } = point;
    if (!isTemporal(formula)) return;
    switch (formula.kind) {
      case 'and':
        for (const operand of formula.operands)
          if (evaluator.evaluate(operand, position, bindings) === truth) this.assume(operand, truth, point);
        return;
      case 'not':
        return this.assume(formula.operand, !truth, point);
      case 'let':
        return this.assume(formula.body, truth, { position, bindings: evaluator.enter(formula, bindings)! });
      case 'after':
        return this.assume(formula.operand, truth, { position: position + 1, bindings });
      case 'always':
      case 'eventually':
        return this.overTime(formula.operand, truth, (formula.kind === 'always') === truth, point);
      case 'implies':
        if (truth) break;
        this.assume(formula.left, true, point);
        return this.assume(formula.right, false, point);
      case 'quantified':
        if (formula.quantifier !== 'all' && !isLasting(formula.body)) break;
        return this.overBindings(formula, truth, point);
      case 'call': {
        if (truth && !isLasting(formula)) break;
        const inner = formula.args.length === 0 ? evaluator.unbound : evaluator.enter(formula, bindings);
        return inner && this.assume(formula.callee.body, truth, { position, bindings: inner });
      }
    }
    if (truth) this.step(formula, point);
  }

  private overTime(body: Formula, truth: boolean, isUniversal: boolean, { position, bindings }: Point): void {
    const { evaluator } = this;
    if (!isUniversal) {
      const at = evaluator
        .future(body, position, bindings)
        .find((it) => evaluator.evaluate(body, it, bindings) === truth);
      if (at !== undefined) this.assume(body, truth, { position: at, bindings });
    } else if (truth) {
      if (bindings === evaluator.unbound)
        this.invariants.push(...conjunctsOf(body).filter((part) => !isTemporal(part)));
      for (let at = position; at < this.steps.length; at++) this.step(body, { position: at, bindings });
    }
  }

  private overBindings(formula: Formula & { kind: 'quantified' }, truth: boolean, point: Point): void {
    const { quantifier, declarations, body } = formula;
    if (quantifier !== 'all' && quantifier !== 'some') return;
    const isUniversal = (quantifier === 'all') === truth;
    this.evaluator.forEachBinding(declarations, point.position, point.bindings, (bindings) => {
      if (this.evaluator.evaluate(body, point.position, bindings) !== truth) return false;
      this.assume(body, truth, { ...point, bindings });
      return !isUniversal;
    });
  }

  private step(formula: Formula, point: Point): void {
    const state = this.evaluator.stateAt(point.position);
    this.steps[state] = combined(this.steps[state], disjunctsOf(this.evaluator, formula, point));
  }
}

/** Whether one of its conjuncts speaks of the whole trace, so that it is no single action. */
function isLasting(formula: Formula): boolean {
  const inner = unwrapped(formula);
  return conjunctsOf(inner.kind === 'call' ? inner.callee.body : inner).some(
    ({ kind }) => kind === 'always' || kind === 'eventually',
  );
}

function conjunctsOf(formula: Formula, calls = 0): Formula[] {
  if (formula.kind === 'call' && formula.args.length === 0 && calls < DEEPEST_CALL)
    return conjunctsOf(formula.callee.body, calls + 1);
  return formula.kind === 'and' ? formula.operands.flatMap((operand) => conjunctsOf(operand, calls)) : [formula];
}

/** Every disjunct of both. With too many there is none, and nothing is said of the step. */
function combined(first: readonly Disjunct[], second: readonly Disjunct[]): Disjunct[] {
  if (first.length * second.length > MOST_DISJUNCTS) return [];
  return first.flatMap((a) => second.map((b) => [...a, ...b]));
}

/** The disjuncts of a formula that is true. `action` is the predicate that it stands in. */
function disjunctsOf(evaluator: Evaluator, formula: Formula, point: Point, action?: Call): Disjunct[] {
  const { position, bindings } = point;
  const holds = (part: Formula, inner: Bindings): boolean => evaluator.evaluate(part, position, inner);
  const read = (part: Formula, inner: Bindings, within?: Call): Disjunct[] =>
    disjunctsOf(evaluator, part, { position, bindings: inner }, within);
  // A predicate that only chooses between others is not itself the action.
  const choose = (part: Formula, inner: Bindings): Disjunct[] =>
    holds(part, inner) ? read(part, inner, unwrapped(part).kind === 'call' ? undefined : action) : [];
  const mentionsIn = (term: Term): Mention[] => new Mentions(evaluator, position, action).in(term, bindings);

  if (!isTemporal(formula)) return [mentionsIn(formula)];
  if (formula.kind === 'and')
    return formula.operands.map((operand) => read(operand, bindings, action)).reduce(combined, [[]]);
  if (formula.kind === 'or') return formula.operands.flatMap((operand) => choose(operand, bindings));
  if (formula.kind === 'let') return read(formula.body, evaluator.enter(formula, bindings)!, action);
  if (formula.kind === 'call') return read(formula.callee.body, evaluator.enter(formula, bindings)!, action ?? formula);
  if (formula.kind !== 'quantified' || formula.quantifier !== 'some') return [mentionsIn(formula)];
  const disjuncts: Disjunct[] = [];
  evaluator.forEachBinding(formula.declarations, position, bindings, (inner) => {
    disjuncts.push(...choose(formula.body, inner));
  });
  return combined(disjuncts, [boundsOf(formula.declarations).flatMap(mentionsIn)]);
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
