// dist/pewter.vsix: the extension for VS Code. It needs the core's bundles, which it carries for its server and solver.
import { build } from 'esbuild';
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { basename } from 'node:path';
import { fileURLToPath } from 'node:url';
import { gzipSync } from 'node:zlib';
import { browserOptions } from './browser-bundle.mjs';

const SHARED = { outdir: 'dist', write: false, metafile: true, minify: true, logLevel: 'warning' };

export async function buildVscode() {
  const bundles = await Promise.all([
    build({
      ...SHARED,
      entryPoints: ['vscode/host/extension.ts'],
      bundle: true,
      platform: 'node',
      target: 'node20',
      external: ['vscode'],
      loader: { '.als': 'text', '.css': 'text' },
      mainFields: ['module', 'main'],
      define: { 'import.meta.url': 'bundleUrl' },
      banner: { js: "'use strict'; const bundleUrl = require('node:url').pathToFileURL(__filename).href;" },
    }),
    build({
      ...browserOptions,
      ...SHARED,
      entryPoints: ['vscode/page/renderer.ts', 'vscode/page/markdown.ts'],
      format: 'esm',
    }),
    build({ ...browserOptions, ...SHARED, entryPoints: ['vscode/page/panel.ts'], format: 'iife' }),
  ]);
  const { version, license } = JSON.parse(readFileSync('package.json', 'utf8'));
  const manifest = { ...JSON.parse(readFileSync('vscode/manifest.json', 'utf8')), version, license };
  const core = readdirSync('dist').filter((name) => /^(pewter\.js|cadical\.wasm|.*\.bundle\.js)$/.test(name));
  const data = readdirSync('vscode').filter((name) => name.endsWith('.json') && name !== 'manifest.json');
  const files = [
    ['package.json', JSON.stringify(manifest, undefined, 2)],
    ['README.md', readFileSync('docs/vscode.md')],
    ['LICENSE.txt', readFileSync('LICENSE')],
    ['THIRD-PARTY.txt', notices(bundles)],
    ...data.map((name) => [name, readFileSync(`vscode/${name}`)]),
    ...core.map((name) => [`dist/${name}`, readFileSync(`dist/${name}`)]),
    ...bundles
      .flatMap(({ outputFiles }) => outputFiles)
      .map(({ path, contents }) => [`dist/${basename(path)}`, contents]),
  ];
  const entries = [
    ['[Content_Types].xml', CONTENT_TYPES],
    ['extension.vsixmanifest', vsixManifest(manifest)],
    ...files.map(([name, content]) => [`extension/${name}`, content]),
  ];
  writeFileSync('dist/pewter.vsix', zip(entries));
}

/** Those of the core, and of the packages that only the extension bundles. */
function notices(bundles) {
  const core = readFileSync('dist/THIRD-PARTY.txt', 'utf8');
  const inputs = bundles.flatMap(({ metafile }) => Object.keys(metafile.inputs));
  const folders = new Set(
    inputs.flatMap((input) => /^[^:]*node_modules\/(?:@[\w-]+\/)?[\w.-]+/.exec(input)?.[0] ?? []),
  );
  const others = [...folders].flatMap((folder) => {
    const { name, version, license } = JSON.parse(readFileSync(`${folder}/package.json`, 'utf8'));
    const texts = readdirSync(folder)
      .filter((file) => /^licen[cs]e/i.test(file))
      .map((file) => readFileSync(`${folder}/${file}`, 'utf8'));
    return core.includes(`== ${name} ${version} `) ? [] : [`== ${name} ${version} (${license})`, ...texts];
  });
  return [core, ...others].join('\n');
}

const TYPES = {
  json: 'application/json',
  js: 'text/javascript',
  wasm: 'application/wasm',
  md: 'text/markdown',
  txt: 'text/plain',
  vsixmanifest: 'text/xml',
};

const CONTENT_TYPES = `<?xml version="1.0" encoding="utf-8"?>
<Types xmlns="http://schemas.openxmlformats.org/package/2006/content-types">
${Object.entries(TYPES)
  .map(([extension, type]) => `  <Default Extension=".${extension}" ContentType="${type}"/>`)
  .join('\n')}
</Types>
`;

const vsixManifest = ({ name, version, publisher, displayName, description }) => `<?xml version="1.0" encoding="utf-8"?>
<PackageManifest Version="2.0.0" xmlns="http://schemas.microsoft.com/developer/vsx-schema/2011">
  <Metadata>
    <Identity Language="en-US" Id="${name}" Version="${version}" Publisher="${publisher}"/>
    <DisplayName>${displayName}</DisplayName>
    <Description>${description}</Description>
  </Metadata>
  <Installation><InstallationTarget Id="Microsoft.VisualStudio.Code"/></Installation>
  <Dependencies/>
  <Assets><Asset Type="Microsoft.VisualStudio.Code.Manifest" Path="extension/package.json" Addressable="true"/></Assets>
</PackageManifest>
`;

/** Little-endian numbers, each given with its size in bytes. */
function fields(...pairs) {
  return Buffer.concat(
    pairs.map(([size, value]) => {
      const bytes = Buffer.alloc(size);
      bytes.writeUIntLE(value, 0, size);
      return bytes;
    }),
  );
}

/** Every entry is deflated and dated 1980-01-01, so that the same files give the same archive. */
function zip(entries) {
  const [bodies, directory] = [[], []];
  let offset = 0;
  for (const [path, content] of entries) {
    const [name, bytes] = [Buffer.from(path), Buffer.from(content)];
    // gzip wraps the same stream in a header of 10 bytes, and ends with the same checksum and length.
    const gzip = gzipSync(bytes);
    const [packed, crc] = [gzip.subarray(10, -8), gzip.readUInt32LE(gzip.length - 8)];
    // prettier-ignore
    const header = fields([2, 20], [2, 0], [2, 8], [2, 0], [2, 33], [4, crc], [4, packed.length], [4, bytes.length], [2, name.length], [2, 0]);
    const body = Buffer.concat([fields([4, 0x04034b50]), header, name, packed]);
    directory.push(fields([4, 0x02014b50], [2, 20]), header, fields([6, 0], [4, 0], [4, offset]), name);
    bodies.push(body);
    offset += body.length;
  }
  const listing = Buffer.concat(directory);
  const count = [2, entries.length];
  return Buffer.concat([
    ...bodies,
    listing,
    fields([4, 0x06054b50], [4, 0], count, count, [4, listing.length], [4, offset], [2, 0]),
  ]);
}

if (process.argv[1] === fileURLToPath(import.meta.url)) await buildVscode();
