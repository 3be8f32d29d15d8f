import type { Browser } from 'playwright-core';
import { afterAll, beforeAll, expect, it } from 'vitest';
import { notebookText } from '../../support/pewter.js';
import { launchBrowser } from '../support/browser.js';
import { startJupyter, type JupyterServer } from '../support/jupyter.js';
import { newPage, NotebookPage } from './notebook-page.js';

let server: JupyterServer;
let browser: Browser;

beforeAll(async () => {
  const files = { 'nodes.ipynb': notebookText(['sig Node { link: lone Node }', 'run { some link }']) };
  [server, browser] = await Promise.all([startJupyter({ app: 'notebook', files }), launchBrowser()]);
});

afterAll(() => Promise.all([browser?.close(), server?.stop()]));

it('runs, draws, steps, underlines and marks as stale in Notebook 7', async () => {
  const { page, faults } = await newPage(browser, server.baseUrl);
  await page.goto(server.url('notebooks/nodes.ipynb'));
  const notebook = new NotebookPage(page);
  await notebook.ready();
  await notebook.run(1);
  await notebook.drawn(1);
  await notebook.step(1, 'Next', 2);
  expect(await notebook.evaluate(1, 'some link')).toBe('true');
  await notebook.write(0, 'sig Node { link: lone Nod }');
  expect(await notebook.cell(0).locator('.cm-lintRange-error').innerText()).toBe('Nod');
  await page.keyboard.press('ControlOrMeta+.');
  await notebook.cell(0).locator('.cm-lintRange-error').waitFor({ state: 'detached' });
  await notebook.write(0, 'sig Node { link: one Node }');
  await notebook.button(1, 'Run again').waitFor();
  expect(faults).toEqual([]);
});
