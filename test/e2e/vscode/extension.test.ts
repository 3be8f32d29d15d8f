// The built .vsix, installed in real VS Code. With PEWTER_TEST_SCREENSHOTS set to a folder, it keeps pictures there.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Page } from 'playwright-core';
import { afterAll, afterEach, beforeAll, expect, test } from 'vitest';
import { sealExercise } from '../../../src/notebook/queries/seal.js';
import { RESULT_MIME } from '../../../src/view/index.js';
import { mustRun, notebookText, scratchFolder, until } from '../../support/pewter.js';
import { eventually } from '../lab/lab.js';
import { jupyterWithPewter } from '../support/jupyter.js';
import { pythonProgram } from '../support/python.js';
import { startVscode } from './code-server.js';

const MODEL = `sig Node { edge: set Node }
fact rule { no iden & edge }
fact rule { some edge }
run show { #Node = 3 }
check noLoop { some edge and no iden & edge }
`;

function lesson() {
  const notebook = JSON.parse(
    notebookText([
      'sig Visible { edge: set Visible }\npred loops {}',
      sealExercise('%%exercise loops\npred loops { some iden & edge }'),
      { source: '// A solution\npred loops { some iden & edge } // SECRET', tags: ['solution'] },
    ]),
  );
  for (const cell of notebook.cells.slice(1)) cell.metadata.jupyter = { source_hidden: true };
  return JSON.stringify(notebook);
}

const FILES = {
  'graph.als': MODEL,
  'typo.md': '# Notes\n\n```alloy\nsig Node {}\nfact { some Nod }\n```\n',
  'graph.ipynb': notebookText(['sig Node { edge: set Node }', 'fact { #Node = 3 }', 'run { some edge }', '#Node']),
  'lesson.ipynb': lesson(),
  'predict.ipynb': notebookText([
    'sig Person { givesTo: one Person }',
    { source: 'check { no iden & givesTo } for exactly 2 Person', tags: ['predict-verdict'] },
    { type: 'markdown', source: 'Somebody can draw their own name.', tags: ['reveal'] },
    { source: 'plus[#Person, 5]', tags: ['predict'] },
    { type: 'markdown', source: 'There are two people.', tags: ['reveal'] },
    'pred noSwaps { no givesTo & ~givesTo }',
    '%%exercise noSwaps for 3\npred noSwaps { no p: Person | p.givesTo.givesTo = p }',
  ]),
};

let vscode: Awaited<ReturnType<typeof startVscode>>;
let page: Page;

beforeAll(async () => {
  const cwd = scratchFolder(FILES);
  mustRun(pythonProgram('jupyter'), ['execute', 'graph.ipynb', '--output', 'done'], { env: jupyterWithPewter(), cwd });
  vscode = await startVscode({ ...FILES, 'jupyter.ipynb': readFileSync(join(cwd, 'done.ipynb')) });
  ({ page } = vscode);
});
afterAll(() => vscode?.stop());
afterEach(({ task }) => (task.result?.state === 'fail' ? screenshot(`failed ${task.name.slice(0, 12)}`) : undefined));

async function screenshot(name: string) {
  const folder = process.env.PEWTER_TEST_SCREENSHOTS;
  if (folder) await page.screenshot({ path: join(folder, `${name}.png`) });
}

async function open(name: string) {
  await page.locator('.explorer-folders-view').getByText(name, { exact: true }).dblclick();
  await page.locator('.tab.active', { hasText: name }).waitFor();
}

async function command(title: string) {
  await page.locator('.part.statusbar').click();
  await page.keyboard.press('F1');
  await page.locator('.quick-input-box input').fill(`>${title}`);
  await page.locator('.quick-input-list .monaco-list-row', { hasText: title }).first().click();
}

/** Finds something in whichever webview has it. */
function inWebview(selector: string, hasText?: string | RegExp) {
  return until(
    `${selector} ${hasText ?? ''}`,
    async () => {
      for (const frame of page.frames().slice(1)) {
        const found = frame.locator(selector, { hasText }).first();
        if (await found.isVisible().catch(() => false)) return found;
      }
      await page.waitForTimeout(250);
      return undefined;
    },
    120,
  );
}

