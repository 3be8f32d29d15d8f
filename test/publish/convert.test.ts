import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { checkSource } from '../../src/model/check.js';
import { readNotebook } from '../../src/notebook/document/ipynb.js';
import { runNotebook } from '../../src/notebook/run.js';
import { hostOver } from '../notebook/support.js';
import { notebookText, type CellSpec } from '../support/pewter.js';
import { converted, markdown, tagged } from './support.js';

const FIXTURES = join(import.meta.dirname, 'fixtures');

async function cellsOf(text: string, name = 'a.als', others = {}) {
  const { files } = await converted({ [name]: text, ...others }, 'a.ipynb');
  const notebook = readNotebook(files['a.ipynb'], 'a.ipynb');
  const { failed } = await runNotebook(notebook, hostOver({}), { explain: false });
  expect(failed.map(({ failure }) => failure.evalue)).toEqual([]);
  return notebook.cells.map(({ type, source }) => (type === 'code' ? source : `prose: ${source}`));
}

const models = (cells: CellSpec[], name = 'a.als', others = {}) =>
  converted({ 'a.ipynb': notebookText(cells), ...others }, name);

describe('to a notebook', () => {
  test('comments between paragraphs become prose, and the others stay', async () => {
    const text =
      '/*\n * About\n * this.\n */\nopen util/boolean\n\n------\n-- Things\n------\nsig A {} // an A\nsig B {\n  -- f\n  f: A }\n\n// run { no A }\nrun {}';
    expect(await cellsOf(text)).toEqual([
      'prose: About\nthis.',
      'open util/boolean',
      'prose: ## Things',
      'sig A {} // an A\nsig B {\n  -- f\n  f: A }',
      'prose: ```text\nrun { no A }\n```',
      'run {}',
    ]);
  });

  test('a command moves below the facts that it sees, with its comment', async () => {
    const cells = await cellsOf('sig A {}\n// None.\nrun { some A } expect 0\nfact { no A }\nrun {} expect 1');
    expect(cells).toEqual(['sig A {}', 'fact { no A }', 'prose: None.', 'run { some A } expect 0', 'run {} expect 1']);
  });

  test('overloads, facts of one name and what a cell uses share that cell', async () => {
    const text =
      'sig A, B {}\n\npred p[a: A] { q }\n\nfact f { some A }\n\npred p[b: B] {}\n\n// Why.\npred q {}\n\nfact f { no A }\nrun {} expect 0';
    expect(await cellsOf(text)).toEqual([
      'sig A, B {}',
      'pred p[a: A] { q }\n\npred p[b: B] {}\n\n// Why.\npred q {}',
      'fact f { some A }\n\nfact f { no A }',
      'run {} expect 0',
    ]);
  });

  test('commands share a cell where one of them brings in the meta signatures', async () => {
    const commands = ['run { some univ - Int - A } expect 1', 'run { some A$ } expect 1'];
    expect(await cellsOf(`sig A {}\n${commands.join('\n')}`)).toEqual(['sig A {}', commands.join('\n\n')]);
  });

  test('a literate file keeps its blocks, and a paragraph may span two', async () => {
    const text =
      '---\ntitle: T\n---\nOne\n```alloy\nsig A { f: B }\n```\nTwo\n```alloy\nsig B {\n```\nThree\n```alloy\n}\n```\nEnd';
    expect(await cellsOf(text, 'a.md')).toEqual([
      'prose: # T',
      'prose: One',
      'sig A { f: B }',
      'prose: Two',
      'prose: Three',
      'sig B {\n\n}',
      'prose: End',
    ]);
  });

  test('in another folder, opened files become module cells', async () => {
    const others = {
      'lib/box.als': '// A box.\nmodule box[T]\nopen lid\none sig Box { item: T }',
      'lib/lid.als': 'one sig Lid {}',
    };
    const cells = await cellsOf('open lib/box[A]\nsig A {}\ncheck { some A and some Lid } expect 0', 'a.als', others);
    expect(cells.map((cell) => cell.split('\n')[0]).slice(0, 2)).toEqual(['%%module lid', '%%module lib/box[T]']);
  });

  test('a model with errors loses nothing', async () => {
    const { files, warnings } = await converted({ 'a.als': 'sig A {}\n} stray\nfact { some B' }, 'a.ipynb');
    const text = readNotebook(files['a.ipynb'], '').cells.map(({ source }) => source);
    expect(text.join('').replace(/\s/g, '')).toBe('sigA{}}strayfact{someB');
    expect(warnings).toMatch(/has errors[^]*a\.als:2:1/);
  });
});

