// The set-up of docs/teaching.md, with nbgrader as it comes from PyPI.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { mustRun, notebookText, PEWTER, ROOT, scratchFolder, writeFiles } from '../../support/pewter.js';
import { jupyterWithPewter } from '../support/jupyter.js';
import { pythonProgram } from '../support/python.js';

interface Cell {
  source: string | string[];
  metadata: { tags?: string[]; nbgrader?: { grade: boolean; solution: boolean } };
}

const WEAK = 'pred noLoop { no iden & tows }';
const TESTS = 'run safeTest { safe and some tows }';
const answering = (answers: string[]) => (cells: Cell[]) => {
  cells
    .filter(({ metadata }) => metadata.nbgrader?.solution)
    .forEach((cell, at) => (cell.source = answers[at] ?? cell.source));
  return cells;
};

const STUDENTS: Record<string, [edit: (cells: Cell[]) => Cell[], points: number]> = {
  right: [answering(['sig Scratch {}\npred noLoop { no s: Ship | s in s.^tows }', TESTS]), 3],
  blank: [answering([]), 0],
  fact: [answering([`fact { tows in iden or no iden & ^tows }\n${WEAK}`, TESTS]), 1],
  formula: [answering(['some none', 'no univ']), 0],
  skipped: [
    (cells) => {
      const [first, second] = cells.filter(({ metadata }) => metadata.nbgrader?.grade);
      first.metadata.tags = ['skip-execution'];
      return answering([WEAK])(cells).filter((cell) => cell !== second);
    },
    0,
  ],
};

test('only right answers earn points', () => {
  const env = jupyterWithPewter();
  const cwd = scratchFolder({
    'nbgrader_config.py': readFileSync(join(ROOT, 'docs/examples/nbgrader_config.py')),
    'ships.als': 'sig Ship { tows: set Ship }\npred safe { lone tows }',
    'homework.ipynb': notebookText([
      '%load ships.als',
      'pred noLoop {}',
      '%%exercise noLoop for 3\n%points 2\npred noLoop { no iden & ^tows }',
      { source: 'pred noLoop { no ^tows & iden }', tags: ['solution'] },
      'run safeTest {}',
      '%%exercise safeTest\n%faulty Too strict.\npred safe { no tows }',
    ]),
  });
  const nbgrader = (...args: string[]) => mustRun(pythonProgram('nbgrader'), args, { cwd, env });
  mustRun(process.execPath, [PEWTER, 'mark', 'homework.ipynb', '--nbgrader', 'source/hw1/homework.ipynb'], { cwd });
  nbgrader('generate_assignment', 'hw1');
  const released = readFileSync(join(cwd, 'release/hw1/homework.ipynb'), 'utf8');
  expect(released).not.toMatch(/\^tows|%%mark/);

  for (const [name, [edit]] of Object.entries(STUDENTS)) {
    const notebook = JSON.parse(released);
    writeFiles(cwd, {
      [`submitted/${name}/hw1/homework.ipynb`]: JSON.stringify({ ...notebook, cells: edit(notebook.cells) }),
    });
  }
  nbgrader('autograde', 'hw1');
  nbgrader('export');
  const [header, ...rows] = readFileSync(join(cwd, 'grades.csv'), 'utf8')
    .trim()
    .split('\n')
    .map((row) => row.split(','));
  const scores = rows.map((row) => [row[header.indexOf('student_id')], Number(row[header.indexOf('score')])]);
  expect(Object.fromEntries(scores)).toEqual(
    Object.fromEntries(Object.entries(STUDENTS).map(([name, [, points]]) => [name, points])),
  );
}, 600_000);
