// What the layout is given: boxes and arrows, with nothing of Alloy left in them.
import type { PlacedNode, Size } from '../scene/scene.js';

export interface Graph {
  readonly nodes: readonly GraphNode[];
  readonly edges: readonly GraphEdge[];
  /** Its frames may stand side by side, so it should be narrow. */
  readonly narrow?: boolean;
}

export type GraphNode = Omit<PlacedNode, 'x' | 'y'>;

export interface GraphEdge {
  readonly id: string;
  readonly from: string;
  readonly to: string;
  readonly labelSize?: Size;
  /** Layers follow every `order` edge and most `directed` ones. `inherits` and `upward` are the same, pointing up. */
  readonly role: 'directed' | 'upward' | 'mutual' | 'order' | 'inherits';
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

export function componentsOf(graph: Graph): Graph[] {
  const neighbours = neighboursOf(graph);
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
