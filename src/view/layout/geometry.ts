import type { Box, GridShape, Point, Size } from './placed.js';

export function along(from: Point, to: Point, share: number): Point {
  return { x: from.x + (to.x - from.x) * share, y: from.y + (to.y - from.y) * share };
}

export function distance(a: Point, b: Point): number {
  return Math.sqrt((a.x - b.x) ** 2 + (a.y - b.y) ** 2);
}

/** Of length 1; rightwards where the two points are the same. */
export function direction(from: Point, to: Point): Point {
  const length = distance(from, to);
  return length === 0 ? { x: 1, y: 0 } : { x: (to.x - from.x) / length, y: (to.y - from.y) / length };
}

/** Goes `ahead` in the direction `unit`, and `aside` at a right angle to it. */
export function step(from: Point, unit: Point, ahead: number, aside = 0): Point {
  return { x: from.x + unit.x * ahead - unit.y * aside, y: from.y + unit.y * ahead + unit.x * aside };
}

/** The box alone. Loops over boxes are several times faster when all have one hidden class. */
export function boxAt({ x, y }: Point, width = 0, height = 0): Box {
  return { x, y, width, height };
}

export function overlap(a: Box, b: Box, gap = 0): boolean {
  return Math.abs(a.x - b.x) < (a.width + b.width) / 2 + gap && Math.abs(a.y - b.y) < (a.height + b.height) / 2 + gap;
}

export function boxAround(items: readonly (Point & Partial<Box>)[], margin = 0): Box {
  if (items.length === 0) return boxAt({ x: 0, y: 0 });
  let left = Infinity;
  let top = Infinity;
  let right = -Infinity;
  let bottom = -Infinity;
  for (const { x, y, width = 0, height = 0 } of items) {
    left = Math.min(left, x - width / 2);
    right = Math.max(right, x + width / 2);
    top = Math.min(top, y - height / 2);
    bottom = Math.max(bottom, y + height / 2);
  }
  return boxAt({ x: (left + right) / 2, y: (top + bottom) / 2 }, right - left + 2 * margin, bottom - top + 2 * margin);
}

/** Whether a polyline comes within `gap` of a box, by the separating axis test on each segment. */
export function crosses(line: readonly Point[], box: Box, gap: number): boolean {
  const halfWidth = box.width / 2 + gap;
  const halfHeight = box.height / 2 + gap;
  for (let index = 1; index < line.length; index++) {
    const dx = (line[index].x - line[index - 1].x) / 2;
    const dy = (line[index].y - line[index - 1].y) / 2;
    const x = line[index].x - dx - box.x;
    const y = line[index].y - dy - box.y;
    if (Math.abs(x) > halfWidth + Math.abs(dx) || Math.abs(y) > halfHeight + Math.abs(dy)) continue;
    if (Math.abs(x * dy - y * dx) <= halfWidth * Math.abs(dy) + halfHeight * Math.abs(dx)) return true;
  }
  return false;
}

/** The point at this share of a polyline's length. */
export function pointAlong(line: readonly Point[], share: number): Point {
  let rest = share * lengthOf(line);
  for (let index = 1; index < line.length; index++) {
    const length = distance(line[index - 1], line[index]);
    if (rest < length) return along(line[index - 1], line[index], rest / length);
    rest -= length;
  }
  return line[line.length - 1];
}

function lengthOf(line: readonly Point[]): number {
  let length = 0;
  for (let index = 1; index < line.length; index++) length += distance(line[index - 1], line[index]);
  return length;
}

export function gridSize({ rows, columns, cell, left, top, right }: GridShape): Size {
  return { width: left + columns * cell.width + right, height: top + rows * cell.height };
}

/** `box` is the whole grid, with its headings. */
export function gridCell(box: Box, { cell, left, top }: GridShape, row: number, column: number): Box {
  const x = box.x - box.width / 2 + left + (column + 0.5) * cell.width;
  return boxAt({ x, y: box.y - box.height / 2 + top + (row + 0.5) * cell.height }, cell.width, cell.height);
}
