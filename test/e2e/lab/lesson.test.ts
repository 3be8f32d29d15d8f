// Predictions and the Check button, in JupyterLab and on a live page.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, it } from 'vitest';
import { readNotebook } from '../../../src/notebook/document/ipynb.js';
import { mustRun, notebookText, PEWTER, scratchFolder, type CellSpec } from '../../support/pewter.js';
import { eventually, useLab } from './lab.js';

const lab = useLab();

const LESSON: CellSpec[] = [
  'sig Person { givesTo: one Person }',
  { source: 'check { no iden & givesTo }', tags: ['predict-verdict'] },
  { type: 'markdown', source: 'Somebody can draw their own name.', tags: ['reveal'] },
  { source: '#Person', tags: ['predict'] },
  'pred noSwaps {}',
  '%%exercise noSwaps for 4\npred noSwaps { no p: Person | p.givesTo.givesTo = p }',
  { source: 'pred noSwaps { no iden & givesTo.givesTo }', tags: ['solution'] },
];
const ANSWER = 'pred noSwaps { no givesTo & ~givesTo }';

it('in JupyterLab, a result waits for a prediction, and an answer is checked from its own cell', async () => {
  const notebook = await lab.notebook(LESSON);
  const giveaway = notebook.cell(2).getByText('Somebody can draw');
  await notebook.cell(1).getByText('Your prediction:').waitFor();
  expect(await giveaway.first().isVisible()).toBe(false);
  await notebook.cell(1).getByRole('button', { name: 'There is no counterexample' }).click();
  await notebook.cell(1).getByText('The result is different.').waitFor();
  await notebook.drawn(1);
  await giveaway.locator('visible=true').waitFor();

  await notebook.cell(3).getByRole('textbox', { name: 'Your prediction' }).pressSequentially('1\n');
  await notebook.cell(3).getByText('That is right.').waitFor();
  await notebook.write(4, ANSWER);
  await notebook.cell(4).getByRole('button', { name: 'Check my answer' }).click();
  await notebook.shows(5, 'Right');
  expect((await lab.saved()).cells[1].metadata.pewter).toEqual({ prediction: 'There is no counterexample' });
});

it('a live page does the same, keeps the work across a reload, and gives it as a notebook', async () => {
  const cwd = scratchFolder({ 'lesson.ipynb': notebookText(LESSON) });
  mustRun(process.execPath, [PEWTER, 'publish', 'lesson.ipynb', '--live', '-o', 'lesson.html'], { cwd });
  const page = await lab.page.context().newPage();
  await page.goto(pathToFileURL(join(cwd, 'lesson.html')).href);
  const cell = (index: number) => page.locator(`[data-cell="c${index}"]`);
  const shown = () =>
    Promise.all([cell(1).locator('.outputs'), page.getByText('Somebody can')].map((it) => it.isVisible()));
  await cell(1).getByText('Your prediction:').waitFor();
  expect(await shown()).toEqual([false, false]);
  await cell(1).getByRole('button', { name: 'There is a counterexample' }).click();
  await cell(1).getByText('That is right.').waitFor();
  await cell(4).getByRole('button', { name: 'Edit' }).click();
  await page.keyboard.press('ControlOrMeta+a');
  await page.keyboard.insertText(ANSWER);

  await page.reload();
  await eventually(shown).toEqual([true, true]);
  await cell(4).getByRole('button', { name: 'Check' }).click();
  await cell(5).getByText('Right').first().waitFor();

  const [download] = await Promise.all([page.waitForEvent('download'), page.getByText('Download my work').click()]);
  const text = readFileSync(await download.path(), 'utf8');
  const { cells } = readNotebook(text, download.suggestedFilename());
  expect([cells.length, cells[4].source]).toEqual([6, ANSWER]);
  expect(text).not.toContain('givesTo.givesTo');

  await cell(3).getByRole('button', { name: 'Just show me' }).click();
  await cell(0).getByRole('button', { name: 'Edit' }).click();
  await page.keyboard.insertText(' fact { some Person }');
  await cell(3).getByText('Stale:').waitFor();
  await page.close();
});
