// The outlines of nodes. All are convex, and are given about the origin, clockwise.
import type { PlacedNode, Point, Size } from './placed.js';
import type { Shape } from '../theme/theme.js';

const PADDING = { x: 11, y: 7 };
const NARROWEST = 54;
const SLANT = 11;
const ROOF = 11;
/** An ellipse around several lines would be mostly empty, so a taller one is a box with very round corners. */
const TALLEST_TRUE_ELLIPSE = 40;
const ROUNDNESS = 24;

export type Shaped = Size & { readonly shape: Shape };

export function sizeAround(content: Size, shape: Shape): Size {
  const [width, height] = roomFor(content, shape);
  return { width: Math.ceil(Math.max(width, NARROWEST)), height: Math.ceil(height) };
}

function roomFor({ width, height }: Size, shape: Shape): [number, number] {
  const [wide, high] = [width + 2 * PADDING.x, height + 2 * PADDING.y];
  switch (shape) {
    case 'box':
    case 'octagon':
      return [wide, high];
    case 'hexagon':
    case 'trapezoid':
    case 'parallelogram':
      return [wide + 1.4 * SLANT, high];
    case 'house':
      return [wide, high + ROOF];
    case 'diamond':
      return [width * 1.7 + 12, height * 2.3];
    case 'ellipse':
      return high <= TALLEST_TRUE_ELLIPSE ? [width * 1.14 + 22, high + 3] : [wide + 12, high];
  }
}

/** How far below the node's centre that of its text is. */
export function textDrop(shape: Shape): number {
  return shape === 'house' ? ROOF / 2 - 1 : 0;
}

/** The two radii of the corners of a box or an ellipse. */
export function cornerRadii({ shape, width, height }: Shaped): [number, number] {
  if (shape === 'ellipse' && height <= TALLEST_TRUE_ELLIPSE) return [width / 2, height / 2];
  const radius = shape === 'ellipse' ? Math.min(ROUNDNESS, height / 2) : Math.min(5, height / 6);
  return [radius, radius];
}

/** As x, y, x, y and so on. An ellipse has the corners of its box. */
export function corners({ shape, width, height }: Shaped): number[] {
  const x = width / 2;
  const y = height / 2;
  const slant = Math.min(SLANT, width / 5, height / 3);
  switch (shape) {
    case 'box':
    case 'ellipse':
      return [-x, -y, x, -y, x, y, -x, y];
    case 'hexagon':
      return [-x, 0, slant - x, -y, x - slant, -y, x, 0, x - slant, y, slant - x, y];
    case 'trapezoid':
      return [slant - x, -y, x - slant, -y, x, y, -x, y];
    case 'parallelogram':
      return [slant - x, -y, x, -y, x - slant, y, -x, y];
    case 'house':
      return [-x, slant - y, 0, -y, x, slant - y, x, y, -x, y];
    case 'diamond':
      return [-x, 0, 0, -y, x, 0, 0, y];
    case 'octagon': {
      const [innerX, innerY] = [x - slant * 0.85, y - slant * 0.85];
      return [-innerX, -y, innerX, -y, x, -innerY, x, innerY, innerX, y, -innerX, y, -x, innerY, -x, -innerY];
    }
  }
}

/** Whether the point is within about `gap` of the node's outline, or inside it. */
export function contains(node: PlacedNode, point: Point, gap: number): boolean {
  const x = (point.x - node.x) / (1 + (2 * gap) / node.width);
  const y = (point.y - node.y) / (1 + (2 * gap) / node.height);
  if (2 * Math.abs(x) > node.width || 2 * Math.abs(y) > node.height) return false;
  if (node.shape === 'box') return true;
  if (node.shape === 'ellipse') {
    const [radiusX, radiusY] = cornerRadii(node);
    const outX = Math.max(0, Math.abs(x) - node.width / 2 + radiusX) / radiusX;
    const outY = Math.max(0, Math.abs(y) - node.height / 2 + radiusY) / radiusY;
    return outX * outX + outY * outY <= 1;
  }
  const ring = corners(node);
  for (let at = 0; at < ring.length; at += 2) {
    const next = (at + 2) % ring.length;
    if ((ring[next] - ring[at]) * (y - ring[at + 1]) < (ring[next + 1] - ring[at + 1]) * (x - ring[at])) return false;
  }
  return true;
}
