// Jupyter's own tools, as they come from PyPI.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { RESULT } from '../../support/kernel-process.js';
import { mustRun, notebookText, pewter, ROOT, runProgram, scratchFolder } from '../../support/pewter.js';
import { jupyterWithPewter } from '../support/jupyter.js';
import { pythonProgram } from '../support/python.js';

const env = jupyterWithPewter();
const jupyter = pythonProgram('jupyter');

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
