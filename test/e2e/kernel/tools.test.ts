// Jupyter's own tools, as they come from PyPI.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { COURSE, NOTEBOOKS } from '../../course/course.js';
import { RESULT } from '../../support/kernel-process.js';
import { mustRun, notebookText, pewter, ROOT, runProgram, scratchFolder } from '../../support/pewter.js';
import { jupyterWithPewter } from '../support/jupyter.js';
import { pythonProgram } from '../support/python.js';

const env = jupyterWithPewter();
const jupyter = pythonProgram('jupyter');
const runClient = (name: string, input: string) =>
  mustRun(pythonProgram('python'), [join(ROOT, 'test/e2e/kernel/clients.py'), name], {
    env,
    input,
    cwd: scratchFolder(),
  });

test('jupyter_kernel_test passes', () => {
  const suite = join(ROOT, 'test/e2e/kernel/protocol_suite.py');
  const { status, stderr } = runProgram(pythonProgram('python'), [suite], { env, cwd: scratchFolder() });
  expect(status, stderr).toBe(0);
  // The suite passes over what has no sample: standard streams, the pager, history and clearing, which Alloy never uses.
  const passed = ['kernel_info', 'completion', 'is_complete', 'error', 'execute_result', 'display_data', 'inspect'];
  for (const name of [...passed, 'recv_iopub_welcome_msg']) expect(stderr).toMatch(new RegExp(`test_${name} .* ok`));
});

test('jupyter execute runs the first notebook', () => {
  const cwd = scratchFolder({ 'first.ipynb': readFileSync(join(ROOT, 'notebooks/01-first-model.ipynb')) });
  mustRun(jupyter, ['execute', 'first.ipynb', '--output', 'done'], { env, cwd });
  expect(readFileSync(join(cwd, 'done.ipynb'), 'utf8')).toContain(RESULT);
});

test('jupyter execute fails at an expect that is not met, and not at a counterexample', () => {
  const cwd = scratchFolder({
    'met.ipynb': notebookText(['sig A {}', 'check { no A }']),
    'unmet.ipynb': notebookText(['sig A {}', 'check { no A } expect 0']),
  });
  mustRun(jupyter, ['execute', 'met.ipynb'], { env, cwd });
  const unmet = runProgram(jupyter, ['execute', 'unmet.ipynb'], { env, cwd });
  expect(unmet).toMatchObject({ status: 1, stderr: expect.stringContaining('CellExecutionError') });
});

test('Jupyter lists the kernel and the extension, and doctor finds nothing wrong', () => {
  const { kernelspecs } = JSON.parse(mustRun(jupyter, ['kernelspec', 'list', '--json'], { env }));
  expect(kernelspecs.alloy.spec.display_name).toBe('Alloy (Pewter)');
  const listed = runProgram(jupyter, ['labextension', 'list'], { env });
  expect(listed.stdout + listed.stderr).toMatch(/pewter-lab .*enabled.*OK/);
  const { status, stdout } = pewter(['doctor'], { env });
  expect(status, stdout).toBe(0);
});

test('jupyter console prints the verdict of a slow command, and explanations', () => {
  const lines = [
    'sig P { h: one H } sig H {}',
    '%set symmetry 0',
    'check { lone H }',
    '%set timeout 2',
    'run { all disj a, b: P | a.h != b.h } for exactly 20 P, exactly 19 H',
  ];
  const [, , , explained, , slow] = runClient('console', lines.join('\n')).split(/In \[\d+\]:/);
  expect(explained.match(/counterexample found/gi)).toHaveLength(1);
  expect(explained).toMatch(/^note: /m);
  expect(slow).toMatch(/Scopes: /);
  expect(slow).not.toMatch(/… .*\d s/);
});

test('jupyter_client gets user_expressions, over CURVE encryption', () => {
  const user_expressions = { count: '#A', typo: 'B', declaration: 'fact { no A }', magic: '%reset', empty: '' };
  const requests = [{ code: 'sig A {} run { #A = 2 }', user_expressions }, { code: 'run { some A } expect 1' }];
  const { replies, answersInClear } = JSON.parse(runClient('encrypted', JSON.stringify(requests)));
  const refused = { status: 'error', ename: 'AlloyError' };
  expect(replies[0].user_expressions).toMatchObject({
    count: { status: 'ok', data: { 'text/plain': '2' }, metadata: {} },
    typo: refused,
    declaration: refused,
    magic: refused,
    empty: refused,
  });
  expect(replies[1]).toMatchObject({ status: 'ok', execution_count: 2 });
  expect(answersInClear).toBe(false);
});

test('nbval passes the course, and fails a changed output', { timeout: 900_000 }, () => {
  const course = Object.fromEntries(NOTEBOOKS.map((name) => [name, readFileSync(join(ROOT, COURSE, name), 'utf8')]));
  const cwd = scratchFolder({
    ...course,
    'changed.ipynb': course[NOTEBOOKS[0]].replace('Instance found', 'Nothing found'),
    'conftest.py': readFileSync(join(ROOT, 'docs/examples/conftest.py')),
  });
  const nbval = (...names: string[]) => runProgram(pythonProgram('pytest'), ['--nbval', '-q', ...names], { env, cwd });
  const { status, stdout } = nbval(...NOTEBOOKS);
  expect(status, stdout).toBe(0);
  expect(nbval('changed.ipynb').stdout).toMatch(/^1 failed, \d+ passed/m);
});
