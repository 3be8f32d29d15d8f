// The CPU time to check a text of a usual size, and of ten and a hundred times that, for each way in which one can grow.
// Then the time to answer one edit among the most cells, and the time and memory of a whole `pewter run` (build first).
// Usage: npm run bench:scaling [-- WORD], where WORD picks the rows that have it.
import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { checkSource } from '../../src/model/check.js';
import { createInterpreter } from '../../src/notebook/interpreter.js';
import { median } from './figures.js';

const SIZES = [20, 200, 2000];
/** Each cell with an error gets its own search for a fix, which takes time in proportion to the model. */
const MOST_ERRORS = 200;
const hasErrors = (shape: string) => shape.includes('misspelt');
/** A measure is repeated until it has taken this many milliseconds. */
const PATIENCE = 250;

const times = (count: number, make: (index: number) => string) => Array.from({ length: count }, (_, at) => make(at));

/** Signatures, facts, predicates and commands, in the proportions of a lesson. */
function paragraph(at: number): string {
  const topic = Math.floor(at / 10);
  const [sig, link, owner] = [`S${topic}`, `link${topic}`, `owner${topic}`];
  if (at % 10 === 0) return `sig ${sig} { ${link}: set ${sig}, ${owner}: lone S${Math.max(0, topic - 1)} }`;
  if (at % 10 === 1) return `fact { all s: ${sig} | s not in s.^${link} and s.${link}.${owner} in s.${owner} }`;
  if (at % 2 === 0) return `pred p${at}[s: ${sig}] { some s.${link} and lone ${link}.s }`;
  return `check { all s: ${sig} | p${at - 1}[s] implies some ${link} } for 2`;
}

const SHAPES: Record<string, (size: number) => string[]> = {
  'one signature in each': (size) => times(size, (at) => `sig S${at} { f${at}: set S${at} }`),
  'one fact in each': (size) => ['sig A { r: set A }', ...times(size, (at) => `fact f${at} { some A or no r }`)],
  'mixed paragraphs': (size) => times(size, paragraph),
  'a chain of calls': (size) => ['sig A {} pred p0 {}', ...times(size, (at) => `pred p${at + 1} { p${at} and no A }`)],
  'one hierarchy': (size) => [
    'abstract sig A {}',
    ...times(size, (at) => `sig S${at} extends A { f${at}: A } { this not in f${at} }`),
  ],
  'one long fact': (size) => [
    `sig A { r: set A } fact { ${times(size, (at) => `all a${at}: A | some a${at}.r`).join('\n')} }`,
  ],
  'one field name in every signature': (size) => [
    ...times(size, (at) => `sig S${at} { next: set S${at} }`),
    ...times(5, (at) => `fact { no s: S${at} | s in s.^next }`),
  ],
  'a misspelt name in each paragraph': (size) =>
    times(size, (at) => `sig Thing${at} { link${at}: set Thing${at} } { some lnk${at} }`),
};

const documentOf = (sources: string[]) => sources.map((source, at) => ({ id: `c${at}`, type: 'code', source }));
const newInterpreter = () => createInterpreter({ files: { read: () => undefined }, solving: { engine: noSolving } });

const FORMS: Record<string, (paragraphs: string[]) => unknown> = {
  file: (paragraphs) => checkSource({ name: 'a.als', text: paragraphs.join('\n') }),
  async notebook(paragraphs) {
    const interpreter = newInterpreter();
    await interpreter.openComm(() => {}).receive({ type: 'document', version: 1, cells: documentOf(paragraphs) });
    interpreter.dispose();
  },
};

function noSolving(): Promise<never> {
  return new Promise(() => {});
}

async function cpuTime(work: () => unknown): Promise<number> {
  const runs: number[] = [];
  while (runs.length < 9 && runs.reduce((sum, each) => sum + each, 0) < PATIENCE) {
    const start = process.cpuUsage();
    await work();
    const { user, system } = process.cpuUsage(start);
    runs.push((user + system) / 1000);
  }
  return median(runs);
}

console.log(`${'CPU milliseconds, by paragraphs'.padEnd(48)}${SIZES.map((size) => String(size).padStart(9)).join('')}`);
for (const [form, check] of Object.entries(FORMS)) {
  for (const [shape, make] of Object.entries(SHAPES)) {
    const name = `${form}: ${shape}`;
    if (!name.includes(process.argv[2] ?? '')) continue;
    // Until the code is compiled, a small text would look dear.
    for (let round = 0; round < 20; round++) await check(make(SIZES[0]));
    const costs: number[] = [];
    for (const size of SIZES) {
      if (form === 'file' || size <= MOST_ERRORS || !hasErrors(shape))
        costs.push(await cpuTime(() => check(make(size))));
    }
    printRow(name, costs);
  }
}

console.log(
  `\nCPU milliseconds to analyse all of ${SIZES.at(-1)} cells after an edit of the first, a middle and the last one, then a typing error`,
);
for (const [shape, make] of Object.entries(SHAPES)) {
  if (!`edit: ${shape}`.includes(process.argv[2] ?? '') || hasErrors(shape)) continue;
  const interpreter = newInterpreter();
  const comm = interpreter.openComm(() => {});
  const sources = make(SIZES.at(-1)!);
  let version = 0;
  const send = () => comm.receive({ type: 'document', version: ++version, cells: documentOf(sources) });
  await send();
  const costs: number[] = [];
  for (const at of [0, sources.length >> 1, sources.length - 1])
    costs.push(await cpuTime(() => ((sources[at] += ' '), send())));
  const middle = sources.length >> 1;
  const text = sources[middle];
  costs.push(await cpuTime(() => ((sources[middle] = `${text} pred typo { some lnk${version} }`), send())));
  printRow(`edit: ${shape}`, costs, false);
  interpreter.dispose();
}

console.log('\nA whole process that runs the cells without their commands: CPU milliseconds, then peak megabytes');
const folder = mkdtempSync(join(tmpdir(), 'pewter-scaling-'));
const [notebook, usage] = ['a.ipynb', 'usage.cjs'].map((name) => join(folder, name));
writeFileSync(usage, "process.on('exit', () => console.log('\\n' + JSON.stringify(process.resourceUsage())));");
for (const [shape, make] of Object.entries(SHAPES)) {
  if (!`pewter run: ${shape}`.includes(process.argv[2] ?? '') || hasErrors(shape)) continue;
  const runs = SIZES.map((size) => {
    const sources = make(size).map((source) => source.replace(/^check (.*) for 2$/, 'assert $1'));
    writeFileSync(notebook, JSON.stringify({ cells: sources.map((source) => ({ cell_type: 'code', source })) }));
    const { stdout: output } = spawnSync(process.execPath, ['--require', usage, 'dist/pewter.js', 'run', notebook]);
    return JSON.parse(String(output).trim().split('\n').at(-1)!) as NodeJS.ResourceUsage;
  });
  printRow(
    `pewter run: ${shape}`,
    runs.map(({ userCPUTime, systemCPUTime }) => (userCPUTime + systemCPUTime) / 1000),
  );
  printRow(
    '',
    runs.map(({ maxRSS }) => maxRSS / 1024),
    false,
  );
}
rmSync(folder, { recursive: true });

function printRow(name: string, costs: number[], withGrowth = true): void {
  const growth = withGrowth ? costs.slice(1).map((cost, at) => `${(cost / costs[at]).toFixed(0)}×`) : [];
  console.log(`${name.padEnd(48)}${costs.map((cost) => cost.toFixed(1).padStart(9)).join('')}   ${growth.join(', ')}`);
}
