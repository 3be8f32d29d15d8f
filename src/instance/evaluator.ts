// Evaluates terms in an instance, for bare expressions and explanations.
import type { Declaration, Formula, Numeric, Relation, Term, Variable } from '../model/terms.js';
import { boundsOf } from '../model/walk.js';
import { frameOf, innermostOf, type Bindings } from './bindings.js';
import type { Instance, Tuple } from './instance.js';
import { Interpreter, type Settings } from './interpreter.js';
import { withinLimits } from './undecided.js';
import { forEachBinding } from './quantifiers.js';
import { pastDepth, variablesIn } from './structure.js';
import { emptySet, type TupleSet } from './tuples.js';
import { Universe } from './universe.js';

export type { Bindings } from './bindings.js';
export { Interrupted, type Overflow, type Settings } from './interpreter.js';

export type Value = boolean | number | readonly Tuple[];

/** `true`, `3` or `{Node$0->Node$1, Node$1->Node$1}`. */
export function valueText(value: Value): string {
  return typeof value === 'object' ? `{${value.map((tuple) => tuple.join('->')).join(', ')}}` : String(value);
}

/**
 * A `position` counts steps from the first state, and may go past the last, around the loop: past operators tell
 * such positions apart. Bindings belong to the evaluator that made them. Any method may throw Refusal or Interrupted.
 */
export class Evaluator {
  /** Binds no variable. */
  readonly unbound: Bindings;
  private readonly universe: Universe;
  private readonly interpreter: Interpreter;
  private readonly recursion: number;

  constructor(instance: Instance, settings: Settings = {}) {
    this.universe = new Universe(instance);
    this.interpreter = new Interpreter(this.universe, settings, (...args) => this.witnessesFor(...args), Infinity);
    this.unbound = this.interpreter.root;
    this.recursion = settings.recursion ?? 0;
  }

  evaluate(term: Formula, position?: number, bindings?: Bindings): boolean;
  evaluate(term: Relation, position?: number, bindings?: Bindings): readonly Tuple[];
  evaluate(term: Numeric, position?: number, bindings?: Bindings): number;
  evaluate(term: Term, position?: number, bindings?: Bindings): Value;
  evaluate(term: Term, position = 0, bindings = this.unbound): Value {
    return withinLimits(term.span, () => {
      const at = this.fold([term], position, bindings);
      if (term.sort === 'formula') return this.interpreter.holds(term, bindings, at);
      if (term.sort === 'number') return this.interpreter.number(term, bindings, at);
      return this.universe.decode(this.interpreter.relation(term, bindings, at));
    });
  }

  /**
   * Visits each binding of the declarations until `visit` returns true, the instance's witnesses first.
   * Returns false where some were left out, because a variable ranges over too many sets.
   */
  forEachBinding(
    declarations: readonly Declaration[],
    position: number,
    bindings: Bindings,
    visit: (bindings: Bindings) => boolean | void,
  ): boolean {
    if (declarations.length === 0) {
      visit(bindings);
      return true;
    }
    return withinLimits(declarations[0].span, () => {
      const at = this.fold(boundsOf(declarations), position, bindings);
      return !forEachBinding(this.interpreter, declarations, bindings, at, (inner) => visit(inner) === true);
    });
  }

  /** Gives a variable a value. The arity is needed only where there is no tuple. */
  bind(bindings: Bindings, variable: Variable, tuples: readonly Tuple[], arity = tuples[0]?.length ?? 1): Bindings {
    return bindings.with(variable, this.universe.encode(tuples, arity));
  }

  /** The bindings of the body of a `let` or of a callee; undefined for a call past the depth of recursion. */
  enter(term: Term & { readonly kind: 'let' | 'call' }, bindings: Bindings): Bindings | undefined {
    if (term.kind === 'let') return bindings.withTerm(term.variable, term.value);
    return this.interpreter.enter(term.callee, term.args, bindings, term.span);
  }

  valueOf(variable: Variable, position: number, bindings: Bindings): Value {
    const { value, substitute } = frameOf(variable, bindings);
    if (substitute) return this.evaluate(substitute.term, position, substitute.bindings);
    return this.universe.decode(value as TupleSet);
  }

  /** The term that a `let` variable or a parameter stands for, with the bindings to read it in. */
  substituteOf(variable: Variable, bindings: Bindings): { term: Term; bindings: Bindings } | undefined {
    return frameOf(variable, bindings).substitute;
  }

  /** The positions from `position` on, as far as the term can take a value that it has not yet taken. */
  future(term: Term, position: number, bindings = this.unbound): number[] {
    const steps = this.interpreter.timeline.horizon(this.fold([term], position, bindings));
    return Array.from({ length: steps }, (_, step) => position + step);
  }

  /** The index of the trace's state at a position. */
  stateAt(position: number): number {
    return this.interpreter.timeline.stateAt(position);
  }

  private fold(terms: readonly Term[], position: number, bindings: Bindings): number {
    const { timeline } = this.interpreter;
    for (const term of terms) timeline.allowPastDepth(this.pastDepth(term, bindings));
    return timeline.fold(position);
  }

  private pastDepth(term: Term, bindings: Bindings): number {
    let substituted = 0;
    for (const variable of variablesIn(term)) {
      const substitute = innermostOf([variable], bindings).substitute;
      if (substitute) substituted = Math.max(substituted, this.pastDepth(substitute.term, substitute.bindings));
    }
    return pastDepth(term, this.recursion) + substituted;
  }

  /** The witnesses named after a variable. One found under `all` has leading columns, and gives a value for each. */
  private witnessesFor(variable: Variable, arity: number): TupleSet[] {
    const { algebra, instance } = this.universe;
    const values: TupleSet[] = [];
    for (const witness of instance.witnesses) {
      const isNamedSo = (label: string): boolean =>
        label === `$${variable.name}` || label.endsWith(`_${variable.name}`);
      if (witness.arity < arity || !(isNamedSo(witness.label) || isNamedSo(witness.label.replace(/_?\d+$/, ''))))
        continue;
      for (let state = 0; state < witness.values.length; state++) {
        const value = this.universe.valueOf(witness, witness.arity, state);
        const columns = witness.arity - arity;
        if (columns === 0) values.push(value);
        else values.push(...algebra.heads(value, columns).codes.map((head) => algebra.after(value, head, columns)));
      }
      if (witness.arity > arity) values.push(emptySet(arity));
    }
    return values;
  }
}
