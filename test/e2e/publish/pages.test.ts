// Published pages in a real browser, opened as files, with the network blocked.
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import type { Browser, BrowserContextOptions, Page } from 'playwright-core';
import { afterAll, afterEach, beforeAll, expect, test } from 'vitest';
import { markdown, tagged } from '../../publish/support.js';
import { mustRun, notebookText, PEWTER, ROOT, scratchFolder } from '../../support/pewter.js';
import { launchBrowser } from '../support/browser.js';

const LESSON = notebookText([
  markdown(
    '# Graphs\nA path has $n - 1$ edges. ![A dot](dot.svg)\n## Nodes\n<img src="gone.png" onerror="document.title = 1">',
  ),
  'open colours\nsig Node { edge: set Node }',
  'run { some edge and no iden & edge and some Colour } for 3 but 1 Colour',
  markdown('## Exercise'),
  'pred acyclic {}',
  tagged('pred acyclic { no iden & ^edge }', 'solution'),
  '%%exercise acyclic for 3\npred acyclic { no n: Node | n in n.^edge }',
  'var sig On in Node {}\nrun { no On; some On; no On } for 2',
]);
const PIGEONS = 'run { some r: Node -> one Colour | all c: Colour | lone r.c } for exactly 19 Node, 18 Colour';
/** It is full only after 2^24 steps, so neither the search nor the proof can end. */
const COUNTER = `open util/ordering[Bit]
sig Bit {}
var sig Lit in Bit {}
fact { no Lit and always Lit' = { b: Bit | b in Lit iff some prevs[b] - Lit } }`;

let folder: string;
let browser: Browser;
let page: Page;
let troubles: string[];

function publish(...args: string[]) {
  mustRun(process.execPath, [PEWTER, 'publish', ...args], { cwd: folder });
}

beforeAll(async () => {
  const dot = '<svg xmlns="http://www.w3.org/2000/svg" width="8" height="8"><circle cx="4" cy="4" r="4"/></svg>';
  folder = scratchFolder({ 'lesson.ipynb': LESSON, 'colours.als': 'sig Colour {}', 'dot.svg': dot });
  publish('lesson.ipynb', '-o', 'out/plain.html');
  publish('lesson.ipynb', '-o', 'out/live.html', '--live');
  browser = await launchBrowser();
});
afterAll(() => browser.close());
afterEach(async () => {
  await page?.context().close();
  expect(troubles).toEqual([]);
});

async function open(path: string, options: BrowserContextOptions = {}) {
  troubles = [];
  page = await (await browser.newContext({ offline: true, ...options })).newPage();
  page.setDefaultTimeout(90_000);
  page.on('pageerror', (error) => troubles.push(error.message));
  page.on('console', (message) => message.type() === 'error' && troubles.push(message.text()));
  page.on('request', (request) => {
    if (!request.isNavigationRequest() && !/^(blob|data):/.test(request.url())) troubles.push(request.url());
  });
  await page.goto(pathToFileURL(join(folder, path)).href);
}

const cell = (index: number) => page.locator(`[data-cell=c${index}]`);
const press = (index: number, name: string | RegExp) => cell(index).getByRole('button', { name, exact: true }).click();
const shows = (index: number, text: string | RegExp) =>
  cell(index).locator('.outputs').getByText(text).filter({ visible: true }).first().waitFor();
const overflow = () => page.evaluate(() => document.documentElement.scrollWidth - innerWidth);

async function type(index: number, source: string) {
  if (await cell(index).getByRole('button', { name: 'Edit' }).isVisible()) await press(index, 'Edit');
  await cell(index).locator('.cm-content').fill(source);
}

test('with scripts off, a phone shows the pictures, mathematics, links and folds', async () => {
  await open('out/plain.html', { javaScriptEnabled: false, viewport: { width: 360, height: 700 } });
  expect(await cell(2).locator('svg .pw-node').first().isVisible()).toBe(true);
  expect(await page.locator('math').isVisible()).toBe(true);
  expect(await page.getByAltText('A dot').evaluate((image: HTMLImageElement) => image.naturalWidth)).toBe(8);
  expect(await overflow()).toBe(0);
  await cell(2).getByRole('link', { name: 'edge' }).first().click();
  expect(await cell(1).locator(':target').textContent()).toBe('edge');
  expect(await cell(5).isVisible()).toBe(false);
  await page.getByText('Solution').click();
  expect(await cell(5).isVisible()).toBe(true);
});

