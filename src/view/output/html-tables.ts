// Tables for hosts that run no script. Changes are `ins` and `del`, which survive where styles do not.
import type { Tuple } from '../../instance/instance.js';
import { plural } from '../../util/wording.js';
import { element, serialise, type Child, type Element } from '../draw/element.js';
import { SIGNS } from '../draw/text.js';
import type { Plan } from '../plan/plan.js';
import { varies } from '../plan/relations.js';
import { itemOf, relationTable, sigTables, tabulated, type Item, type Table } from '../tables/tables.js';
import { timelineOf, titleOf } from '../tables/timeline.js';
import { stepTableOf, type StepCell, type StepRow } from '../trace/step-table.js';
import type { Story } from '../trace/story.js';
import { STYLE } from './html-style.js';

const LIMITS = { rows: 100, itemsInCell: 40, items: 4000 };
/** Past this many rows, the tables under a graph start folded. */
const MOST_ROWS_UNFOLDED = 24;

interface Grid {
  readonly head: readonly string[];
  readonly rows: readonly (readonly (readonly Pick<Item, 'text' | 'change'>[])[])[];
  readonly leftOut?: number;
}

/** `hasSteps`: a step table gives what changes, so these need not. */
export function tablesHtml(plan: Plan, hasGraph: boolean, hasSteps: boolean, mayUnfold: boolean): Element {
  const grids = [...fixedTables(plan).map(gridOf), ...(hasSteps ? [] : timelineGrids(plan))];
  if (grids.length === 0)
    return element('div', { style: STYLE.quiet }, !hasGraph && !hasSteps && 'The instance has nothing to show.');
  const budget = { items: LIMITS.items };
  const tables = grids.flatMap((grid) => (budget.items > 0 ? gridHtml(grid, budget) : []));
  const rest = grids.length - tables.length;
  const body = [
    ...tables,
    rest > 0 && element('div', { style: STYLE.quiet }, `… ${plural(rest, 'more table')} left out.`),
  ];
  if (!hasGraph) return element('div', { class: 'pw-tables' }, body);
  const rows = grids.reduce((sum, grid) => sum + grid.rows.length, 0);
  const open = mayUnfold && rows <= MOST_ROWS_UNFOLDED ? '' : undefined;
  return element('details', { class: 'pw-tables', open }, element('summary', { style: STYLE.quiet }, 'Tables'), body);
}

export function stepTableHtml(story: Story): Element {
  const { columns, rows, leftOut } = stepTableOf(story, LIMITS.rows);
  const cell = (style: string | false, ...children: Child[]): Element =>
    element('td', { style: style ? `${STYLE.cell};${style}` : STYLE.cell }, children);
  const valueCell = ({ items, changed, others, isScalar }: StepCell, { state, closesLoop }: StepRow): Element =>
    cell(
      !changed && (state > 0 || closesLoop) && STYLE.unchanged,
      ...itemsHtml(items, !isScalar),
      others > 0 && ` (${others} unchanged)`,
    );
  const budget = { items: LIMITS.items };
  const fitting = rows.filter(({ cells }) =>
    spend(
      budget,
      cells.map(({ items }) => items),
    ),
  );
  const body = fitting.map((row) => [
    cell(
      row.fails && STYLE.failing,
      `${row.closesLoop ? '↻ ' : ''}${row.title}${row.fails ? '\u00a0✗\u00a0fails' : ''}`,
    ),
    story.hasActions && cell('font-weight:bold', ...itemsHtml(row.actions.map((text) => ({ text })))),
    ...row.cells.map((it) => valueCell(it, row)),
  ]);
  const head = [story.over ?? 'State', ...(story.hasActions ? ['Action'] : []), ...columns];
  return tableHtml(head, body, leftOut + rows.length - fitting.length);
}

/** The value of an expression, with a row for each tuple. Undefined for the empty set, which is best read as text. */
export function valueHtml(tuples: readonly Tuple[], total = tuples.length): string | undefined {
  if (tuples.length === 0) return undefined;
  const cell = (atom: string): Element => element('td', { style: STYLE.cell }, atom);
  const rows = tuples.slice(0, LIMITS.rows).map((tuple) => tuple.map(cell));
  const count = total > 1 && element('div', { style: STYLE.quiet }, plural(total, tuples[0][1] ? 'tuple' : 'atom'));
  return serialise(element('div', { class: 'pw-value' }, tableHtml([], rows, total - rows.length), count));
}

