// dist/pewter.js: picks a bundle, and runs it from V8's code cache so that it need not be compiled again.
import { mkdirSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Script } from 'node:vm';

/** Filled in by the build: a digest of each bundle. V8 itself compares only the length of the source. */
declare const BUNDLE_DIGESTS: Readonly<Record<string, string>>;

const OLDEST_NODE = 20;

function launch(bundle: string): void {
  const file = join(__dirname, `${bundle}.bundle.js`);
  const cacheFile = join(__dirname, 'cache', `${bundle}-${BUNDLE_DIGESTS[bundle]}-${process.version}-${process.arch}`);
  const cachedData = readIfPresent(cacheFile);
  const source = `(function (require, __filename) {${readFileSync(file, 'utf8')}\n})`;
  const script = new Script(source, { filename: file, cachedData });
  // At exit, so that the cache holds the functions that were compiled on the way.
  if (!cachedData || script.cachedDataRejected) process.once('exit', () => save(script, cacheFile));
  script.runInThisContext()(require, file);
}

function readIfPresent(file: string): Buffer | undefined {
  try {
    return readFileSync(file);
  } catch {
    return undefined;
  }
}

function save(script: Script, file: string): void {
  const partial = `${file}.${process.pid}-${Math.random()}`;
  try {
    mkdirSync(join(file, '..'), { recursive: true });
    try {
      writeFileSync(partial, script.createCachedData());
      renameSync(partial, file);
    } finally {
      rmSync(partial, { force: true });
    }
  } catch {
    // An installation that cannot be written to works too, and only starts a little more slowly.
  }
}

if (parseInt(process.versions.node) < OLDEST_NODE) {
  console.error(`Pewter needs Node.js ${OLDEST_NODE} or later, and this is ${process.version}.`);
  process.exit(2);
}
const [, , first] = process.argv;
// Any other command is in the main bundle. A thread is started with "thread:" and the name of its bundle.
const own = first === 'run' || first === 'kernel' ? first : /^thread:(.+)/.exec(first)?.[1];
launch(own && Object.hasOwn(BUNDLE_DIGESTS, own) ? own : 'main');
