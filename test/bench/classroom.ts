// From a cell's request to its result with the picture, beside the Analyzer's bare verdict in a warm JVM.
// Usage: node scripts/run-ts.mjs test/bench/classroom.ts [FOLDER] [--list FILE.tsv] [--every N] [--alone] [--jobs]
//   FOLDER   models (.als) and notebooks (.ipynb); by default the course
//   --list   takes only the rows of group `small`, from the columns group, set, file, index and solver;
//            each model is then FOLDER/SET/FILE
//   --every  takes every Nth command
//   --alone  leaves the Analyzer out
//   --jobs   also prints the time of each job of the solver thread
// It needs a build. Each command is timed once, in one interpreter with a real solver thread, after the same twelve
// runs that warm the JVM. The cell has all of the model's declarations, so both tools parse and check them.
import { readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { parseArgs } from 'node:util';
import { readFile, readOnlyFiles } from '../../src/cli/host/files.js';
import { startCappedThread } from '../../src/cli/host/threads.js';
import { modelText } from '../../src/notebook/document/export.js';
import { FileStore } from '../../src/notebook/document/files.js';
import { documentOf, readNotebook } from '../../src/notebook/document/ipynb.js';
import { codeCells } from '../../src/notebook/document/lists.js';
import { Workspace } from '../../src/notebook/document/workspace.js';
import { createInterpreter } from '../../src/notebook/interpreter.js';
import type { JobWorkerEvents } from '../../src/runner/worker.js';
import { decodeText } from '../../src/syntax/decode.js';
import { parse } from '../../src/syntax/parser.js';
import { RESULT_MIME } from '../../src/view/result/result.js';
import { Reference, SOLVERS } from '../reference/reference.js';
import { scratchFolder, writeFiles } from '../support/pewter.js';
import setUpScratch from '../support/setup.js';
import { geometricMean, median, printFigure, quantile } from './figures.js';

/** A command on which the Analyzer takes longer is not of classroom size. */
const LONGEST_MS = 1000;

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    list: { type: 'string' },
    every: { type: 'string', default: '1' },
    alone: { type: 'boolean' },
    jobs: { type: 'boolean' },
  },
});
const folder = positionals[0] ?? 'notebooks';
process.on('exit', setUpScratch());

interface Case {
  name: string;
  /** The file, and its command, that the Analyzer is given. */
  file: string;
  index: number;
  /** The same model, with that command alone. */
  cell: string;
  solver?: (typeof SOLVERS)[number];
}

function casesInModel(file: string, name = file): Case[] {
  const text = decodeText(readFileSync(file));
  const commands = parse({ name: file, text }).paragraphs.filter(({ kind }) => kind === 'command');
  return commands.map((command, index) => {
    const others = commands.filter((each) => each !== command);
    const cell = others.reduceRight((rest, { span }) => rest.slice(0, span.start) + rest.slice(span.end), text);
    return { name: `${name}::${index}`, file, index, cell };
  });
}

/** Each cell of commands, with the model that it sees, as a file of its own. */
async function casesInNotebook(file: string): Promise<Case[]> {
  const files = new FileStore(readOnlyFiles(dirname(file), readFile));
  const cells = codeCells(documentOf(readNotebook(readFileSync(file), file)));
  const segments = (await new Workspace(files).place(cells)).flat().filter(({ effect }) => effect.commands.length > 0);
  const scratch = scratchFolder();
  return segments.flatMap(({ effect, cell }, at) => {
    writeFiles(scratch, { [`${at}.als`]: modelText(effect.context.parts, effect.commands) });
    return casesInModel(join(scratch, `${at}.als`), `${file}, ${cell.source.name}`);
  });
}

async function allCases(): Promise<Case[]> {
  if (values.list) {
    const rows = readFileSync(values.list, 'utf8')
      .split('\n')
      .map((line) => line.split('\t'));
    return rows.flatMap(([group, set, file, index, solver]) => {
      const found =
        group === 'small' && file.endsWith('.als') && casesInModel(join(folder, set, file), file)[Number(index)];
      return found ? { ...found, solver: solver as Case['solver'] } : [];
    });
  }
  const cases = [];
  for (const name of readdirSync(folder, { recursive: true, encoding: 'utf8' }).sort()) {
    if (name.endsWith('.als')) cases.push(...casesInModel(join(folder, name), name));
    else if (name.endsWith('.ipynb') && !name.includes('submissions'))
      cases.push(...(await casesInNotebook(join(folder, name))));
  }
  return cases;
}

