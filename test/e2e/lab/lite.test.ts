// The site of `npm run site`, from a plain file server: in a subfolder, with no special headers and no other host.
import { once } from 'node:events';
import { cpSync, existsSync, readFileSync } from 'node:fs';
import { readFile } from 'node:fs/promises';
import { createServer, type Server } from 'node:http';
import type { AddressInfo } from 'node:net';
import { extname, join } from 'node:path';
import type { Browser, Page } from 'playwright-core';
import { afterAll, afterEach, beforeAll, expect, it } from 'vitest';
import { mustRun, notebookText, ROOT, runProgram, scratchFolder } from '../../support/pewter.js';
import { launchBrowser } from '../support/browser.js';
import { emptyJupyter } from '../support/jupyter.js';
import { eventually } from './lab.js';
import { ENDLESS, newPage, NotebookPage, printPage } from './notebook-page.js';

const BUILD = join(ROOT, 'scripts', 'build-site.mjs');
const COURSE_NOTEBOOK = '01-first-model.ipynb';
const TYPES = { '.html': 'text/html', '.js': 'text/javascript', '.css': 'text/css', '.svg': 'image/svg+xml' };

let site: string;
let server: Server;
let browser: Browser;
let base: string;
let page: Page | undefined;
let faults: string[] = [];

beforeAll(async () => {
  const contents = scratchFolder({
    'endless.ipynb': notebookText(['%set symmetry 0', ENDLESS, 'run { some Pigeon }']),
    'week 2/lib/größe.als': Buffer.from('sig Größe {}', 'latin1'),
    'week 2/lib/wide.als': Buffer.from('\ufeffsig 人 {}\r\n', 'utf16le'),
    'week 2/base.ipynb': notebookText(['// A → B\nsig Base {}']),
    'week 2/files.ipynb': notebookText([
      'open lib/größe\nopen lib/wide\nopen base',
      'run { one Größe and one 人 and one Base }',
      '%save out.xml',
      '%load out.xml',
      'open missing',
    ]),
    '.ipynb_checkpoints/solutions.ipynb': notebookText([]),
  });
  cpSync(join(ROOT, 'notebooks'), contents, { recursive: true });
  site = scratchFolder();
  mustRun(process.execPath, [BUILD, '--contents', contents, '--output', site], { env: emptyJupyter() });

  server = createServer(async (request, response) => {
    const path = decodeURIComponent(new URL(request.url!, base).pathname).replace(/^\/course/, '');
    const body = await readFile(join(site, path)).catch(() => undefined);
    response
      .writeHead(body ? 200 : 404, { 'content-type': TYPES[extname(path)] ?? 'application/octet-stream' })
      .end(body);
  }).listen(0, '127.0.0.1');
  await once(server, 'listening');
  base = `http://127.0.0.1:${(server.address() as AddressInfo).port}/course/`;
  browser = await launchBrowser();
}, 600_000);

afterEach(async ({ task }) => {
  if (page && task.result?.state === 'fail') await printPage(page);
  await page?.context().close();
  expect(faults).toEqual([]);
});

afterAll(async () => {
  await browser?.close();
  server?.close();
});

async function open(path: string) {
  ({ page, faults } = await newPage(browser, base));
  await page.goto(`${base}lab/index.html?path=${encodeURIComponent(path)}`);
  const notebook = new NotebookPage(page);
  await notebook.ready();
  await page.locator('#jupyterlab-splash').waitFor({ state: 'detached' });
  return notebook;
}

it('runs a notebook of the course to the verdicts that were saved with it', async () => {
  const { cells } = JSON.parse(readFileSync(join(ROOT, 'notebooks', COURSE_NOTEBOOK), 'utf8'));
  const notebook = await open(COURSE_NOTEBOOK);
  await notebook.menu('Edit', 'Clear Outputs of All Cells');
  await notebook.menu('Run', 'Run All Cells');
  const last = cells.findLastIndex(({ outputs }) => outputs?.length > 0);
  await notebook.output(last).locator('.jp-OutputArea-output').first().waitFor({ state: 'attached' });
  await notebook.idle();

  await notebook.menu('File', 'Save Notebook');
  const download = notebook.page.waitForEvent('download');
  await notebook.page.locator('.lm-TabBar-tab.jp-mod-current:not(.jp-mod-dirty)').waitFor();
  await notebook.menu('File', 'Download');
  const fresh = JSON.parse(readFileSync(await (await download).path(), 'utf8'));
  const verdictOf = ({ data, ename }) => ename ?? [data['text/plain']].flat().join('').split('\n')[0];
  const verdicts = (list) => list.map(({ outputs = [] }) => outputs.map(verdictOf));
  expect(verdicts(fresh.cells).slice(0, cells.length)).toEqual(verdicts(cells));
});

it('stops an endless command with no SharedArrayBuffer, and keeps the model', async () => {
  const notebook = await open('endless.ipynb');
  expect(await notebook.page.evaluate('typeof SharedArrayBuffer')).toBe('undefined');
  await notebook.start(1);
  await notebook.shows(1, /solving/i);
  await notebook.write(2, 'run { some Pigon }');
  await notebook.cell(2).locator('.cm-lintRange-error').waitFor();
  await notebook.interrupt();
  await notebook.shows(1, /interrupted/i);

  await notebook.write(2, '/* 😀 */ run { some Pige');
  await notebook.page.keyboard.press('Tab');
  await notebook.page.locator('.jp-Completer-item[data-value="Pigeon"]').click();
  await notebook.page.keyboard.type(' }');
  await notebook.run(2);
  await notebook.step(2, 'Next', 2);
  await notebook.restart();
  await notebook.step(2, 'Next', 3);
  expect(await notebook.evaluate(2, 'some Pigeon')).toBe('true');
  // One interpreter, its solver, and the thread that draws.
  await eventually(() => notebook.page.workers().length).toBeLessThanOrEqual(3);
});

it("opens and writes the site's files, beside the notebook", async () => {
  const notebook = await open('week 2/files.ipynb');
  await notebook.run(1);
  expect(await notebook.output(1).innerText()).toContain('Instance found');
  await notebook.run(2);
  await notebook.run(3);
  await notebook.output(3).locator('.pw-node', { hasText: '人' }).waitFor();
  await notebook.run(4);
  await notebook.shows(4, /missing cannot be found/);
});

it('leaves hidden files off the site', () => {
  expect(existsSync(join(site, 'files', 'endless.ipynb'))).toBe(true);
  expect(existsSync(join(site, 'files', '.ipynb_checkpoints'))).toBe(false);
});

it('does not build over a folder that is not a site', () => {
  const output = scratchFolder({ 'thesis.tex': 'Years of work.' });
  const { status, stderr } = runProgram(process.execPath, [BUILD, '--output', output]);
  expect([status, existsSync(join(output, 'thesis.tex'))]).toEqual([1, true]);
  expect(stderr).toContain('left alone');
});
