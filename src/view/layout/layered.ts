import { Graph as DagreGraph, layout } from '@dagrejs/dagre';
import { groupBy, largest, rowWidth } from '../collections.js';
import type { PlacedNode, Point, Size } from './placed.js';
import { LOOP_REACH } from './curves.js';
import { along, distance } from './geometry.js';
import { isLoop, type Graph, type GraphEdge, type GraphNode } from './graph.js';
import type { Ranking } from './ranking.js';
import type { Lane } from './router.js';

const GAPS = { node: 26, edge: 14, layer: 46 };
const BARE_EDGE = { width: 8, height: 14 };

/** Dagre is given no cycle, so that it keeps to the ranking. Every gap is multiplied by `spread`. */
export function placeInLayers(
  { nodes, edges }: Graph,
  { layers }: Ranking,
  rightwards: boolean,
  spread: number,
): { nodes: PlacedNode[]; lanes: Map<string, Lane> } {
  const graph = new DagreGraph({ multigraph: true });
  // Between broad layers that are close together, edges would run almost level and graze the nodes.
  const breadths = [...groupBy(nodes, (node) => layers.get(node.id)).values()].map((layer) =>
    rowWidth(
      layer.map((node) => (rightwards ? node.height : node.width)),
      GAPS.node,
    ),
  );
  const layerGap = Math.min(
    largest(
      breadths.map((breadth) => breadth * 0.11),
      GAPS.layer,
    ),
    2 * GAPS.layer,
  );
  const [nodesep, edgesep, ranksep] = [GAPS.node, GAPS.edge, layerGap].map((gap) => gap * spread);
  graph.setGraph({ rankdir: rightwards ? 'LR' : 'TB', nodesep, edgesep, ranksep });

  // Dagre keeps its nodes as keys of objects, where users' names are not safe.
  const keys = new Map(nodes.map((node, index) => [node.id, `n${index}`]));
  const key = (id: string): string => keys.get(id) ?? '';
  const loops = groupBy(edges.filter(isLoop), (edge) => edge.from);
  for (const node of nodes) graph.setNode(key(node.id), withRoomForLoops(node, loops.get(node.id) ?? [], rightwards));

  const links = edges
    .filter((edge) => !isLoop(edge))
    .map((edge, index) => {
      const reversed = (layers.get(edge.from) ?? 0) > (layers.get(edge.to) ?? 0);
      const [v, w] = (reversed ? [edge.to, edge.from] : [edge.from, edge.to]).map(key);
      const name = `e${index}`;
      graph.setEdge(
        v,
        w,
        {
          ...(edge.labelSize ?? (edge.role === 'order' ? {} : BARE_EDGE)),
          labelpos: 'c',
          weight: edge.role === 'order' ? 4 : 1,
        },
        name,
      );
      return { edge, reversed, handle: { v, w, name } };
    });

  // In a tree that hangs from its root, dagre's first order has no crossing and keeps `left` before `right`.
  const above = new Map(links.map(({ handle }) => [handle.w, handle.v]));
  const isTree = above.size === nodes.length - 1 && links.every(({ handle }) => above.get(handle.w) === handle.v);
  layout(graph, { disableOptimalOrderHeuristic: isTree });

  const places = nodes.map((node) => graph.node(key(node.id)) as Point);
  const mirrored = !isTree && readsBackwards(places, rightwards);
  const turned = ({ x, y }: Point): Point => (!mirrored ? { x, y } : rightwards ? { x, y: -y } : { x: -x, y });
  const lanes = links.map(({ edge, reversed, handle }) => {
    const routed = graph.edge(handle) as { points: Point[] } & Point;
    const via = withoutStraightRuns(routed.points.slice(1, -1).map(turned));
    return [edge.id, { via: reversed ? via.reverse() : via, label: edge.labelSize && turned(routed) }] as const;
  });
  return { nodes: nodes.map((node, index) => ({ ...node, ...turned(places[index]) })), lanes: new Map(lanes) };
}

function withRoomForLoops({ width, height }: GraphNode, loops: readonly GraphEdge[], rightwards: boolean): Size {
  const labels = loops.map(({ labelSize }) => labelSize?.[rightwards ? 'height' : 'width'] ?? 0);
  const room = largest(labels.map((label) => 2 * (LOOP_REACH + label) - GAPS.node));
  return rightwards ? { width, height: height + room } : { width: width + room, height };
}

/** Whether most nodes of a layer stand before the one that they follow by name, which a mirror mends. */
function readsBackwards(places: readonly Point[], rightwards: boolean): boolean {
  const [layer, across] = rightwards ? (['x', 'y'] as const) : (['y', 'x'] as const);
  const rows = [...groupBy(places, (place) => place[layer]).values()];
  const signs = rows.flatMap((row) =>
    row.slice(1).map((place, index) => Math.sign(place[across] - row[index][across])),
  );
  return signs.reduce((sum, sign) => sum + sign, 0) < 0;
}

function withoutStraightRuns(points: readonly Point[]): Point[] {
  return points.filter((point, index) => {
    const [before, after] = [points[index - 1], points[index + 1]];
    if (!before || !after) return true;
    return distance(point, along(before, after, distance(before, point) / distance(before, after))) > 1;
  });
}
