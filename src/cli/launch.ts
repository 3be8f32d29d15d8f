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
function cacheOf(bundle: string, command = ''): string {
  const flags = `${process.env.NODE_OPTIONS} ${process.execArgv}`;
  const hash = [...flags].reduce((sum, character) => (sum * 31 + character.charCodeAt(0)) >>> 0, 0);
  return join(CACHE, [bundle + command, BUNDLE_DIGESTS[bundle], process.version, process.arch, hash].join('-'));
}

function readCache(path: string): Buffer | undefined {
  try {
    return readFileSync(path);
  } catch {
    return undefined;
  }
}

function writeCache(path: string, script: () => Script): void {
  const partial = join(CACHE, `partial-${process.pid}`);
  try {
    if (existsSync(path)) return;
    mkdirSync(CACHE, { recursive: true });
    accessSync(CACHE, constants.W_OK);
    writeFileSync(partial, script().createCachedData(), { flush: true });
    renameSync(partial, path);
  } catch {
    // An installation that cannot be written to works too, and only starts a little more slowly.
    if (existsSync(partial)) rmSync(partial);
  }
}

/** The kernel and the threads use most of their code, so all of it is compiled ahead. */
function compileWhole(bundle: string): Script {
  setFlagsFromString('--no-lazy');
  const script = compile(bundle);
  setFlagsFromString('--lazy');
  return script;
}

function bundleFor(command: string): string {
  if (command.startsWith('thread:')) return command.slice('thread:'.length);
  return command === 'kernel' ? command : 'main';
}

if (parseInt(process.versions.node) < OLDEST_NODE) {
  console.error(`Pewter needs Node.js ${OLDEST_NODE} or later, and this is ${process.version}.`);
  process.exit(2);
}
const [command = '', ...args] = process.argv.slice(2);
const bundle = bundleFor(command);
// Each command uses a different part of the main bundle, so each keeps the functions that its first run compiled.
const hasOwnCache = bundle === 'main' && /^[a-z]+$/.test(command) && !args.some((arg) => /^(-h|--help)$/.test(arg));
const ownCache = hasOwnCache ? readCache(cacheOf(bundle, command)) : undefined;
const script = compile(bundle, ownCache ?? readCache(cacheOf(bundle)));
if (bundle === 'main' && !ownCache) {
  process.once('exit', (status) => {
    // All of them, so that `pewter install` leaves caches for users who cannot write them.
    for (const each of Object.keys(BUNDLE_DIGESTS)) {
      writeCache(cacheOf(each), () => (each === bundle ? script : compileWhole(each)));
    }
    if (hasOwnCache && status <= 1) writeCache(cacheOf(bundle, command), () => script);
  });
}
script.runInThisContext()(require, fileOf(bundle));
