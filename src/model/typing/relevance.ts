// The typing rules of the relational operators: the type that goes up, and the part of each operand's type that can
// matter when only `relevant` matters of the result.
import type { Sig } from '../model.js';
import type { BinaryRelational, Type } from '../terms.js';
import {
  intersection,
  isEmpty,
  join,
  meet,
  meetProducts,
  product,
  productsNear,
  project,
  restrict,
  typeOf,
  union,
} from '../types.js';
import { combine, merge, ofArity } from './unresolved.js';

type Types = readonly Type[];

const sameArity = (rule: (a: Type, b: Type) => Type) => (a: Type, b: Type) =>
  a.arity === b.arity ? rule(a, b) : undefined;

/** Each gives nothing where the arities do not fit. */
export const BINARY_RULES: Record<BinaryRelational, (left: Type, right: Type) => Type | undefined> = {
  union: sameArity(union),
  override: sameArity(union),
  intersection: sameArity(intersection),
  difference: sameArity((left) => left),
  product,
  join: (left, right) => (left.arity + right.arity > 2 ? join(left, right) : undefined),
  domain: (left, right) => (left.arity === 1 ? restrict(right, 0, left) : undefined),
  range: (left, right) => (right.arity === 1 ? restrict(left, left.arity - 1, right) : undefined),
};

export function narrow(types: Types, relevant: Types): Types {
  return combine(types, relevant, BINARY_RULES.intersection);
}

export function withArityOf(types: Types, others: Types): Types {
  return types.filter((type) => ofArity(others, type.arity));
}

/** For a join: the pairs of products that meet, each narrowed by `wanted` if that is given. */
function joinedParts(left: Type, right: Type, wanted?: Type): [Type, Type] {
  const [lefts, rights]: (readonly Sig[])[][] = [[], []];
  const cut = left.arity - 1;
  for (const a of left.products) {
    for (const b of productsNear(right.products, a[cut])) {
      const middle = meet(a[cut], b[0]);
      if (!middle) continue;
      if (!wanted) {
        lefts.push(a);
        rights.push(b);
      }
      const joined = [...a.slice(0, cut), ...b.slice(1)];
      for (const goal of productsNear(wanted?.products ?? [], joined[0])) {
        const columns = meetProducts(joined, goal);
        if (!columns) continue;
        lefts.push([...columns.slice(0, cut), middle]);
        rights.push([middle, ...columns.slice(cut)]);
      }
    }
  }
  return [typeOf(left.arity, lefts), typeOf(right.arity, rights)];
}

function contributingParts(kind: BinaryRelational, left: Type, right: Type, wanted: Type): [Type, Type] {
  if (kind === 'join') return joinedParts(left, right, wanted);
  const result = intersection(BINARY_RULES[kind](left, right) as Type, wanted);
  if (kind === 'domain') return [project(result, 0), result];
  if (kind === 'range') return [result, project(result, result.arity - 1)];
  return [project(result, 0, left.arity), project(result, left.arity, result.arity)];
}

export function relevantOperands(kind: BinaryRelational, left: Types, right: Types, relevant: Types): [Types, Types] {
  if (kind === 'difference') return [relevant, narrow(right, relevant)];
  if (kind === 'union' || kind === 'override' || kind === 'intersection') {
    return [narrow(left, relevant), narrow(right, relevant)];
  }
  const arityOf = (a: Type, b: Type): number => {
    if (kind === 'domain' || kind === 'range')
      return (kind === 'domain' ? a : b).arity === 1 ? a.arity + b.arity - 1 : 0;
    return a.arity + b.arity - (kind === 'join' ? 2 : 0);
  };
  const attempt = (
    parts: (a: Type, b: Type, wanted: Type) => [Type, Type],
    keepEmpty = false,
  ): [Types, Types] | undefined => {
    const [lefts, rights]: Type[][] = [[], []];
    for (const a of left) {
      for (const b of right) {
        const wanted = ofArity(relevant, arityOf(a, b));
        const found = wanted && parts(a, b, wanted);
        if (!found || (isEmpty(found[0]) && !keepEmpty)) continue;
        lefts.push(found[0]);
        rights.push(found[1]);
      }
    }
    return lefts.length > 0 ? [merge(lefts), merge(rights)] : undefined;
  };
  // Where nothing can contribute, less is asked, so that the fault is reported once and names still resolve.
  return (
    attempt((a, b, wanted) => contributingParts(kind, a, b, wanted)) ??
    (kind === 'join' ? attempt((a, b) => joinedParts(a, b)) : undefined) ??
    (kind === 'product' ? undefined : attempt((a, b) => [a, b], true)) ?? [left, right]
  );
}

/** The steps of a relation that lie on some path from the first column of `relevant` to its second. */
export function relevantSteps(steps: Type, relevant: Type): Type {
  const sigs = [...new Set([...steps.products, ...relevant.products].flat())].map((sig) => [sig]);
  const reacher = (from: 0 | 1): ((start: Sig) => Set<Sig>) => {
    const targets = new Map(sigs.map(([sig]) => [sig, [] as Sig[]]));
    for (const step of steps.products) targets.get(step[from])?.push(step[1 - from]);
    const known = new Map<Sig, Set<Sig>>();
    return (start) => {
      let reached = known.get(start);
      if (reached) return reached;
      known.set(start, (reached = new Set([start])));
      for (const sig of reached) {
        for (const [other] of productsNear(sigs, sig)) if (meet(sig, other)) reached.add(other);
        for (const next of targets.get(sig) ?? []) reached.add(next);
      }
      return reached;
    };
  };
  const [ahead, behind] = [reacher(0), reacher(1)];
  const ends = relevant.products.map(([first, last]) => [ahead(first), behind(last)]);
  const products = steps.products.filter(([from, to]) =>
    ends.some(([after, before]) => after.has(from) && before.has(to)),
  );
  return { arity: 2, products };
}
