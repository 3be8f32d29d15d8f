import type { Attribute, Point } from '../scene/scene.js';
import { element, type Element } from './element.js';

export const SIGNS = { added: '+', removed: '−', changed: 'Δ' };

type Change = Attribute['change'];

/** What was removed is struck out, and a minus sign would only lengthen the stroke. */
export function signed(text: string, change: Change): string {
  return change && change !== 'removed' ? `${SIGNS[change]} ${text}`.trim() : text;
}

/** A line of text, with `at` halfway up it. What was added or changed is bold, and what was removed is struck out. */
export function textLine(
  text: string,
  at: Point,
  size: number,
  attributes: Record<string, string | number | undefined> = {},
  change?: Change,
): Element {
  const emphasis = change === 'removed' ? { 'text-decoration': 'line-through' } : change && { 'font-weight': 'bold' };
  return element('text', { x: at.x, y: at.y + 0.35 * size, 'font-size': size, ...attributes, ...emphasis }, text);
}

export function classes(base: string, change: Change): string {
  return change ? `${base} pw-${change}` : base;
}

export function coordinates(...points: readonly Point[]): string {
  return points.map(({ x, y }) => `${Math.round(x * 10) / 10},${Math.round(y * 10) / 10}`).join(' ');
}
