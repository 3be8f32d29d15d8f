// Which known words a misspelt one is near.

/**
 * The fewest insertions, deletions, replacements and swaps of neighbours that turn one word into another.
 * Where that is over `most`, it may give any number over `most`.
 */
export function editDistance(from: string, to: string, most = Infinity): number {
  let twoBack: number[] = [];
  let previous = Array.from({ length: to.length + 1 }, (_, index) => index);
  for (let i = 1; i <= from.length; i++) {
    const row = [i];
    for (let j = 1; j <= to.length; j++) {
      row[j] = Math.min(previous[j] + 1, row[j - 1] + 1, previous[j - 1] + (from[i - 1] === to[j - 1] ? 0 : 1));
      const swapped = i > 1 && j > 1 && from[i - 1] === to[j - 2] && from[i - 2] === to[j - 1];
      if (swapped) row[j] = Math.min(row[j], twoBack[j - 2] + 1);
    }
    if (row.every((distance) => distance > most)) return most + 1;
    [twoBack, previous] = [previous, row];
  }
  return previous[to.length];
}

/** The keyword that a word is but for its case, or else one edit away from. */
export function nearKeyword(word: string, keywords: readonly string[]): string | undefined {
  const lower = word.toLowerCase();
  if (keywords.includes(lower)) return lower;
  return keywords.find((keyword) => Math.abs(keyword.length - word.length) < 2 && editDistance(lower, keyword) === 1);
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
    const away = editDistance(wanted, candidate.toLowerCase(), reach);
    if (away < reach) [best, reach] = [[], away];
    if (away === reach) best.push(candidate);
  }
  return best.slice(0, 3);
}
