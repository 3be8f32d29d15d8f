import { Worker } from 'node:worker_threads';
import { buildSync } from 'esbuild';
import { describe, expect, onTestFinished, test } from 'vitest';
import { solverProgram } from '../../src/cli/host/solver-program.js';
import { loadCadical } from '../../src/engine/sat/cadical.js';
import { ExternalSolver, SolverFailed, type SolverProgram } from '../../src/engine/sat/external.js';
import { PEWTER, ROOT, until } from '../support/pewter.js';
import { ENDLESS, HONEST, mockSolver, pigeonhole } from './support.js';

const newEmbedded = await loadCadical();
const never = () => false;

/** By default, the only model has 1 true and 2 false. */
function solverWith(program: SolverProgram, literals = [1, 2, 0, -2, 0]) {
  const solver = new ExternalSolver(program, newEmbedded, newEmbedded);
  for (const literal of literals) solver.add(literal);
  return solver;
}
const saying = (status: number, ...lines: string[]) => solverWith({ name: 'mock', run: () => ({ status, lines }) });

test.each([
  [10, ['s SATISFIABLE', 'v 1 -2 0']],
  [0, ['v +1\r', 'v', 's  SATISFIABLE\r', 'v 0']],
])('a model is read from status %i and %j', (status, lines) => {
  const solver = saying(status, ...lines);
  expect(solver.solve([], never)).toBe('satisfiable');
  expect([1, -1, 2, -2, 3].map((literal) => solver.holds(literal))).toEqual([true, false, false, true, false]);
});

test.each([
  [20, [], 'no line "s SATISFIABLE"'],
  [0, ['s UNKNOWN'], 'decides nothing'],
  [0, ['s constructor'], 'decides nothing'],
  [10, ['s UNSATISFIABLE'], 'but ended with status 10'],
  [1, ['s UNSATISFIABLE'], 'but ended with status 1'],
  [20, ['s SATISFIABLE', 'v 1 -2 0'], 'but ended with status 20'],
  [20, ['s UNSATISFIABLE', 's SATISFIABLE'], 'answered both'],
  [20, ['s UNSATISFIABLE', 'v 1 -2 0'], 'but gave a model'],
  [10, ['s SATISFIABLE'], 'gave no model'],
  [10, ['s SATISFIABLE', 'v 1 two 0'], '"two" in its model'],
  [10, ['s SATISFIABLE', 'v 1 -2 3 0'], '"3" in its model'],
  [10, ['s SATISFIABLE', 'v -1 1 -2 0'], 'both values'],
  [10, ['s SATISFIABLE', 'v 1 2 0'], 'does not satisfy'],
  [10, ['s SATISFIABLE', 'v 0'], 'does not satisfy'],
])('status %i with %j is no answer', (status, lines, message) => {
  const solve = () => saying(status, ...lines).solve([], never);
  expect(solve).toThrow(SolverFailed);
  expect(solve).toThrow(message);
});

test('a model must satisfy the assumptions too', () => {
  expect(() => saying(10, 's SATISFIABLE', 'v 1 -2 0').solve([-1], never)).toThrow('does not satisfy');
});

describe.runIf(process.platform !== 'win32')('with a real process', () => {
  const running = (body: string, literals?: number[]) =>
    solverWith(solverProgram(mockSolver(body).path, PEWTER), literals);

  test('it is incremental, and leaves calls with a limit and nearby models to the embedded solver', () => {
    const mock = mockSolver(HONEST);
    const solver = solverWith(solverProgram(mock.path, PEWTER), pigeonhole(3, 3));
    expect(solver.solve([1, 4], never)).toBe('unsatisfiable');
    expect(solver.failed(4)).toBe(true);
    expect(solver.solve([1], never, 100)).toBe('satisfiable');
    expect(mock.pids()).toHaveLength(1);
    const models = new Set<string>();
    while (solver.solve([], never) === 'satisfiable') {
      const chosen = [1, 2, 3, 4, 5, 6, 7, 8, 9].filter((variable) => solver.holds(variable));
      models.add(chosen.join());
      for (const literal of [...chosen.map((variable) => -variable), 0]) solver.add(literal);
    }
    expect([models.size, mock.pids().length]).toEqual([6, 2]);
  });

  test('the problem is on standard input too, and the last line needs no end', () => {
    const body = `if (fs.readFileSync(0, 'utf8') === 'p cnf 2 2\\n1 2 0\\n-2 0\\n') process.stdout.write('s SATISFIABLE\\nv 1 -2 0')`;
    expect(running(body).solve([], never)).toBe('satisfiable');
  });

  test.each([
    [`console.log('s UNSATISFIABLE'); process.kill(process.pid, 'SIGKILL')`, 'ended by the signal SIGKILL'],
    [`console.error('no licence'); process.exit(1)`, /status 1 .* It printed "no licence"/],
    [`console.log('solved it!')`, 'It printed "solved it!"'],
    [`for (;;) await new Promise((done) => process.stdout.write('x'.repeat(1e5), done))`, 'printed far more'],
  ])('%s is an error', (body, message) => {
    expect(() => running(body).solve([], never)).toThrow(message);
  });

  test('a program that has gone is an error', () => {
    const solver = solverWith(solverProgram(`${mockSolver('').path}.gone`, PEWTER));
    expect(() => solver.solve([], never)).toThrow('could not be started');
  });
});

test.runIf(process.platform !== 'win32').each(['stopped', 'terminated'])(
  'the program and its file go when the thread that waits for it is %s',
  async (how) => {
    const mock = mockSolver(ENDLESS);
    const stop = new Int32Array(new SharedArrayBuffer(4));
    const contents = `import { solverProgram } from './src/cli/host/solver-program.ts';
      import { workerData } from 'node:worker_threads';
      const problem = { variables: 1, literals: Int32Array.of(1, 0) };
      solverProgram(workerData.path, workerData.script).run(problem, () => Atomics.load(workerData.stop, 0) > 0);
      setInterval(() => {}, 1000);`;
    const options = { bundle: true, platform: 'node', write: false, logLevel: 'silent' } as const;
    const [{ text }] = buildSync({ ...options, stdin: { contents, resolveDir: ROOT } }).outputFiles;
    const workerData = { path: mock.path, script: PEWTER, stop };
    const worker = new Worker(text, { eval: true, workerData, env: { ...process.env, ...mock.env }, execArgv: [] });
    onTestFinished(async () => void (await worker.terminate()));
    await until('the program', () => mock.pids().length === 2);
    expect(mock.hasLeftNothing()).toBe(false);
    if (how === 'stopped') Atomics.store(stop, 0, 1);
    else await worker.terminate();
    await until('the cleaning', mock.hasLeftNothing, 10);
  },
);
