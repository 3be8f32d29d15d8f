// Placement under separation constraints, by WebCola's solvers (Dwyer, Koren and Marriott, "IPSep-CoLa", 2006).
import { Descent } from 'webcola/dist/src/descent.js';
import {
  Projection,
  Rectangle,
  removeOverlaps,
  type GraphNode as ColaNode,
  type ProjectionGroup,
} from 'webcola/dist/src/rectangle.js';
import { removeOverlapInOneDimension } from 'webcola/dist/src/vpsc.js';
import { groupBy } from '../collections.js';
import type { PlacedNode } from './placed.js';
import { overlap } from './geometry.js';
import { hopsFrom, isLoop, labelRoom, neighboursOf, type Graph, type GraphEdge } from './graph.js';
import { arrowOf, rank } from './ranking.js';

const NODE_GAP = 28;
const ARROW_GAP = 40;
const ITERATIONS = 40;

/** Moves the nodes as little as leaves a gap between any two. Those that are `least` apart already stay as they are. */
export function withoutOverlaps(
  nodes: readonly PlacedNode[],
  spread: number,
  least = 24 * spread,
): readonly PlacedNode[] {
  if (nodes.every((node, index) => nodes.every((other, at) => at >= index || !overlap(node, other, least))))
    return nodes;
  const gap = NODE_GAP * spread;
  const boxes = nodes.map(({ x, y, width, height }, index) => {
    // WebCola's sweep line takes boxes with the same centre line for one.
    const tie = index * 1e-3;
    const [across, down] = [(width + gap) / 2, (height + gap) / 2];
    return new Rectangle(x + tie - across, x + tie + across, y + tie - down, y + tie + down);
  });
  removeOverlaps(boxes);
  return nodes.map((node, index) => ({ ...node, x: boxes[index].cx(), y: boxes[index].cy() }));
}

/** The centres, in the order of the items, that are nearest to those wanted and leave the items apart. */
export function spreadOut(items: readonly { size: number; wanted: number }[]): number[] {
  const order = [...items.keys()].sort((a, b) => items[a].wanted - items[b].wanted);
  const { newCenters } = removeOverlapInOneDimension(
    order.map((index) => ({ size: items[index].size, desiredCenter: items[index].wanted })),
  );
  return items.map((_, index) => newCenters[order.indexOf(index)]);
}

interface Separation {
  readonly axis: 'x' | 'y';
  readonly left: number;
  readonly right: number;
  readonly gap: number;
  readonly equality?: boolean;
}

/** Each edge with a heading points that way, unless it closes a cycle. The graph must be connected. */
export function placeByHeadings(graph: Graph, start: readonly PlacedNode[], spread: number): PlacedNode[] {
  const { nodes } = graph;
  const neighbours = neighboursOf(graph);
  const mean = nodes.reduce((sum, { width }) => sum + Math.min(width, 160), 0) / nodes.length;
  const length = (mean + labelRoom(graph.edges, 'width') + ARROW_GAP) * spread;
  const distances = nodes.map(({ id }) => {
    const hops = hopsFrom(id, neighbours);
    return nodes.map((other) => (hops.get(other.id) ?? 1) * length);
  });
  const descent = new Descent([start.map(({ x }) => x), start.map(({ y }) => y)], distances);
  const separations = separationsOf(graph, spread);
  // Boxes that may not pass each other would trap a bad start, so overlaps are allowed at first.
  for (const avoidOverlaps of [false, true]) {
    const boxes = nodes.map(({ width, height }, index) => ({
      x: descent.x[0][index],
      y: descent.x[1][index],
      width: width + NODE_GAP,
      height: height + NODE_GAP,
    }));
    // WebCola adds the other properties of its nodes itself.
    const leaves = boxes as ColaNode[];
    const root = { leaves, groups: [], padding: 0 } as unknown as ProjectionGroup;
    descent.project = new Projection(leaves, [], root, separations, avoidOverlaps).projectFunctions();
    descent.run(ITERATIONS);
  }
  // Where nothing is asked of the vertical, the other arrows should still mostly point down.
  const ys = new Map(nodes.map(({ id }, index) => [id, descent.x[1][index]]));
  const drop = graph.edges
    .filter(({ role }) => role === 'directed' || role === 'upward')
    .map(arrowOf)
    .reduce((sum, [from, to]) => sum + (ys.get(to) ?? 0) - (ys.get(from) ?? 0), 0);
  const sign = drop < 0 && !separations.some(({ axis, gap }) => axis === 'y' && gap > 0) ? -1 : 1;
  return nodes.map((node, index) => ({ ...node, x: descent.x[0][index], y: sign * descent.x[1][index] }));
}

function separationsOf({ nodes, edges }: Graph, spread: number): Separation[] {
  const index = new Map(nodes.map(({ id }, at) => [id, at]));
  const at = (id: string): number => index.get(id) ?? 0;
  const links = edges.filter((edge) => !isLoop(edge));
  const sideways = links.filter(({ heading }) => heading === 'left' || heading === 'right');
  const apart = (axis: 'x' | 'y', along: readonly GraphEdge[]): Separation[] => {
    const { layers } = rank({ nodes, edges: along });
    const side = axis === 'x' ? 'width' : 'height';
    return along.flatMap((edge) => {
      const [before, after] = arrowOf(edge);
      if ((layers.get(before) ?? 0) > (layers.get(after) ?? 0)) return [];
      const sizes = (nodes[at(before)][side] + nodes[at(after)][side]) / 2;
      return [
        { axis, left: at(before), right: at(after), gap: sizes + (ARROW_GAP + labelRoom([edge], side)) * spread },
      ];
    });
  };
  const isVertical = ({ heading, role }: GraphEdge): boolean =>
    heading === 'up' || heading === 'down' || role === 'left' || role === 'right';
  const vertical = links.filter(isVertical);
  // A chain that runs along one axis is kept straight, unless its edges also run along the other.
  const straight = (axis: 'x' | 'y', along: readonly GraphEdge[], other: readonly GraphEdge[]): Separation[] => {
    const [out, into] = [0, 1].map((end) => groupBy(along, (edge) => arrowOf(edge)[end]));
    const isAlone = (edge: GraphEdge): boolean =>
      out.get(arrowOf(edge)[0])?.length === 1 && into.get(arrowOf(edge)[1])?.length === 1;
    const isCrossed = ({ from, to }: GraphEdge): boolean =>
      other.some((each) => [from, to].includes(each.from) && [from, to].includes(each.to));
    return along.filter((edge) => isAlone(edge) && !isCrossed(edge)).map((edge) => level(axis, edge));
  };
  const level = (axis: 'x' | 'y', { from, to }: GraphEdge): Separation => ({
    axis,
    left: at(from),
    right: at(to),
    gap: 0,
    equality: true,
  });
  const turned = sideways.map((edge): GraphEdge => ({
    ...edge,
    role: edge.heading === 'left' ? 'upward' : 'directed',
  }));
  return [
    ...apart('x', turned),
    ...apart('y', vertical),
    ...straight('y', turned, vertical),
    ...straight('x', vertical, turned),
    ...links.filter(({ heading }) => heading === 'level').map((edge) => level('y', edge)),
  ];
}
