// The script of a page that was published with --live.
import type { PageData } from '../../../src/publish/page/data.js';
import { html } from '../../viewer/dom.js';
import { followReading } from '../contents.js';
import { publishedResults } from '../results.js';
import { LiveCell } from './cell.js';
import { PageSession } from './session.js';

const data: PageData = JSON.parse(document.querySelector('script.page-data')!.textContent);
const session = new PageSession(data);

for (const element of document.querySelectorAll<HTMLElement>('section.cell')) {
  const cell = data.cells.find(({ id }) => id === element.dataset.cell);
  if (cell) session.watch(cell.id, new LiveCell(element, cell, session));
  else publishedResults(element);
}
const hint = 'This page runs in your browser. Click on any code to change it, and press Run or Shift+Enter.';
document.querySelector('main > section.cell')?.before(html('p', { class: 'hint' }, hint));
followReading();