let jobTimes: Record<string, number> = {};
function startWorker(events: JobWorkerEvents) {
  let [job, began] = ['', 0];
  const message = (news: unknown) => {
    if ((news as { type: string }).type === 'done') jobTimes[job] = (jobTimes[job] ?? 0) + performance.now() - began;
    events.message(news);
  };
  const worker = startCappedThread('solver', undefined, { ...events, message }, { script: './dist/pewter.js' });
  const post = (sent: unknown) => {
    [job, began] = [(sent as { kind: string }).kind, performance.now()];
    worker.post(sent);
  };
  return { ...worker, post };
}

let directory = '.';
const files = { read: (path: string) => readOnlyFiles(directory, readFile).read(path) };
const interpreter = createInterpreter({ files, solving: { startWorker }, timeoutSeconds: (2 * LONGEST_MS) / 1000 });

async function timePewter({ cell, file }: Pick<Case, 'cell' | 'file'>) {
  directory = dirname(file);
  jobTimes = {};
  let shown: { ms: number; satisfiable: boolean | null; jobs: typeof jobTimes } | undefined;
  const began = performance.now();
  const output = (each: object) => {
    const result = (each as { data?: Record<string, { satisfiable: boolean | null }> }).data?.[RESULT_MIME];
    shown ??= result && { ms: performance.now() - began, satisfiable: result.satisfiable, jobs: { ...jobTimes } };
  };
  // Each cell takes the place of the one before.
  await interpreter.execute({ code: cell, cellId: 'only' }, { output });
  return shown && { ...shown, wholeMs: performance.now() - began };
}

const cases = (await allCases()).filter((_, at) => at % Number(values.every) === 0);
const [warmUp] = casesInModel('test/reference/warmup.als');
// A new signature each time, so that no result can be reused.
for (let round = 0; round < 12; round++)
  await timePewter({ ...warmUp, cell: `${warmUp.cell}\nlone sig Round${round} {}` });
const timings = [];
for (const each of cases) {
  const ours = await timePewter(each);
  // A copy of an earlier model is answered from memory, and is left out.
  if (typeof ours?.satisfiable === 'boolean' && 'enumerate' in ours.jobs)
    timings.push({ ...each, ...ours, theirMs: NaN });
}
interpreter.dispose();

const analyzer = new Reference({ warm: true });
for (const each of values.alone ? [] : timings) {
  const { file, index, solver = 'minisat' } = each;
  const { satisfiable, parseMs, ms } = await analyzer.solve(file, index, { solver, seconds: 20 });
  if (satisfiable === !each.satisfiable) console.log(`The verdicts differ on ${each.name}, so it is left out.`);
  else if (satisfiable !== undefined) each.theirMs = parseMs! + ms!;
}
analyzer.close();

const kept = timings.filter(({ theirMs }) => values.alone || theirMs <= LONGEST_MS);
for (const { name, ms, wholeMs, theirMs, satisfiable } of kept) {
  const times = [ms, wholeMs, ...(values.alone ? [] : [theirMs])].map((time) => time.toFixed(1));
  console.log([name, satisfiable ? 'picture' : 'none', ...times].join('\t'));
}
console.log(`${kept.length} of ${cases.length} commands. Columns: result, explained, Analyzer.`);
for (const [name, group] of [
  ['All', kept],
  ['With a picture', kept.filter(({ satisfiable }) => satisfiable)],
] as const) {
  printFigure(`${name}: request to result, median`, median(group.map(({ ms }) => ms)), 'ms');
  printFigure(
    '  90th percentile',
    quantile(
      group.map(({ ms }) => ms),
      0.9,
    ),
    'ms',
  );
  printFigure('  geometric mean', geometricMean(group.map(({ ms }) => ms)), 'ms');
  printFigure('  with its explanation, median', median(group.map(({ wholeMs }) => wholeMs)), 'ms');
  if (values.alone) continue;
  printFigure("  the Analyzer's verdict, median", median(group.map(({ theirMs }) => theirMs)), 'ms');
  printFigure('  speed-up, geometric mean', geometricMean(group.map(({ ms, theirMs }) => theirMs / ms)), 'times');
}
for (const job of values.jobs ? new Set(kept.flatMap(({ jobs }) => Object.keys(jobs))) : []) {
  const times = kept.flatMap(({ jobs }) => jobs[job] ?? []);
  printFigure(`The job ${job}, median of ${times.length}`, median(times), 'ms');
}
if (values.jobs) {
  const rest = kept.map(({ ms, jobs }) => Object.values(jobs).reduce((left, time) => left - time, ms));
  printFigure('Outside the jobs, median', median(rest), 'ms');
}
