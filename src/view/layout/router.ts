// Edges and their labels, once the nodes have places. Each edge tries a few curves and takes the one that is least in
// the way. A label goes on its own edge and never over a node or another label: with no such spot, it is left out.
import { groupBy, keyOf } from '../collections.js';
import type { Box, PlacedEdge, PlacedNode, Point, Size } from './placed.js';
import { arc, between, flatten, loop, spline, type Curve } from './curves.js';
import { along, boxAround, boxAt, crosses, direction, distance, overlap, pointAlong, step } from './geometry.js';
import { isLoop } from './graph.js';
import { contains } from './shapes.js';

type Unrouted = Omit<PlacedEdge, 'points' | 'label'>;

/** The way that a layered layout kept free for an edge. */
export interface Lane {
  readonly via: readonly Point[];
  readonly label?: Point;
}

const COST = {
  throughNode: 100,
  noLabel: 60,
  alongside: 9,
  throughLabel: 8,
  sameEnd: 3,
  facing: 1.5,
  lane: 5,
  bendPerPixel: 0.06,
};
const BENDS = [0, 14, -14, 28, -28, 46, -46, 70, -70, 104, -104, 150, -150, 210, -210];
const LABEL_SHARES = [0.5, 0.4, 0.6, 0.3, 0.7, 0.22, 0.78];
const LOOP_DIRECTIONS = [0, 4, 6, 2, 7, 5, 1, 3].map((eighth) => ({
  x: Math.cos((eighth * Math.PI) / 4),
  y: Math.sin((eighth * Math.PI) / 4),
}));
/** With more edges than this, crossings cannot be avoided and looking for them takes too long. */
const MOST_EDGES_COMPARED = 90;
const ARROW_ROOM = 9;

interface Candidate {
  readonly cost: number;
  readonly curve: () => Curve;
  /** Where the label would rather be. */
  readonly spot?: Point;
  /** Made when it is first tried, and kept for the next pass. */
  path?: Path;
}

/** All about a candidate that does not depend on the other edges. */
interface Path {
  readonly points: Curve;
  readonly line: readonly Point[];
  readonly extent: Box;
  readonly nodeCost: number;
  probes?: readonly Box[];
}

interface Drawn {
  readonly edge: PlacedEdge;
  readonly line: readonly Point[];
  readonly extent: Box;
  readonly label?: Box;
}

export class Router {
  private readonly byId: ReadonlyMap<string, PlacedNode>;
  private readonly boxes: readonly Box[];
  private readonly parallels: ReadonlyMap<string, readonly Unrouted[]>;
  private readonly drawn = new Map<string, Drawn>();
  private readonly candidates = new Map<string, Candidate[]>();
  readonly thorough: boolean;

  constructor(
    private readonly nodes: readonly PlacedNode[],
    private readonly edges: readonly Unrouted[],
  ) {
    this.byId = new Map(nodes.map((node) => [node.id, node]));
    this.boxes = nodes.map((node) => boxAt(node, node.width, node.height));
    this.parallels = groupBy(edges, pairOf);
    this.thorough = edges.length <= MOST_EDGES_COMPARED;
  }

  get routes(): PlacedEdge[] {
    return this.edges.flatMap((edge) => this.drawn.get(edge.id)?.edge ?? []);
  }

  keep(edge: PlacedEdge): void {
    const { label } = edge;
    const line = flatten(edge.points);
    this.drawn.set(edge.id, { edge, line, label, extent: boxAround(label ? [...line, label] : line, 8) });
  }

  /** Finds the best way for an edge among the others as they now stand, and returns what it costs. An edge keeps its first lane. */
  route(edge: Unrouted, lane?: Lane): number {
    const { id, from, to, labelSize } = edge;
    this.drawn.delete(id);
    const candidates =
      this.candidates.get(id) ??
      (isLoop(edge) ? this.loops(edge) : this.ways(edge, lane)).sort((a, b) => a.cost - b.cost);
    this.candidates.set(id, candidates);
    let best: { cost: number; points: Curve; label?: Box } = { cost: Infinity, points: [] };
    for (const candidate of candidates) {
      if (candidate.cost >= best.cost) break;
      const path = (candidate.path ??= this.pathOf(edge, candidate.curve()));
      if (candidate.cost + path.nodeCost >= best.cost) continue;
      const { points, line } = path;
      const cost = candidate.cost + this.lineCost(edge, path, best.cost - candidate.cost + 1);
      if (cost >= best.cost) continue;
      const placed = labelSize && this.placeLabel(labelSize, line, candidate.spot, isLoop(edge) ? [] : LABEL_SHARES);
      const total = cost + (placed?.cost ?? 0);
      if (total < best.cost) best = { cost: total, points, label: placed?.label };
    }
    this.keep({ id, from, to, labelSize, points: best.points, label: best.label });
    return best.cost;
  }

  private node(id: string): PlacedNode {
    return this.byId.get(id) as PlacedNode;
  }

  private loops({ from, labelSize = { width: 0, height: 0 } }: Unrouted): Candidate[] {
    return LOOP_DIRECTIONS.map((unit, index) => {
      const { curve, apex } = loop(this.node(from), unit);
      const [sideX, sideY] = [Math.round(unit.x), Math.round(unit.y)];
      const spot = {
        x: apex.x + sideX * (labelSize.width / 2 + 1),
        y: apex.y + sideY * (labelSize.height / 2 + (sideX ? -4 : 1)),
      };
      return { cost: index / 2, curve: () => curve, spot };
    });
  }

