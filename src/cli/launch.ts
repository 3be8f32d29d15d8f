// dist/pewter.js: picks a bundle, and runs it from V8's code cache so that it need not be compiled again.
import { accessSync, constants, existsSync, mkdirSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setFlagsFromString } from 'node:v8';
import { Script } from 'node:vm';

/** Filled in by the build: a digest of each bundle. V8 itself compares only the length of the source. */
declare const BUNDLE_DIGESTS: Readonly<Record<string, string>>;

const OLDEST_NODE = 20;
const CACHE = join(__dirname, 'cache');

/** Each bundle is one function expression, in ASCII. */
const fileOf = (bundle: string): string => join(__dirname, `${bundle}.bundle.js`);

function compile(bundle: string, cachedData?: Buffer): Script {
  return new Script(readFileSync(fileOf(bundle), 'latin1'), { filename: fileOf(bundle), cachedData });
}

/** A cache is good for one V8 with one set of flags. */
function cacheOf(bundle: string): string {
  const flags = `${process.env.NODE_OPTIONS} ${process.execArgv}`;
  const hash = [...flags].reduce((sum, character) => (sum * 31 + character.charCodeAt(0)) >>> 0, 0);
  return join(CACHE, [bundle, BUNDLE_DIGESTS[bundle], process.version, process.arch, hash].join('-'));
}

function readCache(bundle: string): Buffer | undefined {
  try {
    return readFileSync(cacheOf(bundle));
  } catch {
    return undefined;
  }
}

/** Every function is compiled ahead, except in the main bundle, of which each command uses little. */
function writeCaches(bundles: readonly string[]): void {
  const partial = join(CACHE, `partial-${process.pid}`);
  try {
    mkdirSync(CACHE, { recursive: true });
    accessSync(CACHE, constants.W_OK);
    for (const bundle of bundles.filter((each) => !existsSync(cacheOf(each)))) {
      if (bundle !== 'main') setFlagsFromString('--no-lazy');
      const script = compile(bundle);
      setFlagsFromString('--lazy');
      writeFileSync(partial, script.createCachedData(), { flush: true });
      renameSync(partial, cacheOf(bundle));
    }
  } catch {
    // An installation that cannot be written to works too, and only starts a little more slowly.
    if (existsSync(partial)) rmSync(partial);
  }
}

function bundleFor(command = ''): string {
  if (command.startsWith('thread:')) return command.slice('thread:'.length);
  return command === 'kernel' ? command : 'main';
}

if (parseInt(process.versions.node) < OLDEST_NODE) {
  console.error(`Pewter needs Node.js ${OLDEST_NODE} or later, and this is ${process.version}.`);
  process.exit(2);
}
const bundle = bundleFor(process.argv[2]);
const cache = readCache(bundle);
// The main bundle sees to the others too, so `pewter install` leaves caches for users who cannot write them.
if (!cache && bundle === 'main') process.once('exit', () => writeCaches(Object.keys(BUNDLE_DIGESTS)));
compile(bundle, cache).runInThisContext()(require, fileOf(bundle));
