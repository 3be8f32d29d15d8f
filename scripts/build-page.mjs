// dist/page/: the styles and scripts that `pewter publish` puts into each page.
import { build } from 'esbuild';
import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { fileURLToPath } from 'node:url';
import { browserOptions } from './browser-bundle.mjs';

export async function buildPage() {
  const { outputFiles } = await build({
    ...browserOptions,
    entryPoints: {
      reader: 'labextension/page/reader.ts',
      live: 'labextension/page/live/index.ts',
      page: 'labextension/page/styles/page.css',
      math: 'node_modules/temml/dist/Temml-Local.css',
    },
    outdir: 'dist/page',
    format: 'iife',
    minify: true,
    write: false,
    loader: { '.woff2': 'dataurl' },
    // Within a template literal, esbuild would leave line ends and control characters that HTML changes.
    supported: { 'template-literal': false },
    logLevel: 'warning',
  });
  for (const { path, text } of outputFiles) {
    mkdirSync(dirname(path), { recursive: true });
    // esbuild sees to `</script`. This is the other sequence that changes how HTML reads a script.
    writeFileSync(path, text.replaceAll('<!--', '\\x3c!--'));
  }
}

if (process.argv[1] === fileURLToPath(import.meta.url)) await buildPage();
