// What the layout is given: boxes and arrows, with nothing of Alloy left in them.
import { largest } from '../collections.js';
import type { GridShape, PlacedNode, Size } from './placed.js';
import type { Heading } from '../theme/theme.js';

export interface Graph {
  readonly nodes: readonly GraphNode[];
  readonly edges: readonly GraphEdge[];
  readonly grids?: readonly GraphGrid[];
  readonly groupings?: readonly GraphGrouping[];
  /** Nodes of one kind that stand in a row, although only some of them have edges. */
  readonly peers?: readonly string[];
  /** Its frames may stand side by side, so it should be narrow. */
  readonly narrow?: boolean;
}

export type GraphNode = Omit<PlacedNode, 'x' | 'y'>;

export interface GraphEdge {
  readonly id: string;
  readonly from: string;
  readonly to: string;
  readonly labelSize?: Size;
  /**
   * Layers follow every `order` edge and most `directed` ones. `inherits` and `upward` are the same, pointing up.
   * `list` edges make a row, `left` and `right` ones a binary tree, and `free` ones go wherever their ends are.
   */
  readonly role: 'directed' | 'upward' | 'mutual' | 'order' | 'inherits' | 'list' | 'left' | 'right' | 'free';
  /** Every edge of its relation is mutual, so that is no accident. */
  readonly symmetric?: boolean;
  /** The theme asks for it. */
  readonly heading?: Exclude<Heading, 'any'>;
}

export interface GraphGrid {
  readonly id: string;
  readonly shape: GridShape;
  /** The nodes of one cell are stacked in `tiers` places. Two that are never shown together may share one. */
  readonly tiers: number;
  readonly nodes: readonly {
    readonly id: string;
    readonly row: number;
    readonly column: number;
    readonly tier: number;
  }[];
}

/** Boxes that stand side by side. */
export interface GraphGrouping {
  readonly groups: readonly GraphGroup[];
  /** Where atoms move between the boxes: the nodes that stand for each one, which share a row. */
  readonly rows?: readonly (readonly string[])[];
}

export interface GraphGroup {
  readonly id: string;
  /** Its heading is a node, or else text of this width. */
  readonly header?: string;
  readonly titleWidth?: number;
  readonly members: readonly string[];
}

export function isLoop(edge: Pick<GraphEdge, 'from' | 'to'>): boolean {
  return edge.from === edge.to;
}

export function neighboursOf({ nodes, edges }: Graph): Map<string, Set<string>> {
  const neighbours = new Map(nodes.map((node) => [node.id, new Set<string>()]));
  for (const { from, to } of edges.filter((edge) => !isLoop(edge))) {
    neighbours.get(from)?.add(to);
    neighbours.get(to)?.add(from);
  }
  return neighbours;
}

/** The number of edges from `start` to each node that it reaches, nearest first. */
export function hopsFrom(start: string, neighbours: ReadonlyMap<string, ReadonlySet<string>>): Map<string, number> {
  const hops = new Map([[start, 0]]);
  for (const [id, count] of hops) {
    for (const next of neighbours.get(id) ?? []) if (!hops.has(next)) hops.set(next, count + 1);
  }
  return hops;
}

/** The sets of nodes that edges join. The nodes of each of `ties` count as joined too. */
export function componentsOf(graph: Graph, ties: readonly (readonly string[])[] = []): Graph[] {
  const neighbours = neighboursOf(graph);
  for (const [first, ...others] of ties) {
    for (const id of others) {
      neighbours.get(first)?.add(id);
      neighbours.get(id)?.add(first);
    }
  }
  const componentOf = new Map<string, { nodes: GraphNode[]; edges: GraphEdge[] }>();
  for (const node of graph.nodes) {
    if (!componentOf.has(node.id)) {
      const component = { nodes: [], edges: [] };
      for (const id of hopsFrom(node.id, neighbours).keys()) componentOf.set(id, component);
    }
    componentOf.get(node.id)?.nodes.push(node);
  }
  for (const edge of graph.edges) componentOf.get(edge.from)?.edges.push(edge);
  return [...new Set(componentOf.values())];
}

/** These nodes, in this order, with the edges among them. */
export function subgraph({ nodes, edges }: Graph, ids: readonly string[]): Graph {
  const byId = new Map(nodes.map((node) => [node.id, node]));
  const kept = new Set(ids);
  return {
    nodes: ids.flatMap((id) => byId.get(id) ?? []),
    edges: edges.filter(({ from, to }) => kept.has(from) && kept.has(to)),
  };
}

/** The room that the labels of edges need along one side. */
export function labelRoom(edges: readonly GraphEdge[], side: keyof Size): number {
  return largest(edges.map((edge) => edge.labelSize?.[side] ?? 0));
}
