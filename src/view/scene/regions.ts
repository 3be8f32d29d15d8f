// Grids and boxes: the room that they need in the layout, and what they hold in one frame.
import type { Atom, Tuple } from '../../instance/instance.js';
import { groupBy, keyOf, largest } from '../collections.js';
import type { GraphGrid, GraphGrouping, GraphNode } from '../layout/graph.js';
import type { Axes, Board, Matrix } from '../plan/grids.js';
import { namesColour } from '../plan/looks.js';
import type { Plan } from '../plan/plan.js';
import { rowsAt } from '../plan/relations.js';
import type { Frame } from '../result/result.js';
import { changeOf } from './content.js';
import { CELL, cellLines, clip, DOT, SMALL, textWidth, TITLE } from './measure.js';
import type { GridShape, Layout, SceneCell, SceneGrid, SceneGroup, Size } from './scene.js';

/** Around a node in its cell, without and with arrows between the cells. */
const CELL_PADDING = { bare: 10, linked: 48 };

/** Where each atom is in each frame. An atom that moves has a node in each of its places, so that one layout serves all frames. */
export class Places {
  /** For each frame, the box or cell of each atom that is in one. */
  private readonly frames: readonly ReadonlyMap<Atom, string>[];
  private readonly moving = new Set<Atom>();

  private constructor(private readonly plan: Plan) {
    const { boards, groupings } = plan.structure;
    this.frames = (boards.length + groupings.length > 0 ? plan.allFrames : []).map(
      (frame) =>
        new Map([
          ...boards.flatMap((board) => [...board.placesAt(frame)].map(([atom, cell]) => [atom, keyOf(cell)] as const)),
          ...groupings.flatMap((grouping) => [...grouping.placesAt(frame)]),
        ]),
    );
    for (const atom of new Set(this.frames.flatMap((places) => [...places.keys()]))) {
      const places = this.frames
        .filter((_, index) => plan.exists(atom, plan.allFrames[index]))
        .map((each) => each.get(atom));
      if (new Set(places).size > 1) this.moving.add(atom);
    }
  }

  private static readonly known = new WeakMap<Plan, Places>();

  static of(plan: Plan): Places {
    const places = Places.known.get(plan) ?? new Places(plan);
    Places.known.set(plan, places);
    return places;
  }

  get anyMoves(): boolean {
    return this.moving.size > 0;
  }

  /** The id of the atom's node in the frame with this index. */
  nodeAt(atom: Atom, index: number): string {
    const place = this.moving.has(atom) ? this.frames[index]?.get(atom) : undefined;
    return place === undefined ? atom : JSON.stringify([atom, place]);
  }

  atomOf(id: string): Atom {
    return id.startsWith('[') && this.anyMoves ? (JSON.parse(id) as Atom[])[0] : id;
  }

  /** The ids of its nodes, each with its place and the indices of the frames that show it. */
  nodesOf(atom: Atom): { id: string; place?: string; frames: number[] }[] {
    const indices = [...this.frames.keys()].filter((index) => this.plan.exists(atom, this.plan.allFrames[index]));
    if (indices.length === 0) return [{ id: atom, frames: [] }];
    return [...groupBy(indices, (index) => this.nodeAt(atom, index))].map(([id, frames]) => ({
      id,
      place: this.frames[frames[0]].get(atom),
      frames,
    }));
  }
}

function groupId(grouping: number, group: string): string {
  return `${grouping} ${group}`;
}

export function graphGroupings(plan: Plan, drawn: ReadonlySet<Atom>): GraphGrouping[] {
  const places = Places.of(plan);
  return plan.structure.groupings.flatMap(({ groups, members }, index) => {
    const rows = members
      .filter((atom) => drawn.has(atom))
      .map((atom) => places.nodesOf(atom).filter(({ place }) => place !== undefined));
    const inGroup = groupBy(rows.flat(), ({ place }) => place);
    if (inGroup.size === 0) return [];
    return {
      groups: groups.map(({ id, header, title }) => ({
        id: groupId(index, id),
        header: header !== undefined && drawn.has(header) ? header : undefined,
        titleWidth: textWidth(clip(title ?? '', TITLE.size), TITLE.size, true),
        members: inGroup.get(id)?.map((node) => node.id) ?? [],
      })),
      rows: rows.some((row) => row.length > 1)
        ? rows.filter((row) => row.length > 0).map((row) => row.map(({ id }) => id))
        : undefined,
    };
  });
}

