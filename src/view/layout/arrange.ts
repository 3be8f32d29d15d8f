// Lays out each connected part of a graph by the method that suits it.
import { groupBy, largest } from '../collections.js';
import { rowWidth } from '../scene/measure.js';
import type { Layout, PlacedEdge, PlacedNode } from '../scene/scene.js';
import type { Theme } from '../theme/theme.js';
import { placeByForce } from './force.js';
import { boxAround } from './geometry.js';
import { componentsOf, isLoop, type Graph } from './graph.js';
import { boundsOf, pack, type Part } from './pack.js';
import { isRound, rank, type Ranking } from './ranking.js';
import { Router, type Lane } from './router.js';

const GRAPH_LIMITS = { nodes: 400, edges: 1200 };
const TANGLE = { edges: 80, perNode: 7 };
/** Dagre's time grows faster than the layers that edges cross: past these it is not chosen, and then not used. */
const SPANS = { preferred: 110, possible: 900 };
/** The gaps of a small graph are widened by these factors in turn, until every label has a place. */
const SPREADS = [1, 1.35, 1.8];
const MOST_EDGES_SPREAD = 50;
const PAGE = { width: 860, height: 520 };

type Options = Pick<Theme, 'layout' | 'direction'>;

export async function arrange(graph: Graph, options: Options): Promise<Layout> {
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
  const parts: Part[] = [];
  for (const component of componentsOf(graph)) parts.push(await arrangePart(component, options));
  const { method, nodes, edges } = pack(parts, graph.narrow);
  const lost = lostLabels(edges);
  const notes = lost > 0 ? [`There was no room for ${lost} of the edge labels. The tables have every tuple.`] : [];
  return { method, bounds: boundsOf(nodes, edges), nodes, edges, notes };
}

function unplaced(notes: string[]): Layout {
  return { method: 'tables', bounds: boxAround([]), nodes: [], edges: [], notes };
}

function lostLabels(edges: readonly PlacedEdge[]): number {
  return edges.filter((edge) => edge.labelSize && !edge.label).length;
}

async function arrangePart(whole: Graph, options: Options): Promise<Part> {
  const graph = !options.layout && !options.direction && isRound(whole) ? withoutOrder(whole) : whole;
  if (graph.nodes.length === 1) return connect('layered', graph, [{ ...graph.nodes[0], x: 0, y: 0 }]);
  const ranking = rank(graph);
  const layered = suitsLayers(graph, ranking, options) && (await import('./layered.js'));
  const rightwards = options.direction ? options.direction === 'right' : fitsBetterRightwards(graph, ranking);
  const attempt = (spread: number): Part => {
    if (!layered) return connect('force', graph, placeByForce(graph, spread));
    const inRows = options.direction ? undefined : layered.placeWithOrdersInRows(graph, spread);
    const { nodes, lanes } = inRows ?? layered.placeInLayers(graph, ranking, { rightwards, spread });
    return connect('layered', graph, nodes, lanes);
  };
  let best = attempt(SPREADS[0]);
  for (const spread of SPREADS.slice(1)) {
    if (lostLabels(best.edges) === 0 || graph.edges.length > MOST_EDGES_SPREAD) break;
    const wider = attempt(spread);
    if (lostLabels(wider.edges) < lostLabels(best.edges)) best = wider;
  }
  return best;
}

/** An order would only cut across a ring, and the atoms' numbers tell it too. It stays where it holds the graph together. */
function withoutOrder(graph: Graph): Graph {
  const rest = { ...graph, edges: graph.edges.filter((edge) => edge.role !== 'order') };
  return componentsOf(rest).length === 1 ? rest : graph;
}

function suitsLayers(graph: Graph, { spans }: Ranking, { layout, direction }: Options): boolean {
  if (layout === 'force' || spans > SPANS.possible) return false;
  if (layout === 'layered' || direction) return true;
  return spans <= SPANS.preferred && !isRound(graph);
}

/** Down is the usual way, but a long chain or a broad fan may fit a page only from left to right. */
function fitsBetterRightwards({ nodes, edges }: Graph, { layers, depth }: Ranking): boolean {
  const rows = [...groupBy(nodes, (node) => layers.get(node.id)).values()];
  const label = largest(edges.map((edge) => edge.labelSize?.width ?? 0));
  const breadth = (side: 'width' | 'height'): number =>
    largest(
      rows.map((row) =>
        rowWidth(
          row.map((node) => node[side]),
          26,
        ),
      ),
    );
  const length = (side: 'width' | 'height', gap: number): number =>
    rows.reduce((sum, row) => sum + largest(row.map((node) => node[side])), (depth - 1) * gap);
  const excess = (width: number, height: number): number =>
    Math.max(1, width / PAGE.width, Math.sqrt(height / PAGE.height));
  return excess(length('width', 46 + label), breadth('height')) < excess(breadth('width'), length('height', 62));
}

function connect(method: Part['method'], graph: Graph, nodes: PlacedNode[], lanes?: ReadonlyMap<string, Lane>): Part {
  const router = new Router(nodes, graph.edges);
  // Loops go last, to whichever side is still free. The second pass lets early edges give way to later ones.
  const inTurn = [...graph.edges.filter((edge) => !isLoop(edge)), ...graph.edges.filter(isLoop)];
  const costs = inTurn.map((edge) => router.route(edge, lanes?.get(edge.id)));
  if (router.thorough && costs.some((cost) => cost > 1)) {
    for (const edge of inTurn) router.route(edge, lanes?.get(edge.id));
  }
  const edges = router.routes;
  return { method, nodes, edges, bounds: boundsOf(nodes, edges, 0) };
}
