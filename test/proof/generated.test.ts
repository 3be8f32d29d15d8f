import { expect, test } from 'vitest';
import { againstExplicit, againstLasso } from './judge.js';

test.each([
  ['an explicit-state check', againstExplicit, 14],
  ['the lasso search', againstLasso, 12],
])('the prover agrees with %s', (_, judge, seeds) => {
  const judgements = Array.from({ length: seeds }, (_, seed) => judge(seed + 1)).flat();
  expect(judgements.filter(({ kind }) => kind.startsWith('WRONG'))).toEqual([]);
  for (const verdict of ['proved', 'trace'])
    expect(judgements.filter(({ kind }) => kind === verdict).length).toBeGreaterThan(judgements.length / 4);
});
