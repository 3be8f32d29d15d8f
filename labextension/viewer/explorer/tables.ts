import type { Row, Table } from '../../../src/view/index.js';
import { button } from '../controls.js';
import { html, refill } from '../dom.js';
import type { Selection } from '../selection.js';
import { TableView, type Arrangement, type TableEvents } from './table-view.js';

const KINDS = [
  ['sig', 'By signature'],
  ['relation', 'By relation'],
] as const;

/** The tables of one frame, by signature or by relation, behind one filter. */
export class Tables {
  private readonly kinds = html('div', { class: 'pv-segments', role: 'group', 'aria-label': 'Kind of table' });
  private readonly filter = html('input', {
    class: 'pv-field',
    type: 'search',
    placeholder: 'Filter',
    'aria-label': 'Filter rows',
    spellcheck: 'false',
  });
  private readonly caption = html('span', { class: 'pv-muted pv-small' });
  private readonly list = html('div', { class: 'pv-table-list' });
  readonly element = html(
    'section',
    { class: 'pv-tables', 'aria-label': 'Tables', hidden: true },
    html('div', { class: 'pv-row' }, this.kinds, this.filter, this.caption),
    this.list,
  );
  private readonly arrangements = new Map<string, Arrangement>();
  private kind: Table['kind'] = 'sig';
  private tables: readonly Table[] = [];
  private views: TableView[] = [];
  private selection?: Selection;

  constructor(private readonly events: TableEvents) {
    this.filter.addEventListener('input', () => this.render());
  }

  /** `frameName` is for an instance that has more than one frame. */
  show(tables: readonly Table[], frameName: string | undefined): void {
    const marked = tables.some(({ rows }) => rows.some(showsChange));
    this.caption.textContent = frameName ? `${frameName}${marked ? ', with what changed on the way to it' : ''}` : '';
    this.tables = tables;
    this.render();
  }

  select(selection: Selection | undefined): void {
    this.selection = selection;
    for (const view of this.views) view.select(selection);
    for (const view of this.views) view.reveal();
  }

  private render(): void {
    refill(
      this.kinds,
      KINDS.map(([kind, text]) => {
        const choose = (): void => {
          this.kind = kind;
          this.render();
        };
        return button({ 'aria-pressed': kind === this.kind, 'data-focus': kind }, choose, text);
      }),
    );
    const words = this.filter.value.toLowerCase().split(/\s+/).filter(Boolean);
    const tables = this.tables.filter((table) => table.kind === this.kind).map((table) => filtered(table, words));
    const empty = words.length > 0 ? [] : tables.filter((table) => table.rows.length === 0);
    this.views = tables
      .filter((table) => table.rows.length > 0)
      .map((table) => new TableView(table, this.arrangementOf(table), this.events));
    const remark =
      empty.length > 0
        ? `Empty: ${empty.map((table) => table.title).join(', ')}`
        : this.views.length === 0 && 'No rows.';
    refill(this.list, [...this.views.map((view) => view.element), remark && html('p', { class: 'pv-muted' }, remark)]);
    this.select(this.selection);
  }

  private arrangementOf({ kind, label, columns }: Table): Arrangement {
    const key = JSON.stringify([kind, label, columns]);
    const arrangement = this.arrangements.get(key) ?? {};
    this.arrangements.set(key, arrangement);
    return arrangement;
  }
}

function showsChange({ change, cells }: Row): boolean {
  return change !== undefined || cells.some(({ items }) => items.some((item) => item.change));
}

/** Keeps the rows in which each word occurs. The table's title counts as part of each row. */
function filtered(table: Table, words: readonly string[]): Table {
  if (words.length === 0) return table;
  const rows = table.rows.filter((row) => {
    const text = [table.title, ...row.cells.map((cell) => cell.text)].join('\t').toLowerCase();
    return words.every((word) => text.includes(word));
  });
  return { ...table, rows };
}