/** Says which state of a trace a value is from. `html` is the value's table, if it has one. */
export function stateValueHtml(text: string, html: string | undefined, state: number): string {
  const value = html ?? serialise(element('pre', { style: 'margin: 0' }, text));
  return value + serialise(element('div', { style: STYLE.quiet }, `in state ${state}`));
}

/** What is the same in every frame: the signatures with their fields, and what fits in none of those. */
function fixedTables(plan: Plan): Table[] {
  const frames = plan.frames({ state: 0, projection: {} }, null);
  const fixed = tabulated(plan).filter((relation) => !varies(relation));
  const tellsSomething = ({ label, columns, rows }: Table): boolean => {
    const lineage = plan.catalogue.lineage(label);
    if (rows.length === 0 || plan.axes.some((axis) => axis.sig === lineage.at(-1)?.label)) return false;
    const isGiven = rows.every(({ tuple: [atom] }) => plan.catalogue.homes.get(atom)?.multiplicity === 'one');
    return lineage.every((sig) => sig.values.length === 1) && (columns.length > 1 || !isGiven);
  };
  const sigs = sigTables(plan, fixed, frames).filter(tellsSomething);
  const listed = new Set(sigs.flatMap((table) => table.rows.map((row) => row.tuple[0])));
  const others = fixed.filter(({ kind, rows: [rows] }) =>
    rows.some(({ tuple }) => !listed.has(tuple[0]) || (kind !== 'field' && tuple.length > 1)),
  );
  return [...sigs, ...others.map((relation) => relationTable(plan, relation, frames))];
}

function gridOf({ kind, title, columns, rows }: Table): Grid {
  if (kind === 'sig') return { head: columns, rows: rows.map((row) => row.cells.map((cell) => cell.items)) };
  return {
    head: [title],
    rows: rows.map((row) => [
      [
        {
          text: row.cells
            .map((cell) => cell.text)
            .filter(Boolean)
            .join('→'),
        },
      ],
    ]),
  };
}

function timelineGrids(plan: Plan): Grid[] {
  if (!plan.hasFrames) return [];
  const { relations, entries, leftOut } = timelineOf(plan, LIMITS.rows);
  if (relations.length === 0) return [];
  const names = relations.map((relation) => titleOf(relation, relations));
  const rows = entries.map(({ heading, remark, values }) => [
    [{ text: heading + (remark ? ` (${remark})` : '') }],
    ...values.map((some) =>
      some.map(({ tuple, rest, change }) => itemOf(plan, rest.length > 0 ? rest : tuple, change)),
    ),
  ]);
  return [{ head: ['', ...names], rows, leftOut }];
}

/** Whether there was room left for the row. */
function spend(budget: { items: number }, row: Grid['rows'][number]): boolean {
  if (budget.items <= 0) return false;
  budget.items -= row.reduce((sum, items) => sum + 1 + Math.min(items.length, LIMITS.itemsInCell), 0);
  return true;
}

function gridHtml({ head, rows, leftOut = 0 }: Grid, budget: { items: number }): Element {
  const body = rows
    .slice(0, LIMITS.rows)
    .filter((row) => spend(budget, row))
    .map((row) => row.map((items) => element('td', { style: STYLE.cell }, itemsHtml(items))));
  return tableHtml(head, body, rows.length + leftOut - body.length);
}

function tableHtml(head: readonly string[], rows: readonly (readonly Child[])[], leftOut: number): Element {
  const colspan = Math.max(head.length, rows[0]?.length ?? 1);
  const rest = element('td', { colspan, style: STYLE.cell }, `… ${plural(leftOut, 'more row')} left out`);
  const body = [...rows, ...(leftOut > 0 ? [[rest]] : [])].map((cells) => element('tr', {}, cells));
  const headings = head.map((text) => element('th', { style: STYLE.header }, text));
  const header = head.length > 0 && element('thead', {}, element('tr', {}, headings));
  const table = element('table', { style: STYLE.table }, header, element('tbody', {}, body));
  return element('div', { style: STYLE.tableBox }, table);
}

function itemsHtml(items: Grid['rows'][number][number], signed = true): Child[] {
  const shown = items.slice(0, LIMITS.itemsInCell).map(({ text, change }) => {
    if (!change) return text;

    return change === 'added'
      ? element('ins', { style: STYLE.added }, signed ? `${SIGNS.added}\u00a0${text}` : text)
      : element('del', { style: STYLE.removed }, text);
  });
  if (items.length > shown.length) shown.push(`… ${items.length - shown.length} more`);
  return shown.flatMap((item, index) => (index === 0 ? [item] : [', ', item]));
}
