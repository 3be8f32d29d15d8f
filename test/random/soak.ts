// npm run brute-force: the property of exactness.ts on as many generated models as are asked for.
// Each is tried in every setting of the engine, or with --quick in four.
// --records takes the models of records.ts, and --hard larger ones of those, with the property of hard.ts.
import { parseArgs } from 'node:util';
import { createEngine } from '../../src/engine/engine.js';
import { shrink } from '../differential/shrink.js';
import { judge, someSettings, type Judgement } from './exactness.js';
import { generateModel } from './generator.js';
import { hardSetting, judgeHard } from './hard.js';
import { generateHigherOrderModel } from './higher-order.js';
import { generatePlainModel } from './plain.js';
import { generateRecordModel } from './records.js';

const { values } = parseArgs({
  options: {
    seed: { type: 'string', default: '1' },
    models: { type: 'string', default: '1000' },
    budget: { type: 'string', default: '10000' },
    quick: { type: 'boolean' },
    'higher-order': { type: 'boolean' },
    records: { type: 'boolean' },
    hard: { type: 'boolean' },
  },
});
const SHRUNK_PER_FAULT = 3;

const engine = await createEngine();
const totals: Record<string, number> = {};
const add = (row: string, amount = 1): number => (totals[row] = (totals[row] ?? 0) + amount);

for (let seed = Number(values.seed); seed < Number(values.seed) + Number(values.models); seed++) {
  const recursion = seed % 10 === 0 ? 2 : 0;
  const overSets = values['higher-order'] ? generateHigherOrderModel(seed) : undefined;
  const limits = { canOverflow: overSets?.canOverflow, budget: Number(values.budget), instances: 150, recursion };
  const text = overSets
    ? overSets.text
    : values.records || values.hard
      ? generateRecordModel(seed, { tiny: !values.hard })
      : seed % 2 === 1
        ? generatePlainModel(seed, seed % 4 === 1)
        : generateModel(seed, { tiny: true, recursive: recursion > 0 });
  const settings = values.quick
    ? [...someSettings(seed >> 2), ...(overSets ? [{ overflow: 'forbid' } as const] : [])]
    : undefined;
  const judgementOf = (model: string): Judgement =>
    values.hard ? judgeHard(engine, model, hardSetting(seed)) : judge(engine, model, limits, settings);
  const judgement = judgementOf(text);
  add(judgement.kind);
  if (judgement.kind === 'exact') {
    add('exact, with an instance', Math.sign(judgement.instances));
    add('instances', judgement.instances);
  }
  if (judgement.kind !== 'fault') continue;
  process.exitCode = 1;
  if (add(`fault: ${judgement.what}`) > SHRUNK_PER_FAULT) continue;
  let { detail } = judgement;
  const shrunk = await shrink(text, async (smaller) => {
    const again = judgementOf(smaller);
    if (again.kind !== 'fault' || again.what !== judgement.what) return false;
    detail = again.detail;
    return true;
  });
  console.log(`seed ${seed}: ${judgement.what}\n${shrunk}${detail}\n`);
}
console.log(totals);
