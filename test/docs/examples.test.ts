// Runs the examples of the README and of each page in docs/.
//   ```alloy          a cell; a page's cells make one notebook, and none may fail
//   ```alloy error    a cell that must fail
//   ```alloy NAME.als a file beside that notebook
//   ```text output    lines that the cell or script just above must print
//   ```js             a script that imports the built package; a page's blocks make one script
import MarkdownIt from 'markdown-it';
import { mkdirSync, readdirSync, readFileSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { readNotebook, type NotebookOutput } from '../../src/notebook/document/ipynb.js';
import { runNotebook } from '../../src/notebook/run.js';
import { hostOver } from '../notebook/support.js';
import { mustRun, notebookText, ROOT, scratchFolder } from '../support/pewter.js';

const pages = ['', 'docs/']
  .flatMap((folder) => readdirSync(join(ROOT, folder)).map((name) => folder + name))
  .filter((name) => name.endsWith('.md'));

function examplesOf(page: string) {
  const fences = new MarkdownIt()
    .parse(readFileSync(join(ROOT, page), 'utf8'), {})
    .filter(({ type }) => type === 'fence');
  return fences.map(({ info, content, map }, at) => {
    const [language, mark = ''] = info.trim().split(/\s+/);
    const output = fences[at + 1]?.info.trim() === 'text output' ? fences[at + 1].content : '';
    return { language, mark, code: content.trimEnd(), output, place: `${page}:${map![0] + 1}` };
  });
}

function textOf(output: NotebookOutput): string {
  if (output.output_type === 'stream') return output.text;
  // eslint-disable-next-line no-control-regex
  if (output.output_type === 'error') return output.traceback.join('\n').replace(/\x1b\[[\d;]*m/g, '');
  return String(output.data['text/plain']);
}

function expectLines(printed: string, lines: string, place: string) {
  for (const line of lines.split('\n')) expect(printed, place).toContain(line.trim());
}

test('the manual has examples', () => {
  expect(pages.flatMap(examplesOf).filter(({ language }) => language === 'alloy').length).toBeGreaterThan(10);
});

for (const page of pages) {
  const examples = examplesOf(page);
  const alloy = examples.filter(({ language }) => language === 'alloy');
  const cells = alloy.filter(({ mark }) => !mark.includes('.'));
  const files = Object.fromEntries(
    alloy.filter(({ mark }) => mark.includes('.')).map(({ mark, code }) => [mark, code]),
  );
  const scripts = examples.filter(({ language }) => language === 'js');

  const runCells = async () => {
    const text = notebookText(
      cells.map(({ code, mark }) => ({ source: code, tags: mark === 'error' ? ['raises-exception'] : [] })),
    );
    const { notebook } = await runNotebook(readNotebook(text, page), hostOver(files));
    for (const [at, { mark, output, place }] of cells.entries()) {
      const { outputs } = notebook.cells[at];
      const printed = outputs.map(textOf).join('\n');
      expect(outputs.at(-1)?.output_type === 'error', `${place}\n${printed}`).toBe(mark === 'error');
      expectLines(printed, output, place);
    }
  };

  const runScripts = () => {
    const folder = scratchFolder({ ...files, 'example.mjs': scripts.map(({ code }) => code).join('\n') });
    mkdirSync(join(folder, 'node_modules'));
    symlinkSync(ROOT, join(folder, 'node_modules', 'pewter-kernel'), 'junction');
    const printed = mustRun(process.execPath, ['example.mjs'], { cwd: folder });
    for (const { output, place } of scripts) expectLines(printed, output, place);
  };

  if (cells.length > 0) test(`the cells of ${page} run`, runCells);
  if (scripts.length > 0) test(`the scripts of ${page} run`, runScripts);
}