export function sceneGroups(plan: Plan, { regions }: Layout, frame: Frame): SceneGroup[] {
  return plan.structure.groupings.flatMap(({ groups, relations }, index) =>
    groups.flatMap(({ id, header, title }) => {
      const region = regions.find((each) => !each.grid && each.id === groupId(index, id));
      const styled = relations.find(({ label }) => label === id)?.style.colour;
      return region
        ? [{ ...region, title, colour: header === undefined ? (styled ?? 'gray') : plan.lookAt(header, frame).colour }]
        : [];
    }),
  );
}

/** `linked` has the nodes that have arrows. */
export function graphGrids(plan: Plan, nodes: readonly GraphNode[], linked: ReadonlySet<string>): GraphGrid[] {
  const { matrices, boards } = plan.structure;
  return [
    ...matrices.map((matrix) => {
      const texts = plan.allFrames.flatMap((frame) =>
        [...contentsOf(matrix, plan, frame).values()].map(({ text }) => cellLines(text)),
      );
      const width = largest(texts.flat().map((line) => textWidth(line, CELL.size, true))) + 14;
      const height = largest(texts.map(({ length }) => length)) * CELL.line + 10;
      return { id: matrix.id, shape: shapeOf(matrix, plan, { width, height }), tiers: 1, nodes: [] };
    }),
    ...boards.map((board) => boardGrid(board, plan, nodes, linked)),
  ];
}

function boardGrid(board: Board, plan: Plan, all: readonly GraphNode[], linked: ReadonlySet<string>): GraphGrid {
  const byId = new Map(all.map((node) => [node.id, node]));
  const cells = new Map(
    board.rows.flatMap((r, row) => board.columns.map((c, column) => [keyOf([r, c]), { row, column }] as const)),
  );
  const atoms = new Set(plan.allFrames.flatMap((frame) => [...board.placesAt(frame).keys()]));
  const taken = new Set<string>();
  const nodes = [...atoms]
    .flatMap((atom) => Places.of(plan).nodesOf(atom))
    .flatMap(({ id, place = '', frames }) => {
      const cell = cells.get(place);
      if (!cell || !byId.has(id)) return [];
      let tier = 0;
      while (frames.some((frame) => taken.has(`${place} ${tier} ${frame}`))) tier++;
      for (const frame of frames) taken.add(`${place} ${tier} ${frame}`);
      return [{ id, ...cell, tier }];
    });
  const tiers = 1 + largest(nodes.map(({ tier }) => tier));
  const padding = nodes.some(({ id }) => linked.has(id)) ? CELL_PADDING.linked : CELL_PADDING.bare;
  const [width, height] = (['width', 'height'] as const).map(
    (side) => padding + largest(nodes.map(({ id }) => byId.get(id)?.[side] ?? 0)),
  );
  return { id: board.id, shape: shapeOf(board, plan, { width, height: tiers * height }), tiers, nodes };
}

function titleOf(grid: Matrix | Board, plan: Plan): string {
  if ('relation' in grid) return (grid.owner === undefined ? '' : `${plan.nameOf(grid.owner)}.`) + grid.relation.name;
  const [row, column] = grid.relations;
  return `${plan.catalogue.sigName(grid.sig) || grid.sig}${grid.content ? `.${grid.content.name}` : ''}: ${row.name} ↓, ${column.name} →`;
}

/** Small cells are square. */
function shapeOf(grid: (Matrix | Board) & Axes, plan: Plan, content: Size): GridShape {
  const widest = (atoms: readonly Atom[]): number =>
    largest(atoms.map((atom) => textWidth(clip(plan.nameOf(atom), SMALL.size), SMALL.size)));
  const width = Math.ceil(Math.max(content.width, widest(grid.columns) + 12, CELL.least));
  const height = Math.ceil(Math.max(content.height, width <= CELL.largestSquare ? width : CELL.least));
  const left = Math.ceil(widest(grid.rows)) + 8;
  const title = textWidth(clip(titleOf(grid, plan), CELL.size), CELL.size, true);
  const spare = Math.ceil(Math.max(0, title - grid.columns.length * width) / 2);
  return {
    rows: grid.rows.length,
    columns: grid.columns.length,
    cell: { width, height },
    left: Math.max(left, spare),
    right: spare,
    top: CELL.top,
  };
}

interface Content extends Pick<SceneCell, 'row' | 'column' | 'text' | 'tuples' | 'colour'> {
  readonly values: readonly Tuple[];
}

