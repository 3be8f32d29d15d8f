// dist/pewter.js, and a bundle for each file in src/cli/entries/, so that a command loads only what it needs.
import { build } from 'esbuild';
import { execFileSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { chmodSync, cpSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { basename } from 'node:path';

const ENTRIES = 'src/cli/entries';

const OWN_URL = "require('node:url').pathToFileURL(__filename).href";

// CommonJS: Node starts it faster than an ES module, and only a script can be given V8's code cache.
const NODE = { bundle: true, platform: 'node', target: 'node20', format: 'cjs', logLevel: 'warning' };

export async function buildCore() {
  const { outputFiles } = await build({
    ...NODE,
    entryPoints: readdirSync(ENTRIES).map((file) => `${ENTRIES}/${file}`),
    outdir: 'dist',
    entryNames: '[name].bundle',
    write: false,
    external: ['zeromq'],
    loader: { '.als': 'text', '.css': 'text' },
    mainFields: ['module', 'main'],
    supported: { 'dynamic-import': false },
    define: { 'import.meta.url': 'bundleUrl' },
    banner: { js: `(function (require, __filename) { 'use strict'; const bundleUrl = ${OWN_URL};` },
    footer: { js: '})' },
  });
  const digests = {};
  for (const { path, text } of outputFiles) {
    // esbuild leaves other characters in regular expressions. ASCII is read faster, and takes half the memory.
    const contents = text.replace(/[\x80-\uffff]/g, (it) => `\\u${it.charCodeAt(0).toString(16).padStart(4, '0')}`);
    writeFileSync(path, contents);
    digests[basename(path, '.bundle.js')] = createHash('sha256').update(contents).digest('hex').slice(0, 16);
  }
  await build({
    ...NODE,
    entryPoints: ['src/cli/launch.ts'],
    outfile: 'dist/pewter.js',
    // Old enough for an old Node to get as far as the message that says so.
    target: 'node12',
    define: { BUNDLE_DIGESTS: JSON.stringify(digests) },
    banner: { js: '#!/usr/bin/env node' },
  });
  chmodSync('dist/pewter.js', 0o755);
  writeFileSync('dist/package.json', '{ "type": "commonjs" }\n');
  cpSync(createRequire(import.meta.url).resolve('cadical-wasm/cadical.wasm'), 'dist/cadical.wasm');
  cpSync('src/cli/jupyter/logos', 'dist/kernelspec', { recursive: true });
  cpSync('src/view/result/result.schema.json', 'dist/result.schema.json');
  rmSync('dist/cache', { recursive: true, force: true });
  // The first run writes the code caches.
  execFileSync(process.execPath, ['dist/pewter.js', '--version']);
}
