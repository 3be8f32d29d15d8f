// dist/library/: the library entry as ES modules, with its type declarations.
import { build } from 'esbuild';
import { mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import ts from 'typescript';

const ENTRY = 'src/index.ts';
const OUTPUT = 'dist/library';

export async function buildLibrary() {
  rmSync(OUTPUT, { recursive: true, force: true });
  await build({
    entryPoints: { index: ENTRY, node: 'src/cli/library.ts' },
    outdir: OUTPUT,
    bundle: true,
    splitting: true,
    format: 'esm',
    platform: 'neutral',
    target: 'es2022',
    packages: 'external',
    external: ['node:*'],
    loader: { '.als': 'text' },
    logLevel: 'warning',
  });
  writeFileSync(`${OUTPUT}/package.json`, '{ "type": "module" }\n');
  writeDeclarations();
}

/** Only of the files that the entry's own declarations reach, without what is marked as internal. */
function writeDeclarations() {
  const { config } = ts.readConfigFile('tsconfig.json', ts.sys.readFile);
  const { options } = ts.convertCompilerOptionsFromJson(config.compilerOptions, '.');
  const emitting = { noEmit: false, declaration: true, emitDeclarationOnly: true, rootDir: 'src', outDir: OUTPUT };
  const program = ts.createProgram([ENTRY], { ...options, ...emitting, noCheck: true, stripInternal: true, types: [] });
  const wanted = new Set([resolve(ENTRY)]);
  for (const file of wanted) {
    program.emit(program.getSourceFile(file), (path, text) => {
      mkdirSync(dirname(path), { recursive: true });
      writeFileSync(path, text);
      for (const { fileName } of ts.preProcessFile(text).importedFiles) {
        if (fileName.startsWith('.')) wanted.add(resolve(dirname(file), fileName.replace(/\.js$/, '.ts')));
      }
    });
  }
}
