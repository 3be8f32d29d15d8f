import { describe, expect, test } from 'vitest';
import { checkSource } from '../../src/model/check.js';
import type { Host } from '../../src/notebook/host.js';
import { notebookText } from '../support/pewter.js';
import { hostOver, kernel, lab, type Disk } from './support.js';

/** As in JupyterLite. */
function slowHostOver(disk: Disk): Host {
  const host = hostOver(disk);
  const read = async (path: string) => (await new Promise((resolve) => setTimeout(resolve)), host.files.read(path));
  return { ...host, files: { ...host.files, read } };
}

test('a module cell is opened twice with different arguments', async () => {
  const { runAll } = kernel();
  const box = '%%module box[T]\none sig Box { item: one T }\nfun content: T { Box.item }';
  const opens = 'sig A, B {}\nopen box[A] as a\nopen box[B] as b';
  const { result } = await runAll(box, opens, 'check { a/content in A and b/content in B and some A }');
  expect(result.satisfiable).toBe(false);
});

test('a module cell reports its own errors, and an edit of it reaches its users', async () => {
  const { run, edit } = lab({ m: '%%module m\nsig A { f: Typo }', o: 'open m', c: 'run { some A }' });
  expect((await run('m')).error).toContain('cell 1:2:12');
  expect((await run('c')).error).toContain('open `m`');
  await edit({ m: '%%module m\nsig A {}\nfact { no A }' });
  expect((await run('c')).result.satisfiable).toBe(false);
});

describe.each([
  ['at once', hostOver],
  ['later', slowHostOver],
])('with files that are read %s', (_, over) => {
  test('open finds .als, .md and .ipynb files, and what they open beside themselves', async () => {
    const disk = {
      'lib/a.als': 'open b\nsig A extends B {}',
      'lib/b.MD': 'Prose.\n\n```alloy\nsig B {}\n```\n',
      'c.ipynb': notebookText(['%%module inner\none sig I {}', 'open inner\nsig C {}', 'one sig C {}', 'run {}']),
    };
    const { result } = await kernel(over(disk)).runAll('open lib/a\nopen c', 'check { A in B and one C and one I }');
    expect(result.satisfiable).toBe(false);
  });

  test('a file is read again at the next command: edited, half written, deleted', async () => {
    const disk: Disk = { 'm.als': 'sig A {}' };
    const { run, runAll } = kernel(over(disk));
    expect((await runAll('open m', 'run { some A }')).result.satisfiable).toBe(true);
    disk['m.als'] = 'sig A {} fact { no A }';
    expect((await run('run { some A }')).result.satisfiable).toBe(false);
    disk['m.als'] = 'sig A {} fact { no';
    expect((await run('run {}')).error).toContain('m.als');
    delete disk['m.als'];
    expect((await run('run {}')).error).toContain('open `m`');
    disk['m.als'] = 'one sig A {}';
    expect((await run('run { some A }')).result.satisfiable).toBe(true);
  });

  test('%load declares what a file does, run or not, and a missing file is noted in each result', async () => {
    const disk: Disk = {
      'my models/a.als': 'open b\nsig A {}\nfact none2 { no A }\nrun {}',
      'my models/b.als': 'sig B {}',
    };
    const { run } = lab(
      { a: '%load "my models/a.als"', b: 'run { some A + B }\nrun { some A }', c: 'run {}' },
      over(disk),
    );
    expect((await run('b')).results.map(({ satisfiable }) => satisfiable)).toEqual([true, false]);
    expect((await run('a')).text).toContain('sig `A`');
    delete disk['my models/a.als'];
    expect((await run('c')).result.notices).toEqual([
      'Left out of the model: cell 1, which loads a file that cannot be read.',
    ]);
  });

  test.each([
    [{ 'a.als': 'open b', 'b.als': 'open a' }, 'open a', /cycle|circle|itself/],
    [{ 'a.ipynb': notebookText(['%load a.ipynb']) }, '%load a.ipynb', /loads itself/],
    [{ 'a.ipynb': notebookText(['open a']) }, 'open a', /cycle|circle|itself/],
    [{ 'a.ipynb': notebookText(['fact { no']) }, 'open a', /a\.ipynb, cell 1/],
    [{ 'a.ipynb': '{"cells": [' }, 'open a', /cut short/],
    [{ 'a.xml': '<alloy' }, '%load a.xml', /a\.xml/],
    [{}, '%load a.als', /There is no file a\.als/],
  ])('%j refuses %s', async (disk, code, message) => {
    const { run } = kernel(over(disk));
    expect((await run(code)).error).toMatch(message);
    expect((await run('run {}')).result.satisfiable).toBe(true);
  });
});

test('a file that cannot be read is an error that gives the reason', async () => {
  const read = () => Promise.reject(new Error('permission is denied'));
  expect((await kernel({ files: { read } }).run('%load a.als')).error).toContain(
    'Cannot read a.als: permission is denied.',
  );
});

