// A curve is a chain of cubic Bézier segments: a start, then three points for each.
import type { PlacedNode, Point } from './placed.js';
import { along, direction, distance, step } from './geometry.js';
import { contains } from './shapes.js';

export type Curve = readonly Point[];

const SAMPLES_PER_SEGMENT = 6;
/** Between an outline and the end of an edge. */
const END_GAP = 1.5;
export const LOOP_REACH = 27;

/** The point at `t`, from 0 to 1, of the segment that starts at index `at`. */
function pointAt(curve: Curve, at: number, t: number): Point {
  const s = 1 - t;
  const a = s * s * s;
  const b = 3 * s * s * t;
  const c = 3 * s * t * t;
  const d = t * t * t;
  return {
    x: a * curve[at].x + b * curve[at + 1].x + c * curve[at + 2].x + d * curve[at + 3].x,
    y: a * curve[at].y + b * curve[at + 1].y + c * curve[at + 2].y + d * curve[at + 3].y,
  };
}

export function flatten(curve: Curve): Point[] {
  const line = [curve[0]];
  for (let at = 0; at + 3 < curve.length; at += 3) {
    for (let sample = 1; sample <= SAMPLES_PER_SEGMENT; sample++) {
      line.push(pointAt(curve, at, sample / SAMPLES_PER_SEGMENT));
    }
  }
  return line;
}

/** A parabola whose middle is at `apex`. */
export function arc(from: Point, apex: Point, to: Point): Curve {
  const control = along(along(from, to, 0.5), apex, 2);
  return [{ x: from.x, y: from.y }, along(from, control, 2 / 3), along(to, control, 2 / 3), { x: to.x, y: to.y }];
}

/** Through each point, heading there as its neighbours do (after Catmull and Rom). */
export function spline(points: readonly Point[]): Curve {
  const heading = (index: number): Point => {
    const into = direction(points[Math.max(index - 1, 0)], points[Math.max(index, 1)]);
    const out = index + 1 < points.length ? direction(points[index], points[index + 1]) : into;
    return direction({ x: -into.x, y: -into.y }, out);
  };
  const curve = [points[0]];
  for (let index = 1; index < points.length; index++) {
    const reach = Math.min(distance(points[index - 1], points[index]) / 3, 30);
    curve.push(step(points[index - 1], heading(index - 1), reach), step(points[index], heading(index), -reach));
    curve.push(points[index]);
  }
  return curve;
}

/** A loop that leaves the node towards `unit`, with the point that is farthest out. */
export function loop(node: PlacedNode, unit: Point): { curve: Curve; apex: Point } {
  const base = exit(node, { x: node.x + unit.x * node.width, y: node.y + unit.y * node.height });
  const pull = (LOOP_REACH * 4) / 3;
  const [start, end] = [-7, 7].map((aside) => exit(node, step(base, unit, 0, aside)));
  return {
    curve: [start, step(base, unit, pull, -22), step(base, unit, pull, 22), end],
    apex: step(base, unit, LOOP_REACH),
  };
}

function exit(node: PlacedNode, towards: Point): Point {
  const far = step(node, direction(node, towards), node.width + node.height);
  return trimStart(arc(node, along(node, far, 0.5), far), (point) => contains(node, point, END_GAP))[0];
}

/** Cuts a curve between two centres back to the two outlines. */
export function between(curve: Curve, from: PlacedNode, to: PlacedNode): Curve {
  const started = trimStart(curve, (point) => contains(from, point, END_GAP));
  return trimEnd(started, (point) => contains(to, point, END_GAP));
}

export function trimEnd(curve: Curve, inside: (point: Point) => boolean): Curve {
  return trimStart(curve.toReversed(), inside).toReversed();
}

/** Drops the first stretch that is `inside`, by bisection and de Casteljau's split. */
function trimStart(curve: Curve, inside: (point: Point) => boolean): Curve {
  let at = 0;
  while (at + 4 < curve.length && inside(curve[at + 3])) at += 3;
  let low = 0;
  let high = 1;
  for (let round = 0; round < 10; round++) {
    const middle = (low + high) / 2;
    if (inside(pointAt(curve, at, middle))) low = middle;
    else high = middle;
  }
  const last = along(curve[at + 2], curve[at + 3], high);
  const first = along(along(curve[at + 1], curve[at + 2], high), last, high);
  return [pointAt(curve, at, high), first, last, ...curve.slice(at + 3)];
}
