// Whether a saved result still holds. The front ends load this at start-up, so it imports nothing heavy.
import type { Result } from '../view/result/result.js';
import { isUsed } from '../view/theme/theme.js';
import type { CellAnalysis, ValueBasis } from './protocol.js';

/** The result is as stored, and so possibly damaged. */
export function isStale(
  result: Partial<Result> | null | undefined,
  { fingerprints, functions }: CellAnalysis,
): boolean {
  const { fingerprint, functions: saved } = result?.resume ?? {};
  if (fingerprint === undefined) return false;
  // A result of `%deepen` holds for as long as the command above does, whose fingerprint comes before the "+".
  const base = (text: string): string => String(text).split('+')[0];
  if (!fingerprints.map(base).includes(base(fingerprint))) return true;
  return (
    !!functions &&
    Object.entries(saved ?? {}).some(([label, was]) => isUsed(result?.theme, label) && functions[label] !== was)
  );
}

/** `saved` is the value's basis as stored, and so possibly damaged or absent. */
export function isValueStale(saved: Partial<ValueBasis> | null | undefined, value: ValueBasis | undefined): boolean {
  if (saved?.query === undefined) return false;
  const differs = (part: keyof ValueBasis): boolean =>
    saved[part] !== undefined && value?.[part] !== undefined && saved[part] !== value[part];
  return !value || differs('query') || differs('term') || differs('instance');
}

/** `was` is the analysis's `error` from when the cell failed. */
export function isErrorStale(was: string | undefined, { error }: CellAnalysis): boolean {
  return error !== undefined && error !== was;
}
