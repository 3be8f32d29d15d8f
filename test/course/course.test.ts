import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, describe, expect, test } from 'vitest';
import { writeNotebook, type Notebook, type NotebookCell } from '../../src/notebook/document/ipynb.js';
import { predictionOf } from '../../src/notebook/lesson.js';
import { isExercise } from '../../src/notebook/queries/seal.js';
import type { NotebookRun } from '../../src/notebook/run.js';
import { COURSE, NOTEBOOKS, runAfresh, savedNotebook } from './course.js';

const isSolution = (cell?: NotebookCell) => cell?.tags.includes('solution') ?? false;
const linksIn = (markdown: string) => [...markdown.matchAll(/\]\(([^)#:]+)(?:#[^)]*)?\)/g)].map(([, path]) => path);

/** The verdict of each exercise, by the id of its cell. */
async function marks(notebook: Notebook) {
  const verdicts: Record<string, string> = {};
  await runAfresh(notebook, {
    exercisesOnly: true,
    onReport(report, cell) {
      if (report.kind === 'exercise') verdicts[cell.id] = report.status;
    },
  });
  return verdicts;
}

/** A solution stands two cells below its stub, so that a student's edit of the stub is what gets marked. */
function withSolutionsForStubs(notebook: Notebook): Notebook {
  const cells = notebook.cells.map((cell, index, all) => {
    return isSolution(all[index + 2]) ? { ...cell, source: all[index + 2].source } : cell;
  });
  return { ...notebook, cells: cells.filter((cell) => !isSolution(cell)) };
}

test('the syllabus links to every notebook, and to nothing that is missing', () => {
  const links = linksIn(readFileSync(join(COURSE, 'README.md'), 'utf8'));
  expect(links.filter((path) => path.endsWith('.ipynb'))).toEqual(NOTEBOOKS);
  expect(links.filter((path) => !existsSync(join(COURSE, path)))).toEqual([]);
});

test('the course has at least 60 exercises', () => {
  const solutions = NOTEBOOKS.flatMap((name) => savedNotebook(name).cells.filter(isSolution));
  expect(solutions.length).toBeGreaterThanOrEqual(60);
});

describe.each(NOTEBOOKS)('%s', (name) => {
  const saved = savedNotebook(name);
  const exercises = saved.cells.filter((cell) => cell.type === 'code' && isExercise(cell.source));
  let run: NotebookRun;
  beforeAll(async () => {
    run = await runAfresh(saved);
  });

  test('the cells that fail are those that are meant to', () => {
    const failing = run.notebook.cells.filter((cell) => cell.outputs.some((each) => each.output_type === 'error'));
    const meant = saved.cells.filter((cell) => cell.tags.includes('raises-exception'));
    expect(failing.map((cell) => cell.id)).toEqual(meant.map((cell) => cell.id));
  });

  test('the saved outputs are up to date', () => {
    const alone = (cell: NotebookCell) => writeNotebook({ cells: [cell], metadata: {} });
    const stale = saved.cells.filter((cell, index) => alone(cell) !== alone(run.notebook.cells[index]));
    const ids = stale.map((cell) => cell.id);
    expect(ids, 'Run `npm run notebooks`, and see that the prose still fits these cells').toEqual([]);
  });

  test('each command has an expect, unless its verdict is to be predicted', () => {
    const commands = run.reports.filter((report) => report.kind === 'command');
    expect(commands).not.toEqual([]);
    const asked = saved.cells.filter((cell) => cell.tags.includes('predict-verdict')).map(({ id }) => id);
    const open = commands.filter((command) => command.expect === undefined);
    expect(open.map(({ span }) => span.source.cellId)).toEqual(asked);
  });

  test('no answer is given away', () => {
    const prompts = saved.cells.filter(({ source }) => /\*\*Predict(:\*\*|\*\* )/.test(source));
    expect(saved.cells.filter(predictionOf)).toHaveLength(prompts.length);
    expect(exercises.filter(({ source }) => !/^sealed:1:/m.test(source))).toEqual([]);
  });

  test('each solution is right', async () => {
    expect(exercises).not.toEqual([]);
    const right = Object.fromEntries(exercises.map(({ id }) => [id, 'right']));
    expect(await marks(withSolutionsForStubs(saved))).toEqual(right);
  });

  test('each stub checks, and is not right', async () => {
    const verdicts = await marks(saved);
    saved.cells.forEach((cell, index) => {
      if (isSolution(cell))
        expect(verdicts[saved.cells[index - 1].id], cell.id).toMatch(/^(too-|wrong|not-attempted|missing)/);
    });
  });

  test('each link leads somewhere', () => {
    const links = saved.cells.flatMap((cell) => (cell.type === 'markdown' ? linksIn(cell.source) : []));
    expect(links).not.toEqual([]);
    expect(links.filter((path) => !existsSync(join(COURSE, path)))).toEqual([]);
  });
});