function contentsOf(matrix: Matrix, plan: Plan, frame: Frame): Map<string, Content> {
  const entries = rowsAt(plan.visibleRows(matrix.relation), frame).flatMap(({ tuple, rest }) => {
    const cell = matrix.cellOf(rest);
    return cell ? [{ tuple, ...cell }] : [];
  });
  return new Map(
    [...groupBy(entries, ({ row, column }) => keyOf([row, column]))].map(([key, inCell]) => {
      const values = inCell.map(({ value }) => value);
      const only = values.length === 1 && values[0].length === 1 ? values[0][0] : undefined;
      const look = only === undefined ? undefined : plan.lookAt(only, frame);
      const isThemed = look?.colourChosen && look.colour !== 'gray';
      const content: Content = {
        row: matrix.rows.indexOf(inCell[0].row),
        column: matrix.columns.indexOf(inCell[0].column),
        text: values
          .map(
            (value) => value.map((atom) => plan.nameOf(atom, frame)).join('→') || (matrix.relation.style.emoji ?? DOT),
          )
          .join(', '),
        tuples: inCell.map(({ tuple }) => tuple),
        colour: isThemed
          ? look.colour
          : (matrix.relation.style.colour ?? (only === undefined ? undefined : namesColour(only, plan.catalogue))),
        values,
      };
      return [key, content];
    }),
  );
}

export function sceneGrids(plan: Plan, { regions }: Layout, now: Frame, before: Frame): SceneGrid[] {
  const { matrices, boards } = plan.structure;
  return [...matrices, ...boards].flatMap((grid) => {
    const region = regions.find((each) => each.grid && each.id === grid.id);
    if (!region?.grid) return [];
    const [rows, columns] = [grid.rows, grid.columns].map((atoms) =>
      atoms.map((atom) => ({ atom, text: plan.nameOf(atom, now) })),
    );
    const common = { ...region, grid: region.grid, title: titleOf(grid, plan), rows, columns };
    if ('relation' in grid) return { ...common, ...matrixCells(grid, plan, now, before) };
    return { ...common, ...boardCells(grid, plan, now, before) };
  });
}

function matrixCells(
  matrix: Matrix,
  plan: Plan,
  now: Frame,
  before: Frame,
): Pick<SceneGrid, 'cells' | 'band' | 'relation'> {
  const [current, earlier] = [now, before].map((frame) => contentsOf(matrix, plan, frame));
  const cells = [...new Map([...earlier, ...current])].map(
    ([key, { row, column, text, tuples, colour }]): SceneCell => {
      const isChanged = current.has(key) && earlier.has(key) && earlier.get(key)?.text !== text;
      return {
        row,
        column,
        text,
        tuples,
        colour,
        ...(isChanged ? { change: 'changed' } : changeOf(current.has(key), earlier.has(key))),
      };
    },
  );
  return { cells, relation: matrix.relation.label, band: bandOf(matrix, [...current.values()]) };
}

export function cellsInWords(plan: Plan, frame: Frame): Map<Atom, string> {
  return new Map(
    plan.structure.boards.flatMap((board) =>
      [...board.placesAt(frame)].map(
        ([atom, cell]) =>
          [atom, board.relations.map(({ name }, at) => `${name}: ${plan.nameOf(cell[at])}`).join(', ')] as const,
      ),
    ),
  );
}

/** A cell is lit when an atom has come into it. */
function boardCells(board: Board, plan: Plan, now: Frame, before: Frame): Pick<SceneGrid, 'cells' | 'band'> {
  const earlier = board.placesAt(before);
  const values = new Map(board.content && rowsAt(board.content.rows, now).map(({ rest }) => [rest[0], rest[1]]));
  const pieces = [...board.placesAt(now)].map(([atom, cell]) => ({
    row: board.rows.indexOf(cell[0]),
    column: board.columns.indexOf(cell[1]),
    text: values.get(atom) ?? '',
    isNew: keyOf(cell) !== keyOf(earlier.get(atom) ?? []),
  }));
  const cells = pieces
    .filter(({ isNew }) => isNew)
    .map(({ row, column }): SceneCell => ({ row, column, text: '', tuples: [], change: 'added' }));
  return { cells, band: bandOf(board, pieces) };
}

/** The side of the squares, where a full grid of side n × n has n × n values, and each once in each square. */
function bandOf(
  { rows, columns }: Axes,
  cells: readonly Pick<SceneCell, 'row' | 'column' | 'text'>[],
): number | undefined {
  const side = Math.sqrt(rows.length);
  if (!Number.isInteger(side) || side < 2 || columns.length !== rows.length || cells.length !== rows.length ** 2)
    return undefined;
  const entries = cells.map(
    ({ row, column, text }) => `${Math.floor(row / side)} ${Math.floor(column / side)} ${text}`,
  );
  return new Set(cells.map(({ text }) => text)).size === rows.length && new Set(entries).size === cells.length
    ? side
    : undefined;
}
