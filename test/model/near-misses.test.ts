import { readdirSync, readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { checkSource } from '../../src/model/check.js';
import { generateModel } from '../random/generator.js';
import { Random } from '../random/random.js';
import { nearMisses } from './near-misses.js';

const folder = new URL('../view/models/', import.meta.url);
const models = readdirSync(folder).map((name) => ({ name, text: readFileSync(new URL(name, folder), 'utf8') }));

// A declaration that is given another name is still a right line. The first error is then at a use of the old name.
it('puts the first error on the line of a one-token slip', () => {
  const random = new Random(1);
  const misses = models.flatMap((source) => {
    expect(checkSource(source).model, source.name).toBeDefined();
    return [...nearMisses(source, 60, random)];
  });
  const refused = misses.filter(({ checked }) => !checked.model);
  expect(refused.length).toBeGreaterThan(400);
  const share = (among: typeof refused) => among.filter(({ isOnLine }) => isOnLine).length / among.length;
  expect(share(refused)).toBeGreaterThanOrEqual(0.92);
  expect(share(refused.filter(({ renamesDeclaration }) => !renamesDeclaration))).toBeGreaterThanOrEqual(0.95);
}, 120_000);

it('answers any damaged model with placed messages, or with commands that can be run or say why not', () => {
  for (let seed = 0; seed < Number(process.env.RUNS ?? 60); seed++) {
    const random = new Random(seed);
    let source = { name: 'random.als', text: generateModel(seed, { temporal: seed % 2 === 0 }) };
    for (let round = 0; round < 4; round++) {
      const [{ mutant, checked }] = nearMisses(source, 1, random);
      const { model, diagnostics, commands, module } = checked;
      expect(Boolean(model), mutant.text).toBe(diagnostics.every(({ severity }) => severity !== 'error'));
      for (const { span, message } of diagnostics) {
        expect(span.source === mutant && span.start <= span.end && span.end <= mutant.text.length, mutant.text).toBe(
          true,
        );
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
  }
}, 600_000);
