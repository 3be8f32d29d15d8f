// The two views that show a whole trace with no graph: the step table and the sequence chart.
import { spreadsheetRow } from '../../../src/util/spreadsheet.js';
import type { Chart } from '../../../src/view/trace/chart.js';
import { drawChart } from '../../../src/view/trace/draw-chart.js';
import { stepTableOf, type StepCell, type StepRow } from '../../../src/view/trace/step-table.js';
import type { Story } from '../../../src/view/trace/story.js';
import { copyText } from '../clipboard.js';
import { iconButton, stepByKey } from '../controls.js';
import { html, realise, refill, setAttributes, type Child } from '../dom.js';

const MOST_ROWS = 500;
/** A chart that must shrink more than this to fit scrolls instead. */
const SMALLEST_SCALE = 0.75;

interface TraceViewHost {
  goTo(state: number): void;
  say(message: string): void;
}

export class TraceViews {
  readonly element = html('div', { class: 'pv-trace-view', hidden: true });
  /** What the element was drawn from. Stepping only moves the mark, so that the view keeps its scroll position. */
  private drawn?: Story | Chart;

  constructor(private readonly host: TraceViewHost) {
    this.element.addEventListener('click', (event) => {
      const state = (event.target as Element).closest<HTMLElement>('[data-state]')?.dataset.state;
      if (state !== undefined) host.goTo(Number(state));
    });
  }

  /** With no chart, the step table. */
  show(story: Story, chart: Chart | undefined, state: number): void {
    if (this.drawn !== (chart ?? story)) refill(this.element, chart ? this.chart(story, chart) : this.table(story));
    this.drawn = chart ?? story;
    const steps = [...this.element.querySelectorAll<HTMLElement | SVGElement>('[data-state]')];
    const current = steps.find(({ dataset }) => dataset.state === String(state));
    const hadFocus = steps.some((step) => step === document.activeElement);
    for (const step of steps) {
      step.classList.toggle('pv-current', step === current);
      if (!chart) setAttributes(step, { 'aria-selected': step === current, tabindex: step === current ? 0 : -1 });
    }
    if (hadFocus) current?.focus({ preventScroll: true });
    if (current) queueMicrotask(() => scrollTo(current));
  }

  private chart(story: Story, chart: Chart): Child[] {
    const drawing = realise(drawChart(chart, story, 'auto'));
    drawing.style.minWidth = `${SMALLEST_SCALE * Number(drawing.getAttribute('width'))}px`;
    return [html('div', { class: 'pv-scroll pv-chart', tabindex: 0 }, drawing)];
  }

  private table(story: Story): Child[] {
    const { columns, rows, leftOut } = stepTableOf(story, MOST_ROWS);
    const head = [story.over ?? 'State', ...(story.hasActions ? ['Action'] : []), ...columns];
    const body = html('tbody', {}, ...rows.map((row) => rowOf(row, story)));
    body.addEventListener('keydown', (event) => {
      const state = Number((event.target as HTMLElement).dataset.state);
      const target = /^Arrow(Left|Right)/.test(event.key) ? undefined : stepByKey(event.key, state, story.length);
      if (target === undefined) return;
      event.preventDefault();
      this.host.goTo(target);
    });
    const copy = async (): Promise<void> => {
      const lines = rows.map(({ title, actions, cells }) => [
        title,
        ...(story.hasActions ? [actions.join(', ')] : []),
        ...cells.map(({ text }) => text),
      ]);
      const copied = await copyText([head, ...lines].map((line) => spreadsheetRow(line)).join('\n'));
      this.host.say(copied ? 'Copied the step table.' : 'The browser did not allow copying.');
    };
    const headings = head.map((text) =>
      html('th', { scope: 'col' }, ...text.split(/(?=\.)/).flatMap((part) => [html('wbr'), part])),
    );
    const table = html(
      'table',
      { role: 'grid', 'aria-label': 'Steps' },
      html('thead', {}, html('tr', {}, ...headings)),
      body,
    );
    return [
      html(
        'div',
        { class: 'pv-step-table' },
        html('div', { class: 'pv-scroll' }, table),
        iconButton('copy', 'Copy the step table', () => void copy()),
      ),
      leftOut > 0 && html('p', { class: 'pv-notes' }, `${leftOut} more states are left out.`),
    ];
  }
}

function rowOf({ state, title, actions, closesLoop, fails, cells }: StepRow, story: Story): HTMLElement {
  const isFirst = state === 0 && !closesLoop;
  const names = actions.length > 4 ? [...actions.slice(0, 3), `and ${actions.length - 3} more`] : actions;
  return html(
    'tr',
    { 'data-state': state, class: fails ? 'pv-failing' : closesLoop ? 'pv-closing' : undefined },
    html(
      'th',
      { scope: 'row', title: closesLoop ? `Back to state ${state}` : undefined },
      `${closesLoop ? '↻ ' : ''}${title}`,
      fails && html('span', { class: 'pv-fails' }, 'fails'),
    ),
    story.hasActions &&
      html(
        'td',
        { class: isFirst ? 'pv-same' : 'pv-action', title: actions.join('\n') },
        ...(isFirst ? ['initial state'] : names.map((name) => html('div', {}, name))),
      ),
    ...cells.map((cell) => cellOf(cell, isFirst)),
  );
}

function cellOf({ items, changed, others, isScalar }: StepCell, isFirst: boolean): HTMLElement {
  const parts = items.map(({ text, change }) => html(change ? (change === 'added' ? 'ins' : 'del') : 'span', {}, text));
  return html(
    'td',
    { class: changed ? `pv-changed${isScalar ? '' : ' pv-signed'}` : isFirst ? undefined : 'pv-same' },
    ...parts.flatMap((part, index) => (index === 0 ? [part] : [', ', part])),
    others > 0 && ' ',
    others > 0 && html('span', { class: 'pv-same' }, `(${others} unchanged)`),
  );
}

/** Scrolls the view, and not the page. */
function scrollTo(step: Element): void {
  const scroller = step.closest('.pv-scroll');
  if (!scroller) return;
  const [outer, inner] = [scroller.getBoundingClientRect(), step.getBoundingClientRect()];
  const isHidden = inner.top < outer.top + inner.height || inner.bottom > outer.bottom;
  if (isHidden) scroller.scrollTop += inner.top - outer.top - outer.height / 2;
}
