// Times the layout, and the whole output of a result, with no browser: node scripts/run-ts.mjs test/bench/layout.ts
import { layOut, makeResult, resultBundle } from '../../src/view/index.js';
import { randomInstance } from '../view/synthetic.js';

import { median, timed } from './figures.js';

const SEEDS = 15;
const CASES = [
  { atoms: 6, tuples: 8, reach: 6 },
  { atoms: 12, tuples: 18, reach: 5 },
  { atoms: 30, tuples: 60, reach: 6 },
  { atoms: 30, tuples: 60, reach: 30 },
  { atoms: 150, tuples: 400, reach: 10 },
  { atoms: 150, tuples: 400, reach: 150 },
];

async function time(work: (seed: number) => Promise<unknown>): Promise<string> {
  const times: number[] = [];
  for (let seed = 1; seed <= SEEDS; seed++) times.push((await timed(() => work(seed)))[1]);
  return [times[0], median(times), Math.max(...times)].map((ms) => ms.toFixed(1)).join(' / ');
}

console.log(`Milliseconds over ${SEEDS} random instances: first / median / slowest`);
for (const { atoms, tuples, reach } of CASES) {
  const instance = (seed: number) => randomInstance(atoms, tuples, seed, reach);
  const layout = await time((seed) => layOut(instance(seed), {}));
  const bundle = await time((seed) => resultBundle(makeResult({ outcome: 'found', instance: instance(seed) })));
  const kind = reach < atoms ? 'nearby' : 'any';
  console.log(`${atoms} atoms, ${tuples} tuples between ${kind} atoms: layout ${layout}; whole output ${bundle}`);
}
