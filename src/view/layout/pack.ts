import { fillRows, largest, rowWidth } from '../scene/measure.js';
import type { Box, Layout, PlacedEdge, PlacedNode, Point } from '../scene/scene.js';
import { flatten } from './curves.js';
import { boxAround } from './geometry.js';

const PART_GAP = 22;
const MARGIN = 10;

/** A connected part of a graph, laid out by itself. */
export type Part = Omit<Layout, 'notes'>;

export function boundsOf(nodes: readonly PlacedNode[], edges: readonly PlacedEdge[], margin = MARGIN): Box {
  const lines = edges.flatMap((edge) => flatten(edge.points));
  return boxAround([...nodes, ...lines, ...edges.flatMap((edge) => edge.label ?? [])], margin);
}

/** Parts in rows, the tallest first, and under them the lone nodes in their own order. */
export function pack(parts: readonly Part[], narrowestRow: number): Pick<Layout, 'nodes' | 'edges'> {
  const widthOf = (part: Part): number => part.bounds.width;
  const area = parts.reduce((sum, { bounds }) => sum + (bounds.width + PART_GAP) * (bounds.height + PART_GAP), 0);
  const width = largest(parts.map(widthOf), Math.max(Math.sqrt(area * 3), narrowestRow));
  const connected = parts.filter((part) => part.nodes.length > 1).sort((a, b) => b.bounds.height - a.bounds.height);
  const lone = parts.filter((part) => part.nodes.length === 1);
  const placed: Pick<Layout, 'nodes' | 'edges'>[] = [];
  let top = 0;
  for (const row of [connected, lone].flatMap((some) => fillRows(some, widthOf, PART_GAP, width))) {
    const height = largest(row.map((part) => part.bounds.height));
    let left = -rowWidth(row.map(widthOf), PART_GAP) / 2;
    for (const part of row) {
      const middle = top + (part.nodes.length === 1 ? height : part.bounds.height) / 2;
      placed.push(centredOn(part, { x: left + widthOf(part) / 2, y: middle }));
      left += widthOf(part) + PART_GAP;
    }
    top += height + PART_GAP;
  }
  return { nodes: placed.flatMap((part) => part.nodes), edges: placed.flatMap((part) => part.edges) };
}

function centredOn({ bounds, nodes, edges }: Part, centre: Point): Pick<Layout, 'nodes' | 'edges'> {
  const shift = <T extends Point>(item: T): T => ({
    ...item,
    x: item.x + centre.x - bounds.x,
    y: item.y + centre.y - bounds.y,
  });
  return {
    nodes: nodes.map(shift),
    edges: edges.map((edge) => ({ ...edge, points: edge.points.map(shift), label: edge.label && shift(edge.label) })),
  };
}
