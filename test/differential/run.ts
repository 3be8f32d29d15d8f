// npm run differential: compares Pewter with the Alloy Analyzer on generated models and on mutants of given ones.
import { cpSync, mkdirSync, mkdtempSync, readFileSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { parseArgs } from 'node:util';
import { createEngine } from '../../src/engine/engine.js';
import { OPTIMISATIONS, type Optimisation } from '../../src/engine/options.js';
import { decodeText } from '../../src/syntax/decode.js';
import { generateModel } from '../random/generator.js';
import { generateRecordModel } from '../random/records.js';
import { Random } from '../random/random.js';
import { Reference } from '../reference/reference.js';
import { compare, type Finding, type Tools } from './compare.js';
import { record } from './fixture.js';
import { mutate } from './mutate.js';
import { shrink, tidy } from './shrink.js';

const USAGE = `Usage: npm run differential -- [FOLDER] [OPTION...]
With FOLDER, mutates the .als files in it; without, generates models and mutates one in four.
In every other model, each command is treated as hard from the start.
  --commands N    stop once N commands were compared (1000)
  --minutes N     or after this long
  --seconds N     skip commands that take Pewter longer (0.2)
  --seed N        of the first model (1); each model has the next
  --without LIST  optimisations to switch off: "all", "random", or some of ${OPTIMISATIONS.join(',')}
  --output DIR    where to write each disagreement, shrunk (dist/differential)
  --record        write the Analyzer's answers into the first line of each file given, to make it a fixture`;

const COMMANDS_PER_MODEL = 6;
const COMMANDS_PER_MUTANT = 2;
const SHRUNK_PER_FAULT = 5;
const SHRINK_MS = 45_000;

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    commands: { type: 'string', default: '1000' },
    minutes: { type: 'string', default: 'Infinity' },
    seconds: { type: 'string', default: '0.2' },
    seed: { type: 'string', default: '1' },
    without: { type: 'string', default: '' },
    output: { type: 'string', default: 'dist/differential' },
    record: { type: 'boolean' },
    help: { type: 'boolean' },
  },
});

interface Case {
  readonly file: string;
  readonly text: string;
  readonly choose?: (offsets: number[]) => number[];
}

function generated(scratch: string, seed: number, random: Random): Case {
  const file = join(scratch, 'generated.als');
  const model = (seed % 3 === 0 ? generateRecordModel : generateModel)(seed, {
    commands: COMMANDS_PER_MODEL,
    tiny: random.chance(0.5),
  });
  // With no spare brackets, the two parsers must agree on precedence too.
  const text = random.chance(0.5) ? tidy(model) : model;
  return { file, text: random.chance(0.25) ? mutate(file, text, random).text : text };
}

/** The mutant lies beside its original, to open the same modules. The command that follows the change is run. */
function mutant(originals: readonly string[], random: Random): Case {
  const original = random.pick(originals);
  const { text, offset } = mutate(original, decodeText(readFileSync(original)), random);
  const choose = (offsets: number[]): number[] => {
    const following = Math.max(
      0,
      offsets.findLastIndex((start) => start <= offset),
    );
    return [...new Set([following, ...random.shuffled([...offsets.keys()])])].slice(0, COMMANDS_PER_MUTANT);
  };
  return { file: join(dirname(original), 'mutant.als'), text, choose };
}

function switchedOff(random: Random): readonly Optimisation[] {
  if (values.without === 'all') return OPTIMISATIONS;
  if (values.without === 'random') return OPTIMISATIONS.filter(() => random.chance(0.5));
  const names = values.without.split(',').filter(Boolean) as Optimisation[];
  const unknown = names.find((name) => !OPTIMISATIONS.includes(name));
  if (unknown) throw new Error(`There is no optimisation "${unknown}".\n${USAGE}`);
  return names;
}

async function report(tools: Tools, { file, text }: Case, seed: number, { what }: Finding): Promise<void> {
  const reproduce = async (model: string): Promise<Finding | undefined> =>
    (await compare(tools, file, model)).find((finding) => finding.kind === 'DISAGREED' && finding.what === what);
  const deadline = Date.now() + SHRINK_MS;
  const shrunk = await shrink(text, async (model) => Date.now() < deadline && (await reproduce(model)) !== undefined);
  const notes = [what, JSON.stringify(tools.options), ...((await reproduce(shrunk))?.detail ?? '').split('\n')];
  mkdirSync(values.output, { recursive: true });
  writeFileSync(join(values.output, `${seed}.als`), `${shrunk}${notes.map((note) => `// ${note}\n`).join('')}`);
}

async function run(reference: Reference, scratch: string): Promise<void> {
  const [folder] = positionals;
  if (folder) cpSync(folder, scratch, { recursive: true, dereference: true });
  const files = readdirSync(scratch, { recursive: true, encoding: 'utf8' }).sort();
  const originals = files.filter((name) => name.endsWith('.als')).map((name) => join(scratch, name));
  if (folder && originals.length === 0) throw new Error(`There is no .als file in ${folder}.`);
  const engine = await createEngine();
  const totals = new Map<string, number>();
  const deadline = Date.now() + Number(values.minutes) * 60_000;
  let compared = 0;
  let seed = Number(values.seed);
  for (; compared < Number(values.commands) && Date.now() < deadline; seed++) {
    const random = new Random(-seed);
    const model = folder ? mutant(originals, random) : generated(scratch, seed, random);
    const options = { without: switchedOff(random), patience: seed % 2 ? 0 : undefined };
    const tools = { engine, reference, options, seconds: Number(values.seconds) };
    let reported = false;
    for (const finding of await compare(tools, model.file, model.text, model.choose)) {
      const row = `${finding.about.padEnd(8)} ${finding.kind.padEnd(10)} ${finding.what}`;
      const count = (totals.get(row) ?? 0) + 1;
      totals.set(row, count);
      if (finding.about === 'command' && (finding.kind === 'agreed' || finding.kind === 'DISAGREED')) compared++;
      if (finding.kind !== 'DISAGREED') continue;
      process.exitCode = 1;
      console.log(`seed ${seed}: ${finding.what}`);
      if (count <= SHRUNK_PER_FAULT && !reported) await report(tools, model, seed, finding);
      reported = true;
    }
  }
  console.log(`\n${compared} commands compared, in the models of seeds ${values.seed} to ${seed - 1}`);
  for (const row of [...totals.keys()].sort()) console.log(`${String(totals.get(row)).padStart(7)}  ${row}`);
  if (process.exitCode) console.log(`The shrunk disagreements are in ${values.output}.`);
}

const reference = new Reference({ javaOptions: ['-Xmx1g', '-XX:+UseSerialGC', '-XX:TieredStopAtLevel=1'] });
const scratch = mkdtempSync(join(tmpdir(), 'pewter-differential-'));
try {
  if (values.help) console.log(USAGE);
  else if (values.record) for (const file of positionals) await record(reference, file);
  else await run(reference, scratch);
} finally {
  reference.close();
  rmSync(scratch, { recursive: true });
}
