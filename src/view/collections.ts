// Helpers for lists that every stage of the view uses.

export function groupBy<T, K>(items: Iterable<T>, keyOf: (item: T) => K): Map<K, T[]> {
  const groups = new Map<K, T[]>();
  for (const item of items) {
    const key = keyOf(item);
    const group = groups.get(key);
    if (group) group.push(item);
    else groups.set(key, [item]);
  }
  return groups;
}

/** Equal for equal tuples. A string atom may hold any character, so its length goes first. */
export function keyOf(atoms: readonly string[]): string {
  let key = '';
  for (const atom of atoms) key += `${atom.length}:${atom}`;
  return key;
}

export function largest(numbers: Iterable<number>, least = 0): number {
  let most = least;
  for (const number of numbers) most = Math.max(most, number);
  return most;
}

/** Fills rows of this width in order. Leaving items out never makes more rows. */
export function fillRows<T>(items: readonly T[], widthOf: (item: T) => number, gap: number, width: number): T[][] {
  const rows: T[][] = [];
  let used = Infinity;
  for (const item of items) {
    used += gap + widthOf(item);
    if (rows.length > 0 && used <= width) rows[rows.length - 1].push(item);
    else {
      rows.push([item]);
      used = widthOf(item);
    }
  }
  return rows;
}

export function rowWidth(widths: readonly number[], gap: number): number {
  return widths.reduce((sum, width) => sum + width + gap, -gap);
}
