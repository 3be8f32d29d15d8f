// Tables for hosts that run no script. Changes are `ins` and `del`, which survive where styles do not.
import { plural } from '../../explain/wording.js';
import { element, type Child, type Element } from '../draw/element.js';
import { SIGNS } from '../draw/text.js';
import type { Plan } from '../plan/plan.js';
import { varies } from '../plan/relations.js';
import type { Item, Table } from '../tables/table.js';
import { itemOf, relationTable, sigTables, tabulated } from '../tables/tables.js';
import { timelineOf } from '../tables/timeline.js';
import { STYLE } from './html-style.js';

const LIMITS = { rows: 100, itemsInCell: 40, items: 4000 };
/** Past this many rows, the tables under a graph start folded. */
const MOST_ROWS_UNFOLDED = 24;

interface Grid {
  readonly head: readonly string[];
  readonly rows: readonly (readonly (readonly Pick<Item, 'text' | 'change'>[])[])[];
  readonly leftOut?: number;
}

export function tablesHtml(plan: Plan, hasGraph: boolean, mayUnfold = true): Element {
  const grids = [...fixedTables(plan).map(gridOf), ...timelineGrids(plan)];
  if (grids.length === 0)
    return element('div', { style: STYLE.quiet }, !hasGraph && 'The instance has nothing to show.');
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
  const { relations, steps, leftOut } = timelineOf(plan, LIMITS.rows);
  if (relations.length === 0) return [];
  const names = relations.map(({ name, label }) =>
    name && relations.filter((each) => each.name === name).length === 1 ? name : label,
  );
  const rows = steps.map(({ heading, remark, values }) => [
    [{ text: heading + (remark ? ` (${remark})` : '') }],
    ...values.map((some) =>
      some.map(({ tuple, rest, change }) => itemOf(plan, rest.length > 0 ? rest : tuple, change)),
    ),
  ]);
  return [{ head: ['', ...names], rows, leftOut }];
}

function gridHtml({ head, rows, leftOut = 0 }: Grid, budget: { items: number }): Element {
  const body: Element[] = [];
  for (const row of rows.slice(0, LIMITS.rows)) {
    if (budget.items <= 0) break;
    budget.items -= row.reduce((sum, items) => sum + 1 + Math.min(items.length, LIMITS.itemsInCell), 0);
    body.push(
      element(
        'tr',
        {},
        row.map((items) => element('td', { style: STYLE.cell }, itemsHtml(items))),
      ),
    );
  }
  const rest = rows.length + leftOut - body.length;
  if (rest > 0) {
    body.push(
      element(
        'tr',
        {},
        element('td', { colspan: head.length, style: STYLE.cell }, `… ${plural(rest, 'more row')} left out`),
      ),
    );
  }
  const header = element(
    'tr',
    {},
    head.map((text) => element('th', { style: STYLE.header }, text)),
  );
  const table = element('table', { style: STYLE.table }, element('thead', {}, header), element('tbody', {}, body));
  return element('div', { style: STYLE.tableBox }, table);
}

function itemsHtml(items: Grid['rows'][number][number]): Child[] {
  const shown = items.slice(0, LIMITS.itemsInCell).map(({ text, change }) => {
    if (!change) return text;

    return change === 'added'
      ? element('ins', { style: STYLE.added }, `${SIGNS.added}\u00a0${text}`)
      : element('del', { style: STYLE.removed }, text);
  });
  if (items.length > shown.length) shown.push(`… ${items.length - shown.length} more`);
  return shown.flatMap((item, index) => (index === 0 ? [item] : [', ', item]));
}
