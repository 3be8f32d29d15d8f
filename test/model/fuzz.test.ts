// Random well-typed models, damaged a token at a time.
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { generateModel } from '../random/generator.js';
import { Random } from '../random/random.js';
import { fuzz } from '../support/fuzz.js';
import { nearMisses } from './near-misses.js';

const seeds = fc.noShrink(fc.noBias(fc.nat()));

it('answers any damaged model with placed messages, or with commands that can be run or say why not', () => {
  const property = fc.property(seeds, (seed) => {
    const random = new Random(seed);
    let source = { name: 'random.als', text: generateModel(seed, { temporal: seed % 2 === 0 }) };
    for (let round = 0; round < 4; round++) {
      const [{ mutant, checked }] = nearMisses(source, 1, random);
      const { model, diagnostics, commands, module } = checked;
      expect(Boolean(model), mutant.text).toBe(diagnostics.every(({ severity }) => severity !== 'error'));
      for (const { span, message } of diagnostics) {
        const isPlaced = span.source === mutant && span.start <= span.end && span.end <= mutant.text.length;
        expect(isPlaced, mutant.text).toBe(true);
        expect(message, mutant.text).not.toMatch(/undefined|\[object|NaN/);
      }
      for (const { command, errors } of commands) expect(Boolean(command), mutant.text).toBe(errors.length === 0);
      // A notebook asks these of a model with errors too.
      for (const { command, errors, blockers } of module.commands()) {
        expect(Boolean(command), mutant.text).toBe(errors.length + blockers.length === 0);
      }
      expect(() => [module.model(), module.declarations()]).not.toThrow();
      source = mutant;
    }
  });
  return fuzz(property, { seed: 5, numRuns: 60 });
});
