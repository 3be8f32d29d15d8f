import type { Tuple } from '../../src/instance/instance.js';

/** What is highlighted in the graph and the tables. An atom is a tuple of one. */
export interface Selection {
  readonly tuples: readonly Tuple[];
  /** Only this relation's tuples are meant, though another may have the same. */
  readonly relation?: string;
  /** The tuples that the atoms take part in are highlighted too. */
  readonly around?: boolean;
}

export function selectAtom(atom: string): Selection {
  return { tuples: [[atom]], around: true };
}

export { tupleKey } from '../../src/instance/history.js';

export function atomsOf({ tuples }: Selection): Set<string> {
  return new Set(tuples.filter((tuple) => tuple.length === 1).flat());
}

/** Picking what is already selected clears the selection. */
export function toggled(current: Selection | undefined, picked: Selection | undefined): Selection | undefined {
  const describe = (selection?: Selection): string => JSON.stringify([selection?.tuples, selection?.relation]);
  return describe(current) === describe(picked) ? undefined : picked;
}
