// Places the nodes of a graph: its blocks first, and then those and the other nodes by the method that suits them.
// This module and its libraries are loaded on demand.
import { groupBy, largest, rowWidth } from '../collections.js';
import type { Box, PlacedEdge, PlacedNode } from './placed.js';
import type { Theme } from '../theme/theme.js';
import { conventionalBlocks, gridBlock, groupingBlock, rowBlock, treeBlock, type Block } from './blocks.js';
import { placeByHeadings, spreadOut, withoutOverlaps } from './constraints.js';
import { flatten } from './curves.js';
import { placeByForce } from './force.js';
import { boxAround, crosses } from './geometry.js';
import { componentsOf, isLoop, neighboursOf, subgraph, type Graph, type GraphNode } from './graph.js';
import { placeInLayers } from './layered.js';
import { boundsOf, pack, shifted, type Part } from './pack.js';
import { isRound, rank, type Ranking } from './ranking.js';
import { Router, type Lane } from './router.js';

/** Dagre's time grows faster than the layers that edges cross: past these it is not chosen, and then not used. */
const SPANS = { preferred: 110, possible: 900 };
/** The gaps of a small graph are widened by these factors in turn, until every label has a place. */
const SPREADS = [1, 1.35, 1.8];
/** A ring is mostly empty, so one that has to fit beside its other frames is first tried with gaps this much smaller. */
const TIGHT = 0.8;
const MOST_EDGES_SPREAD = 50;
const MOST_NODES_CONSTRAINED = 120;
const PAGE = { width: 860, height: 520 };
const WIDEST_TREE = 1200;
const GAP_IN_LAYER = 30;

type Options = Pick<Theme, 'layout' | 'direction' | 'automatic'>;

interface Placement extends Block {
  readonly method: Part['method'];
  readonly lanes?: ReadonlyMap<string, Lane>;
}

/** Each connected part is laid out by itself. */
export function placeGraph(graph: Graph, options: Options): Part {
  const { grids = [], groupings = [], peers } = graph;
  const row = peers && subgraph(graph, peers);
  const inside = (members: Graph): readonly PlacedNode[] =>
    placeGraph({ ...members, narrow: graph.narrow }, options).nodes;
  const containers = [
    ...grids.map((grid) => ({ ids: grid.nodes.map(({ id }) => id), block: () => gridBlock(grid, graph) })),
    ...groupings.map((grouping) => ({
      ids: grouping.groups.flatMap(({ header, members }) => [...(header === undefined ? [] : [header]), ...members]),
      block: (spread: number) => groupingBlock(grouping, graph, spread, inside),
    })),
    ...(row ? [{ ids: peers, block: (spread: number) => rowBlock(row.nodes, row, spread) }] : []),
  ];
  const ties = containers.map(({ ids }) => ids);
  const parts = componentsOf(graph, ties).map((component) => {
    const own = containers.filter(({ ids }) => component.nodes.some(({ id }) => id === ids[0]));
    return placeComponent(
      { ...component, narrow: graph.narrow },
      (spread) => own.map(({ block }) => block(spread)),
      options,
    );
  });
  const matrices = containers.filter(({ ids }) => ids.length === 0);
  const empty = { nodes: [], edges: [] };
  return pack(
    [...matrices.map(({ block }) => connect(empty, { method: 'layered', ...block(1) })), ...parts],
    graph.narrow,
  );
}

export function lostLabels(edges: readonly PlacedEdge[]): number {
  return edges.filter((edge) => edge.labelSize && !edge.label).length;
}

