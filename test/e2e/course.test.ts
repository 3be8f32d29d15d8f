// nbclient sends neither the document nor cell ids, so here the kernel knows only the cells that have run.
import { copyFileSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, expect, test } from 'vitest';
import { readNotebook, type Notebook } from '../../src/notebook/document/ipynb.js';
import { COURSE, NOTEBOOKS, savedNotebook } from '../course/course.js';
import { mustRun, scratchFolder } from '../support/pewter.js';
import { jupyterWithPewter } from './support/jupyter.js';
import { pythonProgram } from './support/python.js';

let env: ReturnType<typeof jupyterWithPewter>;
beforeAll(() => {
  env = jupyterWithPewter();
});

/** The first line of each output: a verdict, a value or the name of an error. */
function headlines(notebook: Notebook): string[] {
  return notebook.cells.flatMap(({ id, outputs }) =>
    outputs.map((output) => {
      const text = 'data' in output ? output.data['text/plain'] : 'ename' in output ? output.ename : output.text;
      return `${id}: ${String(text).split('\n')[0]}`;
    }),
  );
}

test.each(NOTEBOOKS)('%s runs alone under jupyter execute, gives its saved results and leaves no file', (name) => {
  const cwd = scratchFolder();
  copyFileSync(join(COURSE, name), join(cwd, name));
  mustRun(pythonProgram('jupyter'), ['execute', name, '--inplace'], { env, cwd });
  expect(headlines(readNotebook(readFileSync(join(cwd, name)), name))).toEqual(headlines(savedNotebook(name)));
  expect(readdirSync(cwd)).toEqual([name]);
});