async function evaluate(expression: string, value: string) {
  const input = await inWebview('.pv-prompt input');
  await input.fill(expression);
  await input.press('Enter');
  await inWebview('.pv-log', value);
}

const line = (hasText: string | RegExp) => page.locator('.view-line', { hasText }).first();

async function append(start: RegExp, text: string) {
  await line(start).click();
  await page.locator('.monaco-editor.focused').waitFor();
  await page.keyboard.press('End');
  await page.keyboard.insertText(text);
}

function saveUntil(name: string, isDone: (notebook) => unknown) {
  const save = async () => {
    await command('File: Save All');
    await page.waitForTimeout(500);
    const notebook = JSON.parse(readFileSync(join(vscode.folder, name), 'utf8'));
    return isDone(notebook) && notebook;
  };
  return until(`the change in ${name}`, save, 90);
}

const hasSecondInstance = ({ cells }) =>
  cells[2].outputs[0]?.data[RESULT_MIME].shown.index === 1 && cells[2].execution_count === 3;

test('an error in a Markdown file is marked', async () => {
  await open('typo.md');
  await page.locator('.squiggly-error').first().waitFor();
  await screenshot('markdown light');
  await command('View: Close All Editors');
  await page.locator('.squiggly-error').waitFor({ state: 'detached' });
});

test('solutions and references are folded', async () => {
  await open('lesson.ipynb');
  await line('Visible').waitFor();
  await page.locator('.cell-collapse-preview:visible', { hasText: /A\ssolution/ }).waitFor();
  await screenshot('lesson light');
  expect(await page.locator('.notebookOverlay:visible').innerText()).not.toMatch(/SECRET|sealed/);
  await command('View: Close All Editors');
});

test('a lens runs its command, and the result beside the text is live and goes stale', async () => {
  await open('graph.als');
  // Two facts of a file may share a name, though in two cells one would replace the other.
  await page.locator('.codelens-decoration a', { hasText: 'Check' }).click();
  await inWebview('.pv-verdict', 'No counterexample');
  await page.locator('.codelens-decoration a', { hasText: 'Run' }).click();
  await inWebview('.pv-verdict', 'Instance');
  await (await inWebview('button.pv-primary', 'Next')).click();
  await inWebview('.pv-actions', '2');
  await evaluate('plus[#Node, 4]', '7');
  const colours = await line(/^sig/)
    .locator('span > span')
    .evaluateAll((all) => all.map((each) => getComputedStyle(each).color));
  expect(new Set(colours).size).toBeGreaterThan(2);
  await screenshot('file light');

  await append(/^sig/, ' fact { no edge }');
  await inWebview('.pv-stale', 'Stale');
  await (await inWebview('button', 'Run again')).click();
  await inWebview('.pv-verdict', 'No instance');
  await page.emulateMedia({ colorScheme: 'dark' });
  await inWebview('.pv-viewer[data-scheme=dark]', 'graph.als, line 3');
  await screenshot('file dark');
  await command('File: Save All');
  await command('View: Close All Editors');
});

test('a notebook runs, and is saved as Jupyter saves it, with the instance that was chosen', async () => {
  await open('graph.ipynb');
  await page.getByText('cell 4', { exact: true }).waitFor();
  await command('Notebook: Run All');
  await inWebview('.pv-verdict', 'Instance');
  await inWebview('.output-plaintext', /^3$/);
  await evaluate('plus[#Node, 4]', '7');
  await (await inWebview('button.pv-primary', 'Next')).click();
  await inWebview('.pv-actions', '2');
  await screenshot('notebook dark');
  const { cells, metadata } = await saveUntil('graph.ipynb', hasSecondInstance);
  const validate = 'import nbformat; nbformat.validate(nbformat.read("graph.ipynb", 4))';
  mustRun(pythonProgram('python'), ['-W', 'error', '-c', validate], { cwd: vscode.folder });
  expect(metadata.kernelspec.name).toBe('alloy');
  expect(cells.map(({ id, execution_count }) => [id, execution_count])).toEqual(
    [0, 1, 2, 3].map((at) => [`c${at}`, at + 1]),
  );
  expect(cells[2].outputs).toMatchObject([{ output_type: 'display_data', data: { 'text/html': expect.anything() } }]);
  expect(cells[3].outputs).toMatchObject([
    { output_type: 'execute_result', execution_count: 4, data: { 'text/plain': ['3'] } },
  ]);
});

