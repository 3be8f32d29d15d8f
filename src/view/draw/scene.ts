// A whole scene, with the boxes and grids that lie under its edges and nodes.
import { gridCell } from '../layout/geometry.js';
import { CELL, cellLines, clip, DOT, FONT_FAMILY, SMALL, TITLE } from '../scene/measure.js';
import type { Scene, SceneCell, SceneEdge, SceneGrid, SceneGroup } from '../scene/scene.js';
import { drawEdge } from './edge.js';
import { element, type Element } from './element.js';
import { corner, drawNode } from './node.js';
import { FAINT, HIGHLIGHT, HIGHLIGHT_INK, INK, paint, PAPER, RULE, swatchOf, type Scheme } from './palette.js';
import { classes, coordinates, textLine } from './text.js';

/** `g.pw-scene`, holding `g.pw-regions`, `g.pw-edges` and then `g.pw-nodes`, in the scene's own coordinates. It needs no CSS or `defs`. */
export function drawScene(scene: Scene, scheme: Scheme): Element {
  // Ghosts and bare lines go underneath, so that they cross no label.
  const depth = ({ change, label }: SceneEdge): number => (label ? 2 : 0) + (change === 'removed' ? 0 : 1);
  const edges = scene.edges.toSorted((a, b) => depth(a) - depth(b));
  return element(
    'g',
    { class: 'pw-scene', 'font-family': FONT_FAMILY },
    drawRegions(scene, scheme),
    element(
      'g',
      { class: 'pw-edges' },
      edges.map((edge) => drawEdge(edge, scheme)),
    ),
    element(
      'g',
      { class: 'pw-nodes' },
      scene.nodes.map((node) => drawNode(node, scheme)),
    ),
  );
}

function drawRegions({ groups, grids }: Scene, scheme: Scheme): Element {
  const drawings = [
    ...groups.map((group) => drawGroup(group, scheme)),
    ...grids.map((grid) => drawGridRegion(grid, scheme)),
  ];
  return element('g', { class: 'pw-regions' }, drawings);
}

/** `g.pw-group`. */
export function drawGroup(group: SceneGroup, scheme: Scheme): Element {
  const { fill, line } = swatchOf(group.colour);
  const top = { x: group.x, y: group.y - group.height / 2 + 15 };
  const lettering = { 'font-weight': 'bold', 'text-anchor': 'middle', ...paint(scheme, { fill: INK }) };
  return element(
    'g',
    { class: 'pw-group' },
    element('rect', {
      ...corner(group, group),
      rx: 10,
      'fill-opacity': 0.35,
      'stroke-opacity': 0.6,
      ...paint(scheme, { fill, stroke: line }),
    }),
    group.title && textLine(clip(group.title, TITLE.size), top, TITLE.size, lettering),
  );
}

/** `g.pw-grid`, with a `g.pw-cell[data-cell]` for each cell that has something in it. */
function drawGridRegion(grid: SceneGrid, scheme: Scheme): Element {
  const { rows, columns, cell } = grid.grid;
  const first = gridCell(grid, grid.grid, 0, 0);
  const [left, top] = [first.x - cell.width / 2, first.y - cell.height / 2];
  const [width, height] = [columns * cell.width, rows * cell.height];
  const rules = (everyRow: number, everyColumn: number): string =>
    [
      ...Array.from(
        { length: rows / everyRow + 1 },
        (_, at) => `M${coordinates({ x: left, y: top + at * everyRow * cell.height })}h${width}`,
      ),
      ...Array.from(
        { length: columns / everyColumn + 1 },
        (_, at) => `M${coordinates({ x: left + at * everyColumn * cell.width, y: top })}v${height}`,
      ),
    ].join('');
  const heading = paint(scheme, { fill: FAINT });
  const frame = { fill: 'none', 'pointer-events': 'none', 'stroke-linecap': 'square' };
  return element(
    'g',
    { class: 'pw-grid', 'text-anchor': 'middle' },
    textLine(clip(grid.title, CELL.size), { x: left + width / 2, y: top - CELL.top + 10 }, CELL.size, {
      'font-weight': 'bold',
      ...paint(scheme, { fill: INK }),
    }),
    grid.columns.map(({ text }, at) =>
      textLine(clip(text, SMALL.size), { x: first.x + at * cell.width, y: top - 10 }, SMALL.size, heading),
    ),
    grid.rows.map(({ text }, at) =>
      textLine(clip(text, SMALL.size), { x: left - 7, y: first.y + at * cell.height }, SMALL.size, {
        ...heading,
        'text-anchor': 'end',
      }),
    ),
    grid.cells.map((each) => drawCell(each, grid, scheme)),
    element('path', { d: rules(1, 1), ...frame, ...paint(scheme, { stroke: RULE }) }),
    element('path', {
      d: rules(grid.band ?? rows, grid.band ?? columns),
      ...frame,
      'stroke-width': 1.5,
      ...paint(scheme, { stroke: FAINT }),
    }),
  );
}

export function cellId(grid: SceneGrid, { row, column }: SceneCell): string {
  return `${row} ${column} ${grid.id}`;
}

/** A cell that changed is lit and has a border, so that colour is not the only sign. What has left it is struck out. */
function drawCell(cell: SceneCell, grid: SceneGrid, scheme: Scheme): Element {
  const { row, column, text, colour, change } = cell;
  const box = gridCell(grid, grid.grid, row, column);
  const gone = change === 'removed';
  const swatch = colour && !gone ? swatchOf(colour) : undefined;
  const lit = !!change && !gone;
  const fill = swatch?.fill ?? (lit ? HIGHLIGHT : PAPER);
  const ink = gone ? FAINT : (swatch?.ink ?? (lit ? HIGHLIGHT_INK : INK));
  const inset = { width: box.width - 4, height: box.height - 4 };
  const lines = text ? cellLines(text) : [];
  const place = `${grid.rows[row]?.text}, ${grid.columns[column]?.text}`;
  return element(
    'g',
    { class: classes('pw-cell', change), 'data-cell': cellId(grid, cell) },
    text && element('title', {}, `${grid.title}[${place}]: ${text.slice(0, 300)}${change ? ` (${change})` : ''}`),
    element('rect', {
      class: 'pw-shape',
      ...corner(box, change ? inset : box),
      ...paint(scheme, { fill, stroke: change && (gone ? FAINT : INK) }),
      'stroke-width': change && (gone ? 1 : 1.5),
      'stroke-dasharray': gone ? '3 3' : undefined,
    }),
    lines.map((line, at) => {
      const y = box.y + (at - (lines.length - 1) / 2) * CELL.line;
      const lettering = { ...paint(scheme, { fill: ink }), opacity: gone ? 0.4 : undefined };
      if (line === DOT) return element('circle', { cx: box.x, cy: y, r: 9, ...lettering });
      return textLine(line, { x: box.x, y }, CELL.size, lettering, change);
    }),
  );
}
