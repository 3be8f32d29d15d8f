// Lets `npm start` and `npm test` work on a fresh clone: runs `npm ci` where a dependency is missing or out of date.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';

const PROGRESS_MS = 5000;

process.chdir(fileURLToPath(new URL('..', import.meta.url)));
const readJson = (path) => (existsSync(path) ? JSON.parse(readFileSync(path, 'utf8')) : undefined);

const { packages } = readJson('package-lock.json');
const wanted = Object.keys({ ...packages[''].dependencies, ...packages[''].devDependencies });
const isCurrent = (path) => readJson(`${path}/package.json`)?.version === packages[path].version;

if (!wanted.every((name) => isCurrent(`node_modules/${name}`))) {
  console.error(
    `Installing ${Object.keys(packages).length - 1} packages. This takes about a minute, and is done once.`,
  );
  // No dependency needs its install script. The other flags undo what an enclosing npm command may pass down.
  const command = 'npm ci --ignore-scripts --no-audit --no-fund --include=dev --global=false --dry-run=false';
  const npm = spawn(`${command} --progress=false`, { shell: true, stdio: ['ignore', process.stderr, process.stderr] });
  const started = Date.now();
  const progress = setInterval(() => {
    const unpacked = Object.keys(packages).filter((path) => path && existsSync(`${path}/package.json`)).length;
    console.error(`  ${Math.round((Date.now() - started) / 1000)} s: ${unpacked} packages unpacked`);
  }, PROGRESS_MS);
  const [status] = await once(npm, 'exit');
  clearInterval(progress);
  process.exitCode = status ?? 1;
}
