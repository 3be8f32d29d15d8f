// Whatever structure a theme asks for, the picture stays true.
import { readdirSync, readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { applyThemeWords, HEADINGS, themeTargets } from '../../src/view/index.js';
import { Random } from '../random/random.js';
import { faultsOf } from './faithful.js';
import { solve } from './support.js';

const ROUNDS = Number(process.env.PEWTER_THEMES ?? 2);

test.each(readdirSync('test/view/classics'))('the picture of %s shows every tuple and no other', async (file) => {
  const instance = (await solve(readFileSync(`test/view/classics/${file}`, 'utf8'))).instance!;
  expect(await faultsOf(instance)).toEqual([]);

  const targets = themeTargets(instance);
  const fields = instance.fields.filter(({ owner }) => !owner.includes('/'));
  const random = new Random(file.length);
  const pick = <T>(items: readonly T[]) => items[random.between(0, items.length - 1)];
  const instruction = () => {
    const { label, owner } = pick(fields);
    const simple = ['grid', 'group', 'reduce', 'edge', 'attribute', 'both'].map((verb) => `${verb} ${label}`);
    const general = pick(['layout force', 'direction right', 'automatic off', 'automatic shapes off']);
    return pick([
      ...simple,
      `direction ${label} ${pick(HEADINGS)}`,
      `grid ${owner} by ${label} ${pick(fields).label}`,
      general,
    ]);
  };
  for (let round = 0; round < ROUNDS; round++) {
    const words = Array.from({ length: 3 }, instruction).join('; ');
    expect.soft(await faultsOf(instance, applyThemeWords({}, words, targets)), words).toEqual([]);
  }
});
