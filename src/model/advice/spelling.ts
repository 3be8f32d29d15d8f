// Which known names a misspelt one is near.

/** Insertions, deletions, substitutions and swaps of neighbours (the optimal string alignment distance). */
function distance(a: string, b: string): number {
  let [older, previous]: number[][] = [[], Array.from({ length: b.length + 1 }, (_, index) => index)];
  for (let i = 1; i <= a.length; i++) {
    const row = [i];
    for (let j = 1; j <= b.length; j++) {
      row[j] = Math.min(previous[j] + 1, row[j - 1] + 1, previous[j - 1] + Number(a[i - 1] !== b[j - 1]));
      if (i > 1 && j > 1 && a[i - 1] === b[j - 2] && a[i - 2] === b[j - 1]) row[j] = Math.min(row[j], older[j - 2] + 1);
    }
    [older, previous] = [previous, row];
  }
  return previous[b.length];
}

const LONGEST_NAME = 80;

/** Up to three of the nearest, if any is near enough. Case is ignored. */
export function nearest(
  name: string,
  known: Iterable<string>,
  reach = Math.min(3, Math.floor(name.length / 3)),
): string[] {
  if (name.length > LONGEST_NAME) return [];
  const wanted = name.toLowerCase();
  let best: string[] = [];
  for (const candidate of new Set(known)) {
    if (Math.abs(candidate.length - name.length) > reach) continue;
    const away = distance(wanted, candidate.toLowerCase());
    if (away < reach) [best, reach] = [[], away];
    if (away === reach) best.push(candidate);
  }
  return best.slice(0, 3);
}
