// One command, from its file to its verdict, with the time of each phase.
import { readFileSync } from 'node:fs';
import { Stopped } from '../../src/engine/contract.js';
import { createEngine } from '../../src/engine/engine.js';
import { checkModelFile } from '../../src/notebook/document/workspace.js';
import { Refusal } from '../../src/syntax/diagnostic.js';
import { readFile, readOnlyFiles } from '../../src/cli/host/files.js';

const engine = await createEngine();

const load = (file) => checkModelFile(file, readFileSync(file), readOnlyFiles('.', readFile));

export const commandsOf = async (file) => (await load(file)).commands.map(({ label }) => label);

export async function timePewter(file, index, seconds, without = []) {
  const start = performance.now();
  const { model, commands } = await load(file);
  const frontMs = performance.now() - start;
  const control = { shouldStop: () => performance.now() - start > seconds * 1000 };
  let search;
  const outcome = { satisfiable: undefined, refused: !commands[index].command };
  try {
    search = commands[index].command && engine.search(model, commands[index].command, { without }, control);
    if (search) outcome.satisfiable = search.next() !== undefined;
  } catch (error) {
    if (error instanceof Refusal) outcome.refused = true;
    else if (!(error instanceof Stopped)) throw error;
  }
  search?.close();
  const peakMb = Math.round(process.resourceUsage().maxRSS / 1024);
  return { ...outcome, ...search?.statistics, frontMs, ms: performance.now() - start, peakMb };
}

/** The same twelve runs that a new JVM gets. */
export async function warmUp() {
  for (let i = 0; i < 12; i++) await timePewter('test/reference/warmup.als', 0, 60);
}
