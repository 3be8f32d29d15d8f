// A force layout: springs between all pairs of nodes, as long as the shortest path between them, relaxed one at a time
// (Zheng, Pawar and Goodman, "Graph drawing by stochastic gradient descent", 2018). Unlike repelling charges, it makes
// rings round and settles in a few dozen rounds. The random order comes from a fixed seed.
import { keyOf, largest } from '../collections.js';
import type { PlacedNode, Point } from './placed.js';
import { hopsFrom, isLoop, neighboursOf, type Graph } from './graph.js';

const ROUNDS = 40;
const SHORTEST_EDGE = 44;

type Movable = { x: number; y: number };

/** The graph must be connected, and the nodes may still overlap. Every gap is multiplied by `spread`. */
export function placeByForce(graph: Graph, spread: number): PlacedNode[] {
  const points = turnUpright(relax(graph));
  const links = graph.edges.filter((edge) => !isLoop(edge));
  const crowding =
    Math.max(1, new Set(links.map(({ from, to }) => keyOf([from, to].sort()))).size / graph.nodes.length) ** 0.4;
  const [across, down] = (['width', 'height'] as const).map((side) => {
    const label = mean(links, (edge) => edge.labelSize?.[side] ?? 0);
    return (mean(graph.nodes, (node) => node[side]) + label + SHORTEST_EDGE) * crowding * spread;
  });
  // Nodes are wider than tall, but a ring that is squashed as much as they are no longer looks like one.
  const scale = { x: Math.max(across, down), y: Math.max(down, 0.78 * across) };
  return graph.nodes.map((node, index) => ({ ...node, x: points[index].x * scale.x, y: points[index].y * scale.y }));
}

function mean<T>(items: readonly T[], of: (item: T) => number): number {
  return items.reduce((sum, item) => sum + of(item), 0) / items.length;
}

/** Positions at which an edge is about 1 long. */
function relax(graph: Graph): Point[] {
  let seed = 20_180_101;
  const random = (): number => (seed = (seed * 48271) % 2147483647) / 2147483647;
  const points: Movable[] = graph.nodes.map(() => ({ x: random(), y: random() }));
  const springs = springsOf(graph, points);
  const longest = largest(
    springs.map((spring) => spring.length),
    1,
  );
  for (let round = 0; round < ROUNDS; round++) {
    const rate = 4 * longest ** 2 * (0.002 / longest ** 2) ** (round / (ROUNDS - 1));
    for (let index = springs.length - 1; index >= 0; index--) {
      const pick = Math.floor(random() * (index + 1));
      const spring = springs[pick];
      springs[pick] = springs[index];
      springs[index] = spring;
      const { a, b, length } = spring;
      const dx = a.x - b.x;
      const dy = a.y - b.y;
      const actual = Math.sqrt(dx * dx + dy * dy) || 1e-9;
      const pull = (Math.min(1, rate / (length * length)) * (actual - length)) / (2 * actual);
      a.x -= dx * pull;
      a.y -= dy * pull;
      b.x += dx * pull;
      b.y += dy * pull;
    }
  }
  return points;
}

function springsOf(graph: Graph, points: readonly Movable[]): { a: Movable; b: Movable; length: number }[] {
  const neighbours = neighboursOf(graph);
  return graph.nodes.flatMap(({ id }, index) => {
    const hops = hopsFrom(id, neighbours);
    return graph.nodes
      .slice(0, index)
      .map((other, otherIndex) => ({ a: points[index], b: points[otherIndex], length: hops.get(other.id) ?? 1 }));
  });
}

/** A long graph lies along the page, with its first node on the left. A round one has its first node on top. */
function turnUpright(points: readonly Point[]): Point[] {
  const centre = { x: mean(points, (point) => point.x), y: mean(points, (point) => point.y) };
  const centred = points.map(({ x, y }) => ({ x: x - centre.x, y: y - centre.y }));
  const stretch = mean(centred, ({ x, y }) => x * x - y * y);
  const shear = mean(centred, ({ x, y }) => 2 * x * y);
  const isLong = Math.hypot(stretch, shear) > 0.15 * mean(centred, ({ x, y }) => x * x + y * y);
  const first = Math.atan2(centred[0].y, centred[0].x);
  const axis = Math.atan2(shear, stretch) / 2;
  const turn = isLong ? (Math.cos(first - axis) > 0 ? Math.PI : 0) - axis : -Math.PI / 2 - first;
  const [cos, sin] = [Math.cos(turn), Math.sin(turn)];
  return centred.map(({ x, y }) => ({ x: x * cos - y * sin, y: x * sin + y * cos }));
}
