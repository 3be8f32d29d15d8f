// Which way a graph flows. This is quick, and tells before any layout whether layers would suit it.
import { keyOf, largest } from '../collections.js';
import { isLoop, type Graph, neighboursOf, type GraphEdge } from './graph.js';

export interface Ranking {
  /** A layer for each node, such that no edge joins two of the same layer. */
  readonly layers: ReadonlyMap<string, number>;
  readonly depth: number;
  /** How many layers the edges cross in all, which is what a layered layout takes its time over. */
  readonly spans: number;
}

type Arrow = readonly [from: string, to: string];

/** With the end that should be higher first. */
export function arrowOf({ from, to, role }: GraphEdge): Arrow {
  return role === 'upward' || role === 'inherits' ? [to, from] : [from, to];
}

export function rank(graph: Graph): Ranking {
  const edges = graph.edges.filter((edge) => !isLoop(edge));
  const position = new Map(
    lineUp(
      graph,
      edges.filter(({ role }) => role !== 'free'),
    ).map((id, index) => [id, index]),
  );
  const at = (id: string): number => position.get(id) ?? 0;
  const arrows = edges
    .map(({ from, to }): Arrow => (at(from) < at(to) ? [from, to] : [to, from]))
    .sort((a, b) => at(a[0]) - at(b[0]));
  const layers = new Map(graph.nodes.map((node) => [node.id, 0]));
  const layer = (id: string): number => layers.get(id) ?? 0;
  for (const [from, to] of arrows) layers.set(to, Math.max(layer(to), layer(from) + 1));
  const spans = arrows.reduce((sum, [from, to]) => sum + layer(to) - layer(from), 0);
  return { layers, depth: largest(layers.values()) + 1, spans };
}

/** An order of the nodes with few edges going backwards (Eades, Lin and Smyth, 1993), and no `order` edge doing so. */
function lineUp({ nodes }: Graph, edges: readonly GraphEdge[]): string[] {
  const left = new Map(nodes.map(({ id }) => [id, { id, into: 0, out: 0, waits: 0, edges: [] as GraphEdge[] }]));
  const count = (edge: GraphEdge, change: number): void => {
    const [from, to] = arrowOf(edge).map((id) => left.get(id));
    if (from) from.out += change;
    if (to) to.into += change;
    if (to && (edge.role === 'order' || edge.role === 'inherits')) to.waits += change;
  };
  for (const edge of edges) {
    count(edge, 1);
    for (const id of [edge.from, edge.to]) left.get(id)?.edges.push(edge);
  }
  const [front, back]: string[][] = [[], []];
  while (left.size > 0) {
    const all = [...left.values()];
    const sink = all.find((node) => node.out === 0);
    const free = all.some((node) => node.waits === 0) ? all.filter((node) => node.waits === 0) : all;
    const next =
      sink ??
      free.find((node) => node.into === 0) ??
      free.reduce((best, node) => (node.out - node.into > best.out - best.into ? node : best));
    for (const edge of next.edges) if (left.has(edge.from) && left.has(edge.to)) count(edge, -1);
    left.delete(next.id);
    (sink ? back : front).push(next.id);
  }
  return [...front, ...back.reverse()];
}

/** Rings and undirected graphs have no top and bottom, and layers would only hide their shape. */
export function isRound({ nodes, edges }: Graph): boolean {
  const links = edges.filter((edge) => !isLoop(edge) && edge.role !== 'order' && edge.role !== 'free');
  if (nodes.length < 3) return false;
  if (2 * links.filter((edge) => edge.role === 'mutual').length > links.length) return true;
  if (isRing({ nodes, edges: links })) return true;
  // Once sources and sinks are peeled off, what is left lies on or between cycles.
  let arrows = links.map(arrowOf);
  for (let before = Infinity; arrows.length < before;) {
    before = arrows.length;
    const [starts, ends] = [0, 1].map((end) => new Set(arrows.map((arrow) => arrow[end])));
    arrows = arrows.filter(([from, to]) => ends.has(from) && starts.has(to));
  }
  const onCycles = new Set(arrows.flat()).size;
  // A tree whose edges go both ways has cycles too, but fewer pairs of neighbours than nodes.
  const pairs = new Set(arrows.map((arrow) => keyOf(arrow.toSorted()))).size;
  return onCycles >= 3 && pairs >= onCycles && 2 * onCycles >= nodes.length;
}

/** With its branches cut off it is one long cycle, whichever way the arrows point, as philosophers and forks are. */
function isRing(graph: Graph): boolean {
  const neighbours = neighboursOf(graph);
  for (let before = Infinity; neighbours.size < before;) {
    before = neighbours.size;
    for (const [id, others] of neighbours) {
      if (others.size > 1) continue;
      neighbours.delete(id);
      for (const other of others) neighbours.get(other)?.delete(id);
    }
  }
  const sources = [...neighbours.keys()].filter(
    (id) => graph.edges.filter((edge) => edge.from === id && neighbours.has(edge.to)).length > 1,
  );
  const isCycle = [...neighbours.values()].every(({ size }) => size === 2);
  // With fewer than three tops it is a diamond or a zigzag, which layers show well.
  return isCycle && sources.length > 2 && 2 * neighbours.size >= graph.nodes.length;
}