  private ways(edge: Unrouted, lane?: Lane): Candidate[] {
    const [from, to] = [this.node(edge.from), this.node(edge.to)];
    // Opposite edges must agree on which side is which.
    const unit = (from.x - to.x || from.y - to.y) < 0 ? direction(from, to) : direction(to, from);
    const natural = this.naturalBend(edge, unit);
    const [start, end] = [anchor(from, to), anchor(to, from)];
    const bends = (this.thorough ? BENDS : BENDS.slice(0, 7)).map((bend) => ({
      cost: Math.abs(bend) * COST.bendPerPixel * (1 + (3 * Math.abs(bend)) / (distance(start, end) + 1)),
      curve: () => between(arc(start, step(along(start, end, 0.5), unit, 0, natural + bend), end), from, to),
    }));
    // Along a row, a line between the centres would graze the neighbours that one between the facing sides clears.
    const [near, far] = [facing(from, start, to), facing(to, end, from)];
    bends.push({
      cost: COST.facing,
      curve: () => between(arc(near, step(along(near, far, 0.5), unit, 0, natural), far), from, to),
    });
    if (!lane) return bends;
    const curve = (): Curve =>
      between(spline([anchor(from, lane.via[0]), ...lane.via, anchor(to, lane.via[lane.via.length - 1])]), from, to);
    return [...bends, { cost: COST.lane + lane.via.length / 2, curve, spot: lane.label }];
  }

  /** Edges between the same two nodes fan out evenly, far enough for their labels to pass. */
  private naturalBend(edge: Unrouted, unit: Point): number {
    const fan = this.parallels.get(pairOf(edge)) ?? [];
    const rooms = fan.map(({ labelSize: size }) =>
      Math.max(18, size ? Math.abs(unit.y) * size.width + Math.abs(unit.x) * size.height + 6 : 0),
    );
    const index = fan.findIndex((each) => each.id === edge.id);
    const sum = (count: number): number => rooms.slice(0, count).reduce((total, room) => total + room, 0);
    return sum(index) + rooms[index] / 2 - sum(rooms.length) / 2;
  }

  private pathOf(edge: Unrouted, points: Curve): Path {
    const line = flatten(points);
    const extent = boxAround(line, 6);
    let cost = 0;
    for (let index = 0; index < this.boxes.length; index++) {
      const box = this.boxes[index];
      if (!overlap(extent, box) || !crosses(line, box, 6)) continue;
      const { id } = this.nodes[index];
      if (id !== edge.from && id !== edge.to) cost += crosses(line, box, 0) ? COST.throughNode : COST.alongside;
    }
    return { points, line, extent, nodeCost: cost, probes: undefined };
  }

  /** It stops counting once the cost is past `limit`. */
  private lineCost(edge: Unrouted, path: Path, limit: number): number {
    const { line, extent } = path;
    let cost = path.nodeCost;
    if (!this.thorough && !isLoop(edge)) return cost;
    const tip = line[line.length - 1];
    for (const other of this.drawn.values()) {
      if (cost > limit) break;
      if (!overlap(extent, other.extent)) continue;
      if (other.label && crosses(line, other.label, 0)) cost += COST.throughLabel;
      let near = 0;
      path.probes ??= [0.2, 0.4, 0.6, 0.8].map((share) => boxAt(pointAlong(line, share)));
      for (const probe of path.probes) if (overlap(probe, other.extent) && crosses(other.line, probe, 4)) near++;
      if (near > 1 || isLoop(edge)) cost += near * COST.alongside;
      if (distance(tip, other.line[other.line.length - 1]) < 8 || distance(tip, other.line[0]) < 6)
        cost += COST.sameEnd;
    }
    return cost;
  }

  private placeLabel(
    size: Size,
    line: readonly Point[],
    spot: Point | undefined,
    shares: readonly number[],
  ): { cost: number; label?: Box } {
    const ends = [boxAt(line[0]), boxAt(line[line.length - 1])];
    let best: { cost: number; label?: Box } = { cost: COST.noLabel };
    for (const [index, place] of (spot ? [spot, ...shares] : shares).entries()) {
      if (index / 4 >= best.cost) break;
      const label = boxAt(typeof place === 'number' ? pointAlong(line, place) : place, size.width, size.height);
      if (ends.some((end) => overlap(label, end, ARROW_ROOM))) continue;
      const cost = index / 4 + this.labelCost(label);
      if (cost < best.cost) best = { cost, label };
    }
    return best;
  }

  private labelCost(label: Box): number {
    if (this.boxes.some((box) => overlap(label, box, 2))) return Infinity;
    let crossings = 0;
    for (const other of this.drawn.values()) {
      if (!overlap(label, other.extent)) continue;
      if (other.label && overlap(label, other.label, 2)) return Infinity;
      if (this.thorough && crosses(other.line, label, 0)) crossings++;
    }
    return Math.min(crossings, 4) * COST.throughLabel;
  }
}

/** Edges aim a little off the centre, to the side that they come from, so that those that meet at a node fan out. */
function anchor(node: PlacedNode, other: Point): Point {
  const room = Math.max(0, node.width / 2 - 14) * (node.shape === 'diamond' ? 0.4 : 0.8);
  const lean = (other.x - node.x) / (Math.abs(other.x - node.x) + 2.5 * Math.abs(other.y - node.y) + 1);
  return { x: node.x + lean * room, y: node.y };
}

function facing(node: PlacedNode, { x, y }: Point, other: Point): Point {
  const point = { x, y: y + Math.sign(other.y - y) * (node.height / 2 - 3) };
  return contains(node, point, 0) ? point : { x: node.x, y: point.y };
}

function pairOf({ from, to }: Unrouted): string {
  return keyOf(from < to ? [from, to] : [to, from]);
}
