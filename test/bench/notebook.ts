// The time between cells: an edit in a long notebook, Next, and memory over many commands.
// Usage: npm run bench:notebook [-- edit|next|memory]. It solves in a real worker, so it needs a build.
import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import { Worker } from 'node:worker_threads';
import type { JobWorkerEvents } from '../../src/runner/worker.js';
import { createInterpreter } from '../../src/notebook/interpreter.js';
import type { DocumentCell } from '../../src/notebook/protocol.js';

const CELLS = 200;
const EDITS = 21;

function startWorker(events: JobWorkerEvents) {
  const worker = new Worker('./dist/pewter.js', { argv: ['thread:solver'] }).on('message', events.message);
  return { post: (message: unknown) => worker.postMessage(message), terminate: () => void worker.terminate() };
}

function start() {
  const interpreter = createInterpreter({ files: { read: () => undefined }, solving: { startWorker } });
  /** The milliseconds to its first output, and to its end. */
  async function run(code: string, cellId?: string) {
    const began = performance.now();
    let first: number | undefined;
    const reply = await interpreter.execute({ code, cellId }, { output: () => (first ??= performance.now() - began) });
    if (reply.status === 'error') throw new Error(reply.traceback.join('\n'));
    return { first: first ?? 0, whole: performance.now() - began };
  }
  return { interpreter, run };
}

const median = (times: number[]) => times.toSorted((a, b) => a - b)[times.length >> 1];
const print = (what: string, times: number[]) =>
  console.log(`${what.padEnd(66)}${median(times).toFixed(1).padStart(7)} ms`);

/** One model that grows for all 200 cells, with no `%reset`: 10 signatures, 20 facts, 90 predicates and 80 commands. */
function longNotebook(): string[] {
  return Array.from({ length: CELLS }, (_, at) => {
    const [topic, step] = [Math.floor(at / 20), at % 20];
    const [sig, link, owner] = [`S${topic}`, `link${topic}`, `owner${topic}`];
    if (step === 0) return `sig ${sig} { ${link}: set ${sig}, ${owner}: lone S${Math.max(0, topic - 1)} }`;
    if (step === 1) return `fact { no s: ${sig} | s in s.^${link} }`;
    if (step === 2) return `fact { all s: ${sig} | s.${link}.${owner} in s.${owner} }`;
    if (step % 2 === 1) return `pred p${at}[s: ${sig}] { some s.${link} and lone ${link}.s }`;
    return step % 4 === 0
      ? `run p${at - 1} for 2`
      : `check { all s: ${sig} | p${at - 1}[s] implies some ${link} } for 2`;
  });
}

async function edit() {
  const { interpreter, run } = start();
  let answered: number | undefined;
  const comm = interpreter.openComm(() => (answered ??= performance.now()));
  const sources = longNotebook();
  let version = 0;
  const send = () => {
    const cells = sources.map((source, at): DocumentCell => ({ id: `c${at}`, type: 'code', source }));
    return comm.receive({ type: 'document', version: ++version, cells });
  };
  await send();
  for (const [at, source] of sources.entries()) await run(source, `c${at}`);

  /** Each edit means something new, so that no result can be reused. */
  async function time(what: string, at: number, edited: (n: number) => string, command?: number) {
    const times = [];
    const wholes = [];
    for (let n = 0; n < EDITS; n++) {
      answered = undefined;
      sources[at] = edited(n);
      const began = performance.now();
      const analysed = send();
      const sent = performance.now() - began;
      if (command !== undefined) times.push(sent + (await run(sources[command], `c${command}`)).first);
      await analysed;
      if (command === undefined) times.push(answered! - began);
      wholes.push(performance.now() - began);
    }
    print(what, times);
    if (command === undefined) print('  and diagnostics and staleness of every other cell', wholes);
  }
  const field = (n: number) => `sig S0 { link0: set S0, owner0: lone S0, extra${n}: lone S0 }`;
  const last = CELLS - 4;
  await time('Edit a signature in cell 1: its diagnostics', 0, field);
  await time('Edit a predicate in cell 104: its diagnostics', 103, (n) => `pred p103[s${n}: S5] { some s${n}.link5 }`);
  await time('Edit a command in cell 197: its diagnostics', last, (n) => `run { some x${n}: S9 | no x${n} } for 2`);
  await time(
    'Edit a command in cell 197: a verdict with no graph',
    last,
    (n) => `run { some y${n}: S9 | y${n} != y${n} } for 2`,
    last,
  );
  await time(
    'Edit a command in cell 197: a result with its graph',
    last,
    (n) => `run { some z${n}: S9 | some z${n}.link9 } for 2`,
    last,
  );
  await time('Edit a signature in cell 1: the result of cell 197, with its graph', 0, (n) => field(n + EDITS), last);
  await time('Edit a comment in cell 1: the result of cell 197, with its graph', 0, (n) => `${field(0)} // ${n}`, last);
  interpreter.dispose();
}

const FILE_SYSTEM = `abstract sig Object {}
sig Dir extends Object { entries: set Entry }
sig File extends Object {}
one sig Root extends Dir {}
sig Entry { object: one Object, name: one Name }
sig Name {}
fact { all e: Entry | one entries.e }
fact { all d: Dir, n: Name | lone d.entries & name.n }
fact { Object in Root.*(entries.object) }`;

async function next() {
  const { interpreter, run } = start();
  // A different model warms the code up, so that the first instances are not slow for that reason alone.
  await run('sig N { e: set N }\nrun {} for 3');
  for (let n = 0; n < 100; n++) await run('%next');
  await run(`%reset\n${FILE_SYSTEM}\nrun { #Entry = 4 } for 4`);
  const times = [];
  for (let n = 2; n <= 505; n++) times.push((await run('%next')).whole);
  print('%next, around the 5th instance', times.slice(0, 9));
  print('%next, around the 500th instance', times.slice(-9));
  interpreter.dispose();
}

async function memory() {
  setFlagsFromString('--expose-gc');
  const collect = runInNewContext('gc');
  const { interpreter, run } = start();
  for (let n = 1; n <= 2000; n++) {
    await run(`${FILE_SYSTEM}\nrun { some x${n}: Dir | some x${n}.entries } for 3`);
    if (n % 500 !== 0) continue;
    collect();
    const { rss, heapUsed } = process.memoryUsage();
    console.log(
      `After ${n} commands: ${(rss / 2 ** 20).toFixed(0)} MB resident, ${(heapUsed / 2 ** 20).toFixed(1)} MB of heap`,
    );
  }
  interpreter.dispose();
}

const wanted = process.argv.slice(2);
for (const [name, measure] of Object.entries({ edit, next, memory })) {
  if (wanted.length === 0 || wanted.includes(name)) await measure();
}
