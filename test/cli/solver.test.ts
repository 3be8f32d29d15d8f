// `--solver` from end to end, with mock programs. test/sat/external.test.ts has each kind of bad answer.
import { spawn } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { basename, delimiter, dirname, join } from 'node:path';
import { describe, expect, onTestFinished, test } from 'vitest';
import { ENDLESS, mockSolver } from '../sat/support.js';
import { ENDLESS_COMMAND, ENDLESS_MODEL, startKernel, textOf, verdictsOf } from '../support/kernel-process.js';
import { notebookText, pewter, PEWTER, scratchFolder, until } from '../support/pewter.js';

const cwd = scratchFolder({
  'hard.als': `${ENDLESS_MODEL}\n${ENDLESS_COMMAND}\neasy: run {}`,
  'notes.txt': '',
  'asks.ipynb': notebookText(['%set solver cadical']),
});
const REFUTING = `console.log('s UNSATISFIABLE'); process.exitCode = 20`;

function run(mock: ReturnType<typeof mockSolver>, ...args: string[]) {
  const { status, stdout } = pewter(['run', ...args, '--json', '--no-explain', '--solver', mock.path], {
    cwd,
    env: mock.env,
  });
  return {
    status,
    lines: stdout
      .trim()
      .split('\n')
      .map((line) => JSON.parse(line)),
  };
}

test.each([
  ['no-such-solver', 'is not on PATH'],
  ['./no-such-solver', 'does not exist'],
  ['notes.txt', 'is not an executable file'],
  ['.', 'is not an executable file'],
  ['cadical -q; true', 'name a script'],
  ['', 'needs a program'],
])('the program "%s" is refused before anything is solved', (program, message) => {
  expect(pewter(['run', 'hard.als', '--solver', program], { cwd })).toEqual({
    status: 2,
    stdout: '',
    stderr: expect.stringContaining(message),
  });
});

test('a notebook cannot name a program', () => {
  expect(pewter(['run', 'asks.ipynb'], { cwd }).stdout).toContain('A notebook cannot name a solver program');
});

describe.runIf(process.platform !== 'win32')('with a mock', () => {
  test.each([[[]], [['--jobs', '2']]])('only the hard command goes to the program, with %j', (flags) => {
    const mock = mockSolver(REFUTING);
    expect(run(mock, 'hard.als', ...flags).lines).toMatchObject([{ satisfiable: false }, { satisfiable: true }]);
    expect(mock.pids().length).toBeGreaterThan(0);
    expect(mock.hasLeftNothing()).toBe(true);
  });

  test('a false model is an error of its own, and the next command still runs', () => {
    const { status, lines } = run(mockSolver(`console.log('s SATISFIABLE\\nv 0')`), 'hard.als');
    const error = { code: 'solver-failed', line: 6, message: expect.stringContaining('does not satisfy') };
    expect(lines).toMatchObject([{ error }, { satisfiable: true }]);
    expect([status, lines[0].satisfiable]).toEqual([2, undefined]);
  });

  test.each(['SIGINT', 'SIGKILL'] as const)('%s to Pewter ends the program and its children', async (signal) => {
    const mock = mockSolver(ENDLESS);
    const options = { cwd, env: { ...process.env, ...mock.env }, detached: true, stdio: 'ignore' as const };
    const child = spawn(process.execPath, [PEWTER, 'run', 'hard.als', '--solver', mock.path], options);
    onTestFinished(() => void child.kill('SIGKILL'));
    await until('the program', () => mock.pids().length === 2);
    expect(mock.hasLeftNothing()).toBe(false);
    process.kill(-child.pid!, signal);
    await until('the cleaning', mock.hasLeftNothing, 10);
  });

  test("the kernelspec has the program's full path, and an interrupt of that kernel ends it", async () => {
    const mock = mockSolver(ENDLESS);
    const prefix = scratchFolder();
    const env = { PATH: dirname(mock.path) + delimiter + process.env.PATH };
    pewter(['install', '--prefix', prefix, '--solver', basename(mock.path), '--jobs', '1'], { env });
    const flags = JSON.parse(readFileSync(join(prefix, 'share/jupyter/kernels/alloy/kernel.json'), 'utf8')).argv.slice(
      4,
    );
    expect(flags).toEqual(['--jobs', '1', '--solver', mock.path]);

    const { client, stop } = await startKernel({ flags, env: mock.env });
    onTestFinished(stop);
    await client.execute(ENDLESS_MODEL);
    const endless = client.execute(ENDLESS_COMMAND);
    await until('the program', () => mock.pids().length === 2);
    await client.control('interrupt_request');
    expect(textOf(await endless)).toMatch(/interrupted/i);
    await until('the cleaning', mock.hasLeftNothing, 10);
    expect(verdictsOf(await client.execute('run {}'))).toEqual([true]);
  });
});
