// One JupyterLab server and one page for a test file. Each test opens documents of its own, which are closed after it.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Browser, Page } from 'playwright-core';
import { afterAll, afterEach, beforeAll, expect } from 'vitest';
import { notebookText, writeFiles, type CellSpec, type FileTree } from '../../support/pewter.js';
import { launchBrowser } from '../support/browser.js';
import { startJupyter, type JupyterServer } from '../support/jupyter.js';
import { newPage, NotebookPage, PATIENCE_MS, printPage } from './notebook-page.js';

export const RESULT = 'application/vnd.pewter.result.v1+json';

export const eventually = <T>(probe: () => T | Promise<T>) => expect.poll(probe, { timeout: PATIENCE_MS });

export function useLab() {
  let server: JupyterServer;
  let browser: Browser;
  let page: Page;
  let faults: string[];
  let opened = 0;

  beforeAll(async () => {
    [server, browser] = await Promise.all([startJupyter(), launchBrowser()]);
    ({ page, faults } = await newPage(browser, server.baseUrl));
    await page.goto(server.url('lab'));
    await page.waitForFunction('window.jupyterapp');
    await page.evaluate('jupyterapp.restored.then(() => {})');
    await page.locator('#jupyterlab-splash').waitFor({ state: 'detached' });
  });

  afterEach(async ({ task }) => {
    if (task.result?.state === 'fail') await printPage(page);
    await page.keyboard.press('Escape');
    await closeAll();
    await page.evaluate('jupyterapp.serviceManager.sessions.shutdownAll()');
    expect(faults.splice(0)).toEqual([]);
  });

  afterAll(() => Promise.all([browser?.close(), server?.stop()]));

  const closeAll = () => page.evaluate(`for (const widget of [...jupyterapp.shell.widgets('main')]) widget.dispose()`);

  const command = (id: string, args = {}) =>
    page.evaluate(`jupyterapp.commands.execute(${JSON.stringify(id)}, ${JSON.stringify(args)}).then(() => {})`);

  /** Evaluates JavaScript in which `panel` is the document on show. */
  const inPanel = <T>(script: string) => page.evaluate<T>(`(panel => ${script})(jupyterapp.shell.currentWidget)`);

  async function open(path: string, { kernel = true } = {}) {
    await command('docmanager:open', { path, kernelPreference: kernel ? undefined : { shouldStart: false } });
    const notebook = new NotebookPage(page);
    if (!kernel) return notebook;
    await notebook.ready();
    // Jupyter drops a cell that is run before its kernel has started.
    await eventually(() => inPanel('panel.sessionContext.session?.kernel?.status')).toBe('idle');
    return notebook;
  }

  return {
    get page() {
      return page;
    },
    get server() {
      return server;
    },
    closeAll,
    command,
    inPanel,
    open,
    write: (files: FileTree) => writeFiles(server.root, files),
    notebook(cells: CellSpec[]) {
      const path = `notebook-${++opened}.ipynb`;
      writeFiles(server.root, { [path]: notebookText(cells) });
      return open(path);
    },
    source: (index: number) => inPanel<string>(`panel.model.cells.get(${index}).sharedModel.getSource()`),
    /** Saves the notebook on show, and reads its file. */
    async saved() {
      const path = await inPanel<string>('panel.context.save().then(() => panel.context.path)');
      return { path, ...JSON.parse(readFileSync(join(server.root, path), 'utf8')) };
    },
  };
}
