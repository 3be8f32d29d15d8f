// How soon a result is on screen in real JupyterLab, and how a notebook of 100 results scrolls. Needs a build.
import type { Page } from 'playwright-core';
import { RESULT_MIME, type Result } from '../../src/view/index.js';
import { launchBrowser } from '../e2e/support/browser.js';
import { startJupyter } from '../e2e/support/jupyter.js';
import setUp from '../e2e/support/setup.js';
import { field, found, instance, notebookOf, sig } from '../e2e/viewer/results.js';
import { Random } from '../random/random.js';

const RUNS = 9;
const SIGS = ['Ant', 'Bee', 'Cat', 'Dog', 'Elk'];
/** Pairs of signatures, one of them a signature with itself. */
const FIELDS = [
  [0, 1],
  [1, 2],
  [2, 3],
  [3, 4],
  [0, 2],
  [1, 1],
];
const SLOW_FRAME_MS = 50;

/** Each atom is joined to others within `reach` places of its own number. */
function resultOf(atoms: number, tuples: number, reach: number, seed: number): Result {
  const random = new Random(seed);
  const each = atoms / SIGS.length;
  const pairs = FIELDS.map(() => new Set<string>());
  for (let count = 0; count < tuples;) {
    const which = count % FIELDS.length;
    const from = random.between(0, each - 1);
    const to = random.between(Math.max(0, from - reach), Math.min(each - 1, from + reach));
    const pair = `${SIGS[FIELDS[which][0]]}$${from} ${SIGS[FIELDS[which][1]]}$${to}`;
    if (!pairs[which].has(pair)) count++;
    pairs[which].add(pair);
  }
  const sigs = SIGS.map((name) => sig(name, Array.from({ length: each }, (_, n) => `${name}$${n}`).join(', ')));
  const fields = FIELDS.map(([from, to], n) => field(`${SIGS[from]}.r${n}`, SIGS[to], [...pairs[n]].join(', ')));
  return found(instance({ sigs, fields }));
}

/** From the output's reaching the cell, as a kernel's message does, to the end of the frame that paints the graph. */
function timeToScreen(page: Page, result: Result) {
  return page.evaluate(
    async (data) => {
      const frame = () => new Promise(requestAnimationFrame);
      const { outputs } = Reflect.get(window, 'jupyterapp').shell.currentWidget.content.widgets[0].model;
      outputs.clear();
      await new Promise((wake) => setTimeout(wake, 300));
      const start = performance.now();
      let [last, pause] = [start, 0];
      const tick = async () => {
        await frame();
        pause = Math.max(pause, performance.now() - last);
        last = performance.now();
      };
      outputs.add({ output_type: 'display_data', data, metadata: {} });
      while (!document.querySelector('.pv-explorer[aria-busy=false]')) await tick();
      await tick();
      return { ms: last - start, pause, nodes: document.querySelectorAll('.pw-node').length };
    },
    { [RESULT_MIME]: result },
  );
}

/** The time between frames while the notebook is scrolled from top to bottom, 60 pixels a frame. */
function scrollFrames(page: Page) {
  return page.evaluate(async () => {
    const outer = document.querySelector('.jp-Notebook .jp-WindowedPanel-outer')!;
    const gaps: number[] = [];
    outer.scrollTop = 0;
    for (let last = performance.now(); outer.scrollTop + outer.clientHeight < outer.scrollHeight - 1;) {
      outer.scrollTop += 60;
      await new Promise(requestAnimationFrame);
      gaps.push(performance.now() - last);
      last = performance.now();
    }
    return gaps;
  });
}

const quantile = (values: number[], share: number) =>
  Math.round(values.toSorted((a, b) => a - b)[Math.floor(share * (values.length - 1))]);

const tearDown = setUp();
const files = {
  'one.ipynb': notebookOf([resultOf(5, 4, 0, 0)]),
  'hundred.ipynb': notebookOf(Array.from({ length: 100 }, (_, seed) => resultOf(15, 18, 2, seed))),
};
const [server, browser] = await Promise.all([startJupyter({ files }), launchBrowser()]);
try {
  const page = await browser.newPage({ viewport: { width: 1280, height: 1000 } });
  page.setDefaultTimeout(120_000);
  await page.goto(server.url('lab'));
  await page.waitForFunction('window.jupyterapp');
  await page.evaluate('jupyterapp.restored.then(() => {})');
  await page.locator('#jupyterlab-splash').waitFor({ state: 'detached' });
  const open = async (path: string) => {
    const request = JSON.stringify({ path, kernelPreference: { shouldStart: false } });
    await page.evaluate(`for (const widget of [...jupyterapp.shell.widgets('main')]) widget.dispose()`);
    await page.evaluate(`jupyterapp.commands.execute('docmanager:open', ${request}).then(() => {})`);
    await page.locator('.pw-node').first().waitFor();
  };
  await open('one.ipynb');
  const sizes = [
    { atoms: 30, tuples: 60, target: 100 },
    { atoms: 150, tuples: 400, target: 1000 },
  ];
  const rows = [];
  for (const { atoms, tuples, target } of sizes) {
    for (const [edges, reach] of [
      ['local', 2],
      ['random', atoms],
    ] as const) {
      const runs = [];
      for (let seed = 1; seed <= RUNS; seed++)
        runs.push(await timeToScreen(page, resultOf(atoms, tuples, reach, seed)));
      const times = runs.map((run) => run.ms);
      rows.push({
        instance: `${atoms} atoms, ${tuples} ${edges} tuples`,
        'nodes drawn': Math.min(...runs.map((run) => run.nodes)),
        'target ms': target,
        'first ms': Math.round(times[0]),
        'median ms': quantile(times, 0.5),
        'worst ms': quantile(times, 1),
        'longest frame ms': Math.round(Math.max(...runs.map((run) => run.pause))),
      });
    }
  }
  console.table(rows);

  await open('hundred.ipynb');
  const passes = [];
  for (const pass of ['100 results, just opened', '100 results, again']) {
    const gaps = await scrollFrames(page);
    passes.push({
      scrolling: pass,
      frames: gaps.length,
      'median ms': quantile(gaps, 0.5),
      '95% ms': quantile(gaps, 0.95),
      'worst ms': quantile(gaps, 1),
      [`over ${SLOW_FRAME_MS} ms`]: gaps.filter((gap) => gap > SLOW_FRAME_MS).length,
    });
  }
  console.table(passes);
} finally {
  await Promise.all([browser.close(), server.stop()]);
  tearDown();
}
