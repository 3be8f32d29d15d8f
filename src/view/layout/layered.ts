import { Graph as DagreGraph, layout } from '@dagrejs/dagre';
import { groupBy } from '../plan/catalogue.js';
import { largest } from '../scene/measure.js';
import type { PlacedNode, Point } from '../scene/scene.js';
import { LOOP_REACH } from './curves.js';
import { along, distance } from './geometry.js';
import { isLoop, type Graph } from './graph.js';
import type { Ranking } from './ranking.js';
import type { Lane } from './router.js';

const NODE_GAP = 26;
const EDGE_GAP = 14;
const LAYER_GAP = 46;

/** Dagre's layers, with every gap multiplied by `spread`. It is given no cycle, so that it keeps to the ranking. */
export function placeInLayers(
  { nodes, edges }: Graph,
  { layers }: Ranking,
  rightwards: boolean,
  spread: number,
): { nodes: PlacedNode[]; lanes: Map<string, Lane> } {
  const graph = new DagreGraph({ multigraph: true });
  const [nodesep, edgesep, ranksep] = [NODE_GAP, EDGE_GAP, LAYER_GAP].map((gap) => gap * spread);
  graph.setGraph({ rankdir: rightwards ? 'LR' : 'TB', nodesep, edgesep, ranksep });

  // Dagre keeps its nodes as keys of objects, where users' names are not safe.
  const keys = new Map(nodes.map((node, index) => [node.id, `n${index}`]));
  const key = (id: string): string => keys.get(id) ?? '';
  const loops = groupBy(edges.filter(isLoop), (edge) => edge.from);
  for (const { id, width, height } of nodes) {
    const sizes = loops.get(id)?.map((edge) => edge.labelSize ?? { width: 0, height: 0 }) ?? [];
    const room = largest(sizes.map((size) => LOOP_REACH + (rightwards ? size.height : size.width) - NODE_GAP / 2));
    graph.setNode(key(id), rightwards ? { width, height: height + 2 * room } : { width: width + 2 * room, height });
  }

  const links = edges
    .filter((edge) => !isLoop(edge))
    .map((edge, index) => {
      const reversed = (layers.get(edge.from) ?? 0) > (layers.get(edge.to) ?? 0);
      const [v, w] = (reversed ? [edge.to, edge.from] : [edge.from, edge.to]).map(key);
      const name = `e${index}`;
      graph.setEdge(v, w, { ...edge.labelSize, labelpos: 'c', weight: edge.role === 'order' ? 4 : 1 }, name);
      return { edge, reversed, handle: { v, w, name } };
    });
  // In a tree that hangs from its root, dagre's first order has no crossing and keeps `left` before `right`.
  const lower = new Map(links.map(({ handle }) => [handle.w, handle.v]));
  const isTree = lower.size === nodes.length - 1 && links.every(({ handle }) => lower.get(handle.w) === handle.v);
  layout(graph, { disableOptimalOrderHeuristic: isTree });
  const flip =
    !isTree &&
    readsBackwards(
      nodes.map((node) => graph.node(key(node.id)) as Point),
      rightwards,
    );
  const turned = ({ x, y }: Point): Point => (!flip ? { x, y } : rightwards ? { x, y: -y } : { x: -x, y });

  const lanes = links.map(({ edge, reversed, handle }) => {
    const { points, x, y } = graph.edge(handle) as { points: Point[] } & Point;
    const via = withoutStraightRuns(points.slice(1, -1).map(turned));
    return [edge.id, { via: reversed ? via.reverse() : via, label: edge.labelSize && turned({ x, y }) }] as const;
  });
  const placed = nodes.map((node) => ({ ...node, ...turned(graph.node(key(node.id)) as Point) }));
  return { nodes: placed, lanes: new Map(lanes) };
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
