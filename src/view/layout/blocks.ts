// Nodes with a fixed arrangement among themselves: grids, boxes, rows and trees. The layout moves each block as a whole.
import { hierarchy, tree } from 'd3-hierarchy';
import { fillRows, groupBy, keyOf, largest, rowWidth } from '../collections.js';
import type { PlacedNode, Region } from './placed.js';
import { LOOP_REACH } from './curves.js';
import { boxAround, gridCell, gridSize } from './geometry.js';
import { componentsOf, isLoop, labelRoom, subgraph } from './graph.js';
import type { Graph, GraphEdge, GraphGrid, GraphGrouping, GraphNode } from './graph.js';
import { shifted } from './pack.js';
import { arrowOf, rank } from './ranking.js';

const GAPS = { node: 22, arrow: 40, member: 10, group: 18, padding: 12, title: 26, level: 40 };
const WIDEST_ROW = 1000;
const LONGEST = { order: 8, level: 4, lane: 6 };

export interface Block {
  readonly nodes: readonly PlacedNode[];
  readonly regions: readonly Region[];
}

export function gridBlock({ id, shape, tiers, nodes }: GraphGrid, graph: Graph): Block {
  const region: Region = { id, x: 0, y: 0, ...gridSize(shape), grid: shape, members: nodes.map((node) => node.id) };
  const placed = subgraph(graph, region.members).nodes.map((node, index) => {
    const { row, column, tier } = nodes[index];
    const cell = gridCell(region, shape, row, column);
    return { ...node, x: cell.x, y: cell.y + ((tier + 0.5) / tiers - 0.5) * cell.height };
  });
  return { nodes: placed, regions: [region] };
}

/** `layOutInside` places the members of a box that are too many, or too interlinked, for one column. */
export function groupingBlock(
  { groups, rows }: GraphGrouping,
  graph: Graph,
  spread: number,
  layOutInside: (members: Graph) => readonly PlacedNode[],
): Block {
  const all = subgraph(
    graph,
    groups.flatMap(({ members }) => members),
  );
  const insides = groups.map(({ members }) => subgraph(all, members));
  const isLane = (inside: Graph): boolean =>
    inside.nodes.length <= (inside.edges.length > 0 ? LONGEST.lane : LONGEST.level) && !branches(inside);
  const inLanes = !!rows || (groups.length > 1 && insides.every(isLane));
  const contents = inLanes ? lanes(all, insides, rows, spread) : insides.map(layOutInside);
  const within = new Set(insides.flatMap(({ edges }) => edges));
  const across = all.edges.filter((edge) => !within.has(edge));
  const gap = across.length > 0 ? (labelRoom(across, 'width') + GAPS.group) * spread : GAPS.group;

  const headers = groups.map(({ header }) => graph.nodes.find(({ id }) => id === header));
  const top = largest(headers.map((header) => (header ? header.height : GAPS.title)));
  // Lanes share their rows, so they are measured together.
  const together = boxAround(contents.flat());
  const boxes = groups.map(({ id, header, titleWidth = 0, members }, index) => {
    const own = boxAround(contents[index]);
    const { y, height } = inLanes ? together : own;
    const sides = 2 * GAPS.padding + bulge(insides[index], contents[index]);
    const width = Math.max(own.width + sides, headers[index]?.width ?? 0, titleWidth + 2 * GAPS.padding);
    const inner = shifted({ nodes: contents[index], regions: [] }, -own.x, top + 4 + height / 2 - y).nodes;
    const heading = headers[index] ? [{ ...headers[index], x: 0, y: top / 2 }] : [];
    return { id, header, members, width, height: top + 4 + height + GAPS.padding, nodes: [...heading, ...inner] };
  });

  const blocks: Block[] = [];
  let down = 0;
  for (const row of fillRows(boxes, ({ width }) => width, gap, rows ? Infinity : WIDEST_ROW)) {
    const height = largest(row.map((box) => box.height));
    let left = 0;
    for (const { nodes, ...box } of row) {
      blocks.push(shifted({ nodes, regions: [{ ...box, x: 0, y: height / 2, height }] }, left + box.width / 2, down));
      left += box.width + gap;
    }
    down += height + Math.min(gap, GAPS.arrow);
  }
  return { nodes: blocks.flatMap(({ nodes }) => nodes), regions: blocks.flatMap(({ regions }) => regions) };
}

/** Its arrows do not put its nodes in one line. */
function branches(graph: Graph): boolean {
  return componentsOf(graph).some((part) => part.nodes.length > 3 && rank(part).depth < part.nodes.length);
}

/** The room beside a column for the arrows that pass its nodes, or run side by side. */
function bulge({ edges }: Graph, nodes: readonly PlacedNode[]): number {
  const place = new Map(nodes.toSorted((a, b) => a.y - b.y).map(({ id }, index) => [id, index]));
  const passing = edges.filter(({ from, to }) => Math.abs((place.get(from) ?? 0) - (place.get(to) ?? 0)) !== 1);
  return passing.length > 0 ? GAPS.arrow + labelRoom(passing, 'width') : 0;
}

