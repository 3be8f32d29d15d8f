// The Python environment of the end-to-end tests: the one that PEWTER_TEST_PYTHON_ENV names, or else .venv.
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { mustRun } from '../../support/pewter.js';

// Tests and benchmarks alike are run from the project's root.
const ENVIRONMENT = resolve(process.env.PEWTER_TEST_PYTHON_ENV || '.venv');
const REQUIREMENTS = resolve('test/e2e/requirements.txt');

export const PYTHON_BIN = join(ENVIRONMENT, 'bin');

/** The path of a program such as "jupyter" or "python". */
export const pythonProgram = (name: string) => join(PYTHON_BIN, name);

export function ensurePython(): void {
  if (process.env.PEWTER_TEST_PYTHON_ENV) return;
  const stamp = join(ENVIRONMENT, 'requirements.txt');
  const wanted = readFileSync(REQUIREMENTS, 'utf8');
  if (existsSync(stamp) && readFileSync(stamp, 'utf8') === wanted) return;
  console.error(`Setting up ${ENVIRONMENT}...`);
  mustRun('python3', ['-m', 'venv', ENVIRONMENT]);
  mustRun(pythonProgram('python'), ['-m', 'pip', 'install', '--quiet', '-r', REQUIREMENTS]);
  writeFileSync(stamp, wanted);
}
