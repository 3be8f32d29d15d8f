// Making unresolved expressions and terms, and the changes of sort between relations and numbers.
import type { Span } from '../../syntax/source.js';
import type { Sig } from '../model.js';
import type { Formula, Numeric, Relation, Term, Type } from '../terms.js';
import { INT_TYPE, isEmpty, overlaps, typeOf, typeOfSig, union } from '../types.js';
import type { Unresolved, Typing } from './scope.js';

export const FORMULA: Typing = { types: [], formula: true };
export const NOTHING: Typing = { types: [], formula: false };

export function sets(types: readonly Type[]): Typing {
  return { types, formula: false };
}

/** Unites those of one arity. */
export function merge(types: readonly Type[]): readonly Type[] {
  if (types.length < 2) return types;
  return [...new Set(types.map(({ arity }) => arity))].map((arity) =>
    typeOf(
      arity,
      types.flatMap((type) => (type.arity === arity ? type.products : [])),
    ),
  );
}

export function ofArity(types: readonly Type[], arity: number): Type | undefined {
  return types.find((type) => type.arity === arity);
}

export function combine(
  left: readonly Type[],
  right: readonly Type[],
  rule: (a: Type, b: Type) => Type | undefined,
): readonly Type[] {
  const types: Type[] = [];
  for (const a of left) {
    for (const b of right) {
      const type = rule(a, b);
      if (type) types.push(type);
    }
  }
  return merge(types);
}

export function typingOf(term: Term): Typing {
  return term.sort === 'formula' ? FORMULA : sets([term.sort === 'number' ? INT_TYPE : term.type]);
}

export function isMeaningless(inferred: Unresolved): boolean {
  return !inferred.formula && inferred.types.length === 0;
}

/** Stands where an error has been reported, and makes no more. */
export function invalid(span: Span): Unresolved {
  return { span, types: [], formula: false, resolve: () => undefined };
}

export function settled(term: Term | undefined, span: Span): Unresolved {
  if (!term) return invalid(span);
  const { types, formula } = typingOf(term);
  return { span, types, formula, resolve: () => term };
}

export function toRelation(term: Term | undefined): Relation | undefined {
  if (term?.sort !== 'number') return term?.sort === 'relation' ? term : undefined;
  return { sort: 'relation', kind: 'singleton', operand: term, type: INT_TYPE, span: term.span };
}

export function toNumber(term: Relation | Numeric): Numeric {
  if (term.sort === 'number') return term;
  return term.kind === 'singleton' ? term.operand : { sort: 'number', kind: 'total', operand: term, span: term.span };
}

export function resolveRelation(inferred: Unresolved, types: readonly Type[] = inferred.types): Relation | undefined {
  return toRelation(inferred.resolve(sets(types)));
}

export function sigTerm(sig: Sig, span: Span): Relation {
  const type = typeOfSig(sig);
  return sig.builtin === 'none' ? emptyTerm(type, span) : { sort: 'relation', kind: 'sig', sig, type, span };
}

export function emptyTerm(type: Type, span: Span): Relation {
  return { sort: 'relation', kind: 'empty', type, span };
}

export function truth(span: Span): Formula {
  return { sort: 'formula', kind: 'and', operands: [], span };
}

/** Balanced, so that a long one is not deep. */
export function unionOf(terms: readonly Relation[], span: Span): Relation {
  if (terms.length < 2) return terms[0] ?? emptyTerm({ arity: 1, products: [] }, span);
  const half = terms.length >> 1;
  const [left, right] = [unionOf(terms.slice(0, half), span), unionOf(terms.slice(half), span)];
  return { sort: 'relation', kind: 'union', left, right, type: union(left.type, right.type), span };
}

export function allPresent<Item>(items: readonly (Item | undefined)[]): items is Item[] {
  return !items.includes(undefined);
}

/** Whether it can be passed for a parameter of that type. */
export function fits({ types }: Unresolved, parameter: Type): boolean {
  const type = ofArity(types, parameter.arity);
  return type !== undefined && (types.every(isEmpty) || isEmpty(parameter) || overlaps(type, parameter));
}
