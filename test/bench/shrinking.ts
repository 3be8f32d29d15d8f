// What it costs to shrink first counterexamples, and what it gains, for the checks under some folders.
// Usage: node scripts/run-ts.mjs test/bench/shrinking.ts FOLDER...
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Stopped } from '../../src/engine/contract.js';
import { createEngine } from '../../src/engine/engine.js';
import { checkSource } from '../../src/model/check.js';
import { Refusal } from '../../src/syntax/diagnostic.js';

/** A check that takes more CPU time than this without shrinking is left out, as is a model that opens another. */
const MOST_MS = 300;

const engine = await createEngine();
const cpuMs = () => process.cpuUsage().user / 1000;

function solve(model, command, lively, mostMs = Infinity) {
  const start = cpuMs();
  let search;
  try {
    search = engine.search(model, command, { lively }, { shouldStop: () => cpuMs() - start > mostMs });
    const { instance, smallest } = search.find();
    const size = instance && [...instance.sigs, ...instance.fields].flatMap(({ values }) => values.flat()).length;
    return instance && { size, smallest, ms: cpuMs() - start };
  } catch (error) {
    if (error instanceof Stopped || error instanceof Refusal) return undefined;
    throw error;
  } finally {
    search?.close();
  }
}

const rows = [];
for (const folder of process.argv.slice(2)) {
  for (const name of readdirSync(folder, { recursive: true }).filter((each) => each.endsWith('.als'))) {
    const { model, commands } = checkSource({ name, text: readFileSync(join(folder, name), 'utf8') });
    for (const { command } of commands) {
      if (command?.kind !== 'check' || !solve(model, command, false, MOST_MS)) continue;
      rows.push({ name, plain: solve(model, command, false), shrunk: solve(model, command, true) });
    }
  }
}

const sum = (pick) => rows.reduce((total, row) => total + pick(row), 0);
const added = ({ plain, shrunk }) => shrunk.ms - plain.ms;
rows.sort((a, b) => added(a) - added(b));
console.log(`${rows.length} counterexamples; ${sum(({ shrunk }) => +!!shrunk.smallest)} proved smallest`);
console.log(`Atoms and tuples: ${sum(({ plain }) => plain.size)} before, ${sum(({ shrunk }) => shrunk.size)} after`);
console.log(
  `CPU ms: ${sum(({ plain }) => plain.ms).toFixed(0)} before, ${sum(({ shrunk }) => shrunk.ms).toFixed(0)} after`,
);
console.log(
  `Added ms: median ${added(rows[rows.length >> 1]).toFixed(1)}, most ${added(rows.at(-1)).toFixed(0)} (${rows.at(-1).name})`,
);
