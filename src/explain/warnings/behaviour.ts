// What the facts and the command demand of each step of one trace.
import type { Evaluator } from '../../instance/evaluator.js';
import type { Formula } from '../../model/terms.js';
import { unwrapped } from '../terms.js';
import type { Place } from '../walk/place.js';
import { combined, isTemporal, type Reading, readingsOf } from './transitions.js';

const DEEPEST_CALL = 8;

export class Behaviour {
  /** For the step out of each state, the ways in which it meets the demands. */
  readonly steps: Reading[][];
  /** What holds in each state by itself. */
  readonly invariants: Formula[] = [];

  constructor(
    private readonly evaluator: Evaluator,
    length: number,
  ) {
    this.steps = Array.from({ length }, () => [[]]);
  }

  /** Takes in a formula that is known to have this truth. */
  assume(formula: Formula, truth: boolean, place: Place): void {
    const { evaluator } = this;
    const { position, bindings } = place;
    if (!isTemporal(formula)) return;
    switch (formula.kind) {
      case 'and':
        for (const operand of formula.operands)
          if (evaluator.evaluate(operand, position, bindings) === truth) this.assume(operand, truth, place);
        return;
      case 'not':
        return this.assume(formula.operand, !truth, place);
      case 'let':
        return this.assume(formula.body, truth, { position, bindings: evaluator.enter(formula, bindings)! });
      case 'after':
        return this.assume(formula.operand, truth, { position: position + 1, bindings });
      case 'always':
      case 'eventually':
        return this.overTime(formula.operand, truth, (formula.kind === 'always') === truth, place);
      case 'implies':
        if (truth) break;
        this.assume(formula.left, true, place);
        return this.assume(formula.right, false, place);
      case 'quantified':
        if (formula.quantifier !== 'all' && !isLasting(formula.body)) break;
        return this.overBindings(formula, truth, place);
      case 'call': {
        if (truth && !isLasting(formula)) break;
        const inner = formula.args.length === 0 ? evaluator.unbound : evaluator.enter(formula, bindings);
        return inner && this.assume(formula.callee.body, truth, { position, bindings: inner });
      }
    }
    if (truth) this.step(formula, place);
  }

  private overTime(body: Formula, truth: boolean, isUniversal: boolean, { position, bindings }: Place): void {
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

  private overBindings(formula: Formula & { kind: 'quantified' }, truth: boolean, place: Place): void {
    const { quantifier, declarations, body } = formula;
    if (quantifier !== 'all' && quantifier !== 'some') return;
    const isUniversal = (quantifier === 'all') === truth;
    this.evaluator.forEachBinding(declarations, place.position, place.bindings, (bindings) => {
      if (this.evaluator.evaluate(body, place.position, bindings) !== truth) return false;
      this.assume(body, truth, { ...place, bindings });
      return !isUniversal;
    });
  }

  private step(formula: Formula, place: Place): void {
    const state = this.evaluator.stateAt(place.position);
    this.steps[state] = combined(this.steps[state], readingsOf(this.evaluator, formula, place));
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
