// How many steps are named in the traces of folders of models, and what naming costs.
// Usage: node scripts/run-ts.mjs test/bench/actions.ts FOLDER...
// It takes the first three instances of each command that has `var` or an ordered signature, where they are found
// within five seconds of processor time. It lists the unnamed steps, and the commands in which no step is named.
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { readFile, readOnlyFiles } from '../../src/cli/host/files.js';
import { Stopped } from '../../src/engine/contract.js';
import { createEngine } from '../../src/engine/engine.js';
import { nameSteps } from '../../src/explain/actions/naming.js';
import type { Instance } from '../../src/instance/instance.js';
import type { Command, Model } from '../../src/model/model.js';
import { checkModelFile } from '../../src/notebook/document/workspace.js';
import { Refusal } from '../../src/syntax/diagnostic.js';

const INSTANCES = 3;
const SECONDS = 5;

const engine = await createEngine();
const processorMs = () => process.cpuUsage().user / 1000;
const totals = { traces: 0, steps: 0, named: 0, undecided: 0 };
const costs: number[] = [];

function instancesOf(model: Model, command: Command): Instance[] {
  const deadline = processorMs() + SECONDS * 1000;
  const instances: Instance[] = [];
  let search;
  try {
    search = engine.search(model, command, {}, { shouldStop: () => processorMs() > deadline });
    for (let next; instances.length < INSTANCES && (next = search.next());) instances.push(next);
  } catch (error) {
    if (!(error instanceof Stopped || error instanceof Refusal)) throw error;
    if (instances.length === 0) totals.undecided++;
  } finally {
    search?.close();
  }
  return instances;
}

function survey(name: string, model: Model, command: Command) {
  const traces = instancesOf(model, command).map((instance) => {
    const start = processorMs();
    const named = nameSteps(model, command, instance);
    costs.push(processorMs() - start);
    return { named, hasActions: named?.transitions.steps.some(({ actions }) => actions.length > 0) };
  });
  if (traces.length === 0) return;
  if (!traces.some(({ hasActions }) => hasActions)) return console.log(`no action: ${name}`);
  for (const [index, { named }] of traces.entries()) {
    // The last ordered state has no step.
    const steps = named?.transitions.over ? named.actions.slice(0, -1) : (named?.actions ?? [[]]);
    const unnamed = steps.flatMap((actions, state) => (actions.length === 0 ? state : []));
    totals.traces++;
    totals.steps += steps.length;
    totals.named += steps.length - unnamed.length;
    if (unnamed.length > 0) console.log(`unnamed: ${name}, instance ${index + 1}, steps ${unnamed.join(' ')}`);
  }
}

for (const folder of process.argv.slice(2)) {
  for (const name of readdirSync(folder, { recursive: true, encoding: 'utf8' }).filter((it) => it.endsWith('.als'))) {
    const path = join(folder, name);
    const { model, commands } = await checkModelFile(path, readFileSync(path), readOnlyFiles('.', readFile));
    const isMutable = model && [...model.sigs, ...model.fields].some(({ variable }) => variable);
    if (!model || !(isMutable || model.exact.some(({ sig }) => !sig.enum))) continue;
    for (const { command, label } of commands)
      if (command && command.expect !== false) survey(`${name} ${label}`, model, command);
  }
}

costs.sort((a, b) => a - b);
console.log(`${totals.named} of ${totals.steps} steps are named, in ${totals.traces} traces.`);
console.log(`${totals.undecided} commands had no verdict in time.`);
console.log(
  `Naming took ${costs[costs.length >> 1].toFixed(1)} ms (median), and at most ${costs.at(-1)!.toFixed(0)} ms.`,
);