/** A column for each group, down the way that the arrows run. */
function lanes(all: Graph, insides: readonly Graph[], rows: GraphGrouping['rows'], spread: number): PlacedNode[][] {
  const lines = rows ? [inFlow(merged(all, rows))] : insides.map(inFlow);
  const rowOf = new Map(lines.flatMap((line) => line.map((id, row) => [id, row] as const)));
  for (const [first, ...others] of rows ?? []) for (const id of others) rowOf.set(id, rowOf.get(first) ?? 0);
  const row = (id: string): number => rowOf.get(id) ?? 0;
  const middles: number[] = [];
  for (let index = 0, top = 0; index < largest(lines.map(({ length }) => length)); index++) {
    const height = largest(all.nodes.filter(({ id }) => row(id) === index).map((node) => node.height));
    middles.push(top + height / 2);
    const passing = all.edges.filter(({ from, to }) => row(from) <= index !== row(to) <= index);
    top += height + (passing.length > 0 ? (GAPS.arrow - 6 + labelRoom(passing, 'height')) * spread : GAPS.member);
  }
  return insides.map(({ nodes }) => nodes.map((node) => ({ ...node, x: 0, y: middles[row(node.id)] })));
}

/** With the first node of each row in place of the others. */
function merged(graph: Graph, rows: readonly (readonly string[])[]): Graph {
  const firsts = new Map(rows.flatMap((row) => row.map((id) => [id, row[0]] as const)));
  const edges = graph.edges.map((edge) => ({
    ...edge,
    from: firsts.get(edge.from) ?? '',
    to: firsts.get(edge.to) ?? '',
  }));
  return subgraph(
    { nodes: graph.nodes, edges },
    rows.map(([first]) => first),
  );
}

/** Nodes that arrows join stay next to each other. */
function inFlow(graph: Graph): string[] {
  return componentsOf(graph).flatMap((part) => {
    const { layers } = rank(part);
    return part.nodes.map(({ id }) => id).sort((a, b) => (layers.get(a) ?? 0) - (layers.get(b) ?? 0));
  });
}

/** The binary trees, lists, orders and pairs among the nodes, each in its usual shape. No node is in two. */
export function conventionalBlocks(graph: Graph, spread: number, withRows: boolean): Block[] {
  const free = new Set(graph.nodes.map(({ id }) => id));
  const blocks: Block[] = [];
  const collect = (roles: readonly GraphEdge['role'][], place: (own: Graph, all: Graph) => Block | undefined): void => {
    const edges = graph.edges.filter(
      (edge) => roles.includes(edge.role) && !isLoop(edge) && (edge.role !== 'mutual' || edge.symmetric),
    );
    const ends = new Set(edges.flatMap(({ from, to }) => [from, to]));
    if (ends.size === 0) return;
    for (const own of componentsOf(
      subgraph(
        { nodes: graph.nodes, edges },
        [...free].filter((id) => ends.has(id)),
      ),
    )) {
      const ids = own.nodes.map(({ id }) => id);
      const block = ids.length > 1 && place(own, subgraph(graph, ids));
      if (!block) continue;
      blocks.push(block);
      for (const id of ids) free.delete(id);
    }
  };
  collect(['left', 'right'], (own) => treeBlock(own, spread));
  if (withRows) {
    // In a larger graph, one arrow by itself is no list.
    const isList = ({ nodes }: Graph): boolean => nodes.length > 2 || graph.nodes.length <= LONGEST.level;
    collect(['list'], (own, all) => (isList(own) ? chainBlock(own, all, spread, own.edges.length / 2) : undefined));
    collect(['order'], (own, all) => (own.nodes.length <= LONGEST.order ? chainBlock(own, all, spread, 0) : undefined));
  }
  collect(['mutual'], (own, all) => {
    const isLevel =
      own.nodes.length <= LONGEST.level && all.edges.every((edge) => isLoop(edge) || edge.role === 'mutual');
    return isLevel ? rowBlock(pathThrough(own), all, spread) : undefined;
  });
  return blocks;
}

/** From an end, where it has one, through neighbours first. */
function pathThrough({ nodes, edges }: Graph): GraphNode[] {
  const neighbours = ({ id }: GraphNode): GraphNode[] =>
    nodes.filter((other) => edges.some(({ from, to }) => keyOf([from, to].sort()) === keyOf([id, other.id].sort())));
  const path = new Set<GraphNode>();
  const visit = (node: GraphNode): void => {
    path.add(node);
    for (const next of neighbours(node)) if (!path.has(next)) visit(next);
  };
  visit(nodes.find((node) => neighbours(node).length === 1) ?? nodes[0]);
  return [...path];
}

/** Undefined where the edges are no single chain, or more than `skips` other edges would have to pass its nodes. */
function chainBlock({ nodes, edges }: Graph, all: Graph, spread: number, skips: number): Block | undefined {
  const next = new Map(edges.map(({ from, to }) => [from, nodes.find(({ id }) => id === to)]));
  const chain = new Set<GraphNode>();
  let node = nodes.find(({ id }) => edges.every(({ to }) => to !== id));
  for (; node && !chain.has(node); node = next.get(node.id)) chain.add(node);
  const passing = all.edges.filter(
    (edge) => !isLoop(edge) && next.get(edge.from)?.id !== edge.to && next.get(edge.to)?.id !== edge.from,
  );
  return chain.size === nodes.length && passing.length <= skips ? rowBlock([...chain], all, spread) : undefined;
}