describe('%save', () => {
  test('writes a model that stands alone, with replacements resolved and primed names rewritten', async () => {
    const disk: Disk = {};
    const cells = ['/** Two. */\nsig A, B {}', '%%module m[T]\nsig M { t: T }', 'one sig A {}', 'open m[A]'];
    await kernel(hostOver(disk)).runAll(...cells, "pred p[s, s': B] { s != s' }", 'run p', '%save out.als');
    expect(disk['out.als']).toBe(
      'open m[A]\n\n// Two.\nsig B {}\n\none sig A {}\n\npred p[s, s": B] { s != s" }\n\nrun p\n',
    );
    const source = (name: string) => ({ name, text: disk[name] as string });
    const checked = checkSource(source('out.als'), ({ path }) => (path === 'm' ? source('m.als') : undefined));
    expect(checked.diagnostics).toEqual([]);
  });

  test("does not replace a file of the user's for a module cell", async () => {
    const disk: Disk = { 'm.als': 'mine' };
    const { error } = await kernel(hostOver(disk)).runAll('%%module m\nsig M {}', '%save out.als');
    expect(error).toContain('Nothing was saved');
    expect(disk).toEqual({ 'm.als': 'mine' });
  });

  test.each([
    ['open lib', 'lib.als'],
    ['open top', './lib.als'],
    ['open lib\n%reset', 'lib.als'],
    ['%%module m\nopen lib', 'lib.als'],
    ['open book', 'lib.als'],
    ['sig A {}', 'util/integer.als'],
  ])('after %j, it refuses to replace %s', async (cell, path) => {
    const disk = {
      'lib.als': 'sig L {}',
      'top.als': 'open lib',
      'book.ipynb': notebookText(['%load lib.als']),
      'util/integer.als': 'module util/integer',
    };
    const before = { ...disk };
    expect((await kernel(hostOver(disk)).runAll(cell, `%save ${path}`)).error).toMatch(/opens .*Nothing was saved/);
    expect(disk).toEqual(before);
  });

  test('keeps the old text of a loaded file, and never replaces such a copy', async () => {
    const disk: Disk = { 'a.als': '/* Notes */ sig A {}\nrun {}', 'a.old-1.als': 'older' };
    const before = { ...disk };
    const { run, edit } = lab({ load: '%load a.als', fact: 'fact { lone A }', save: '%save a.als' }, hostOver(disk));
    expect((await run('save')).text).toContain('its old text is kept in a.old-2.als');
    expect(disk).toEqual({ ...before, 'a.als': expect.stringContaining('lone A'), 'a.old-2.als': before['a.als'] });
    await edit({ fact: 'fact { some A }' });
    expect((await run('save')).text).toBe('Saved a.als.');
  });

  test('may write a file that is opened below it, and keeps one that it did not write', async () => {
    const disk: Disk = { 'a.als': 'sig Mine {}' };
    const { run } = lab({ a: 'sig A {}', save: '%save a.als', b: '%reset\nopen a' }, hostOver(disk));
    await run('save');
    expect((await run('save')).text).toBe('Saved a.als.');
    expect(disk).toEqual({ 'a.als': 'sig A {}\n', 'a.old-1.als': 'sig Mine {}' });
  });

  test('on a host that writes one file at a time, the named file comes last, and a failure says what was written', async () => {
    const disk: Disk = { 'out.als': 'earlier' };
    const { read, write } = hostOver(disk).files;
    const failing = (path: string, text: string) =>
      path === 'a.als' ? Promise.reject(new Error('No.')) : write!(path, text);
    const { runAll } = kernel({ files: { read, write: failing } });
    expect((await runAll('%%module a', '%%module b', '%save out.als')).error).toContain('Already written: b.als.');
    expect(disk['out.als']).toBe('earlier');
  });

  test('writes the instance on show, which %load draws and evaluates with no model', async () => {
    const disk: Disk = {};
    const model = 'abstract sig N { e: set N }\nvar sig V in N {}\none sig P, Q extends N {}';
    const saving = kernel(hostOver(disk));
    await saving.runAll(model, "run { no V and V' = P }", '%next', '%save a.xml\n%save a.svg');
    const { value } = await saving.run('e');
    expect(disk['a.svg']).toContain('<svg');
    const { run } = lab({ a: '%load a.xml', b: 'e', c: "V' = P and no V", d: '%next' }, hostOver(disk));
    expect((await run('a')).result.instance?.trace).toBeDefined();
    expect((await run('b')).value).toBe(value);
    expect((await run('c')).value).toBe('true');
    expect((await run('d')).result.outcome).toBe('exhausted');
  });

  test('says why it cannot write', async () => {
    const { read } = hostOver().files;
    const write = () => Promise.reject(new Error('The disk is full.'));
    expect((await kernel({ files: { read, write } }).run('%save a.als')).error).toContain('The disk is full.');
    expect((await kernel({ files: { read } }).run('%save a.als')).error).toContain('cannot be written');
    expect((await kernel().run('%save a.ipynb')).error).toContain('Name an .als file');
  });
});
