// The caps on each command, which a kernelspec passes to the kernel as flags.
import { seconds, wholeNumber } from '../command.js';

export interface Caps {
  readonly timeoutSeconds?: number;
  readonly memoryMb?: number;
}

export const CAP_OPTIONS = { timeout: { type: 'string' }, memory: { type: 'string' } } as const;

export const CAP_HELP = `  --timeout SECONDS  Stop each command after this long; %set timeout can only lower it
  --memory MB        Stop a command that needs more memory than this`;

/** An idle solver thread must fit. */
const LEAST_MEMORY_MB = 128;

export function readCaps(values: { timeout?: string; memory?: string }): Caps {
  return {
    timeoutSeconds: seconds('timeout', values.timeout),
    memoryMb: wholeNumber('memory', values.memory, LEAST_MEMORY_MB, 1_000_000),
  };
}

export function capFlags({ timeoutSeconds, memoryMb }: Caps): string[] {
  return [
    ...(timeoutSeconds ? ['--timeout', String(timeoutSeconds)] : []),
    ...(memoryMb ? ['--memory', String(memoryMb)] : []),
  ];
}
