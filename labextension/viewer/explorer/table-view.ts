import { spreadsheetRow } from '../../../src/util/spreadsheet.js';
import type { Cell, Row, Table } from '../../../src/view/index.js';
import { copyText } from '../clipboard.js';
import { button, iconButton, stepByKey } from '../controls.js';
import { html, refill, setAttributes } from '../dom.js';
import { atomsOf, selectAtom, tupleKey, type Selection } from '../selection.js';

const ROWS_AT_FIRST = 100;

/** What the user has done to one table. It outlives a change of state or instance. */
export interface Arrangement {
  sort?: { readonly column: number; readonly descending: boolean };
  whole?: boolean;
}

export interface TableEvents {
  pick(selection: Selection | undefined): void;
  hover(selection: Selection | undefined): void;
  say(message: string): void;
}

let collator: Intl.Collator | undefined;

/** `Node$2` comes before `Node$10`, and -3 before -1. */
function compareCells(a: string, b: string): number {
  const integer = /^-?\d+$/;
  if (integer.test(a) && integer.test(b)) return Number(a) - Number(b);
  return (collator ??= new Intl.Collator('en', { numeric: true })).compare(a, b);
}

export class TableView {
  readonly element = html('div', { class: 'pv-table' });
  private lines: { readonly row: Row; readonly element: HTMLElement }[] = [];
  private selection?: Selection;

  constructor(
    private readonly table: Table,
    private readonly arrangement: Arrangement,
    private readonly events: TableEvents,
  ) {
    this.render();
  }

  /** A row that is itself selected is marked strongly, and one that only has a part in the selection lightly. */
  select(selection: Selection | undefined): void {
    this.selection = selection;
    const { kind, label } = this.table;
    const meant = kind === 'sig' || (selection?.relation ?? label) === label;
    const keys = new Set(meant ? selection?.tuples.map(tupleKey) : []);
    const owners = kind === 'sig' ? new Set(selection?.tuples.map((tuple) => tuple[0])) : undefined;
    const atoms = owners ?? (selection?.around ? atomsOf(selection) : undefined);
    for (const { row, element } of this.lines) {
      element.setAttribute('aria-selected', String(keys.has(tupleKey(row.tuple))));
      element.classList.toggle('pv-near', atoms !== undefined && row.tuple.some((atom) => atoms.has(atom)));
    }
  }

  /** Scrolls the table, and not the page, to its first selected row. */
  reveal(): void {
    const row = this.element.querySelector<HTMLElement>('[aria-selected="true"]');
    const scroller = row?.closest('.pv-scroll');
    if (!row || !scroller) return;
    const below = row.offsetTop - scroller.scrollTop;
    if (below < 0 || below > scroller.clientHeight - row.offsetHeight / 2) {
      scroller.scrollTop = row.offsetTop - scroller.clientHeight / 2;
    }
  }

  private sortedRows(): readonly Row[] {
    const { sort } = this.arrangement;
    if (!sort) return this.table.rows;
    const sign = sort.descending ? -1 : 1;
    return [...this.table.rows].sort(
      (a, b) => sign * compareCells(a.cells[sort.column].text, b.cells[sort.column].text),
    );
  }

  private render(): void {
    const { title, columns, rows } = this.table;
    const shown = this.arrangement.whole ? this.sortedRows() : this.sortedRows().slice(0, ROWS_AT_FIRST);
    this.lines = shown.map((row, index) => ({ row, element: this.line(row, index) }));
    const showAll = (): void => {
      this.arrangement.whole = true;
      this.render();
      this.focusOn(ROWS_AT_FIRST);
    };
    const grid = html(
      'table',
      { role: 'grid', 'aria-label': title },
      html('thead', {}, html('tr', {}, ...columns.map((name, column) => this.heading(name, column)))),
      html('tbody', {}, ...this.lines.map((line) => line.element)),
    );
    refill(this.element, [
      html(
        'div',
        { class: 'pv-table-title' },
        html('strong', {}, title),
        html('span', { class: 'pv-muted' }, String(rows.filter((row) => row.change !== 'removed').length)),
        iconButton('copy', `Copy ${title}`, () => void this.copy()),
      ),
      html('div', { class: 'pv-scroll' }, grid),
      shown.length < rows.length && button({ class: 'pv-button pv-quiet' }, showAll, `Show all ${rows.length} rows`),
    ]);
    this.select(this.selection);
  }

  /** A press sorts upwards, the next downwards, and the third restores the instance's order. */
  private heading(name: string, column: number): HTMLElement {
    const sort = this.arrangement.sort?.column === column ? this.arrangement.sort : undefined;
    const press = (): void => {
      this.arrangement.sort = sort?.descending ? undefined : { column, descending: sort !== undefined };
      this.render();
    };
    const attributes = { class: 'pv-sort', title: `Sort by ${name}`, 'data-focus': `${this.table.label} ${column}` };
    const direction = sort && (sort.descending ? 'descending' : 'ascending');
    return html('th', { scope: 'col', 'aria-sort': direction }, button(attributes, press, name));
  }

  private line(row: Row, index: number): HTMLElement {
    const { kind, label } = this.table;
    const selection = kind === 'sig' ? selectAtom(row.tuple[0]) : { tuples: [row.tuple], relation: label };
    const element = html('tr', { tabindex: index === 0 ? 0 : -1, 'data-change': row.change }, ...row.cells.map(cell));
    element.addEventListener('click', () => this.events.pick(selection));
    element.addEventListener('pointerenter', (event) => event.pointerType !== 'touch' && this.events.hover(selection));
    element.addEventListener('pointerleave', () => this.events.hover(undefined));
    element.addEventListener('keydown', (event) => {
      const target = stepByKey(event.key, index, this.lines.length);
      if (target !== undefined) this.focusOn(target);
      else if (event.key === 'Escape') this.events.pick(undefined);
      else if (event.key === ' ' || (event.key === 'Enter' && !event.shiftKey)) this.events.pick(selection);
      else return;
      event.preventDefault();
    });
    return element;
  }

  private focusOn(target: number): void {
    this.lines.forEach(({ element }, index) => setAttributes(element, { tabindex: index === target ? 0 : -1 }));
    this.lines[target].element.focus();
  }

  /** As tab-separated values, which a spreadsheet takes. */
  private async copy(): Promise<void> {
    const rows = this.sortedRows().filter((row) => row.change !== 'removed');
    const lines = [this.table.columns, ...rows.map((row) => row.cells.map(({ text }) => text))];
    const text = lines.map((line) => spreadsheetRow(line)).join('\n');
    this.events.say((await copyText(text)) ? `Copied ${this.table.title}.` : 'The browser did not allow copying.');
  }
}

function cell({ items }: Cell): HTMLElement {
  const parts = items.map(({ text, change }) => html(change ? (change === 'added' ? 'ins' : 'del') : 'span', {}, text));
  return html('td', {}, ...parts.flatMap((part, index) => (index === 0 ? [part] : [', ', part])));
}
