// Takes each accepted model of a corpus through .als -> .ipynb -> .als, and solves the result.
// Usage: node scripts/run-ts.mjs test/publish/round-trip.ts CORPUS [SET...] [--timeout SECONDS] [--notebooks]
//   CORPUS       a folder with a SET.jsonl of recorded verdicts beside each folder SET
//   --timeout    for each command (2 by default); one that passes it is counted, and has no verdict to compare
//   --notebooks  solves the notebook in the middle too
// A set with no folder is taken from the examples in the Analyzer's jar. It needs a built dist/.
import { execFileSync, spawnSync } from 'node:child_process';
import { existsSync, mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, join } from 'node:path';
import { parseArgs } from 'node:util';
import { Inputs } from '../../src/cli/publishing/files.js';
import { convert, formatOf } from '../../src/publish/convert/convert.js';
import { JAR } from '../reference/reference.js';

interface Recorded {
  file: string;
  commands?: { satisfiable?: boolean }[];
}

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { timeout: { type: 'string', default: '2' }, notebooks: { type: 'boolean' } },
});
const [corpus, ...chosen] = positionals;
const sets = chosen.length > 0 ? chosen : readdirSync(corpus).flatMap((name) => /(.*)\.jsonl$/.exec(name)?.[1] ?? []);
const scratch = mkdtempSync(join(tmpdir(), 'pewter-round-trip-'));
const failures: string[] = [];
const totals = { models: 0, agreed: 0, timedOut: 0 };

function folderOf(set: string): string {
  if (existsSync(join(corpus, set))) return join(corpus, set);
  execFileSync('jar', ['xf', JAR, 'models/book', 'models/examples'], { cwd: scratch });
  return join(scratch, 'models');
}

/** Into a new folder, so that the modules must come along. */
async function convertTo(from: string, folder: string, name: string): Promise<string> {
  mkdirSync(folder, { recursive: true });
  const inputs = new Inputs();
  const destination = { name, read: () => undefined, isBesideInput: false, isInput: () => false };
  const { files } = await convert(inputs.open(from), formatOf(name)!, destination);
  if (files.at(-1)!.about) throw new Error('its commands no longer see one model');
  inputs.write(files.map(({ path, text }) => ({ path: join(folder, path), content: text })));
  return join(folder, name);
}

function compare(targets: Map<string, Recorded>): void {
  const args = ['dist/pewter.js', 'run', '--json', '--no-explain', '--timeout', values.timeout, ...targets.keys()];
  const { stdout } = spawnSync(process.execPath, args, { encoding: 'utf8', maxBuffer: 2 ** 28 });
  const lines = stdout.split('\n').flatMap((line) => (line ? [JSON.parse(line)] : []));
  for (const [target, { file, commands = [] }] of targets) {
    const answers = lines.filter((line) => line.file === target && 'index' in line);
    // A notebook has no default command.
    if (target.endsWith('.ipynb') && answers.length === 0 && commands.length === 1) continue;
    if (answers.length !== commands.length)
      failures.push(`${file}: ${basename(target)} has ${answers.length} commands`);
    commands.forEach(({ satisfiable }, index) => {
      if (satisfiable === undefined) return;
      if (answers[index]?.timeout) totals.timedOut++;
      else if (answers[index]?.satisfiable === satisfiable) totals.agreed++;
      else failures.push(`${file}::${index}: ${basename(target)} gives ${JSON.stringify(answers[index])}`);
    });
  }
}

try {
  for (const set of sets) {
    const folder = folderOf(set);
    const lines = readFileSync(join(corpus, `${set}.jsonl`), 'utf8')
      .trim()
      .split('\n');
    const targets = new Map<string, Recorded>();
    for (const model of lines.map((line): Recorded => JSON.parse(line)).filter(({ commands }) => commands)) {
      const home = join(scratch, String(totals.models++));
      try {
        const notebook = await convertTo(join(folder, model.file), join(home, 'there'), 'model.ipynb');
        if (values.notebooks) targets.set(notebook, model);
        targets.set(await convertTo(notebook, join(home, 'back'), 'model.als'), model);
      } catch (error) {
        failures.push(`${model.file}: ${(error as Error).message}`);
      }
    }
    compare(targets);
    console.log(`After ${set}: ${JSON.stringify(totals)}, ${failures.length} failures`);
  }
} finally {
  rmSync(scratch, { recursive: true, force: true });
}
for (const failure of failures) console.log(failure);
process.exitCode = failures.length > 0 || totals.agreed === 0 ? 1 : 0;
