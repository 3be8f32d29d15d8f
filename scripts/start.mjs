// Opens the first notebook in JupyterLab, or runs it in the terminal where JupyterLab cannot be had.
import { spawn } from 'node:child_process';
import { once } from 'node:events';

const NOTEBOOK = 'notebooks/01-first-model.ipynb';
const NO_JUPYTER = 4;

async function pewter(...args) {
  const child = spawn(process.execPath, ['dist/pewter.js', ...args], { stdio: 'inherit' });
  for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) process.on(signal, () => child.kill(signal));
  const [status] = await once(child, 'exit');
  return status ?? 1;
}

process.exitCode = await pewter('lab', NOTEBOOK, ...process.argv.slice(2));
if (process.exitCode === NO_JUPYTER) {
  console.error(`\nRunning ${NOTEBOOK} in the terminal instead.\n`);
  process.exitCode = await pewter('run', NOTEBOOK);
}
