// Each project is a folder of files. Its verdicts are those of Alloy 6.2.0, unless a comment says otherwise.
import * as fs from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { afterAll, describe, expect, test } from 'vitest';
import { readFile, readOnlyFiles } from '../../src/cli/host/files.js';
import { checkModelFile } from '../../src/notebook/document/workspace.js';
import { convert } from '../../src/publish/convert/convert.js';
import { hostOver, kernel } from '../notebook/support.js';
import { notebookText } from '../support/pewter.js';

type Project = Record<string, string>;

const top = fs.mkdtempSync(join(tmpdir(), 'pewter-resolver-'));
afterAll(() => fs.rmSync(top, { recursive: true }));

function onDisk(project: Project, from = '') {
  const folder = fs.mkdtempSync(join(top, 'p'));
  for (const [path, text] of Object.entries(project)) {
    fs.mkdirSync(dirname(join(folder, path)), { recursive: true });
    fs.writeFileSync(join(folder, path), text);
  }
  return readOnlyFiles(join(folder, from), readFile);
}

const literate = (text: string) => `---\ntitle: x\n---\n\`\`\`alloy\n${text}\n\`\`\`\n`;
const messagesOf = async (project: Project, name = 'main.als') =>
  (await checkModelFile(name, project[name], onDisk(project))).diagnostics;

const OWN_INTEGER = 'module util/integer\nfun twice[a: Int]: Int { a fun/add a }';

/** In each, `mine` is found only if the right file is opened. */
const PROJECTS: [string, string, Project][] = [
  ['.als before .md', 'open a', { 'a.als': 'pred mine {}', 'a.md': literate('pred other {}') }],
  ['.md before a notebook', 'open a', { 'a.md': literate('pred mine {}'), 'a.ipynb': notebookText(['sig B {}']) }],
  ['a file before the library', 'open util/relation', { 'util/relation.als': 'module util/relation\npred mine {}' }],
  ['an .md file before the library', 'open util/relation', { 'util/relation.md': literate('pred mine {}') }],
  ['the library before a notebook', 'open util/boolean\npred mine { some True }', { 'util/boolean.ipynb': '{' }],
  ['util/integer, opened', 'open util/integer\npred mine { twice[1] = 2 }', { 'util/integer.als': OWN_INTEGER }],
  ['util/integer, not opened', 'pred mine { integer/twice[1] = 2 }', { 'util/integer.als': OWN_INTEGER }],
  ["an enum's ordering", 'enum E { X }', { 'util/ordering.als': 'module util/ordering[exactly e]\npred mine {}' }],
  [
    "the library's own opens",
    'open util/graph[A]\nsig A { r: set A }\npred mine { dag[r] }',
    { 'util/relation.als': 'module util/relation' },
  ],
  [
    'a path from the root that a module line implies',
    'open sub/a',
    { 'sub/a.als': 'module sub/a\nopen b', 'b.als': 'pred mine {}', 'sub/b.als': 'pred other {}' },
  ],
];

describe.each(PROJECTS)('%s', (_, head, others) => {
  const project = { ...others, 'main.als': `${head}\nrun mine` };

  test('in a file', async () => expect(await messagesOf(project)).toEqual([]));

  test.each(['at once', 'later'])('in a notebook whose files are read %s', async (when) => {
    const { files } = hostOver(project);
    const read = when === 'later' ? async (path: string) => files.read(path) : files.read;
    for (const first of [head, '%load main.als']) {
      expect((await kernel({ files: { read } }).runAll(first, 'run mine')).result.satisfiable).toBe(true);
    }
  });

  test('after a conversion into another folder', async () => {
    const read = (path: string) => (path in project ? Buffer.from((project as Project)[path]) : undefined);
    const { files } = await convert({ name: 'main.als', format: 'als', bytes: read('main.als')!, read }, 'als', {
      name: 'main.als',
      read: () => undefined,
      isBesideInput: false,
      isInput: () => false,
    });
    expect(await messagesOf(Object.fromEntries(files.map(({ path, text }) => [path, text])))).toEqual([]);
  });
});

test.each(['fun f: Int { nothing }', 'fun f: Int {'])(
  "a fault in the project's util/integer is reported",
  async (text) => {
    const project = { 'main.als': 'run {}', 'util/integer.als': `module util/integer\n${text}` };
    expect((await messagesOf(project)).map(({ span }) => span.source.name)).toEqual(['util/integer.als']);
    expect((await kernel(hostOver(project)).run('run {}')).error).toContain('util/integer.als, line 2');
  },
);

test('a file that cannot be read does not hide the library', async () => {
  const read = () => Promise.reject(new Error('no such file'));
  expect((await checkModelFile('a.als', 'open util/boolean', { read })).diagnostics).toEqual([]);
});

test('a file that two paths lead to is one module', async () => {
  const main = 'module x/main\nopen x/lib\nopen y/b\nrun { some L }';
  const files = onDisk({ 'x/lib.als': 'module x/lib\nsig L {}', 'y/b.als': 'module y/b\nopen x/lib' }, 'x');
  expect((await checkModelFile('main.als', main, files)).diagnostics).toEqual([]);
});

test.each([
  ['spareParts', 'spareparts.als', 'spareparts'],
  ['lib/parts', 'Lib/PARTS.md', 'Lib/PARTS'],
])('open %s names %s, which differs only in letter case', async (path, file, meant) => {
  const files = onDisk({ [file]: '' });
  // As on a disk that tells the cases apart.
  const read = (name: string) => (name === file ? files.read(name) : undefined);
  const [error] = (await checkModelFile('main.als', `open ${path}`, { ...files, read })).diagnostics;
  expect(error.message).toContain(`There is a file ${file}, whose name differs only in letter case.`);
  expect(error.fixes?.[0].replacement).toBe(meant);
});

test('a file beside an opener whose module line points elsewhere is named, and a notebook still opens it', async () => {
  const project = { 'main.als': 'open sub/a', 'sub/a.als': 'module sub/a\nopen b', 'sub/b.als': 'sig B {}' };
  expect((await messagesOf(project))[0].message).toContain('the path means b.als, and not sub/b.als');
  expect((await kernel(hostOver(project)).run('open sub/a')).text).toContain('Analyzer does not find sub/b.als');
});

test('a loaded file opens what is beside it, and a module that another displaces is named', async () => {
  const disk = { 'one/a.als': 'open lib', 'one/lib.als': 'sig A {} fact { no A }', 'two/b.als': 'open lib' };
  const { run, runAll } = kernel(hostOver({ ...disk, 'two/lib.als': 'sig A {}' }));
  expect((await runAll('%load one/a.als', 'run { some A }')).result.satisfiable).toBe(false);
  expect((await run('%load one/a.als')).text).not.toContain('no longer');
  expect((await run('%load two/b.als')).text).toContain('`open lib` means two/lib.als, and no longer one/lib.als');
  expect((await run('run { some A }')).result.satisfiable).toBe(true);
  expect((await run('%%module lib\nsig A {}')).text).toContain('and no longer two/lib.als');
});

test("a conversion is refused where a file in the output's folder would hide the library", async () => {
  const input = { name: 'a.als', format: 'als', bytes: Buffer.from('enum E { X }'), read: () => undefined } as const;
  const read = (path: string) => (path === 'util/ordering.als' ? Buffer.from('') : undefined);
  const converting = convert(input, 'als', { name: 'a.als', read, isBesideInput: false, isInput: () => false });
  await expect(converting).rejects.toThrow('has its own util/ordering.als');
});
