// Builds the prebuilt extensions into dist/labextensions/: node scripts/build-labextension.mjs [NAME...]
// esbuild turns our TypeScript into plain modules; Jupyter's builder then links those to the host's packages.
import { build } from 'esbuild';
import { execFile } from 'node:child_process';
import { cp, readFile, rm, writeFile } from 'node:fs/promises';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';
import { browserOptions } from './browser-bundle.mjs';

const root = fileURLToPath(new URL('..', import.meta.url));
const require = createRequire(import.meta.url);

const EXTENSIONS = {
  'pewter-lab': {
    description: 'Alloy editing and explorable instances, for JupyterLab 4 and Notebook 7',
    entry: 'labextension/index.ts',
    schema: 'labextension/schema',
    style: 'lib/index.css',
  },
  // Apart from the first, because its import of JupyterLite would fail the whole module in JupyterLab.
  'pewter-lite': {
    description: 'The Alloy kernel for JupyterLite',
    entry: 'labextension/lite/index.ts',
    sharedPackages: { '@jupyterlite/services': { bundled: false, singleton: true, requiredVersion: '^0.8.0' } },
  },
};

/** Builds the named extensions. JupyterLab needs only the first; `npm run site` asks for both. */
export async function buildLabExtensions(names = ['pewter-lab'], folder = join(root, 'dist', 'labextensions')) {
  await Promise.all(names.map((name) => buildExtension(name, join(folder, name))));
}

async function buildExtension(name, target) {
  const { description, entry, schema, style, sharedPackages } = EXTENSIONS[name];
  // Under dist/, so that the builder finds node_modules.
  const stage = join(root, 'dist', 'stage', name);
  await rm(stage, { recursive: true, force: true });
  await build({
    ...browserOptions,
    entryPoints: [join(root, entry)],
    outdir: join(stage, 'lib'),
    format: 'esm',
    splitting: true,
    packages: 'external',
  });
  if (schema) await cp(join(root, schema), join(stage, 'schema'), { recursive: true });

  const { version, license } = await readJson(join(root, 'package.json'));
  const jupyterlab = { extension: true, outputDir: 'built', schemaDir: schema && 'schema', sharedPackages };
  const manifest = { name, version, description, license, main: 'lib/index.js', style, jupyterlab };
  await writeFile(join(stage, 'package.json'), JSON.stringify(manifest, null, 2));
  await runBuilder(stage);
  await creditSolver(join(stage, 'built', 'static', 'third-party-licenses.json'));

  await rm(target, { recursive: true, force: true });
  await cp(join(stage, 'built'), target, { recursive: true });
  await rm(stage, { recursive: true });
}

async function runBuilder(stage) {
  const builder = join(dirname(require.resolve('@jupyter/builder')), 'build-labextension.js');
  const core = join(stage, 'core.json');
  await writeFile(core, await hostPackages());
  try {
    await promisify(execFile)(process.execPath, [builder, '--core-package-file', core, stage], { cwd: root });
  } catch (error) {
    throw new Error(`Jupyter's builder failed:\n${error.stdout}\n${error.stderr}`, { cause: error });
  }
}

/** The host's packages. Any release of the same major version will do, where Lab would warn of each one older than ours. */
async function hostPackages() {
  const text = await readFile(require.resolve('@jupyterlab/core-meta/core.package.json'), 'utf8');
  return text.replace(/"[~^]([1-9]\d*)\.\d+\.\d+"/g, '"^$1.0.0"');
}

/** The builder lists the licences of what it bundles, and does not see into a worker's script. */
async function creditSolver(listFile) {
  const folder = join(dirname(require.resolve('cadical-wasm/cadical.wasm')), '..');
  const { name, version, license } = await readJson(join(folder, 'package.json'));
  const extractedText = await readFile(join(folder, 'LICENSE'), 'utf8');
  const list = await readJson(listFile);
  list.packages.push({ name, versionInfo: version, licenseId: license, extractedText });
  await writeFile(listFile, JSON.stringify(list, null, 2));
}

async function readJson(path) {
  return JSON.parse(await readFile(path, 'utf8'));
}

if (process.argv[1] === fileURLToPath(import.meta.url)) {
  await buildLabExtensions(process.argv.length > 2 ? process.argv.slice(2) : undefined);
}
