// No explanation of a generated model makes a false claim. PEWTER_TEST_MODELS=3000 makes this a longer run.
import { expect, it } from 'vitest';
import { Stopped, type EngineOptions } from '../../src/engine/contract.js';
import { explainOutcome } from '../../src/explain/index.js';
import { Interrupted } from '../../src/instance/evaluator.js';
import { Refusal } from '../../src/syntax/diagnostic.js';
import { generateModel } from '../random/generator.js';
import { ClaimChecker } from './claims.js';
import { loopModel, machineModel, trapModel } from './generator.js';
import { outcomeOf } from './support.js';

const MODELS = Number(process.env.PEWTER_TEST_MODELS ?? 16);
const FIRST_SEED = Number(process.env.PEWTER_TEST_SEED ?? 0);

/** The second is too small for most questions, so that what is unknown must be left unsaid. */
const BUDGETS = [
  { attempt: 100_000, search: 40_000, total: 300_000 },
  { attempt: 6_000, search: 8_000, total: 20_000 },
];

const general = (temporal: boolean) => (seed: number) =>
  generateModel(seed, { temporal, facts: 1 + (seed % 3), tiny: seed % 2 === 0 });

it.each<[string, (seed: number) => string, Partial<EngineOptions>, string[]]>([
  ['static', general(false), {}, ['conflict', 'value', 'verdict']],
  ['temporal', general(true), {}, ['conflict', 'value', 'verdict']],
  ['trap', trapModel, { recursion: 2 }, ['conflict', 'near-miss', 'value', 'verdict']],
  ['machine', machineModel, {}, ['conflict', 'dead-end', 'value', 'verdict']],
  ['loop', loopModel, {}, ['value']],
])(
  'every claim about %s models holds',
  (name, generate, options, expected) => {
    const seen: Record<string, number> = {};
    for (let seed = FIRST_SEED; seed < FIRST_SEED + MODELS; seed++) {
      const text = generate(seed);
      try {
        const outcome = solvable(text, { ...options, overflow: seed % 7 === 6 ? 'forbid' : 'wrap' });
        if (!outcome) continue;
        const faults: unknown[] = [];
        const asked = {
          ...outcome,
          withClaims: true,
          budget: BUDGETS[Number(seed % 5 === 4)],
          onFault: (it: unknown) => faults.push(it),
        };
        const checker = new ClaimChecker(outcome);
        for (const explanation of explainOutcome(asked, seed % 2 ? 'short' : 'full'))
          for (const key of [`(${explanation.code})`, ...checker.check(explanation)]) seen[key] = (seen[key] ?? 0) + 1;
        const isExpected = (error: unknown) => [Stopped, Interrupted, Refusal].some((kind) => error instanceof kind);
        expect(faults.filter((error) => !isExpected(error))).toEqual([]);
      } catch (error) {
        throw new Error(`Seed ${seed}:\n${text}`, { cause: error });
      }
    }
    if (process.env.PEWTER_TEST_MODELS) console.log(name, seen);
    expect(Object.keys(seen)).toEqual(expect.arrayContaining(expected));
  },
  0,
);

function solvable(text: string, options: Partial<EngineOptions>) {
  try {
    return outcomeOf(text, options);
  } catch (error) {
    if (error instanceof Refusal) return undefined;
    throw error;
  }
}