test('an edit counts without being run, and makes results and values stale', async () => {
  await append(/^fact/, ' fact { no Node }');
  await inWebview('.pv-stale', 'Stale');
  await page.getByText('Stale: the model or the instance').waitFor();
  await (await inWebview('button', 'Run again')).click();
  await inWebview('.pv-verdict', 'No instance');
});

test('an error in a cell is marked, shown and saved', async () => {
  await append(/^fact/, ' fact { no Nod }');
  await page.locator('.squiggly-error').first().waitFor();
  await page.keyboard.press('Shift+Enter');
  await inWebview('.output_container', /Nod\b[^]*Did you mean/);
  await screenshot('error dark');
  const { cells } = await saveUntil('graph.ipynb', ({ cells }) => cells[1].outputs.some(({ ename }) => ename));
  expect(cells[1].outputs.at(-1)).toMatchObject({ output_type: 'error', ename: 'AlloyError' });
  await command('View: Revert and Close Editor');
});

test('results that Jupyter saved are live before any cell has run', async () => {
  await page.emulateMedia({ colorScheme: 'light' });
  await open('jupyter.ipynb');
  await evaluate('plus[#Node, 3]', '6');
  await (await inWebview('button.pv-primary', 'Next')).click();
  await saveUntil('jupyter.ipynb', hasSecondInstance);
  await screenshot('notebook light');
  await command('View: Revert and Close Editor');
});

test('a result and the text that gives it away wait for a prediction, and an answer is checked', async () => {
  const isShown = async (text: string | RegExp) => {
    const inFrames = page
      .frames()
      .slice(1)
      .map((frame) =>
        frame
          .getByText(text)
          .first()
          .isVisible()
          .catch(() => false),
      );
    return (await Promise.all(inFrames)).includes(true);
  };
  const shown = () => Promise.all([/^Counterexample found/, 'Somebody can', /^7$/, 'two people'].map(isShown));
  const button = (hasText: string) => page.locator('.cell-status-item:visible', { hasText }).first();
  await open('predict.ipynb');
  await inWebview('em', 'hidden until');
  await button('Predict the result').waitFor();
  await command('Notebook: Run All');
  await saveUntil('predict.ipynb', ({ cells }) => cells[6].outputs.length > 0);
  expect(await shown()).toEqual([false, false, false, false]);
  await inWebview('.output_container', 'Declared sig');
  await screenshot('before prediction');

  await button('Predict the result').click();
  await page.locator('.quick-input-list').getByText('There is no counterexample').click();
  await button('The result is different.').waitFor();
  await eventually(shown).toEqual([true, true, false, false]);
  await button('Predict the result').click();
  await page.locator('.quick-input-box input:visible').fill('7');
  await page.keyboard.press('Enter');
  await button('You predicted: 7. That is right.').waitFor();
  await eventually(shown).toEqual([true, true, true, true]);
  await screenshot('after prediction');
  await button('Hide again').click();
  await eventually(shown).toEqual([false, false, true, true]);

  await command('Notebook: Clear All Outputs');
  await button('Check my answer').click();
  const { cells } = await saveUntil('predict.ipynb', ({ cells }) => /Right/.test(JSON.stringify(cells[6].outputs)));
  expect([1, 3].map((at) => [cells[at].metadata.pewter?.prediction, cells[at].outputs])).toEqual([
    [undefined, []],
    ['7', []],
  ]);
  await command('View: Revert and Close Editor');
});

test('a new notebook runs, and a long command can be interrupted', async () => {
  await command('Pewter: New Alloy Notebook');
  await page.locator('.tab.active', { hasText: 'Untitled' }).waitFor();
  await append(/^/, '%set symmetry 0\nsig P { h: one H } sig H {}\nrun { all x: H | lone h.x } for exactly 24 P, 23 H');
  await command('Notebook: Run All');
  await inWebview('.output_container', /\S/);
  await page.getByRole('button', { name: 'Interrupt' }).first().click();
  await inWebview('.output_container', /interrupted|stopped/i);
});
