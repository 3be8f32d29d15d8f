// Pewter beside the Analyzer, from source text to verdict, each in one warm process.
// Usage: npm run bench -- [FOLDER] [--seconds N] [--scaling | --ablation [--only NAME,NAME...]]
//   --scaling   for each model with a /*scope*/ mark, the largest scope that each tool finishes in the time
//   --ablation  Pewter alone: how much slower it is with each optimisation off
import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, join, relative } from 'node:path';
import { parseArgs } from 'node:util';
import { OPTIMISATIONS } from '../../src/engine/options.js';
import { Reference, SOLVERS } from '../reference/reference.js';
import { commandsOf, timePewter, warmUp } from './timed-run.js';

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    seconds: { type: 'string', default: '30' },
    scaling: { type: 'boolean' },
    ablation: { type: 'boolean' },
    only: { type: 'string' },
  },
});
const seconds = Number(values.seconds);
const folder = positionals[0] ?? 'test/bench/models';
const files = readdirSync(folder, { recursive: true, encoding: 'utf8' })
  .filter((name) => /\.(als|md)$/i.test(name))
  .sort()
  .map((name) => join(folder, name));
const commands = (
  await inOrder(files, async (file) => (await commandsOf(file)).map((label, index) => ({ file, label, index })))
).flat();

async function inOrder(items, work) {
  const results = [];
  for (const item of items) results.push(await work(item));
  return results;
}

const analyzer = new Reference({ warm: true });
const row = (...cells) => console.log(`| ${cells.join(' | ')} |`);
const heading = (...cells) => [cells, cells.map(() => '---')].forEach((line) => row(...line));
const geometricMean = (xs) => Math.exp(xs.reduce((sum, x) => sum + Math.log(x), 0) / xs.length);

/** A solver gets no longer than the best so far needed, but at least some seconds, since a time-out costs the warm JVM. */
async function timeAnalyzer(file, index, solvers = SOLVERS.toReversed()) {
  let best = { ms: seconds * 1000, solver: solvers[0], satisfiable: undefined };
  for (const solver of solvers) {
    const answer = await analyzer.solve(file, index, { solver, seconds: Math.min(seconds, 5 + best.ms / 1000) });
    const ms = answer.satisfiable === undefined ? Infinity : answer.parseMs + answer.ms;
    if (ms < best.ms) best = { ms, solver, satisfiable: answer.satisfiable };
  }
  return best;
}

/** Only Linux tells one process another's peak. */
function analyzerPeakMb() {
  if (process.platform !== 'linux' || !analyzer.pid) return '?';
  return Math.round(parseInt(readFileSync(`/proc/${analyzer.pid}/status`, 'utf8').split('VmHWM:')[1]) / 1024);
}

async function compare() {
  heading(
    'Command',
    'Front end',
    'Translation',
    'Solving',
    'Evaluator',
    'Pewter ms',
    'Analyzer ms',
    'Ratio',
    'Variables',
    'Clauses',
    'Peak MB so far: Pewter / Analyzer',
  );
  const ours = await inOrder(commands, ({ file, index }) => timePewter(file, index, seconds));
  const ratios = [];
  for (const [i, { file, label, index }] of commands.entries()) {
    const { ms, frontMs, translateMs, solveMs, verifyMs, variables, clauses, peakMb, satisfiable, refused } = ours[i];
    if (refused) continue;
    const theirs = await timeAnalyzer(file, index);
    const isWrong = satisfiable !== undefined && theirs.satisfiable === !satisfiable;
    if (isWrong) process.exitCode = 1;
    ratios.push(theirs.ms / ms);
    const times = [frontMs, translateMs, solveMs, verifyMs, ms].map((time) => time.toFixed(1));
    const ratio = isWrong ? 'WRONG' : `${(theirs.ms / ms).toFixed(1)}×`;
    row(
      `${relative(folder, file)}::${label}`,
      ...times,
      `${theirs.ms.toFixed(1)} (${theirs.solver})`,
      ratio,
      variables,
      clauses,
      `${peakMb} / ${analyzerPeakMb()}`,
    );
  }
  console.log(`\nGeometric mean ${geometricMean(ratios).toFixed(1)}×, worst ${Math.min(...ratios).toFixed(1)}×`);
}

async function ablate() {
  const names = OPTIMISATIONS.filter((name) => values.only?.split(',').includes(name) ?? true);
  // With everything on, both first and last, since each run leaves the code a little warmer.
  const variants = [[], ...names.map((name) => [name]), []];
  const times = await inOrder(commands, async ({ file, index }) => {
    await timePewter(file, index, Math.min(seconds, 1));
    return inOrder(variants, async (without) => (await timePewter(file, index, seconds, without)).ms);
  });
  heading('Without', 'Time, geometric mean', 'Worst command');
  names.forEach((name, i) => {
    const ratios = times.map((each) => each[i + 1] / geometricMean([each[0], each.at(-1)]));
    row(name, `${geometricMean(ratios).toFixed(2)}×`, `${Math.max(...ratios).toFixed(1)}×`);
  });
}

/** Aims each try at the time limit by the growth so far, since a try that fails is the dearest. Then bisects. */
async function largestScope(start, timeAt) {
  let good = { scope: 0, ms: 0 };
  let bad = Infinity;
  for (let scope = start; bad - good.scope > 1;) {
    const { ms, satisfiable } = await timeAt(scope);
    const growth = Math.log(ms / good.ms) / (scope - good.scope);
    if (satisfiable === undefined) bad = scope;
    else good = { scope, ms };
    const room = growth > 0 ? Math.log((seconds * 1000) / ms) / growth : Infinity;
    const stride = Math.max(1, Math.floor(Math.min(room, scope / 4)));
    scope = bad === Infinity ? scope + stride : (good.scope + bad) >> 1;
  }
  return good.scope;
}

async function scale() {
  const mark = /\/\*scope\*\/ (\d+)/;
  const scratch = mkdtempSync(join(tmpdir(), 'pewter-bench-'));
  heading('Model', 'Pewter', 'Analyzer');
  for (const { file, index } of files.map((each) => commands.findLast((command) => command.file === each))) {
    const text = readFileSync(file, 'utf8');
    const start = Number(mark.exec(text)?.[1]);
    if (!start) continue;
    const scaled = join(scratch, basename(file));
    const at = (scope) => (writeFileSync(scaled, text.replace(mark, `${scope}`)), scaled);
    const { solver } = await timeAnalyzer(file, index);
    const ours = await largestScope(start, (scope) => timePewter(at(scope), index, seconds));
    const theirs = await largestScope(start, (scope) => timeAnalyzer(at(scope), index, [solver]));
    row(basename(file), ours, `${theirs} (${solver})`);
  }
  rmSync(scratch, { recursive: true });
}

await warmUp();
await (values.scaling ? scale : values.ablation ? ablate : compare)();
analyzer.close();
