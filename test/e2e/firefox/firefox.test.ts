// What depends most on the browser, in Firefox: the viewer in JupyterLab, and a live page that is opened as a file.
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { afterAll, afterEach, beforeAll, describe, expect, test } from 'vitest';
import { fixture } from '../../explain/actions/support.js';
import { markdown, tagged } from '../../publish/support.js';
import { mustRun, notebookText, PEWTER, scratchFolder, until } from '../../support/pewter.js';
import { eventually } from '../lab/lab.js';
import { ENDLESS } from '../lab/notebook-page.js';
import { startJupyter, type JupyterServer } from '../support/jupyter.js';
import { KEYS, startFirefox } from './webdriver.js';

const MODEL = 'sig Folder { parent: lone Folder, size: Int }\none sig Root extends Folder {}';
const COMMAND = 'show: run { no Root.parent and Folder in *parent.Root } for exactly 4 Folder';
const TRACE = fixture('twophase', 'run { prepare[RM] ; hear[RM] ; commit } for exactly 1 RM, exactly 1 Vote');
const SELECT_ALL = `${KEYS.control}a`;
const RUN = `${KEYS.shift}${KEYS.enter}`;

let firefox: Awaited<ReturnType<typeof startFirefox>>;
beforeAll(async () => void (firefox = await startFirefox()));
afterAll(() => firefox?.stop());
afterEach(async ({ task }) => {
  await firefox.screenshot(task.name.replace(/\W+/g, ' ').slice(0, 40));
  // JupyterLab's own faults are not ours.
  expect((await firefox.faults()).filter((fault) => /extensions\/pewter|blob:|file:/.test(fault))).toEqual([]);
});

const press = (within: string, name: string) => firefox.click(`${within} button`, new RegExp(`^${name}$`));
const drawn = (within: string) => firefox.find(`${within} .pv-explorer[aria-busy=false] .pw-node`);

async function goesOnAndEvaluates(within: string) {
  await firefox.click(`${within} button`, /^Next/);
  await firefox.find(`${within} .pv-count`, /^2\b/);
  await firefox.type(`${within} .pv-prompt input`, `#parent${KEYS.enter}`);
  await firefox.find(`${within} .pv-value`, /^3$/);
}

