// Real JupyterLab, in which saved notebooks are opened with no kernel.
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Locator } from 'playwright-core';
import { RESULT_MIME } from '../../../src/view/index.js';
import { notebookText } from '../../support/pewter.js';
import { launchBrowser } from '../support/browser.js';
import { startJupyter } from '../support/jupyter.js';

export const FALLBACK = 'As it was saved';

function notebookOf(results: unknown[]): string {
  const notebook = JSON.parse(notebookText(results.map(() => 'run show {}')));
  results.forEach((result, index) => {
    const data = { [RESULT_MIME]: result, 'text/html': `<p>${FALLBACK}</p>`, 'text/plain': FALLBACK };
    notebook.cells[index].outputs = [{ output_type: 'display_data', data, metadata: {} }];
  });
  return JSON.stringify(notebook);
}

export type Lab = Awaited<ReturnType<typeof startLab>>;

export async function startLab() {
  const server = await startJupyter();
  const browser = await launchBrowser();
  const page = await browser.newPage({
    viewport: { width: 1280, height: 1000 },
    permissions: ['clipboard-read', 'clipboard-write'],
    hasTouch: true,
  });
  await page.goto(server.url('lab'), { timeout: 120_000 });
  await page.waitForFunction('window.jupyterapp?.restored.then(() => true)', null, { timeout: 120_000 });
  await page.locator('#jupyterlab-splash').waitFor({ state: 'detached' });
  const command = (id: string, args = {}) =>
    page.evaluate(`jupyterapp.commands.execute(${JSON.stringify(id)}, ${JSON.stringify(args)}).then(() => {})`);
  let opened = 0;
  const path = () => `saved-${opened}.ipynb`;

  async function reopen(): Promise<Locator> {
    await page.evaluate(`for (const widget of [...jupyterapp.shell.widgets('main')]) widget.dispose()`);
    await command('docmanager:open', { path: path(), kernelPreference: { shouldStart: false, canStart: false } });
    const viewer = page.locator('.pv-viewer').first();
    await viewer.waitFor();
    await drawn(viewer);
    return viewer;
  }

  return {
    page,
    command,
    /** Closes the notebook and opens it from disk. Gives its first viewer. */
    reopen,
    /** Opens a notebook with a cell for each result, and gives the first viewer. */
    open(...results: unknown[]): Promise<Locator> {
      opened++;
      writeFileSync(join(server.root, path()), notebookOf(results));
      return reopen();
    },
    /** Saves the notebook, and gives the first result on disk. */
    async saved() {
      await page.evaluate('jupyterapp.shell.currentWidget.context.save()');
      return JSON.parse(readFileSync(join(server.root, path()), 'utf8')).cells[0].outputs[0].data[RESULT_MIME];
    },
    clipboard: () => page.evaluate(() => navigator.clipboard.readText()),
    async stop() {
      await browser.close();
      await server.stop();
    },
  };
}

export const drawn = (viewer: Locator) => viewer.locator('[aria-busy=true]').first().waitFor({ state: 'detached' });
export const node = (within: Locator, atom: string) => within.locator(`.pw-node[data-atom="${atom}"]`);
export const control = (within: Locator, name: string) => within.getByRole('button', { name, exact: true });
export const press = (within: Locator, name: string) => control(within, name).click();

/** The atoms of the nodes that match the selector, sorted. */
export async function atoms(within: Locator, selector = ''): Promise<string[]> {
  const all = await within.locator(`.pw-node${selector}`).evaluateAll((nodes) => nodes.map((n) => n.dataset.atom!));
  return all.sort();
}

/** The first tuple of each edge that matches the selector, from its tooltip, sorted. */
export async function edges(within: Locator, selector = ''): Promise<string[]> {
  const tooltips = await within.locator(`.pw-edge${selector} > title`).allTextContents();
  return tooltips.map((text) => text.split('\n')[1]).sort();
}

export async function centre(locator: Locator) {
  const { x, y, width, height } = (await locator.boundingBox())!;
  return { x: x + width / 2, y: y + height / 2, width };
}
