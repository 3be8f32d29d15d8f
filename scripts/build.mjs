// Builds dist/. Usage: node scripts/build.mjs [--core] [--if-stale]
//   --core      only the command line and the kernel, which takes about a second
//   --if-stale  nothing, where no source has changed since the last such build
import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { parseArgs } from 'node:util';
import { buildCore } from './build-core.mjs';
import { buildLabExtensions } from './build-labextension.mjs';
import { buildLibrary } from './build-library.mjs';
import { buildNotices } from './build-notices.mjs';
import { buildPage } from './build-page.mjs';
import { buildVscode } from './build-vscode.mjs';

process.chdir(fileURLToPath(new URL('..', import.meta.url)));
const { values } = parseArgs({ options: { core: { type: 'boolean' }, 'if-stale': { type: 'boolean' } } });

/** What a whole build adds to the core, in order. */
const PARTS = {
  'lab extension': buildLabExtensions,
  'published page': buildPage,
  library: buildLibrary,
  'licence notices': buildNotices,
  'VS Code extension': buildVscode,
};

const SOURCES = ['package.json', 'package-lock.json', 'src', 'kernel', 'labextension', 'vscode', 'scripts'];
const STAMP = 'dist/.built';

function filesUnder(path) {
  if (!existsSync(path)) return [];
  if (!statSync(path).isDirectory()) return [path];
  const names = readdirSync(path).filter((name) => name !== 'node_modules');
  return names.sort().flatMap((name) => filesUnder(join(path, name)));
}

const hash = createHash('sha256');
for (const file of SOURCES.flatMap(filesUnder)) hash.update(file).update(readFileSync(file));
const digest = hash.digest('hex');
const stamp = `${values.core ? 'core' : 'whole'} ${digest}`;
const last = existsSync(STAMP) && readFileSync(STAMP, 'utf8');

if (!values['if-stale'] || (last !== stamp && last !== `whole ${digest}`)) {
  mkdirSync('dist', { recursive: true });
  rmSync(STAMP, { force: true });
  for (const [name, build] of Object.entries({ 'command line': buildCore, ...(values.core ? {} : PARTS) })) {
    const start = performance.now();
    await build();
    // Not on standard output, which `npm pack` keeps for the name of the tarball.
    console.error(`Built the ${name} in ${((performance.now() - start) / 1000).toFixed(1)} s`);
  }
  writeFileSync(STAMP, stamp);
}