test('with scripts on, results are the viewer, and print has the still pictures', async () => {
  await open('out/plain.html', { colorScheme: 'dark', viewport: { width: 360, height: 700 } });
  await cell(2).locator('.pv-explorer[aria-busy=false] .pw-node').first().waitFor();
  expect(await page.title()).toBe('Graphs');
  expect(await cell(2).locator('.still').isVisible()).toBe(false);
  expect(await cell(2).getByRole('button', { name: /^Next/ }).count()).toBe(0);
  expect(await overflow()).toBe(0);
  await press(2, 'Tables');
  await cell(2).locator('.pv-viewer table').first().waitFor();

  const paper = () => page.evaluate(() => getComputedStyle(document.documentElement).backgroundColor);
  expect(await paper()).toBe('rgb(22, 24, 28)');
  await page.emulateMedia({ media: 'print' });
  expect(await paper()).toBe('rgb(255, 255, 255)');
  expect(await cell(7).locator('.still svg').first().isVisible()).toBe(true);
  expect(await cell(7).locator('.pv-viewer').isVisible()).toBe(false);
});

test('a live page goes to the next instance, and solves an edited cell', async () => {
  await open('out/live.html');
  await press(2, /^Next/);
  await cell(2).locator('.pv-count', { hasText: '2' }).waitFor();

  await type(1, 'open colours\nsig Node { edge: set Node }\nfact { no edge }');
  await press(2, /Run again/i);
  await shows(2, /No instance/);
  await type(2, 'run { #Node = 4 } for 4');
  await page.keyboard.press('Shift+Enter');
  await shows(2, 'Node$3');
});

test('a live page runs an edited cell in place of the command that it is still solving', async () => {
  await open('out/live.html');
  await type(2, `%set symmetry 0\n${PIGEONS}`);
  await page.keyboard.press('Shift+Enter');
  await shows(2, /Solving/i);
  await type(2, 'run { #Node = 4 } for 4');
  await page.keyboard.press('Shift+Enter');
  await shows(2, 'Node$3');
  expect(await cell(2).innerText()).not.toMatch(/Interrupted/i);
});

test('a live page stops a command that would not end, and goes on', async () => {
  await open('out/live.html');
  await type(2, `%set symmetry 0\n${PIGEONS}`);
  await press(2, 'Run');
  await shows(2, /Solving/i);
  await press(2, 'Stop');
  await shows(2, /Interrupted/i);
  await press(2, 'Reset');
  await press(2, 'Run');
  await shows(2, 'Instance found');
});

test('a live page shows how far a proof has come, stops it, and then proves another check', async () => {
  await open('out/live.html');
  await type(2, `${COUNTER}\ncheck { always Lit != Bit } for 24 Bit, 1 Node, 1 Colour, 1.. steps`);
  await press(2, 'Run');
  await shows(2, /none of length 1 to \d+/);
  await press(2, 'Stop');
  await shows(2, /no counterexample has 1 to \d+ states/);
  await type(2, `${COUNTER}\ncheck { always eventually Lit = Bit } for 3 but 1.. steps`);
  await press(2, 'Run');
  await shows(2, 'No counterexample of any length');
});

test("a live page checks the reader's answer, and not the solution", async () => {
  await open('out/live.html');
  await press(6, 'Check');
  await shows(6, 'Not attempted');
  await type(4, 'pred acyclic { no iden & ^egde }');
  await cell(4).locator('.cm-lintRange-error').waitFor();
  await type(4, 'pred acyclic { no iden & ^edge }');
  await press(6, 'Check');
  await shows(6, 'Right');
});

test('the whole course is published, and each of its links leads somewhere', async () => {
  const course = join(ROOT, 'notebooks');
  const notebooks = readdirSync(course).filter((name) => name.endsWith('.ipynb'));
  expect(notebooks).not.toEqual([]);
  publish(course, '-o', 'site');
  const names = ['index.html', ...notebooks.map((name) => name.replace('.ipynb', '.html'))];
  const texts = new Map(names.map((name) => [name, readFileSync(join(folder, 'site', name), 'utf8')]));
  await open('site/index.html', { javaScriptEnabled: false, viewport: { width: 360, height: 700 } });
  for (const name of names) {
    await page.goto(pathToFileURL(join(folder, 'site', name)).href);
    expect(await overflow(), name).toBe(0);
    const links = await page.locator('a[href]').evaluateAll((all) => all.map((link) => link.getAttribute('href')!));
    for (const link of new Set(links.filter((each) => !/^https?:|^\.\.\//.test(each)))) {
      const [file, id] = link.split('#');
      expect(texts.get(file || name)?.includes(id ? `id="${id}"` : ''), `${name} links to ${link}`).toBe(true);
    }
  }
}, 600_000);
