// What the extension says around a cell: its name, a stale value or error, and a fact that a command does not see.
import { expect, it } from 'vitest';
import { eventually, useLab } from './lab.js';
import type { NotebookPage } from './notebook-page.js';

const lab = useLab();

const banner = (notebook: NotebookPage, index: number) => notebook.cell(index).locator('.pw-stale-output');

it('names each cell beside its prompt as messages do, whatever the order of runs', async () => {
  const notebook = await lab.notebook([{ type: 'markdown', source: 'Prose' }, 'sig A {}', '', 'sig A { r: A }']);
  await notebook.run(3);
  await notebook.shows(3, 'Replaces A from cell 1');
  const nameOf = (index: number) =>
    notebook
      .cell(index)
      .locator('.jp-InputPrompt')
      .evaluate((node) => getComputedStyle(node, '::after').content);
  await eventually(() => Promise.all([1, 2, 3].map(nameOf))).toEqual(['"cell 1"', 'none', '"cell 2"']);
});

it('marks a value as stale when the instance or the model changes, and an error once it is corrected', async () => {
  const notebook = await lab.notebook(['sig A { r: set A }', 'run { some r }', 'r', 'run { some B }']);
  for (const index of [1, 2, 3]) await notebook.run(index);
  await notebook.shows(3, 'B');
  expect(await notebook.root.locator('.pw-stale-output').count()).toBe(0);
  await notebook.step(1, 'Next', 2);
  await banner(notebook, 2).waitFor();
  await banner(notebook, 2).getByRole('button', { name: 'Run again' }).click();
  await banner(notebook, 2).waitFor({ state: 'detached' });
  expect(await banner(notebook, 3).count()).toBe(0);

  await notebook.write(0, 'sig A { r: set A } sig B {}');
  await Promise.all([2, 3].map((index) => banner(notebook, index).waitFor()));
  const { path } = await lab.saved();
  await lab.closeAll();
  const reopened = await lab.open(path);
  await Promise.all([2, 3].map((index) => banner(reopened, index).waitFor()));
  await reopened.run(3);
  await banner(reopened, 3).waitFor({ state: 'detached' });
  expect((await lab.saved()).cells[3].metadata.pewter).toBeUndefined();
});

it.each([
  [['sig A {}', 'run { some A }', 'fact { no A }'], 1, ['sig A {}', 'fact { no A }', 'run { some A }']],
  [['sig A {}\nrun { some A }', 'fact { no A }'], 0, ['sig A {}', 'fact { no A }', 'run { some A }']],
])('offers to move a command below a fact that it does not see: %j', async (cells, index, moved) => {
  const notebook = await lab.notebook(cells);
  await notebook.run(index);
  await notebook.shows(index, `This command does not see the fact in cell ${index + 2}`);
  await notebook.drawn(index);
  await notebook.button(index, `Move the command below cell ${index + 2}`).click();
  await notebook.shows(2, /No instance/);
  expect(await Promise.all([0, 1, 2].map((at) => lab.source(at)))).toEqual(moved);
});

it('points out a fact that was added in the middle of a lesson', async () => {
  const notebook = await lab.notebook(['sig A {}', 'run { some A }', '', 'run {}']);
  await notebook.run(1);
  await notebook.write(2, 'fact { no A }');
  await notebook.run(1);
  await notebook.cell(1).getByRole('button', { name: 'Move the command below cell 3' }).click();
  await notebook.shows(2, /No instance/);
  expect(await notebook.root.locator('.pw-banner').count()).toBe(0);
});
