// How often each explanation appears on folders of models, and what the short form costs.
// Usage: node scripts/run-ts.mjs test/bench/explanations.ts FOLDER... [--seconds=2] [--print] [--fit]
// A command with no verdict after that much processor time is left out.
// --fit gives the WORK_WEIGHTS of src/explain/context.ts that best predict the time of each attempt on this machine.
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { readFile, readOnlyFiles } from '../../src/cli/host/files.js';
import { Stopped } from '../../src/engine/contract.js';
import { createEngine } from '../../src/engine/engine.js';
import { ExplainContext, WORK_WEIGHTS, type SolvedCommand, type Work } from '../../src/explain/context.js';
import { explainIn } from '../../src/explain/index.js';
import { Interrupted } from '../../src/instance/evaluator.js';
import type { Command, Model } from '../../src/model/model.js';
import { checkModelFile } from '../../src/notebook/document/workspace.js';
import { Refusal } from '../../src/syntax/diagnostic.js';
import { explanationText, storeExplanation } from '../../src/view/index.js';

const args = process.argv.slice(2);
const seconds = Number(args.find((word) => word.startsWith('--seconds='))?.split('=')[1] ?? 2);
const engine = await createEngine();
const counts = new Map<string, number>();
const costs: { name: string; ms: number; solveMs: number }[] = [];
const samples: { work: number[]; microseconds: number }[] = [];
const KINDS = Object.keys(WORK_WEIGHTS) as (keyof Work)[];

const count = (name: string) => counts.set(name, (counts.get(name) ?? 0) + 1);
const processorMs = () => (process.cpuUsage().user + process.cpuUsage().system) / 1000;

class MeasuredContext extends ExplainContext {
  override attempt<T>(work: () => T, options?: { essential?: boolean }) {
    const [before, start] = [{ ...this.work }, processorMs()];
    const result = super.attempt(work, options);
    const microseconds = 1000 * (processorMs() - start);
    samples.push({ work: KINDS.map((kind) => this.work[kind] - before[kind]), microseconds });
    return result;
  }
}

function solved(model: Model, command: Command): SolvedCommand | undefined {
  const deadline = processorMs() + seconds * 1000;
  let [search, polls] = [undefined as ReturnType<typeof engine.search> | undefined, 0];
  try {
    search = engine.search(model, command, {}, { shouldStop: () => ++polls % 16 === 0 && processorMs() > deadline });
    return { engine, model, command, scopes: search.scopes, instance: search.next() };
  } catch (error) {
    if (error instanceof Stopped || error instanceof Refusal) return undefined;
    throw error;
  } finally {
    search?.close();
  }
}

function survey(name: string, outcome: SolvedCommand, solveMs: number) {
  const onFault = (error: unknown) => {
    if (!(error instanceof Stopped || error instanceof Interrupted)) console.log(`fault in ${name}:`, error);
  };
  const start = processorMs();
  const explanations = explainIn(new MeasuredContext({ ...outcome, onFault }, 'short', {}));
  const ms = processorMs() - start;
  costs.push({ name, ms, solveMs });
  count(`(${outcome.command.kind}, ${outcome.instance ? 'found' : 'none'})`);
  for (const { code } of explanations) count(code);
  if (!args.includes('--print')) return;
  console.log(`== ${name} ${ms.toFixed(0)} ms ${explanations.map(({ code }) => code).join(' ')}`);
  for (const each of explanations) console.log(explanationText(storeExplanation({ ...each, example: undefined })));
}

/** Non-negative least squares, by coordinate descent. */
function fit(): number[] {
  const weights = KINDS.map(() => 0);
  const residuals = samples.map(({ microseconds }) => microseconds);
  for (let round = 0; round < 500; round++)
    for (const k of KINDS.keys()) {
      const squares = samples.reduce((sum, { work }) => sum + work[k] ** 2, 0);
      const slope = samples.reduce((sum, { work }, i) => sum + work[k] * residuals[i], 0);
      const change = Math.max(-weights[k], slope / (squares || 1));
      weights[k] += change;
      samples.forEach(({ work }, i) => (residuals[i] -= change * work[k]));
    }
  return weights;
}

for (const folder of args.filter((word) => !word.startsWith('--')))
  for (const file of readdirSync(folder, { recursive: true, encoding: 'utf8' }).sort()) {
    if (!/\.(als|md)$/.test(file) || file.startsWith('util/')) continue;
    const path = join(folder, file);
    const { model, commands } = await checkModelFile(path, readFileSync(path), readOnlyFiles('.', readFile));
    for (const { command, label } of model ? commands : []) {
      const start = processorMs();
      const outcome = command && solved(model!, command);
      if (outcome) survey(`${file}::${label}`, outcome, processorMs() - start);
      else count('(left out)');
    }
  }

costs.sort((a, b) => a.ms - b.ms);
const percentile = (share: number) => costs[Math.floor(share * (costs.length - 1))].ms.toFixed(0);
for (const [name, times] of [...counts].sort()) console.log(`${String(times).padStart(5)}  ${name}`);
console.log(`processor ms: median ${percentile(0.5)}, 90th percentile ${percentile(0.9)}, most ${percentile(1)}`);
for (const { name, ms } of costs.filter((it) => it.ms > Math.max(1000, it.solveMs)))
  console.log(`over a second, and longer than the command: ${name}, ${ms.toFixed(0)} ms`);
if (args.includes('--fit')) console.log(Object.fromEntries(fit().map((it, k) => [KINDS[k], +it.toPrecision(2)])));
