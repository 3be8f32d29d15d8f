// Reads terms in one instance, names its states, and keeps a claim for each value that is told to the user.
import { Evaluator, type Settings, type Value } from '../../instance/evaluator.js';
import type { Instance, Tuple } from '../../instance/instance.js';
import { variablesIn } from '../../instance/structure.js';
import type { Formula, Numeric, Relation, Term } from '../../model/terms.js';
import { someTerm } from '../../model/walk.js';
import type { ValueClaim } from '../explanation.js';
import { isPastOperator, type Point } from '../terms.js';

type ValueOf<T extends Term> = T extends Formula ? boolean : T extends Numeric ? number : readonly Tuple[];

const ORDINALS = ['first', 'second', 'third', 'fourth', 'fifth'];

export class Reader {
  readonly evaluator: Evaluator;
  readonly claims: ValueClaim[] = [];
  private tellsVisits = false;

  constructor(
    readonly instance: Instance,
    settings: Settings,
  ) {
    this.evaluator = new Evaluator(instance, settings);
  }

  /** Only past operators can tell one visit to a state of the loop from another, so only they get visits named. */
  tellVisitsFor(formula: Formula): void {
    this.tellsVisits = someTerm([formula], isPastOperator, { throughCalls: true });
  }

  /** "state 1", or "state 1 (second visit)". */
  stateName(position: number): string {
    const state = this.evaluator.stateAt(position);
    const visit = this.visitAt(position);
    if (visit === undefined) return `state ${state}`;
    return `state ${state} (${visit <= ORDINALS.length ? `${ORDINALS[visit - 1]} visit` : `visit ${visit}`})`;
  }

  valueOf<T extends Formula | Numeric | Relation>(term: T, { position, bindings }: Point): ValueOf<T> {
    return this.evaluator.evaluate(term as Term, position, bindings) as ValueOf<T>;
  }

  /** The value of a term, which the explanation is about to state. */
  stated<T extends Formula | Numeric | Relation>(term: T, point: Point): ValueOf<T> {
    const { evaluator, instance } = this;
    const { position, bindings } = point;
    const value = this.valueOf(term, point);
    // Nobody reads the variables of a claim but a test, and a `let` may name a value that was never needed.
    const variables = (): ReturnType<ValueClaim['variables']> =>
      variablesIn(term).map((variable) => ({
        name: variable.name,
        value: evaluator.valueOf(variable, position, bindings),
        substituted: evaluator.substituteOf(variable, bindings) !== undefined,
      }));
    const [state, visit = 1] = [evaluator.stateAt(position), this.visitAt(position)];
    this.claims.push({ kind: 'value', term, value: value as Value, instance, state, visit, variables });
    return value;
  }

  private visitAt(position: number): number | undefined {
    const { trace } = this.instance;
    if (!trace || !this.tellsVisits || position < trace.loop) return undefined;
    return 1 + Math.floor((position - trace.loop) / (trace.length - trace.loop));
  }
}
