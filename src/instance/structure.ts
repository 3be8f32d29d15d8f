// What the evaluator needs to know of a term's shape.
import type { Fun, Predicate } from '../model/model.js';
import type { Bound, Relation, Term, Variable } from '../model/terms.js';

export function setsOf(bound: Bound): Relation[] {
  return bound.kind === 'within' ? [bound.set] : [...setsOf(bound.left), ...setsOf(bound.right)];
}

export function arityOf(bound: Bound): number {
  return bound.kind === 'within' ? bound.set.type.arity : arityOf(bound.left) + arityOf(bound.right);
}

/** The operands of `a + b + c`, last first. A written-out relation is a chain too long for recursion. */
export function summands(term: Relation): Relation[] {
  const operands: Relation[] = [];
  for (; term.kind === 'union'; term = term.left) operands.push(term.right);
  operands.push(term);
  return operands;
}

/** The terms directly inside; for a call, its arguments. */
export function partsOf(term: Term): readonly Term[] {
  switch (term.kind) {
    case 'let':
      return [term.value, term.body];
    case 'if':
      return [term.condition, term.whenTrue, term.whenFalse];
    case 'conforms':
      return [term.value, ...setsOf(term.bound)];
    case 'totalOrder':
      return [term.set, term.first, term.next];
    case 'call':
      return term.args;
    case 'union':
      return summands(term);
  }
  if ('left' in term) return [term.left, term.right];
  if ('operand' in term) return [term.operand];
  if ('operands' in term) return term.operands;
  if ('declarations' in term) return [...term.declarations.flatMap(({ bound }) => setsOf(bound)), term.body];
  return [];
}

const mentions = new WeakMap<Term, readonly Variable[]>();

/** The variables that a term reads, among them all of its free ones. */
export function variablesIn(term: Term): readonly Variable[] {
  if (term.kind === 'variable') return [term.variable];
  let found = mentions.get(term);
  if (found) return found;
  found = [];
  for (const part of partsOf(term)) {
    const more = variablesIn(part);
    if (found.length === 0) found = more;
    else for (const variable of more) if (!found.includes(variable)) found = [...found, variable];
  }
  if (term.kind === 'let') found = found.filter((variable) => variable !== term.variable);
  if ('declarations' in term) {
    found = found.filter((variable) => !term.declarations.some(({ variables }) => variables.includes(variable)));
  }
  mentions.set(term, found);
  return found;
}

const PAST = new Set<Term['kind']>(['before', 'once', 'historically', 'since', 'triggered']);
const pastDepths = new WeakMap<Term, number>();

/** At least the nesting of past operators once `let` values and arguments are substituted and calls are unfolded. */
export function pastDepth(root: Term, recursion: number): number {
  const active: (Fun | Predicate)[] = [];
  let cuts = 0;

  function depthOfBody(callee: Fun | Predicate): number {
    if (active.includes(callee)) {
      cuts++;
      return 0;
    }
    active.push(callee);
    const depth = depthOf(callee.body);
    active.pop();
    return depth;
  }

  function depthOf(term: Term): number {
    let depth = pastDepths.get(term);
    if (depth !== undefined) return depth;
    const cutsBefore = cuts;
    depth = 0;
    for (const part of partsOf(term))
      depth = term.kind === 'let' ? depth + depthOf(part) : Math.max(depth, depthOf(part));
    if (term.kind === 'call') depth += depthOfBody(term.callee);
    if (PAST.has(term.kind)) depth++;
    // What was measured with a cycle cut short holds for this root alone.
    if (cuts === cutsBefore) pastDepths.set(term, depth);
    return depth;
  }

  const depth = depthOf(root);
  return depth * (1 + cuts * recursion);
}
