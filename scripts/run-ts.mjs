// Runs a TypeScript development tool from source: node scripts/run-ts.mjs FILE [ARGUMENT...]
import { build } from 'esbuild';
import { rmSync } from 'node:fs';
import { fileURLToPath, pathToFileURL } from 'node:url';

const [entry] = process.argv.splice(2, 1);
// Under dist/, so that the bundle finds node_modules.
const outfile = fileURLToPath(new URL(`../dist/tools/${process.pid}.mjs`, import.meta.url));
await build({
  entryPoints: [entry],
  outfile,
  bundle: true,
  packages: 'external',
  platform: 'node',
  format: 'esm',
  loader: { '.als': 'text' },
});
process.on('exit', () => rmSync(outfile, { force: true }));
await import(pathToFileURL(outfile).href);