describe('to a model', () => {
  test('opens go first, and prose and magics become comments', async () => {
    const { files } = await models([markdown('# T'), 'sig A {} -- a', 'open util/ordering[A]', 'run {}', '%next']);
    expect(files).toEqual({
      'a.als': '// # T\n\nopen util/ordering[A]\n\nsig A {} -- a\n\nrun {}\n\n// ```text\n// %next\n// ```\n',
    });
  });

  test('a replacement that no command above uses makes no new version', async () => {
    const { files } = await models([
      'sig A, B {}',
      'sig B extends A {}',
      'pred p { no A }',
      'run {}',
      'pred p { some A }',
      'run p',
    ]);
    expect(files).toEqual({ 'a.als': 'sig A {}\n\nsig B extends A {}\n\nrun {}\n\npred p { some A }\n\nrun p\n' });
  });

  test.each([
    ['a new fact', 'fact { no A }'],
    ['a new signature', 'sig B {}'],
    ['a replaced predicate', 'pred p { no A }'],
    ['a name with a dollar', 'pred q { some A$ }'],
    ['an option', '%set overflow forbid'],
    ['a reset', '%reset\nsig A { f: A }\npred p {}'],
  ])('%s makes a new version', async (_, change) => {
    const { files } = await models(['sig A {}\npred p { some A }', 'early: run p', change, 'late: run p']);
    expect(Object.keys(files)).toEqual(['a-1.als', 'a.als']);
    expect(files['a-1.als']).toMatch(/^early: run[^]*Version 1 of 2: the commands of cell 2/m);
    expect(files['a.als']).toMatch(/^late: run/m);
    expect(files['a.als']).not.toContain('early');
  });

  test('each version of a module cell gets a file', async () => {
    const { files } = await models(['%%module m\nsig A {}', 'open m\nrun {}', "%%module m\nsig A { f': A }", 'run {}']);
    expect(Object.keys(files)).toEqual(['m.als', 'version2/m.als', 'a-1.als', 'a.als']);
    expect(files['a.als']).toContain('open version2/m\n');
    expect(files['version2/m.als']).toContain('f": A');
  });

  test('an opened file is left alone where it will do, and copied where it must be rewritten', async () => {
    const files = {
      'a.ipynb': notebookText(['open good\nopen old\nopen nb\nrun {}']),
      'good.als': 'sig G {}',
      'old.als': "pred p[s': univ] {}",
      'nb.ipynb': notebookText(['sig N {}', 'run {}']),
    };
    expect(Object.keys((await converted(files, 'a.als', { beside: true })).files)).toEqual([
      'version2/old.als',
      'nb.als',
      'a.als',
    ]);
  });

  test('an opened notebook with a cell that does not parse is refused', async () => {
    const files = { 'a.als': 'open bad', 'bad.IPYNB': notebookText(['sig A {}', 'fact { no A']) };
    await expect(converted(files, 'b.als')).rejects.toThrow('bad.IPYNB, cell 2');
  });

  test('a loaded file is written out, once', async () => {
    const { files } = await models(['%load b.als', '%load b.als', 'run p'], 'a.als', {
      'b.als': 'sig B {}\npred p {}\nrun {}',
    });
    expect(files['a.als']).toBe('sig B {}\n\npred p {}\n\nrun p\n');
  });

  test('what does not check and is not needed is left out, and the user is told', async () => {
    const { files, warnings } = await models([
      'sig A { f: A }',
      'pred p { some f }\npred q { p }',
      'sig A {}',
      tagged('run { some Z }', 'raises-exception'),
      'run {}',
    ]);
    expect(files['a.als']).not.toMatch(/^(pred|run \{ some)/m);
    expect(warnings).toMatch(/pred `p` \(cell 2\) does not check[^]*pred `q`/);
  });

  test.each([
    [['sig A {', 'run {}'], 'cell 1'],
    [['sig A {}', 'run { some Z }'], 'cell 2'],
    [['sig A {}', 'run {}', 'fact { some Z }'], 'cell 3'],
  ])('%j is refused with its place', async (cells, place) => {
    await expect(models(cells)).rejects.toThrow(place);
  });

  test('Markdown has front matter, and an example in its prose stays out of the model', async () => {
    const { files } = await models([markdown('# A "T"\n```alloy\nfact { no A }\n```'), 'sig A {}'], 'a.md');
    expect(files['a.md']).toBe(
      '---\ntitle: "A \\"T\\""\n---\n\n# A "T"\n```text\nfact { no A }\n```\n\n```alloy\nsig A {}\n```\n',
    );
  });
});

describe('departures from the Analyzer', () => {
  const fixtures = (folder: string) =>
    readdirSync(join(FIXTURES, folder)).map((name) => [name, readFileSync(join(FIXTURES, folder, name), 'utf8')]);

  test.each(fixtures('rewritten'))('%s is rewritten, once and for all', async (name, text) => {
    const { files, warnings } = await converted({ [name]: text }, 'b.als');
    expect(files['b.als']).not.toBe(text);
    expect(warnings).toBe('');
    const codes = checkSource({ name, text: files['b.als'] }).diagnostics.map(({ code }) => code);
    expect(codes.filter((code) => /primed-name|call-in-field-bound/.test(code))).toEqual([]);
    expect((await converted(files, 'c.als')).files['c.als']).toBe(files['b.als']);
  });

  test.each(fixtures('flagged'))('%s is flagged', async (name, text) => {
    const { files, warnings } = await converted({ [name]: text }, 'b.als');
    expect(warnings).toMatch(/the Analyzer [^]*b\.als:\d/i);
    expect(files['b.als']).toMatch(/^\/\/ Note: b\.als, line \d/m);
  });

  test('a quantifier over sets that the Analyzer can solve is not flagged', async () => {
    const text =
      'sig A {}\npred p { some A and some s: set A | no s }\nrun p\ncheck { some A implies all r: A -> A | no r }';
    expect((await converted({ 'a.als': text }, 'b.als')).warnings).toBe('');
  });
});

describe('what is not Alloy', () => {
  const front = '---\ntitle: T\nauthor: W\n---';
  const text = `${front}\n# H\n\n![p](img/p%20q.png)\n\n\`\`\`alloy\nsig A {}\n\`\`\`\n`;

  test('front matter is kept in every format, and comes back from a notebook', async () => {
    expect((await converted({ 'a.md': text }, 'b.md')).files['b.md']).toContain(`${front}\n\n# H`);
    expect((await converted({ 'a.md': text }, 'b.als')).files['b.als']).toContain('// title: T\n// author: W\n');
    const { files } = await converted({ 'a.md': text }, 'b.ipynb');
    expect((await converted(files, 'c.md')).files['c.md']).toBe(text.replace('\n# H', '\n\n# H'));
  });

  test("a notebook's title and authors become front matter", async () => {
    const notebook = { ...JSON.parse(notebookText(['sig A {}'])), metadata: { title: 'T', authors: [{ name: 'W' }] } };
    const { files } = await converted({ 'a.ipynb': JSON.stringify(notebook) }, 'a.md');
    expect(files['a.md']).toMatch(/^---\ntitle: "T"\nauthor: \["W"\]\n---/);
  });

  test('a picture goes with the text to another folder, or a warning says why not', async () => {
    expect((await converted({ 'a.md': text, 'img/p q.png': 'png' }, 'b.ipynb')).files['img/p q.png']).toBe('png');
    const { files, warnings } = await converted(
      { 'a.md': text.replace('img/p%20q', '../p'), '../p.png': 'png' },
      'b.md',
    );
    expect(Object.keys(files)).toEqual(['b.md']);
    expect(warnings).toContain('The picture ../p.png is left out');
  });

  test.each(['a.md', 'a.als'])('attached pictures become files beside %s, and replace none', async (name) => {
    const notebook = JSON.parse(notebookText([markdown('![x](attachment:x%20y.png) <img src="attachment:../z.als">')]));
    const png = (content: string) => ({ 'image/png': btoa(content) });
    notebook.cells[0].attachments = { 'x y.png': png('one'), '../z.als': png('two'), bad: { 'image/png': '!' } };
    const there = { 'a.ipynb': JSON.stringify(notebook), 'a_files/x_y.png': 'mine' };
    const { files, warnings } = await converted(there, name, { beside: true });
    expect(files).toEqual({
      'a_files/x_y-2.png': 'one',
      'a_files/_z.png': 'two',
      [name]: expect.stringContaining('![x](a_files/x_y-2.png) <img src="a_files/_z.png">'),
    });
    expect(warnings).toContain('attached as bad is left out');
  });

  test('a Quarto cell becomes a block that the Analyzer reads, and one in prose does not', async () => {
    const cell = '```{alloy}\n#| echo: false\nsig A {}\n```\n';
    const { files, warnings } = await converted({ 'a.qmd': cell }, 'b.md');
    expect(files['b.md']).toContain('\n```alloy\nsig A {}\n```');
    expect(warnings).toBe('warning: The options of the cell at line 1 of a.qmd are left out.');
    expect((await models([markdown(cell), 'sig B {}'], 'a.md')).files['a.md']).toContain('```text\n#|');
  });
});
