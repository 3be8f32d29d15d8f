// Builds a JupyterLite site, which any file host can serve. Usage: npm run site -- [--contents FOLDER] [--output FOLDER]
import { build } from 'esbuild';
import { spawnSync } from 'node:child_process';
import { cpSync, existsSync, mkdirSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { parseArgs } from 'node:util';
import { buildLabExtensions } from './build-labextension.mjs';

const ROOT = fileURLToPath(new URL('..', import.meta.url));
const STAGE = join(ROOT, 'dist', 'stage', 'site');
const EXTENSIONS = ['pewter-lab', 'pewter-lite'];
const REQUIREMENTS = ['jupyterlite-core>=0.8,<0.9', 'jupyter-server>=2,<3'];
const IS_WINDOWS = process.platform === 'win32';
const TEXT_FILE = /\.(als|md|ipynb|thm|xml)$/i;
const SITE_SETTINGS = 'jupyter-lite.json';

/** Status 0 where this Python has what REQUIREMENTS asks for. */
const PROBE = 'import sys, jupyter_server, jupyterlite_core as lite; sys.exit(not lite.__version__.startswith("0.8."))';

function succeeds(program, args, options = { stdio: 'ignore' }) {
  return spawnSync(program, args, options).status === 0;
}

/** The user's own Python where it has JupyterLite, or else the project's environment, which is set up on first use. */
function pythonWithJupyterLite() {
  const environment = join(ROOT, '.venv');
  const own = IS_WINDOWS ? join(environment, 'Scripts', 'python.exe') : join(environment, 'bin', 'python');
  const onPath = IS_WINDOWS ? ['python', 'py'] : ['python3', 'python'];
  const ready = [...onPath, own].find((python) => succeeds(python, ['-c', PROBE]));
  if (ready) return ready;

  const python = onPath.find((python) => succeeds(python, ['-c', 'import sys; sys.exit(sys.version_info < (3, 10))']));
  if (!python) throw new Error('Building the site needs Python 3.10 or later on PATH.');
  console.error(`Setting up JupyterLite in ${environment}`);
  if (!succeeds(python, ['-m', 'venv', environment], { stdio: 'inherit' })) {
    throw new Error(`${python} could not make an environment. On Debian and Ubuntu, install python3-venv.`);
  }
  const install = ['-m', 'pip', 'install', '--quiet', '--disable-pip-version-check', ...REQUIREMENTS];
  if (!succeeds(own, install, { stdio: 'inherit' })) {
    throw new Error('pip could not install JupyterLite. Check the network connection.');
  }
  return own;
}

async function stage(contents) {
  rmSync(STAGE, { recursive: true, force: true });
  mkdirSync(STAGE, { recursive: true });
  cpSync(contents, join(STAGE, 'files'), { recursive: true, dereference: true, filter: isShared(contents) });
  await recodeAsUtf8(join(STAGE, 'files'));
  const write = (name, json) => writeFileSync(join(STAGE, name), JSON.stringify(json));
  write(SITE_SETTINGS, {
    'jupyter-lite-schema-version': 0,
    'jupyter-config-data': { appName: 'Pewter', defaultKernelName: 'alloy' },
  });
  write('jupyter_lite_config.json', {
    LiteBuildConfig: {
      output_dir: 'built',
      federated_extensions: EXTENSIONS.map((name) => join(STAGE, 'extensions', name)),
      // Its own list would drop a folder of modules named lib.
      ignore_contents: ['/node_modules/'],
      ignore_sys_prefix: true,
      no_sourcemaps: true,
    },
  });
}

/** JupyterLite takes every text for UTF-8, and would garble the others before the kernel saw them. */
async function recodeAsUtf8(folder) {
  const bundled = await build({
    entryPoints: [join(ROOT, 'src/syntax/decode.ts')],
    bundle: true,
    format: 'esm',
    write: false,
  });
  const { decodeText } = await import(`data:text/javascript,${encodeURIComponent(bundled.outputFiles[0].text)}`);
  for (const name of readdirSync(folder, { recursive: true })) {
    const path = join(folder, name);
    if (TEXT_FILE.test(name) && statSync(path).isFile()) writeFileSync(path, decodeText(readFileSync(path)));
  }
}

/** Hidden files, such as checkpoints that may hold solutions, stay off the site. */
function isShared(contents) {
  return (path) => !/[\\/]\./.test(path.slice(contents.length));
}

async function buildSite(contents, output) {
  if (!statSync(contents, { throwIfNoEntry: false })?.isDirectory()) throw new Error(`${contents} is not a folder.`);
  if (existsSync(output) && readdirSync(output).length > 0 && !existsSync(join(output, SITE_SETTINGS))) {
    throw new Error(`${output} holds something other than a site, so it is left alone. Choose another --output.`);
  }
  if (join(contents, '/').startsWith(join(output, '/'))) {
    throw new Error(`${contents} lies in ${output}, which would be replaced. Choose another --output.`);
  }
  const python = pythonWithJupyterLite();
  await stage(contents);
  // Not into dist/labextensions, which `pewter install` or a test may be reading.
  await buildLabExtensions(EXTENSIONS, join(STAGE, 'extensions'));
  const built = spawnSync(python, ['-m', 'jupyterlite_core', 'build'], { cwd: STAGE, encoding: 'utf8' });
  if (built.status !== 0) throw new Error(`JupyterLite's build failed:\n${built.stdout}${built.stderr}`);
  rmSync(output, { recursive: true, force: true });
  cpSync(join(STAGE, 'built'), output, { recursive: true });
  rmSync(STAGE, { recursive: true });
  console.log(`The site is in ${output}. To try it: python3 -m http.server --bind 127.0.0.1 --directory "${output}"`);
}

try {
  const { values } = parseArgs({ options: { contents: { type: 'string' }, output: { type: 'string' } } });
  // npm runs its scripts in the project's root, and says where it was started.
  const folder = (given, usual) => (given ? resolve(process.env.INIT_CWD ?? '', given) : join(ROOT, usual));
  await buildSite(folder(values.contents, 'notebooks'), folder(values.output, 'site'));
} catch (error) {
  console.error(error.message);
  process.exitCode = 1;
}
