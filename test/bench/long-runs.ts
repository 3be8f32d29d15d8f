// Commands that take seconds or minutes: Pewter beside the Analyzer, and beside the route that an expert takes, which is
// to export the Analyzer's CNF and give it to a native solver. Times are wall-clock seconds, so the machine must be idle.
// Usage: npm run bench:long -- [FILE::INDEX...] [--seconds N] [--solver PROGRAM] [--without-analyzer]
// The solver is `cadical` on PATH unless one is named. The columns that need it are left out where there is none.
import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, join } from 'node:path';
import { parseArgs } from 'node:util';
import { findSolver } from '../../src/cli/host/programs.js';
import { Reference } from '../reference/reference.js';
import { geometricMean, timed } from './figures.js';

const MODELS = 'test/bench/long';

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    seconds: { type: 'string', default: '60' },
    solver: { type: 'string', default: 'cadical' },
    'without-analyzer': { type: 'boolean' },
  },
});
const seconds = Number(values.seconds);
const solver = findSolver(values.solver);
const targets = positionals.length > 0 ? positionals : readdirSync(MODELS).map((name) => `${MODELS}/${name}::0`);
const analyzer = new Reference({ warm: true });
const scratch = mkdtempSync(join(tmpdir(), 'pewter-bench-'));

/** With no verdict, the time ran out. */
interface Run {
  satisfiable?: boolean;
  seconds: number;
  peakMb?: number;
}

/** Only Linux tells one process another's peak. */
function peakMbOf(pid: number): number {
  try {
    return Math.round(parseInt(readFileSync(`/proc/${pid}/status`, 'utf8').split('VmHWM:')[1]) / 1024) || 0;
  } catch {
    return 0;
  }
}

/** The whole process, with its start. */
async function pewter(target: string, ...flags: string[]): Promise<Run> {
  const args = ['dist/pewter.js', 'run', target, '--json', '--no-explain', '--timeout', `${seconds}`, ...flags];
  const child = spawn(process.execPath, args, { stdio: ['ignore', 'pipe', 'inherit'] });
  let output = '';
  let peakMb = 0;
  child.stdout.on('data', (chunk) => (output += chunk));
  const watch = setInterval(() => (peakMb = Math.max(peakMb, peakMbOf(child.pid))), 100);
  const [, ms] = await timed(() => once(child, 'close'));
  clearInterval(watch);
  const lines = output.split('\n').flatMap((line) => (line ? JSON.parse(line) : []));
  const { satisfiable, error } = lines.find((line) => !line.warning);
  if (error) throw new Error(`${target}: ${error.message}`);
  return { satisfiable, seconds: ms / 1000, peakMb };
}

async function byAnalyzer(target: string): Promise<Run> {
  const [file, index] = target.split('::');
  const { satisfiable, parseMs, ms } = await analyzer.solve(file, Number(index), { solver: 'glucose', seconds });
  return { satisfiable, seconds: (parseMs + ms) / 1000 };
}

/** Counts only the native solver's time. Undefined for a temporal command, which is not one SAT problem in the Analyzer. */
async function byExpert(target: string): Promise<Run | undefined> {
  const [file, index] = target.split('::');
  const cnf = join(scratch, 'problem.cnf');
  const { temporal, error, message } = await analyzer.exportCnf(file, Number(index), cnf);
  if (error) throw new Error(`${target}: ${message}`);
  if (temporal) return undefined;
  const [{ status }, ms] = await timed(() => spawnSync(solver, [cnf], { stdio: 'ignore', timeout: seconds * 1000 }));
  return { satisfiable: { 10: true, 20: false }[status], seconds: ms / 1000 };
}

const columns = Object.entries({
  'One core': (target: string) => pewter(target, '--jobs', '1'),
  'All cores': (target: string) => pewter(target),
  ...(solver && { '`--solver`': (target: string) => pewter(target, '--solver', solver) }),
  ...(!values['without-analyzer'] && { Analyzer: byAnalyzer }),
  ...(solver && { "The Analyzer's CNF, native": byExpert }),
});
const row = (...cells: string[]) => console.log(`| ${cells.join(' | ')} |`);
const capped = (run: Run) => (run.satisfiable === undefined ? seconds : run.seconds);
const shown = (run?: Run) => (!run ? '' : run.satisfiable === undefined ? `over ${seconds}` : run.seconds.toFixed(1));

row('Command', ...columns.map(([name]) => name), 'Peak MB: one core, all');
row('---', ...columns.map(() => '--:'), '--:');
const table: (Run | undefined)[][] = [];
try {
  for (const target of targets) {
    const runs = [];
    for (const [, run] of columns) runs.push(await run(target));
    table.push(runs);
    const disagree = new Set(runs.flatMap((run) => run?.satisfiable ?? [])).size > 1;
    if (disagree) process.exitCode = 1;
    row(`${basename(target)}${disagree ? ' WRONG' : ''}`, ...runs.map(shown), `${runs[0].peakMb}, ${runs[1].peakMb}`);
  }
  // A time-out counts as the limit, so where another tool timed out, its true ratio is higher.
  const ratioOf = (at: number) =>
    geometricMean(table.flatMap((runs) => (runs[at] ? capped(runs[at]) / capped(runs[0]) : [])));
  row('Time, as a multiple of the first', ...columns.map((_, at) => ratioOf(at).toFixed(2)), '');
} finally {
  analyzer.close();
  rmSync(scratch, { recursive: true });
}
