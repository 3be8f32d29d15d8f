// Between an expression that a user typed and an instance.
import type { InstanceNames } from '../model/api.js';
import type { Term } from '../model/terms.js';
import type { Value } from './evaluator.js';
import type { Instance } from './instance.js';

/** Calls may be recursive. */
const CALLS_FOLLOWED = 10;

export function namesOf({ sigs, witnesses }: Instance): Required<InstanceNames> {
  return {
    atoms: new Set(sigs.flatMap(({ values }) => values.flat(2)).filter((atom) => /\$\d+$/.test(atom))),
    witnesses: new Map(witnesses.map(({ label, arity, values }) => [label, { arity, tuples: values.flat() }])),
  };
}

/** `plus[1, 2]` is by its type a set, but it is always one number, and is given as one. */
export function plainValue(term: Term, value: Value): Value {
  for (let depth = 0; term.kind === 'call' && depth < CALLS_FOLLOWED; depth++) term = term.callee.body;
  return term.kind === 'singleton' && typeof value === 'object' && value.length === 1 ? Number(value[0][0]) : value;
}
