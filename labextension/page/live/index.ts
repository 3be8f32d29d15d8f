// The script of a page that was published with --live.
import { exercisesByAnswer } from '../../../src/notebook/lesson.js';
import type { PageData } from '../../../src/publish/page/data.js';
import { html } from '../../viewer/dom.js';
import { followReading } from '../contents.js';
import { askForPredictions } from '../predictions.js';
import { publishedResults } from '../results.js';
import { LiveCell } from './cell.js';
import { downloadButton } from './download.js';
import { PageSession } from './session.js';

const data: PageData = JSON.parse(document.querySelector('script.page-data')!.textContent);
const session = new PageSession(data);

const cells = new Map<string, LiveCell>();
for (const element of document.querySelectorAll<HTMLElement>('section.cell')) {
  const cell = data.cells.find(({ id }) => id === element.dataset.cell);
  if (cell) cells.set(cell.id, new LiveCell(element, cell, session));
  else publishedResults(element);
}
for (const [answer, exercise] of exercisesByAnswer(data.cells)) {
  const checker = cells.get(data.cells[exercise].id);
  if (checker) cells.get(data.cells[answer].id)?.checkWith(checker);
}
for (const [id, cell] of cells) {
  session.watch(id, cell);
  cell.restore();
}
askForPredictions();
const hint =
  'This page runs in your browser, which keeps your changes. Click on any code to change it, and press Run or Shift+Enter. ';
document.querySelector('main > section.cell')?.before(html('p', { class: 'hint' }, hint, downloadButton(data)));
followReading();
