// Whether a value fits the right side of a declaration, and which values do.
import type { Bound, Multiplicity, Relation } from '../model/terms.js';
import { arityOf } from '../model/walk.js';
import { areEqual, emptySet, isSubset, type Algebra, type TupleSet } from './tuples.js';
import type { Universe } from './universe.js';

/** Evaluates the sets that a bound names. */
export type Reader = (term: Relation) => TupleSet;

/** More sets than this are not tried one by one. */
const MOST_SETS = 2 ** 16;

export function fits(size: number, multiplicity: Multiplicity | 'no'): boolean {
  switch (multiplicity) {
    case 'set':
      return true;
    case 'no':
      return size === 0;
    case 'one':
      return size === 1;
    case 'lone':
      return size <= 1;
    case 'some':
      return size >= 1;
  }
}

/** `value in term`, which takes a product column by column so as not to build it. */
export function isWithin(value: TupleSet, term: Relation, algebra: Algebra, read: Reader): boolean {
  if (value.codes.length === 0) return true;
  if (term.kind !== 'product') return isSubset(value, read(term));
  return (
    isWithin(algebra.heads(value, term.left.type.arity), term.left, algebra, read) &&
    isWithin(algebra.tails(value, term.right.type.arity), term.right, algebra, read)
  );
}

function upperLimit(bound: Bound, algebra: Algebra, read: Reader): TupleSet {
  if (bound.kind === 'within') return read(bound.set);
  return algebra.product(upperLimit(bound.left, algebra, read), upperLimit(bound.right, algebra, read));
}

export function conforms(value: TupleSet, bound: Bound, universe: Universe, read: Reader): boolean {
  const { algebra } = universe;

  function isInside(set: TupleSet, limit: Bound): boolean {
    if (limit.kind === 'within') return isWithin(set, limit.set, algebra, read);
    return (
      isInside(algebra.heads(set, arityOf(limit.left)), limit.left) &&
      isInside(algebra.tails(set, arityOf(limit.right)), limit.right)
    );
  }

  function hasShape(set: TupleSet, shape: Bound): boolean {
    if (shape.kind === 'within') return fits(set.codes.length, shape.multiplicity);
    return (
      (!shape.sequence || hasNoGap(algebra.heads(set, 1))) &&
      imagesFit(set, shape.left, shape.rightMultiplicity, shape.right) &&
      imagesFit(algebra.rotate(set, arityOf(shape.right)), shape.right, shape.leftMultiplicity, shape.left)
    );
  }

  /** As in the Analyzer, only a tuple that by itself conforms to `from` has its image constrained. */
  function imagesFit(set: TupleSet, from: Bound, multiplicity: Multiplicity, to: Bound): boolean {
    if (multiplicity === 'set' && to.kind === 'within' && to.multiplicity === 'set') return true;
    const { arity, codes } = upperLimit(from, algebra, read);
    return codes.every((code) => {
      if (!hasShape({ arity, codes: [code] }, from)) return true;
      const image = algebra.after(set, code, arity);
      return fits(image.codes.length, multiplicity) && hasShape(image, to);
    });
  }

  function hasNoGap(indices: TupleSet): boolean {
    const first = universe.builtin('seq/Int', 0).codes.slice(0, indices.codes.length);
    return areEqual(indices, { arity: 1, codes: first });
  }

  return isInside(value, bound) && hasShape(value, bound);
}

/** Whether a variable with this bound stands for one tuple, or at most one, so that it has few values. */
export function isSingular(bound: Bound): boolean {
  return bound.kind === 'within' && (bound.multiplicity === 'one' || bound.multiplicity === 'lone');
}

/** Every value that conforms, and unless the bound is singular some that do not. Undefined where they are too many. */
export function candidatesOf(bound: Bound, universe: Universe, read: Reader): Iterable<TupleSet> | undefined {
  const { arity, codes } = upperLimit(bound, universe.algebra, read);
  if (bound.kind === 'within' && isSingular(bound)) {
    const singletons = codes.map((code) => ({ arity, codes: [code] }));
    return bound.multiplicity === 'one' ? singletons : [emptySet(arity), ...singletons];
  }
  // A value picks at most one tuple from each group: from each row for a function, and otherwise from each tuple alone.
  const isFunction =
    bound.kind === 'arrow' && bound.left.kind === 'within' && ['one', 'lone'].includes(bound.rightMultiplicity);
  const width = (isFunction && upperLimit(bound.right, universe.algebra, read).codes.length) || 1;
  const choices = isFunction && bound.rightMultiplicity === 'one' ? width : width + 1;
  const groups = codes.length / width;
  if (choices ** groups > MOST_SETS) return undefined;
  return (function* () {
    for (let index = 0; index < choices ** groups; index++) {
      const picked: number[] = [];
      for (let group = 0, rest = index; group < groups; group++, rest = Math.floor(rest / choices)) {
        const pick = (rest % choices) - (choices - width);
        if (pick >= 0) picked.push(codes[group * width + pick]);
      }
      yield { arity, codes: picked };
    }
  })();
}
