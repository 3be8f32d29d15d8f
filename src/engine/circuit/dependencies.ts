// Functional dependencies that declarations guarantee. They let a join be a multiplexer, and a sum over one atom a decoder.

/**
 * Groups of columns, each as a bit mask. In every solution, the columns outside a group leave at most one
 * combination of atoms for those inside it: `A -> lone B` has the group of its second column.
 */
export type FunctionalDependencies = readonly number[];

export const NOT_UNIQUE: FunctionalDependencies = [];
export const ONE_ATOM: FunctionalDependencies = [1];
export const BIJECTIVE: FunctionalDependencies = [1, 2];

interface Shape {
  readonly arity: number;
  readonly groups: FunctionalDependencies;
}

export function isLone(groups: FunctionalDependencies, arity: number): boolean {
  return groups.includes((1 << arity) - 1);
}

/** Whether the other columns leave at most one atom for this one. */
export function determines({ groups }: Shape, column: number): boolean {
  for (let i = 0; i < groups.length; i++) if (groups[i] & (1 << column)) return true;
  return false;
}

export function shifted(groups: FunctionalDependencies, columns: number): FunctionalDependencies {
  return groups.map((group) => group << columns);
}

/** A group survives where the atom that is joined on is decided, by the other side or by the group itself. */
export function afterJoin(a: Shape, b: Shape): FunctionalDependencies {
  const left = a.groups;
  const right = b.groups;
  if (left.length + right.length === 0) return NOT_UNIQUE;
  const last = 1 << (a.arity - 1);
  const groups: number[] = [];
  const add = (group: number): void => {
    if (group !== 0 && !groups.includes(group)) groups.push(group);
  };
  for (let i = 0; i < left.length; i++) if (left[i] & last || determines(b, 0)) add(left[i] & (last - 1));
  for (let i = 0; i < right.length; i++) if (right[i] & 1 || determines(a, a.arity - 1)) add((right[i] >> 1) * last);
  return groups;
}
