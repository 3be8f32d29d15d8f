import { describe, expect, it } from 'vitest';
import { createEngine } from '../../src/engine/engine.js';
import { judge, someSettings } from './exactness.js';
import { generateModel } from './generator.js';
import { hardSetting, judgeHard } from './hard.js';
import { generatePlainModel } from './plain.js';
import { generateRecordModel } from './records.js';

const engine = await createEngine();

describe('the engine lists exactly the instances that brute force finds', () => {
  it.each<[string, number, (seed: number) => string, number?]>([
    ['static formulas', 120, (seed) => generatePlainModel(seed, false)],
    ['temporal formulas', 80, (seed) => generatePlainModel(seed, true)],
    ['records', 60, (seed) => generateRecordModel(seed, { tiny: true })],
    ['declarations', 80, (seed) => generateModel(seed, { tiny: true, facts: 0 })],
    ['recursion', 20, (seed) => generateModel(seed, { tiny: true, temporal: false, recursive: true, facts: 0 }), 2],
  ])('for random %s', (_, models, generate, recursion = 0) => {
    let inhabited = 0;
    for (let seed = 0; seed < models; seed++) {
      const text = generate(seed);
      const judgement = judge(engine, text, { budget: 1500, instances: 120, recursion }, someSettings(seed));
      if (judgement.kind === 'fault') expect.fail(`${judgement.what}, with ${judgement.detail}\nin\n${text}`);
      if (judgement.kind === 'exact' && judgement.instances > 0) inhabited++;
    }
    expect(inhabited).toBeGreaterThanOrEqual(models / 10);
  });
});

it('gives the verdicts of the plainest encoding when it treats every problem as hard', () => {
  const verdicts = [0, 0];
  for (let seed = 0; seed < 120; seed++) {
    const text = generateRecordModel(seed);
    const judgement = judgeHard(engine, text, hardSetting(seed));
    if (judgement.kind === 'fault') expect.fail(`${judgement.what}, with ${judgement.detail}\nin\n${text}`);
    if (judgement.kind === 'exact') verdicts[judgement.instances]++;
  }
  expect(Math.min(...verdicts)).toBeGreaterThan(15);
});
