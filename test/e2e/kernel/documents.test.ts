// The tools that turn notebooks into documents, and JupyterLab with no extension. The recipes are read from the manual.
// These need Debian's pandoc, texlive-xetex, poppler-utils and libjs-mathjax, and micromamba for Quarto.
import { existsSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, onTestFinished, test, vi } from 'vitest';
import { mustRun, notebookText, ROOT, scratchFolder } from '../../support/pewter.js';
import { launchBrowser } from '../support/browser.js';
import { jupyterWithPewter, startJupyter } from '../support/jupyter.js';
import { PYTHON_BIN, pythonProgram } from '../support/python.js';

vi.setConfig({ testTimeout: 600_000 });

const env = jupyterWithPewter();
const MANUAL = readFileSync(join(ROOT, 'docs/jupyter-tools.md'), 'utf8');
const MATHJAX = '/usr/share/javascript/mathjax/MathJax.js';

/** The code blocks in a section of the manual. */
function recipe(heading: string): string[] {
  const section = MANUAL.split(/^## /m).find((text) => text.startsWith(heading))!;
  return [...section.matchAll(/^(`{3,})\w+\n(.*?)^\1$/gms)].map((match) => match[2]);
}

const textOfPdf = (cwd: string, file: string) => mustRun('pdftotext', [file, '-'], { cwd }).replace(/\s+/g, ' ');

async function newPage() {
  const browser = await launchBrowser();
  onTestFinished(() => browser.close());
  const page = await browser.newPage();
  page.setDefaultTimeout(240_000);
  return page;
}

/** The mathematics at the end shows that MathJax has run. */
const DOLLARS = [
  'sig Node { edge: set Node }\nrun { edge = Node -> Node - iden } for exactly 3 Node',
  { type: 'markdown' as const, source: '$x^2$' },
];

test('MathJax leaves the names of atoms alone in the HTML of nbconvert', async () => {
  const cwd = scratchFolder({ 'book.ipynb': notebookText(DOLLARS) });
  const mathjax = `--HTMLExporter.mathjax_url=${pathToFileURL(MATHJAX)}?config=TeX-AMS_CHTML`;
  mustRun(pythonProgram('jupyter'), ['nbconvert', '--execute', '--to', 'html', mathjax, 'book.ipynb'], { cwd, env });
  const page = await newPage();
  await page.route(/^https?:/, (route) => route.abort());
  await page.goto(pathToFileURL(join(cwd, 'book.html')).href);
  await page.locator('.jp-MarkdownCell script[type^="math/tex"]').waitFor({ state: 'attached' });
  expect(await page.locator('.pw-result').textContent()).toContain('Node$1, Node$2');
  expect(await page.locator('.pw-result script').count()).toBe(0);
});

test('JupyterLab with no extension keeps names as text, and gives skipped cells an empty prompt', async () => {
  const cells = [...DOLLARS, 'run { some Node and no Node } expect 1', 'check { no Node }', 'check { lone Node }'];
  const server = await startJupyter({ files: { 'book.ipynb': notebookText(cells) } });
  onTestFinished(() => server.stop());
  rmSync(join(server.env.JUPYTER_DATA_DIR, 'labextensions'), { recursive: true });
  const page = await newPage();
  await page.setViewportSize({ width: 1200, height: 2400 });
  await page.goto(server.url('lab/tree/book.ipynb'));
  const kernel = 'window.jupyterapp?.shell.currentWidget?.sessionContext?.session?.kernel';
  await page.waitForFunction(`${kernel}?.connectionStatus === 'connected' && ${kernel}.status === 'idle'`);
  await page.locator('.lm-MenuBar-itemLabel').getByText('Run', { exact: true }).click();
  await page.locator('.lm-Menu-itemLabel').getByText('Run All Cells', { exact: true }).click();
  const prompts = async () => (await page.locator('.jp-CodeCell .jp-InputPrompt').allTextContents()).join('');
  await expect.poll(prompts, { timeout: 60_000 }).toMatch(/^\[1\]:\[2\]:[^*]*$/);
  // Its reply comes after those of the skipped cells.
  await page.evaluate(`${kernel}.requestExecute({ code: '', silent: true }).done.then(() => {})`);
  expect(await prompts()).toBe('[1]:[2]:[ ]:[ ]:');
  await page.locator('.jp-MarkdownCell mjx-container').first().waitFor({ state: 'attached' });
  expect(await page.locator('.pw-result').first().textContent()).toContain('Node$1, Node$2');
  expect(await page.locator('.pw-result mjx-container').count()).toBe(0);
});

test('a PDF from nbconvert has the verdict, the graph and the explanation, and text stays text', () => {
  const text = String.raw`\\undefined{%} #1 ^^41 &_~`;
  const cells = [`sig Node { edge: set Node, tag: String }\ncheck { no edge or Node.tag != "${text}" }`];
  const cwd = scratchFolder({ 'book.ipynb': notebookText(cells) });
  mustRun('sh', ['-ec', recipe('nbconvert')[0]], { cwd, env });
  const printed = textOfPdf(cwd, 'book.pdf');
  expect(printed).toMatch(/Counterexample found.*note: /);
  expect(printed).toMatch(/tag = \{Node\$\d->"\\+undefined\{%\} #1 \^\^41 &_~"/);
  // The fill of a node.
  expect(mustRun('pdftocairo', ['-svg', 'book.pdf', '-'], { cwd })).toMatch(/fill[:=]"?rgb\(8[01][.\d]*%, ?8[89]/);
});

test('jupytext keeps the cells of a notebook in Markdown', () => {
  const cells = [{ type: 'markdown' as const, source: '# Title' }, 'sig A {}', 'run { some A }', '%next'];
  const cwd = scratchFolder({ 'book.ipynb': notebookText(cells) });
  const [pair, run] = recipe('jupytext')[0].trim().split('\n');
  mustRun('sh', ['-ec', pair], { cwd, env });
  rmSync(join(cwd, 'book.ipynb'));
  mustRun('sh', ['-ec', run], { cwd, env });
  const back = JSON.parse(readFileSync(join(cwd, 'book.ipynb'), 'utf8')).cells;
  expect(back.map(({ source }) => source.join(''))).toEqual(['# Title', ...cells.slice(1)]);
  expect(JSON.stringify(back[2].outputs)).toContain('Instance found');
});

test('MyST-NB runs and highlights the cells of a page', () => {
  const [page, command] = recipe('MyST');
  const cwd = scratchFolder({ 'index.md': page });
  mustRun('sh', ['-ec', command], { cwd, env });
  const html = readFileSync(join(cwd, '_build/index.html'), 'utf8');
  expect(html).toMatch(/<span class="k\w?">sig<\/span>.*Counterexample found.*<img.*pw-explanation/s);
});

test('Quarto runs and highlights the cells, in HTML and in PDF', () => {
  const prefix = process.env.PEWTER_TEST_QUARTO_ENV ?? join(PYTHON_BIN, '../quarto');
  if (!existsSync(join(prefix, 'bin/quarto'))) {
    mustRun('micromamba', ['create', '--quiet', '--yes', '--prefix', prefix, '--channel', 'conda-forge', 'quarto']);
  }
  const [page, commands] = recipe('Quarto');
  const cwd = scratchFolder({ 'book.qmd': page, 'alloy.xml': readFileSync(join(ROOT, 'docs/examples/alloy.xml')) });
  const options = { cwd, env: { ...env, QUARTO_PYTHON: pythonProgram('python') } };
  mustRun('micromamba', ['run', '--prefix', prefix, 'sh', '-ec', commands], options);
  const html = readFileSync(join(cwd, 'book.html'), 'utf8');
  expect(html).toMatch(/<span class="kw">sig<\/span>.*Counterexample found.*<img.*pw-explanation/s);
  expect(textOfPdf(cwd, 'book.pdf')).toMatch(/Counterexample found.*note: /);
});
