// The layout of a graph, and the changes that a user makes to it by dragging.
import { digest } from '../../util/digest.js';
import type { Box, Layout, PlacedEdge, PlacedNode, Point, Region } from './placed.js';
import type { Positions, Theme } from '../theme/theme.js';
import { flatten } from './curves.js';
import { boxAround, crosses, overlap } from './geometry.js';
import type { Graph } from './graph.js';
import { boundsOf } from './pack.js';
import { Router } from './router.js';

const GRAPH_LIMITS = { nodes: 400, edges: 1200 };
const TANGLE = { edges: 80, perNode: 7 };
/** No node is dragged farther from the origin, so that stored positions cannot make a picture of any size. */
const FARTHEST = 20_000;

/** The same arguments give the same layout. */
export async function arrange(graph: Graph, options: Theme): Promise<Layout> {
  if (options.layout === 'tables') return unplaced([]);
  const size = `${graph.nodes.length} nodes and ${graph.edges.length} edges`;
  if (graph.nodes.length > GRAPH_LIMITS.nodes || graph.edges.length > GRAPH_LIMITS.edges) {
    const limits = `the limits are ${GRAPH_LIMITS.nodes} and ${GRAPH_LIMITS.edges}`;
    return unplaced([`The graph is left out: it has ${size}, and ${limits}. Hide or project a part with \`%theme\`.`]);
  }
  // The edges of different frames are not seen together, so they make no tangle.
  if (
    !options.layout &&
    !graph.narrow &&
    graph.edges.length > Math.max(TANGLE.edges, TANGLE.perNode * graph.nodes.length)
  ) {
    return unplaced([`The graph is left out: ${size} are too dense to read. \`%theme layout force\` draws it.`]);
  }
  const { placeGraph, lostLabels } = await import('./place.js');
  const part = placeGraph(graph, options);
  const lost = lostLabels(part.edges);
  const notes = lost > 0 ? [`There was no room for ${lost} of the edge labels. The tables have every tuple.`] : [];
  // Ids alone, since coordinates may differ in their last digits between JavaScript engines.
  const ids = [graph.nodes, graph.edges, part.regions].map((list) => list.map(({ id }) => id));
  const steering = [
    options.layout,
    options.direction,
    options.automatic?.shapes,
    graph.edges.map(({ heading }) => heading),
  ];
  return { ...part, bounds: boundsOf(part), notes, digest: digest(JSON.stringify([ids, steering])), moved: [] };
}

function unplaced(notes: string[]): Layout {
  return { method: 'tables', bounds: boxAround([]), nodes: [], edges: [], regions: [], notes, digest: '', moved: [] };
}

/** About how many elements one frame of it takes to draw. */
export function weightOf({ nodes, edges, regions }: Layout): number {
  return regions.reduce(
    (sum, { grid }) => sum + (grid ? (grid.rows * grid.columns) / 2 : 1),
    nodes.length + edges.length,
  );
}

/** What to store in the theme, so that `layOut` gives this layout again. */
export function positionsOf({ digest, moved, nodes, regions }: Layout): Positions | undefined {
  // A heading takes its box along, so headings are put back before the members.
  const isHeader = ({ id }: PlacedNode): number => Number(regions.some(({ header }) => header === id));
  const placed = nodes.filter(({ id }) => moved.includes(id)).sort((a, b) => isHeader(b) - isHeader(a));
  return placed.length > 0
    ? { layout: digest, nodes: placed.map(({ id, x, y }) => ({ id, x: Math.round(x), y: Math.round(y) })) }
    : undefined;
}

/**
 * A place must stay true, so a node stays in its box or its cell, and the heading of a box takes the box along.
 * The edges of what moves, and those that it lands on, are routed anew. All else keeps its identity.
 */
export function moveNode(layout: Layout, id: string, to: Point): Layout {
  const node = layout.nodes.find((each) => each.id === id);
  const home = layout.regions.find(({ members }) => members.includes(id));
  if (!node || home?.grid) return layout;
  const target = within(home ?? { x: 0, y: 0, width: 2 * FARTHEST, height: 2 * FARTHEST }, {
    ...node,
    x: Math.round(to.x),
    y: Math.round(to.y),
  });
  const headed = layout.regions.find(({ header }) => header === id);
  const ids = new Set([id, ...(headed?.members ?? [])]);
  const shift = <T extends PlacedNode | Region>(item: T): T => ({
    ...item,
    x: target.x + (item.x - node.x),
    y: target.y + (item.y - node.y),
  });
  const nodes = layout.nodes.map((each) => (ids.has(each.id) ? shift(each) : each));
  const regions = layout.regions.map((region) => (region === headed ? shift(region) : region));

  const moved = nodes.filter((each) => ids.has(each.id));
  const isDisturbed = ({ from, to, label, points }: PlacedEdge): boolean =>
    ids.has(from) ||
    ids.has(to) ||
    moved.some((each) => (!!label && overlap(label, each, 2)) || crosses(flatten(points), each, 0));
  const disturbed = new Set(layout.edges.filter(isDisturbed));
  const router = new Router(nodes, layout.edges);
  for (const edge of layout.edges) if (!disturbed.has(edge)) router.keep(edge);
  for (const edge of disturbed) router.route(edge);
  const parts = { nodes, regions, edges: router.routes };
  return { ...layout, ...parts, bounds: boundsOf(parts), moved: [...new Set([...layout.moved, id])] };
}

function within(outer: Box, inner: Box): Point {
  const clamp = (axis: 'x' | 'y', side: 'width' | 'height'): number => {
    const play = Math.max(0, (outer[side] - inner[side]) / 2 - 2);
    return Math.max(outer[axis] - play, Math.min(outer[axis] + play, inner[axis]));
  };
  return { x: clamp('x', 'width'), y: clamp('y', 'height') };
}
