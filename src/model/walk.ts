// Generic traversal of checked terms.
import type { Bound, Declaration, Relation, Term } from './terms.js';

/** The relations in a bound, from left to right. */
export function relationsOf(bound: Bound): Relation[] {
  return bound.kind === 'within' ? [bound.set] : [...relationsOf(bound.left), ...relationsOf(bound.right)];
}

export function arityOf(bound: Bound): number {
  return bound.kind === 'within' ? bound.set.type.arity : arityOf(bound.left) + arityOf(bound.right);
}

export function boundsOf(declarations: readonly Declaration[]): Relation[] {
  return declarations.flatMap((declaration) => relationsOf(declaration.bound));
}

/** In source order. The body of a callee and the definition of a field are not children. */
export function childrenOf(term: Term): readonly Term[] {
  switch (term.kind) {
    case 'let':
      return [term.value, term.body];
    case 'if':
      return [term.condition, term.whenTrue, term.whenFalse];
    case 'conforms':
      return [term.value, ...relationsOf(term.bound)];
    case 'quantified':
    case 'comprehension':
    case 'sum':
      return [...boundsOf(term.declarations), term.body];
    case 'call':
      return term.args;
    case 'totalOrder':
      return [term.set, term.first, term.next];
    case 'and':
    case 'or':
    case 'disjoint':
      return term.operands;
    case 'not':
    case 'always':
    case 'eventually':
    case 'after':
    case 'historically':
    case 'once':
    case 'before':
    case 'count':
    case 'transpose':
    case 'closure':
    case 'reflexiveClosure':
    case 'prime':
    case 'singleton':
    case 'cardinality':
    case 'total':
      return [term.operand];
    case 'implies':
    case 'iff':
    case 'until':
    case 'releases':
    case 'since':
    case 'triggered':
    case 'in':
    case 'equal':
    case 'compare':
    case 'union':
    case 'intersection':
    case 'difference':
    case 'override':
    case 'join':
    case 'product':
    case 'domain':
    case 'range':
    case 'arithmetic':
      return [term.left, term.right];
    case 'variable':
    case 'sig':
    case 'field':
    case 'empty':
    case 'iden':
    case 'successor':
    case 'string':
    case 'atom':
    case 'witness':
    case 'literal':
    case 'min':
    case 'max':
      return [];
  }
}

/** Whether any term under the roots passes the test. Each is tried once, and no stack is used. */
export function someTerm(
  roots: readonly Term[],
  test: (term: Term) => boolean,
  { throughCalls = false } = {},
): boolean {
  const seen = new Set(roots);
  for (const term of seen) {
    if (test(term)) return true;
    for (const child of childrenOf(term)) seen.add(child);
    if (throughCalls && term.kind === 'call') seen.add(term.callee.body);
  }
  return false;
}

const TEMPORAL = new Set<Term['kind']>([
  'prime', 'always', 'eventually', 'after', 'historically', 'once', 'before', 'until', 'releases', 'since', 'triggered',
]); // prettier-ignore

export function isTemporalOperator(term: Term): boolean {
  return TEMPORAL.has(term.kind);
}
