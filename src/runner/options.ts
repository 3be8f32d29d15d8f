// The options that a user can set, and their limits: the same for flags, `%set` and the library.
import { DEFAULT_OPTIONS, type EngineOptions } from '../engine/options.js';

export const OVERFLOW_MODES = ['wrap', 'forbid'] as const;

export const OPTION_LIMITS = {
  symmetry: 10_000,
  recursion: 100,
  /** In seconds. Timers hold at most 2^31 milliseconds. */
  timeout: 2_000_000,
  count: 2 ** 31 - 1,
} as const;

/** Its message goes on from the option's name: "takes a whole number…". */
export class OptionError extends RangeError {
  constructor(
    readonly option: string,
    readonly complaint: string,
  ) {
    super(`The option '${option}' ${complaint}`);
  }
}

export type GivenOptions = Partial<Record<'overflow' | 'symmetry' | 'recursion', unknown>>;

/** Fills in the defaults. Throws an OptionError for a value that is not allowed. */
export function checkOptions({
  overflow = DEFAULT_OPTIONS.overflow,
  symmetry,
  recursion,
}: GivenOptions): EngineOptions {
  const mode = OVERFLOW_MODES.find((each) => each === overflow);
  if (!mode) throw new OptionError('overflow', `takes 'wrap' or 'forbid', not '${String(overflow)}'.`);
  return {
    ...DEFAULT_OPTIONS,
    overflow: mode,
    symmetry: checkWholeNumber('symmetry', symmetry ?? DEFAULT_OPTIONS.symmetry),
    recursion: checkWholeNumber('recursion', recursion ?? DEFAULT_OPTIONS.recursion),
  };
}

export function checkWholeNumber(option: 'symmetry' | 'recursion' | 'count', value: unknown): number {
  const most = OPTION_LIMITS[option];
  if (typeof value === 'number' && Number.isInteger(value) && value >= 0 && value <= most) return value;
  throw new OptionError(option, `takes a whole number from 0 to ${most}, not '${String(value)}'.`);
}

/** Undefined is no limit. */
export function checkTimeout(seconds: unknown): number | undefined {
  if (seconds === undefined || seconds === Infinity) return undefined;
  if (typeof seconds === 'number' && seconds >= 0) return Math.min(seconds, OPTION_LIMITS.timeout);
  throw new OptionError('timeout', `takes a number of seconds, not '${String(seconds)}'.`);
}
