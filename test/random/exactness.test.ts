import { describe, expect, it } from 'vitest';
import { createEngine } from '../../src/engine/engine.js';
import { judge } from './exactness.js';
import { generateModel, type GeneratorOptions } from './generator.js';

const engine = await createEngine();

describe('the engine lists exactly the instances that brute force finds', () => {
  it.each<[string, number, GeneratorOptions]>([
    ['static', 100, { temporal: false }],
    ['temporal', 60, { temporal: true }],
    ['recursive', 20, { recursive: true }],
  ])('in %s models', (_, models, options) => {
    const limits = { budget: 1500, instances: 40, recursion: options.recursive ? 2 : 0 };
    let inhabited = 0;
    for (let seed = 0; seed < models; seed++) {
      const text = generateModel(seed, { ...options, tiny: true });
      const judgement = judge(engine, text, limits);
      if (judgement.kind === 'fault') expect.fail(`${judgement.what}, with ${judgement.detail}\nin\n${text}`);
      if (judgement.kind === 'exact' && judgement.instances > 0) inhabited++;
    }
    expect(inhabited).toBeGreaterThan(models / 10);
  });
});