function placeComponent(whole: Graph, containersAt: (spread: number) => Block[], options: Options): Part {
  const contained = new Set(containersAt(1).flatMap(({ nodes }) => nodes.map(({ id }) => id)));
  const isSteered = whole.edges.some(({ heading }) => heading) || !!options.direction;
  const isFree = contained.size === 0 && !options.layout && !isSteered;
  const round = options.layout === 'force' || (isFree && isRound(whole));
  const graph = round && !options.layout ? withoutOrder(whole) : whole;
  const loose = subgraph(
    graph,
    graph.nodes.map(({ id }) => id).filter((id) => !contained.has(id)),
  );

  const attempt = (spread: number, conventional: boolean): Part => {
    const containers = containersAt(spread);
    const tree = conventional && containers.length === 0 && wholeTree(graph, spread);
    if (tree) return connect(graph, { method: 'layered', ...tree });
    const shapes = conventional ? conventionalBlocks(loose, spread, !options.direction) : [];
    return connect(graph, placeAround([...containers, ...shapes], graph, { ...options, spread, round }));
  };
  const isHollow = round && [...neighboursOf(graph).values()].every(({ size }) => size <= 2);
  const best = (conventional: boolean): Part => {
    const [first, ...wider] = round && whole.narrow && isHollow ? [TIGHT, ...SPREADS] : SPREADS;
    let part = attempt(first, conventional);
    for (const spread of wider) {
      if (lostLabels(part.edges) === 0 || graph.edges.length > MOST_EDGES_SPREAD) break;
      const other = attempt(spread, conventional);
      if (lostLabels(other.edges) < lostLabels(part.edges)) part = other;
    }
    return part;
  };
  // In a tangle no shape would show, and trying both ways would double the time.
  const isTangle =
    graph.edges.length > MOST_EDGES_SPREAD &&
    graph.edges.length > 1.5 * graph.nodes.length + graph.edges.filter(({ role }) => role === 'free').length;
  const allowed =
    !isTangle && !round && !hasHeadings(graph) && options.direction !== 'right' && options.automatic?.shapes !== false;
  const hasShapes = allowed && (!!wholeTree(graph, 1) || conventionalBlocks(loose, 1, !options.direction).length > 0);
  if (!hasShapes) return best(false);
  // A shape is not worth arrows that run through nodes.
  const shaped = best(true);
  const faults = faultsOf(shaped);
  if (faults === 0) return shaped;
  const plain = best(false);
  return faultsOf(plain) < faults ? plain : shaped;
}

function faultsOf({ nodes, edges }: Part): number {
  const isBlocked = ({ from, to, points }: PlacedEdge): boolean => {
    const line = flatten(points);
    return nodes.some((node) => node.id !== from && node.id !== to && crosses(line, node, -2));
  };
  return edges.filter(isBlocked).length + lostLabels(edges);
}

/** Layers can follow `up` and `down` alone. */
function hasHeadings({ nodes, edges }: Graph): boolean {
  const isSideways = edges.some(({ heading }) => heading && heading !== 'up' && heading !== 'down');
  return isSideways && nodes.length <= MOST_NODES_CONSTRAINED;
}

/** A mere path is left to the layers, which may run it across the page. */
function wholeTree(graph: Graph, spread: number): Block | undefined {
  const tree = graph.nodes.length > 1 ? treeBlock(graph, spread) : undefined;
  if (!tree || graph.edges.some(({ role }) => role === 'left' || role === 'right')) return tree;
  const isPath = new Set(tree.nodes.map(({ y }) => y)).size === tree.nodes.length;
  const hasRows = graph.edges.some(({ role }) => role === 'list' || role === 'order');
  return isPath || hasRows || boxAround(tree.nodes).width > WIDEST_TREE ? undefined : tree;
}

/** An order would only cut across a ring, and the atoms' numbers tell it too. It stays where it holds the graph together. */
function withoutOrder(graph: Graph): Graph {
  const rest = { ...graph, edges: graph.edges.filter((edge) => edge.role !== 'order') };
  return componentsOf(rest).length === 1 ? rest : graph;
}

type Settings = Options & { readonly spread: number; readonly round: boolean };

/** Each block stands in the graph as one large node. */
function placeAround(blocks: readonly Block[], graph: Graph, settings: Settings): Placement {
  if (blocks.length === 0) return placeNodes(graph, settings);
  const boxes = blocks.map(({ nodes, regions }) => boxAround([...nodes, ...regions]));
  const blockOf = new Map(blocks.flatMap(({ nodes }, index) => nodes.map(({ id }) => [id, index] as const)));
  const outerId = (id: string): string => (blockOf.has(id) ? blocks[blockOf.get(id) ?? 0].nodes[0].id : id);
  const nodes = graph.nodes.flatMap((node): GraphNode[] => {
    const box = boxes[blockOf.get(node.id) ?? -1] as Box | undefined;
    if (outerId(node.id) !== node.id) return [];
    return [box ? { ...node, shape: 'box', width: box.width, height: box.height } : node];
  });
  const edges = graph.edges
    .map((edge) => ({ ...edge, from: outerId(edge.from), to: outerId(edge.to) }))
    .filter((edge) => !isLoop(edge) || !blockOf.has(edge.from));
  const outer = placeNodes({ nodes, edges }, settings, true);

  const offsets = new Map(
    blocks.flatMap((block, index) => block.nodes.map(({ id, x }) => [id, x - boxes[index].x] as const)),
  );
  const inLayers = outer.lanes && settings.direction !== 'right';
  const places = inLayers ? aligned(outer.nodes, graph, outerId, offsets, settings.spread) : outer.nodes;
  const expanded = places.map((node): Block => {
    const index = blockOf.get(node.id);
    if (index === undefined) return { nodes: [node], regions: [] };
    return shifted(blocks[index], node.x - boxes[index].x, node.y - boxes[index].y);
  });
  const byId = new Map(expanded.flatMap((block) => block.nodes).map((node) => [node.id, node]));
  return {
    method: outer.method,
    nodes: graph.nodes.flatMap(({ id }) => byId.get(id) ?? []),
    regions: expanded.flatMap(({ regions }) => regions),
  };
}

