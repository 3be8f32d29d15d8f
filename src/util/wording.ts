// Small pieces of English, for every message.

/** "1 atom", "0 atoms". Give `many` where adding an "s" is wrong. */
export function plural(count: number, noun: string, many = `${noun}s`): string {
  return `${count} ${count === 1 ? noun : many}`;
}

/** As `plural`, but "no atoms". */
export function counted(count: number, noun: string, many = `${noun}s`): string {
  return count === 0 ? `no ${many}` : plural(count, noun, many);
}

/** "a", "a and b" or "a, b and c". */
export function listed(items: readonly string[], conjunction: 'and' | 'or' = 'and'): string {
  return items.length < 2 ? items.join('') : `${items.slice(0, -1).join(', ')} ${conjunction} ${items.at(-1)}`;
}

export function capitalised(text: string): string {
  return text.charAt(0).toUpperCase() + text.slice(1);
}

/** Adds a full stop, unless the text already ends a sentence. */
export function withFullStop(text: string): string {
  return /[.?!…]$/.test(text) ? text : `${text}.`;
}

/** Joins the lines that are given. */
export function lines(...items: readonly (string | false | undefined)[]): string {
  return items.filter(Boolean).join('\n');
}

const WORD_PART = /[\p{L}\p{N}\p{M}_$]/u;

/** How many of the code points to keep, up to `most`, so that no word is cut. One very long word is cut all the same. */
export function wordBoundary(points: readonly string[], most: number): number {
  if (points.length <= most) return points.length;
  let end = most;
  while (end > 0 && WORD_PART.test(points[end]) && WORD_PART.test(points[end - 1])) end--;
  return end < most - 40 || (end === 0 && most > 40) ? most : end;
}

/** The text on one line. Past `most` code points it is cut between two words, and ends in " …". */
export function shortened(text: string, most: number): string {
  const points = [
    ...text
      .slice(0, 20 * most)
      .replace(/\s+/g, ' ')
      .trim(),
  ];
  if (points.length <= most && text.length <= 20 * most) return points.join('');
  const kept = points.slice(0, wordBoundary(points, most - 2) || most - 2);
  return `${kept.join('').trimEnd()} …`;
}

/** Code in backticks, shortened if it is long. */
export function quoteCode(text: string, most = 60): string {
  return `\`${shortened(text, most)}\``;
}