/** A row that is too long for the page turns back under itself. */
export function rowBlock(nodes: readonly GraphNode[], { edges }: Graph, spread: number): Block {
  const gap = edges.length > 0 ? (GAPS.arrow + labelRoom(edges, 'width')) * spread : GAPS.node;
  const widths = nodes.map(({ width }) => width);
  const pitch = largest(widths) + gap;
  const perRow = Math.ceil(nodes.length / Math.ceil(rowWidth(widths, gap) / WIDEST_ROW));
  const down = largest(nodes.map(({ height }) => height)) + (GAPS.arrow + 20 + labelRoom(edges, 'height')) * spread;
  const placed = nodes.map((node, index) => {
    const [row, place] = [Math.floor(index / perRow), index % perRow];
    if (perRow === nodes.length)
      return { ...node, x: rowWidth(widths.slice(0, index + 1), gap) - node.width / 2, y: 0 };
    return { ...node, x: (row % 2 ? perRow - 1 - place : place) * pitch, y: row * down };
  });
  return { nodes: placed, regions: [] };
}

interface Branch {
  /** Absent for the place of a missing child, which keeps an only child on its own side. */
  readonly node?: GraphNode;
  readonly width: number;
  readonly children: readonly Branch[];
}

/** A tidy tree (Buchheim, Jünger and Leipert, 2002, from d3). Undefined where the edges do not make a tree. */
export function treeBlock({ nodes, edges }: Graph, spread: number): Block | undefined {
  const links = edges.filter((edge) => !isLoop(edge));
  const leading = links.filter(({ role }) => role !== 'free');
  const into = groupBy(leading, (edge) => arrowOf(edge)[1]);
  const roots = nodes.filter(({ id }) => !into.has(id));
  const parentOf = (id: string): string | undefined => into.get(id)?.map((edge) => arrowOf(edge)[0])[0];
  const keepsToTree = ({ from, to }: GraphEdge): boolean => parentOf(from) === to || parentOf(to) === from;
  if (roots.length !== 1 || !links.every(keepsToTree) || links.some(({ role }) => role === 'mutual')) return undefined;
  // Siblings are in the order of their edges.
  const childrenOf = groupBy(subgraph({ nodes, edges: [] }, [...into.keys()]).nodes, ({ id }) => parentOf(id));
  const fans = groupBy(links, ({ from, to }) => (parentOf(from) === to ? from : to));
  const loops = groupBy(edges.filter(isLoop), ({ from }) => from);

  const branchOf = (node: GraphNode): Branch => {
    const children = childrenOf.get(node.id) ?? [];
    const [left, right] = ['left', 'right'].map((side) =>
      children.filter(({ id }) => into.get(id)?.some(({ role }) => role === side)),
    );
    const middle = children.filter((child) => !left.includes(child) && !right.includes(child));
    const gap = left.length + right.length === 1 ? [{ width: node.width * 0.7, children: [] }] : [];
    const [before, after] = [left, right].map((side) => (side.length > 0 ? side.map(branchOf) : gap));
    const labels = (fans.get(node.id) ?? []).reduce((sum, edge) => sum + (edge.labelSize?.width ?? 0), 0);
    const own = loops.get(node.id);
    // Halfway up, where the labels are, the arrows to siblings are half as far apart.
    const hasSiblings = (childrenOf.get(parentOf(node.id))?.length ?? 0) > 1;
    const width = Math.max(
      node.width + (own ? 2 * (LOOP_REACH + labelRoom(own, 'width')) : 0),
      (hasSiblings ? 1.8 : 1) * labels,
    );
    return { node, width, children: [...before, ...middle.map(branchOf), ...after] };
  };
  const root = tree<Branch>()
    .nodeSize([1, 1])
    .separation((a, b) => (a.data.width + b.data.width) / 2 + GAPS.node * spread)(hierarchy(branchOf(roots[0])));
  const real = root
    .descendants()
    .flatMap(({ data: { node }, x, depth, parent }) =>
      node ? [{ node, x, depth, run: Math.abs(x - (parent?.x ?? x)) }] : [],
    );
  if (real.length < nodes.length) return undefined;

  const placed: PlacedNode[] = [];
  let bottom = 0;
  for (const level of groupBy(real, ({ depth }) => depth).values()) {
    const height = largest(level.map(({ node }) => node.height));
    const labels = labelRoom(
      level.flatMap(({ node }) => fans.get(node.id) ?? []),
      'height',
    );
    const top =
      bottom + Math.max(GAPS.level - 6 + labels, Math.min(0.22 * largest(level.map(({ run }) => run)), 100)) * spread;
    placed.push(...level.map(({ node, x }) => ({ ...node, x, y: top + height / 2 })));
    bottom = top + height;
  }
  return { nodes: placed, regions: [] };
}
