// What each command may use, which a kernelspec passes to the kernel as flags.
import { jobCount, seconds, wholeNumber } from '../command.js';
import { findSolver } from '../host/programs.js';

export interface Caps {
  readonly timeoutSeconds?: number;
  readonly memoryMb?: number;
  readonly jobs?: number;
  /** The full path of a SAT solver. */
  readonly solver?: string;
}

export const CAP_OPTIONS = {
  timeout: { type: 'string' },
  memory: { type: 'string' },
  jobs: { type: 'string' },
  solver: { type: 'string' },
} as const;

export const CAP_HELP = `  --timeout SECONDS  Stop each command after this long; %set timeout can only lower it
  --memory MB        Stop a command that needs more memory than this
  --jobs N           Let a long command use at most this many cores (with --memory, 1 by default)
  --solver PROGRAM   Hand hard problems to this DIMACS solver, such as cadical or kissat`;

/** An idle solver thread must fit. */
const LEAST_MEMORY_MB = 128;

export function readCaps(values: { [Name in keyof typeof CAP_OPTIONS]?: string }): Caps {
  return {
    timeoutSeconds: seconds('timeout', values.timeout),
    memoryMb: wholeNumber('memory', values.memory, LEAST_MEMORY_MB, 1_000_000),
    jobs: jobCount(values.jobs),
    solver: findSolver(values.solver),
  };
}

export function capFlags({ timeoutSeconds, memoryMb, jobs, solver }: Caps): string[] {
  const values = { timeout: timeoutSeconds, memory: memoryMb, jobs, solver };
  return Object.entries(values).flatMap(([flag, value]) => (value ? [`--${flag}`, String(value)] : []));
}
