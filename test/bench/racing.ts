// What spare cores and a native solver give on long commands, in wall-clock seconds. It needs a build and idle cores.
// Usage: node scripts/run-ts.mjs test/bench/racing.ts FILE::INDEX... [--seconds N] [--cores N] [--solver PROGRAM] [--plan PLAN]...
// A plan is one of the names below, or JSON that overrides parts of the default plan, such as '{"sharedLength":4}'.
import { deepStrictEqual } from 'node:assert';
import { readFileSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { parseArgs } from 'node:util';
import { readFile, readOnlyFiles } from '../../src/cli/host/files.js';
import { findSolver } from '../../src/cli/host/programs.js';
import { coreCounter, spareCores } from '../../src/cli/host/resources.js';
import { solverProgram } from '../../src/cli/host/solver-program.js';
import { parseTarget } from '../../src/cli/run/target.js';
import { createEngine, type EngineHost } from '../../src/engine/engine.js';
import { DEFAULT_OPTIONS } from '../../src/engine/options.js';
import { DEFAULT_RACE_PLAN, type RacePlan } from '../../src/engine/sat/race.js';
import { checkModelFile } from '../../src/notebook/document/workspace.js';
import { JobFailed } from '../../src/runner/jobs.js';
import { Runner } from '../../src/runner/runner.js';
import { geometricMean } from './figures.js';

const PEWTER = './dist/pewter.js';
const PLANS: Record<string, Partial<RacePlan>> = {
  default: {},
  unshared: { sharedLength: 0 },
  'long-clauses': { sharedLength: 20 },
  stable: { racers: [{ stabilizeonly: 1 }] },
  twin: { racers: [{ reverse: 1 }] },
};

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    seconds: { type: 'string', default: '120' },
    cores: { type: 'string', default: String(availableParallelism()) },
    solver: { type: 'string' },
    plan: { type: 'string', multiple: true, default: Object.keys(PLANS) },
  },
});
const seconds = Number(values.seconds);
const hosts: [string, EngineHost][] = [['alone', {}]];
for (const name of values.plan) {
  const plan = { ...DEFAULT_RACE_PLAN, ...(PLANS[name] ?? JSON.parse(name)) };
  hosts.push([name, { spareCores: { ...spareCores(coreCounter(Number(values.cores) - 1), PEWTER), plan } }]);
}
if (values.solver) hosts.push(['--solver', { program: solverProgram(findSolver(values.solver)!, PEWTER) }]);

const row = (...cells: string[]) => console.log(`| ${cells.join(' | ')} |`);
row('Command', ...hosts.map(([name]) => name));
row('---', ...hosts.map(() => '---'));
const table: number[][] = [];
for (const target of positionals) {
  const { file, only = 0 } = parseTarget(target);
  const { model, commands } = await checkModelFile(file, readFileSync(file), readOnlyFiles('.', readFile));
  const { command } = commands.find(({ label }, index) => only === label || only === index)!;
  const problem = { model: model!, command: command!, options: DEFAULT_OPTIONS };
  const times = [];
  let first;
  // The first run only warms the code up.
  for (const [at, [, host]] of [hosts[0], ...hosts].entries()) {
    const runner = new Runner(await createEngine(host));
    const start = performance.now();
    try {
      const answer = runner.run('solve', { problem }, { seconds: at === 0 ? 2 : seconds });
      first ??= answer;
      // Racing must not change the instance. Another solver may find another one.
      if (host.program) deepStrictEqual(!answer.instance, !first.instance);
      else deepStrictEqual(answer, first);
    } catch (error) {
      if (!(error instanceof JobFailed && error.failure.kind === 'timeout')) throw error;
    }
    if (at > 0) times.push(Math.min(seconds, (performance.now() - start) / 1000));
  }
  table.push(times);
  row(target, ...times.map((time) => (time < seconds ? time.toFixed(1) : `over ${seconds}`)));
}
row('Speed-up', ...hosts.map((_, at) => geometricMean(table.map((times) => times[0] / times[at])).toFixed(2)));
process.exit();