/** Dagre aims each edge at the middle of a block. This moves the nodes along their layers, towards the true ends. */
function aligned(
  outer: readonly PlacedNode[],
  { edges }: Graph,
  outerId: (id: string) => string,
  offsets: ReadonlyMap<string, number>,
  spread: number,
): PlacedNode[] {
  const xs = new Map(outer.map(({ id, x }) => [id, x]));
  const xOf = (id: string): number => (xs.get(outerId(id)) ?? 0) + (offsets.get(id) ?? 0);
  const ends = edges
    .filter(({ from, to }) => outerId(from) !== outerId(to))
    .flatMap(({ from, to }) => [
      { own: from, other: to },
      { own: to, other: from },
    ]);
  const endsAt = groupBy(ends, ({ own }) => outerId(own));
  const layers = [
    ...groupBy(
      outer.toSorted((a, b) => a.y - b.y),
      ({ y }) => y,
    ).values(),
  ];
  for (const layer of [...layers, ...layers.toReversed(), ...layers]) {
    const items = layer.map(({ id, width }) => {
      const pulls = (endsAt.get(id) ?? []).map(({ own, other }) => xOf(other) - (offsets.get(own) ?? 0));
      return {
        size: width + GAP_IN_LAYER * spread,
        wanted: pulls.reduce((sum, x) => sum + x, 0) / (pulls.length || 1),
      };
    });
    spreadOut(items).forEach((x, index) => xs.set(layer[index].id, x));
  }
  return outer.map((node) => ({ ...node, x: xs.get(node.id) ?? 0 }));
}

/** Blocks have a top and a bottom, so the layers around them run down. */
function placeNodes(graph: Graph, settings: Settings, hasBlocks = false): Placement {
  const { spread, round, layout, direction } = settings;
  if (graph.nodes.length === 1) return { method: 'layered', nodes: [{ ...graph.nodes[0], x: 0, y: 0 }], regions: [] };
  const ranking = rank(graph);
  const isAsked = layout === 'layered' || !!direction || graph.edges.some(({ heading }) => heading);
  const steered = hasHeadings(graph);
  if (!steered && !round && ranking.spans <= (isAsked ? SPANS.possible : SPANS.preferred)) {
    const upright = hasBlocks || graph.edges.some(({ heading, role }) => heading || role === 'upward');
    const rightwards = direction ? direction === 'right' : !upright && fitsBetterRightwards(graph, ranking);
    return { method: 'layered', regions: [], ...placeInLayers(graph, ranking, rightwards, spread) };
  }
  const start = placeByForce(graph, spread);
  const nodes = steered
    ? withoutOverlaps(placeByHeadings(graph, start, spread), spread, 8)
    : withoutOverlaps(start, spread);
  return { method: 'force', nodes, regions: [] };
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

function connect(graph: Graph, { method, nodes, regions, lanes }: Placement): Part {
  const router = new Router(nodes, graph.edges);
  // Loops go last, to whichever side is still free. The second pass lets early edges give way to later ones.
  const inTurn = [...graph.edges.filter((edge) => !isLoop(edge)), ...graph.edges.filter(isLoop)];
  const costs = inTurn.map((edge) => router.route(edge, lanes?.get(edge.id)));
  if (router.thorough && costs.some((cost) => cost > 1)) {
    for (const edge of inTurn) router.route(edge, lanes?.get(edge.id));
  }
  const edges = router.routes;
  return { method, nodes, edges, regions, bounds: boundsOf({ nodes, edges, regions }, 0) };
}
