// dist/page/: the styles and scripts that `pewter publish` puts into each page.
import { build } from 'esbuild';
import { mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { basename, dirname } from 'node:path';
import { fileURLToPath } from 'node:url';
import { browserOptions } from './browser-bundle.mjs';

export async function buildPage() {
  const { outputFiles, metafile } = await build({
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
    metafile: true,
    loader: { '.woff2': 'dataurl' },
    // Within a template literal, esbuild would leave line ends and control characters that HTML changes.
    supported: { 'template-literal': false },
    logLevel: 'warning',
  });
  for (const { path, text } of outputFiles) {
    mkdirSync(dirname(path), { recursive: true });
    // esbuild sees to `</script`. This is the other sequence that changes how HTML reads a script.
    const safe = text.replaceAll('<!--', '\\x3c!--');
    writeFileSync(path, safe + licencesOf(metafile.outputs[`dist/page/${basename(path)}`].inputs));
  }
}

/** A page is a copy of the packages in it, so their licences travel with it. */
function licencesOf(inputs) {
  const folders = Object.keys(inputs).flatMap(
    (input) => /(?:^\w{2,}:)?(.*node_modules.(?:@[\w-]+.)?[\w.-]+)/.exec(input)?.[1] ?? [],
  );
  const holders = new Map();
  for (const folder of new Set(folders)) {
    for (const file of readdirSync(folder).filter((name) => /^licen[cs]e/i.test(name))) {
      const text = readFileSync(`${folder}/${file}`, 'utf8').replace(/\s+/g, ' ').replaceAll('*/', '* /').trim();
      holders.set(text, new Set(holders.get(text)).add(folder.replace(/.*node_modules./, '')));
    }
  }
  return [...holders].map(([text, names]) => `/* ${[...names].join(', ')}: ${text} */\n`).join('');
}

if (process.argv[1] === fileURLToPath(import.meta.url)) await buildPage();
