import { readdirSync, readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { checkSource } from '../../src/model/check.js';
import { Random } from '../random/random.js';
import { nearMisses } from './near-misses.js';

const folder = new URL('../view/models/', import.meta.url);
const models = readdirSync(folder).map((name) => ({ name, text: readFileSync(new URL(name, folder), 'utf8') }));

// A declaration that is given a fresh name is still a right line. The first error is then at a use of the old name.
it('puts the first error on the line of a one-token slip', () => {
  const random = new Random(1);
  const misses = models.flatMap((source) => {
    expect(checkSource(source).model, source.name).toBeDefined();
    return [...nearMisses(source, 60, random)];
  });
  const refused = misses.filter(({ checked }) => !checked.model);
  expect(refused.length).toBeGreaterThan(400);
  const share = (among: typeof refused) => among.filter(({ isOnLine }) => isOnLine).length / among.length;
  expect(share(refused)).toBeGreaterThanOrEqual(0.95);
  expect(share(refused.filter(({ renamesDeclaration }) => !renamesDeclaration))).toBeGreaterThanOrEqual(0.97);
}, 120_000);
