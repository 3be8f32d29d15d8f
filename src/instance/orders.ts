// The two meanings of `pred/totalOrder` (src/model/orders.ts).
import { areEqual, atomSet, difference, has, isSubset, union, type Algebra, type TupleSet } from './tuples.js';

export function isStrictOrder(set: TupleSet, first: TupleSet, next: TupleSet, algebra: Algebra): boolean {
  if (first.codes.length !== 1 || next.codes.length !== set.codes.length - 1) return false;
  const seen = new Set<number>();
  for (let at = first; at.codes.length > 0; at = algebra.join(at, next)) {
    if (at.codes.length > 1 || seen.has(at.codes[0]) || !isSubset(at, set)) return false;
    seen.add(at.codes[0]);
  }
  return seen.size === set.codes.length;
}

export function isLaxOrder(set: TupleSet, first: TupleSet, next: TupleSet, algebra: Algebra): boolean {
  // The usual case, which takes linear time where the rest takes quadratic.
  if (isStrictOrder(set, first, next, algebra)) return true;
  const previous = algebra.rotate(next, 1);
  if (algebra.join(first, previous).codes.length > 0) return false;
  if (!isSubset(set, union(first, algebra.reach(first, next)))) return false;
  const last = difference(set, algebra.join(set, previous));
  return set.codes.every((code) => {
    const atom = atomSet(code);
    return (
      (areEqual(atom, first) || algebra.join(atom, previous).codes.length === 1) &&
      (areEqual(atom, last) || algebra.join(atom, next).codes.length === 1) &&
      !has(algebra.reach(atom, next), code)
    );
  });
}
