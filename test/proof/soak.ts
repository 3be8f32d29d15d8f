// The comparisons of judge.ts on as many generated commands as are asked for.
// Usage: node scripts/run-ts.mjs test/proof/soak.ts [--against explicit|lasso|abc] [--commands N] [--seed N]
import { parseArgs } from 'node:util';
import { TooManyStates } from './explicit.js';
import { againstAbc, againstExplicit, againstLasso } from './judge.js';
import { generateMachine } from './machines.js';

const { values } = parseArgs({
  options: {
    against: { type: 'string', default: 'explicit' },
    commands: { type: 'string', default: '5000' },
    seed: { type: 'string', default: '1' },
  },
});
const judge = { explicit: againstExplicit, lasso: againstLasso, abc: againstAbc }[values.against];
const FEATURES = {
  'with past operators': /before|once|historically|since|triggered/,
  'with fairness': /always \(?eventually|eventually \(?always/,
  'with nested primes': /''/,
  'with a var top-level signature': /^var sig A /m,
};
const SHOWN_PER_KIND = 3;

function describe(seed: number) {
  try {
    return judge === againstExplicit ? generateMachine(seed).describe() : undefined;
  } catch (error) {
    if (error instanceof TooManyStates) return undefined;
    throw error;
  }
}

const totals: Record<string, number> = {};
const add = (row: string): number => (totals[row] = (totals[row] ?? 0) + 1);
for (let seed = Number(values.seed); (totals.compared ?? 0) < Number(values.commands); seed++) {
  const machine = describe(seed);
  for (const { kind, text } of judge(seed)) {
    const count = add(kind);
    if (kind.startsWith('WRONG')) process.exitCode = 1;
    if (/^WRONG|fair path/.test(kind) && count <= SHOWN_PER_KIND) console.log(`seed ${seed}: ${kind}\n${text}\n`);
    if (!/^(proved|trace|WRONG)/.test(kind)) continue;
    add('compared');
    if (machine?.hasDeadEnd) add('with dead ends');
    if (machine?.hasTrace === false) add('proved, but the facts allow no trace');
    for (const [feature, pattern] of Object.entries(FEATURES)) if (pattern.test(text)) add(feature);
  }
}
console.log(totals);
