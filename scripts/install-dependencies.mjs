// Lets `npm start` and `npm test` work on a fresh clone: runs `npm ci` where a dependency is missing or out of date.
import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';

process.chdir(fileURLToPath(new URL('..', import.meta.url)));
const readJson = (path) => (existsSync(path) ? JSON.parse(readFileSync(path, 'utf8')) : undefined);

const { packages } = readJson('package-lock.json');
const wanted = Object.keys({ ...packages[''].dependencies, ...packages[''].devDependencies });
const isCurrent = (path) => readJson(`${path}/package.json`)?.version === packages[path].version;

if (!wanted.every((name) => isCurrent(`node_modules/${name}`))) {
  console.error('Installing dependencies...');
  // No dependency needs its install script. The other flags undo what an enclosing npm command may pass down.
  const command = 'npm ci --ignore-scripts --no-audit --no-fund --include=dev --global=false --dry-run=false';
  const { status } = spawnSync(command, { shell: true, stdio: ['ignore', process.stderr, process.stderr] });
  process.exitCode = status ?? 1;
}
