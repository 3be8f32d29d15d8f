// Which known names a misspelt one is near.
import { editDistance } from '../../syntax/spelling.js';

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