describe('JupyterLab', () => {
  const viewer = '.jp-NotebookPanel:not(.lm-mod-hidden) .pv-viewer';
  const root = `${viewer} .pw-node[data-atom="Root$0"]`;
  let server: JupyterServer;

  async function run(path: string) {
    await firefox.evaluate(
      `async (path) => {
        const panel = await jupyterapp.commands.execute('docmanager:open', { path });
        await panel.sessionContext.ready;
        await panel.sessionContext.session.kernel.info;
        await jupyterapp.commands.execute('notebook:run-all-cells');
      }`,
      path,
    );
    await drawn(viewer);
  }

  beforeAll(async () => {
    const files = { 'tree.ipynb': notebookText([MODEL, COMMAND]), 'trace.ipynb': notebookText([TRACE]) };
    server = await startJupyter({ files });
    await firefox.open(server.url('lab'));
    await firefox.find('.jp-Launcher');
    await until('the splash screen to go', () => firefox.evaluate(() => !document.querySelector('#jupyterlab-splash')));
  });
  afterAll(() => server?.stop());

  test('an instance is drawn with each label inside its node, and is live', async () => {
    await run('tree.ipynb');
    const fits = await firefox.evaluate(
      (selector: string) =>
        [...document.querySelectorAll(selector)].map((node) => {
          const shape = node.querySelector('.pw-shape')!.getBoundingClientRect();
          const labels = [...node.querySelectorAll('text')].map((text) => text.getBoundingClientRect());
          return labels.length > 0 && labels.every(({ left, right }) => shape.left <= left && right <= shape.right);
        }),
      `${viewer} .pw-node[data-atom]`,
    );
    expect(fits).toEqual([true, true, true, true]);
    await goesOnAndEvaluates(viewer);
  });

  test('the graph is dragged, zoomed and downloaded', async () => {
    await drawn(viewer);
    const atRest = await firefox.box(root);
    await firefox.drag(root, 60, 0);
    await eventually(async () => (await firefox.box(root)).x).toBeCloseTo(atRest.x + 60, 0);
    await press(viewer, 'Zoom in');
    await eventually(async () => (await firefox.box(root)).width).toBeGreaterThan(1.2 * atRest.width);
    await press(viewer, 'Fit');
    for (const [format, content] of Object.entries({ SVG: /^<svg .*Root.*<\/svg>/s, PNG: /^.PNG.*IEND/s })) {
      await press(viewer, 'Download');
      await press(viewer, format);
      const file = join(firefox.downloads, `show.${format.toLowerCase()}`);
      await eventually(() => (existsSync(file) ? readFileSync(file, 'latin1') : '')).toMatch(content);
    }
  });

  test('a row of a table selects its node, beside the theme panel and in the dark theme', async () => {
    await press(viewer, 'Tables');
    await firefox.click(`${viewer} td:first-child`, /Root/);
    await firefox.find(`${root}[aria-pressed=true]`);
    await press(viewer, 'Theme');
    await firefox.find(`${viewer} button`, /Reset positions/);
    await firefox.evaluate(
      `() => void jupyterapp.commands.execute('apputils:change-theme', { theme: 'JupyterLab Dark' })`,
    );
    await firefox.find(`${viewer}[data-scheme=dark]`);
    await until('the splash screen to go', () => firefox.evaluate(() => !document.querySelector('#jupyterlab-splash')));
  });

  test('a trace has its states, its step table and its sequence chart', async () => {
    await run('trace.ipynb');
    await press(viewer, 'Side by side');
    await press(viewer, 'Later state');
    await firefox.find(`${viewer} figcaption`, /^State 2 after hear/);
    await firefox.screenshot('states');
    await press(viewer, 'Step table');
    await firefox.find(`${viewer} tr`, /prepare\[RM/);
    await firefox.screenshot('step table');
    await press(viewer, 'Sequence chart');
    await firefox.find(`${viewer} .pw-message-label`, /Vote/);
  });
});

describe('a live page', () => {
  const cell = (index: number) => `[data-cell=c${index}]`;
  const shows = (index: number, text: RegExp) => firefox.find(`${cell(index)} .outputs`, text);
  let url: string;

  async function rewrite(index: number, keys: string) {
    if (await firefox.evaluate((editor: string) => !document.querySelector(editor), `${cell(index)} .cm-content`)) {
      await press(cell(index), 'Edit');
    }
    for (const each of [SELECT_ALL, keys]) await firefox.type(`${cell(index)} .cm-content`, each);
  }

  beforeAll(async () => {
    const lesson = notebookText([
      markdown('# Folders\nA tree has $n - 1$ edges.'),
      MODEL,
      COMMAND,
      tagged('check { no iden & parent }', 'predict-verdict'),
      'pred acyclic {}',
      '%%exercise acyclic for 3\npred acyclic { no f: Folder | f in f.^parent }',
    ]);
    const cwd = scratchFolder({ 'lesson.ipynb': lesson });
    mustRun(process.execPath, [PEWTER, 'publish', 'lesson.ipynb', '--live', '-o', 'lesson.html'], { cwd });
    url = pathToFileURL(join(cwd, 'lesson.html')).href;
    await firefox.open(url);
  });

  test('solves in the browser, for Next and the evaluator', async () => {
    await firefox.find('math');
    await drawn(cell(2));
    await goesOnAndEvaluates(cell(2));
  });

  test('stops a command that would not end, and runs the next edit', async () => {
    await rewrite(2, `%set symmetry 0${KEYS.enter}${ENDLESS.replaceAll('\n', ' ')}, 2 Folder${RUN}`);
    await shows(2, /Solving/);
    await press(cell(2), 'Stop');
    await shows(2, /[Ii]nterrupted/);
    await rewrite(2, `run { some Root.parent and no parent }${RUN}`);
    await shows(2, /No instance/);
  });

  test('keeps a prediction and an answer across a reload, and checks the answer', async () => {
    await press(cell(3), 'There is a counterexample');
    await rewrite(4, 'pred acyclic { no iden & ^parent }');
    await firefox.open(url);
    await firefox.find(cell(3), /That is right/);
    await firefox.click(`${cell(4)} button`, /^Check/);
    await shows(5, /Right/);
  });
});
