// The esbuild options that every bundle for the browser shares: the extensions and published pages.
import { build } from 'esbuild';
import { readFile } from 'node:fs/promises';
import { createRequire } from 'node:module';
import { resolve } from 'node:path';

/**
 * Imports that become data in the bundle, so that it fetches nothing when it runs:
 * `x.als?raw` is the file's text, `x.wasm?bytes` its bytes, and `x.ts?script` the text of that module's own bundle,
 * from which a worker can be started.
 */
const inlined = {
  name: 'inlined',
  setup(bundler) {
    bundler.onResolve({ filter: /\?(raw|bytes|script)$/ }, ({ path, resolveDir, importer }) => {
      const [file, namespace] = path.split('?');
      return {
        namespace,
        path: file.startsWith('.') ? resolve(resolveDir, file) : createRequire(importer).resolve(file),
      };
    });
    const load = (namespace, loader, read) =>
      bundler.onLoad({ filter: /./, namespace }, async ({ path }) => ({ loader, contents: await read(path) }));
    load('raw', 'text', readFile);
    load('bytes', 'binary', readFile);
    load('script', 'text', bundleScript);
  },
};

export const browserOptions = {
  bundle: true,
  platform: 'browser',
  target: 'es2022',
  plugins: [inlined],
  // The solver's loader names Node's modules on a branch that a browser never takes.
  external: ['node:*'],
};

async function bundleScript(entry) {
  const { outputFiles } = await build({
    ...browserOptions,
    entryPoints: [entry],
    format: 'iife',
    minify: true,
    write: false,
    define: { 'import.meta.url': 'self.location.href' },
  });
  return outputFiles[0].text;
}
