// The bindings that a list of declarations ranges over.
import type { Declaration, Relation, Variable } from '../model/terms.js';
import { arityOf } from '../model/walk.js';
import type { Bindings } from './bindings.js';
import { candidatesOf, conforms, isSingular } from './bounds.js';
import { areEqual, overlap, type TupleSet } from './tuples.js';
import type { Universe } from './universe.js';

export interface Ranging {
  readonly universe: Universe;
  /** Whether to try all subsets for a variable over sets, where they are few. It may turn false on the way. */
  readonly exhaustive: boolean;
  relation(term: Relation, bindings: Bindings, position: number): TupleSet;
  /** Values to try before the others. They need not fit the variable's bound. */
  candidates(variable: Variable, arity: number): readonly TupleSet[];
  poll(): void;
}

/**
 * Calls `visit` once for each binding until it returns true.
 * Returns a variable that had too many values to try, if there was one and `visit` never returned true.
 */
export function forEachBinding(
  context: Ranging,
  declarations: readonly Declaration[],
  outer: Bindings,
  position: number,
  visit: (bindings: Bindings) => boolean,
): Variable | undefined {
  let skipped: Variable | undefined;

  function declare(index: number, bindings: Bindings): boolean {
    if (index === declarations.length) return visit(bindings);
    const { variables, bound, disjoint } = declarations[index];
    const read = (term: Relation): TupleSet => context.relation(term, bindings, position);
    const chosen: TupleSet[] = [];

    function choose(inner: Bindings): boolean {
      if (chosen.length === variables.length) return declare(index + 1, inner);
      const variable = variables[chosen.length];
      const attempt = (value: TupleSet): boolean => {
        context.poll();
        if (disjoint && chosen.some((earlier) => overlap(earlier, value))) return false;
        chosen.push(value);
        const done = choose(inner.with(variable, value));
        chosen.pop();
        return done;
      };
      const tried: TupleSet[] = [];
      const isNew = (value: TupleSet): boolean => !tried.some((earlier) => areEqual(earlier, value));
      for (const value of context.candidates(variable, arityOf(bound))) {
        if (!isNew(value) || !conforms(value, bound, context.universe, read)) continue;
        if (attempt(value)) return true;
        tried.push(value);
      }
      const isSingle = isSingular(bound);
      const values = isSingle || context.exhaustive ? candidatesOf(bound, context.universe, read) : undefined;
      if (!values) skipped = variable;
      for (const value of values ?? []) {
        if (!isSingle) {
          context.poll();
          if (!context.exhaustive) {
            skipped = variable;
            break;
          }
          if (!conforms(value, bound, context.universe, read)) continue;
        }
        if ((tried.length === 0 || isNew(value)) && attempt(value)) return true;
      }
      return false;
    }

    return choose(bindings);
  }

  return declare(0, outer) ? undefined : skipped;
}
