// How often each explanation appears on a folder of models, and what the short form costs.
// Usage: node scripts/run-ts.mjs test/bench/explanations.ts FOLDER [SECONDS] [--print]
// A command with no verdict after SECONDS of processor time (default 2) is left out.
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { readFile } from '../../src/cli/host/files.js';
import { fileResolver } from '../../src/cli/run/modules.js';
import { Stopped } from '../../src/engine/contract.js';
import { createEngine } from '../../src/engine/engine.js';
import { explainOutcome, type SolvedCommand } from '../../src/explain/index.js';
import { Interrupted } from '../../src/instance/evaluator.js';
import { checkSource } from '../../src/model/check.js';
import type { Command, Model } from '../../src/model/model.js';
import { decodeText } from '../../src/syntax/decode.js';
import { Refusal } from '../../src/syntax/diagnostic.js';
import { explanationText, storeExplanation } from '../../src/view/index.js';

const [folder, seconds = '2'] = process.argv.slice(2).filter((word) => !word.startsWith('--'));
const engine = await createEngine();
const counts = new Map<string, number>();
const costs: number[] = [];

const count = (name: string) => counts.set(name, (counts.get(name) ?? 0) + 1);
const processorMs = () => process.cpuUsage().user / 1000;

function solved(model: Model, command: Command): SolvedCommand | undefined {
  const deadline = processorMs() + Number(seconds) * 1000;
  let search;
  try {
    search = engine.search(model, command, {}, { shouldStop: () => processorMs() > deadline });
    return { engine, model, command, scopes: search.scopes, instance: search.next() };
  } catch (error) {
    if (error instanceof Stopped || error instanceof Refusal) return undefined;
    throw error;
  } finally {
    search?.close();
  }
}

function survey(name: string, outcome: SolvedCommand) {
  const onFault = (error: unknown) => {
    if (!(error instanceof Stopped || error instanceof Interrupted)) console.log(`fault in ${name}:`, error);
  };
  const start = processorMs();
  const explanations = explainOutcome({ ...outcome, onFault }, 'short');
  costs.push(processorMs() - start);
  count(`(${outcome.command.kind}, ${outcome.instance ? 'found' : 'none'})`);
  for (const { code } of explanations) count(code);
  if (!process.argv.includes('--print')) return;
  console.log(`== ${name} ${costs.at(-1)!.toFixed(0)} ms ${explanations.map(({ code }) => code).join(' ')}`);
  for (const each of explanations) console.log(explanationText(storeExplanation({ ...each, example: undefined })));
}

for (const file of readdirSync(folder, { recursive: true, encoding: 'utf8' }).sort()) {
  if (!/\.(als|md)$/.test(file) || file.startsWith('util/')) continue;
  const source = { name: join(folder, file), text: decodeText(readFileSync(join(folder, file))) };
  const { model, commands } = checkSource(source, fileResolver(source, readFile));
  for (const { command, label } of model ? commands : []) {
    const outcome = command && solved(model!, command);
    if (outcome) survey(`${file}::${label}`, outcome);
    else count('(left out)');
  }
}

costs.sort((a, b) => a - b);
const percentile = (share: number) => costs[Math.floor(share * (costs.length - 1))].toFixed(0);
for (const [name, times] of [...counts].sort()) console.log(`${String(times).padStart(5)}  ${name}`);
console.log(`processor ms: median ${percentile(0.5)}, 90th percentile ${percentile(0.9)}, most ${percentile(1)}`);
