// Whether a saved result still holds. The front ends load this at start-up, so it imports nothing heavy.
import type { Result } from '../view/result/result.js';
import { entryOf } from '../view/theme/theme.js';
import type { CellAnalysis } from './protocol.js';

/** The result is as stored, and so possibly damaged. */
export function isStale(
  result: Partial<Result> | null | undefined,
  { fingerprints, functions }: CellAnalysis,
): boolean {
  const { fingerprint, functions: saved } = result?.resume ?? {};
  if (fingerprint === undefined) return false;
  if (!fingerprints.includes(fingerprint)) return true;
  const isDrawn = (label: string): boolean => entryOf(result?.theme?.relations, label)?.show === true;
  return !!functions && Object.entries(saved ?? {}).some(([label, was]) => isDrawn(label) && functions[label] !== was);
}
