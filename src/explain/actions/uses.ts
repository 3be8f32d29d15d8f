// What a step needs from earlier steps. A tuple is used if the step's action is false in the same trace without it.
// The sequence chart draws these as messages.
import { Evaluator, type Settings } from '../../instance/evaluator.js';
import { tupleKey, type History, type Mutable } from '../../instance/history.js';
import type { Instance, InstanceRelation, Tuple } from '../../instance/instance.js';
import type { Use } from './action.js';

interface StepOfTrace {
  readonly instance: Instance;
  readonly history: History;
  readonly settings: Settings;
  readonly state: number;
}

/** With more, the oldest are not tried. */
const MOST_CANDIDATES = 48;

/**
 * A minimal set of the tuples that earlier steps added with which `holds` stays true. So where an action needs two of
 * three votes, two are named. A tuple that the step removes is kept in preference, since that is the one it consumed.
 */
export function usesOf(step: StepOfTrace, holds: (evaluator: Evaluator) => boolean): Use[] {
  const { history, state } = step;
  const next = history.next(state) ?? state;
  const candidates = history.relations
    .flatMap((relation) => addedBefore(relation, state, next))
    .sort((a, b) => a.use.from - b.use.from)
    .slice(-MOST_CANDIDATES)
    .sort((a, b) => Number(a.isConsumed) - Number(b.isConsumed))
    .map(({ use }) => use);
  const dropped: Use[] = [];

  // Most tuples are not needed, so they are tried by halves.
  function needed(uses: readonly Use[]): Use[] {
    if (uses.length === 0) return [];
    if (holds(new Evaluator(without(step, [...dropped, ...uses]), step.settings))) {
      dropped.push(...uses);
      return [];
    }
    const half = uses.length >> 1;
    return half === 0 ? [...uses] : [...needed(uses.slice(0, half)), ...needed(uses.slice(half))];
  }
  return needed(candidates);
}

function addedBefore({ label, states }: Mutable, state: number, next: number): { use: Use; isConsumed: boolean }[] {
  const keys = states.map((tuples) => new Set(tuples.map(tupleKey)));
  return states[state].flatMap((tuple) => {
    const key = tupleKey(tuple);
    const from = keys.findLastIndex((present, index) => index < state && !present.has(key));
    return from < 0 ? [] : { use: { relation: label, tuple, from }, isConsumed: !keys[next].has(key) };
  });
}

/** The instance without the tuples in the step's two states, so that frame conditions stay true. */
function without({ instance, history, state }: StepOfTrace, uses: readonly Use[]): Instance {
  const ends = [state, history.next(state) ?? state];

  function reduced<T extends InstanceRelation>(relation: T): T {
    const keys = new Set(uses.filter((use) => use.relation === relation.label).map(({ tuple }) => tupleKey(tuple)));
    if (keys.size === 0) return relation;
    const column = history.relations.find(({ label }) => label === relation.label)?.column;
    const isDropped = (tuple: Tuple, index: number): boolean =>
      column === undefined
        ? ends.includes(index) && keys.has(tupleKey(tuple))
        : ends.some((end) => history.atoms?.[end] === tuple[column]) && keys.has(tupleKey(tuple.toSpliced(column, 1)));
    return { ...relation, values: relation.values.map((tuples, i) => tuples.filter((tuple) => !isDropped(tuple, i))) };
  }

  // The atoms of a top-level signature stay in the universe: one more state, which no step reaches, still has them.
  const sigs = instance.sigs.map((sig) => {
    const less = reduced(sig);
    return less === sig ? sig : { ...less, values: [...less.values, sig.values[state]] };
  });
  return { ...instance, sigs, fields: instance.fields.map(reduced) };
}
