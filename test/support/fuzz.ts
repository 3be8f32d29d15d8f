// Each fuzzer is a test: seeded and quick as it stands, and long, from a fresh seed, under `npm run fuzz`.
import fc from 'fast-check';
import { appendFileSync } from 'node:fs';
import { expect } from 'vitest';

const { FUZZ_SECONDS, FUZZ_SEED, FUZZ_LOG } = process.env;

interface FuzzRecord {
  readonly name: string;
  readonly seed: number;
  readonly cases: number;
  readonly seconds: number;
  readonly cpuSeconds: number;
  readonly failed: boolean;
}

export async function fuzz<T>(property: fc.IRawProperty<T>, quick: { seed: number; numRuns: number }): Promise<void> {
  const seed = FUZZ_SEED ? { seed: Number(FUZZ_SEED) } : {};
  const settings = FUZZ_SECONDS ? { numRuns: 1e9, interruptAfterTimeLimit: Number(FUZZ_SECONDS) * 1000 } : quick;
  const [start, usage] = [performance.now(), process.cpuUsage()];
  const run = await fc.check(property, { ...settings, ...seed, includeErrorInReport: true });
  if (FUZZ_LOG) {
    const { user, system } = process.cpuUsage(usage);
    const record: FuzzRecord = {
      name: expect.getState().currentTestName ?? '',
      seed: run.seed,
      cases: run.numRuns,
      seconds: (performance.now() - start) / 1000,
      cpuSeconds: (user + system) / 1e6,
      failed: run.failed,
    };
    appendFileSync(FUZZ_LOG, `${JSON.stringify(record)}\n`);
  }
  if (run.failed) throw new Error(fc.defaultReportMessage(run));
}
