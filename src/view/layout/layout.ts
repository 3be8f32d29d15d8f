import type { Instance } from '../../instance/instance.js';
import { planOf } from '../plan/plan.js';
import { graphOf } from '../scene/graph.js';
import type { Layout, PlacedEdge, Point } from '../scene/scene.js';
import type { Theme } from '../theme/theme.js';
import { arrange } from './arrange.js';
import { flatten } from './curves.js';
import { crosses, overlap } from './geometry.js';
import { boundsOf } from './pack.js';
import { Router } from './router.js';

/** One layout for every state and projection step. The same arguments give the same layout. */
export async function layOut(instance: Instance, theme: Theme): Promise<Layout> {
  return arrange(graphOf(planOf(instance, theme)), theme);
}

/** Routes anew the node's own edges and those that it lands on. All else keeps its identity. */
export function moveNode(layout: Layout, id: string, { x, y }: Point): Layout {
  const nodes = layout.nodes.map((node) => (node.id === id ? { ...node, x, y } : node));
  const moved = nodes.find((node) => node.id === id);
  if (!moved) return layout;
  const isDisturbed = (edge: PlacedEdge): boolean =>
    edge.from === id ||
    edge.to === id ||
    (!!edge.label && overlap(edge.label, moved, 2)) ||
    crosses(flatten(edge.points), moved, 0);
  const disturbed = new Set(layout.edges.filter(isDisturbed));
  const router = new Router(nodes, layout.edges);
  for (const edge of layout.edges) if (!disturbed.has(edge)) router.keep(edge);
  for (const edge of disturbed) router.route(edge);
  const edges = router.routes;
  return { ...layout, nodes, edges, bounds: boundsOf(nodes, edges) };
}
