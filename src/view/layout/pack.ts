import { fillRows, largest, rowWidth } from '../collections.js';
import type { Box, Layout, Point } from './placed.js';
import { flatten } from './curves.js';
import { boxAround } from './geometry.js';

const PART_GAP = 22;
const MARGIN = 10;
const ROWS = { alone: { aspect: 3, narrowest: 720, tall: 0 }, sideBySide: { aspect: 1.5, narrowest: 340, tall: 320 } };

/** A connected part of a graph, laid out by itself. */
export type Part = Pick<Layout, 'method' | 'bounds' | 'nodes' | 'edges' | 'regions'>;

export function boundsOf({ nodes, edges, regions }: Omit<Part, 'method' | 'bounds'>, margin = MARGIN): Box {
  const lines = edges.flatMap((edge) => flatten(edge.points));
  return boxAround([...nodes, ...regions, ...lines, ...edges.flatMap((edge) => edge.label ?? [])], margin);
}

/** Parts in rows, the tallest first. The lone nodes keep their order, beside the last row where they fit and else below. */
export function pack(parts: readonly Part[], narrow = false): Part {
  const { aspect, narrowest, tall } = narrow ? ROWS.sideBySide : ROWS.alone;
  const area = parts.reduce((sum, { bounds }) => sum + (bounds.width + PART_GAP) * (bounds.height + PART_GAP), 0);
  const width = largest(parts.map(widthOf), Math.max(Math.sqrt(area * aspect), narrowest));
  const connected = parts.filter((part) => !isLone(part)).sort((a, b) => b.bounds.height - a.bounds.height);
  const lone = parts.filter(isLone);
  const rows = fillRows(connected, widthOf, PART_GAP, width);
  const last = rows.at(-1) ?? [];
  const spare = width - rowWidth(last.map(widthOf), PART_GAP) - PART_GAP;
  const fitsBeside = ({ bounds }: Part): boolean =>
    bounds.width <= spare && bounds.height <= largest(last.map(heightOf));
  const blocks = [0, spare / 2, spare].map((room) => stack(fillRows(lone, widthOf, PART_GAP, room)));
  const isTall = largest(last.map(heightOf)) > tall;
  const beside = lone.length > 0 && isTall && blocks.find(fitsBeside);
  if (beside) last.push(beside);
  return stack(beside ? rows : [...rows, ...fillRows(lone, widthOf, PART_GAP, width)]);
}

const isLone = ({ nodes, regions }: Part): boolean => nodes.length === 1 && regions.length === 0;
const widthOf = (part: Part): number => part.bounds.width;
const heightOf = (part: Part): number => part.bounds.height;

function stack(rows: readonly (readonly Part[])[]): Part {
  const placed: Part[] = [];
  let top = 0;
  for (const row of rows) {
    const height = largest(row.map(heightOf));
    let left = -rowWidth(row.map(widthOf), PART_GAP) / 2;
    for (const part of row) {
      const middle = top + (isLone(part) ? height : heightOf(part)) / 2;
      placed.push(centredOn(part, { x: left + widthOf(part) / 2, y: middle }));
      left += widthOf(part) + PART_GAP;
    }
    top += height + PART_GAP;
  }
  const [nodes, edges] = [placed.flatMap((part) => part.nodes), placed.flatMap((part) => part.edges)];
  const regions = placed.flatMap((part) => part.regions);
  const method = rows.flat().some((part) => part.method === 'force') ? 'force' : 'layered';
  return { method, nodes, edges, regions, bounds: boundsOf({ nodes, edges, regions }, 0) };
}

function centredOn(part: Part, centre: Point): Part {
  const [across, down] = [centre.x - part.bounds.x, centre.y - part.bounds.y];
  const shift = <T extends Point>(item: T): T => ({ ...item, x: item.x + across, y: item.y + down });
  return {
    ...part,
    ...shifted(part, across, down),
    edges: part.edges.map((edge) => ({
      ...edge,
      points: edge.points.map(shift),
      label: edge.label && shift(edge.label),
    })),
  };
}

type Boxes = Pick<Layout, 'nodes' | 'regions'>;

export function shifted({ nodes, regions }: Boxes, across: number, down: number): Boxes {
  const shift = <T extends Point>(item: T): T => ({ ...item, x: item.x + across, y: item.y + down });
  return { nodes: nodes.map(shift), regions: regions.map(shift) };
}
