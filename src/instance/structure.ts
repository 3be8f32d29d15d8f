// What the evaluator needs to know of a term's shape.
import type { Fun, Predicate } from '../model/model.js';
import type { Term, Variable } from '../model/terms.js';
import { childrenOf } from '../model/walk.js';

const mentions = new WeakMap<Term, readonly Variable[]>();

/** The variables that a term reads, among them all of its free ones. */
export function variablesIn(term: Term): readonly Variable[] {
  if (term.kind === 'variable') return [term.variable];
  let found = mentions.get(term);
  if (found) return found;
  found = [];
  for (const part of childrenOf(term)) {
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
    for (const part of childrenOf(term))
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
