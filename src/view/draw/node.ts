import { fillRows, rowWidth } from '../collections.js';
import { cornerRadii, corners, textDrop, type Shaped } from '../layout/shapes.js';
import { BADGE, badgeWidth, clip, SIGN_WIDTH, SMALL, textWidth, TITLE, wrapList } from '../scene/measure.js';
import type { Attribute, Badge, Point, SceneNode, Size } from '../scene/scene.js';
import type { Colour } from '../theme/theme.js';
import { element, type Element } from './element.js';
import {
  FADED,
  FAINT,
  HIGHLIGHT,
  HIGHLIGHT_INK,
  INK,
  paint,
  PAPER,
  swatchOf,
  type Paint,
  type Scheme,
} from './palette.js';
import { classes, coordinates, signed, SIGNS, textLine } from './text.js';

/** `g.pw-node[data-atom]`, moved to the node's centre. Its outline is `.pw-shape`. */
export function drawNode(node: SceneNode, scheme: Scheme): Element {
  const swatch = swatchOf(node.colour);
  const gone = node.change === 'removed';
  const ink = gone ? FAINT : node.heading ? INK : node.retitled ? HIGHLIGHT_INK : swatch.ink;
  const outline = drawOutline(node, {
    class: 'pw-shape',
    ...(node.heading
      ? { fill: 'transparent' }
      : paint(scheme, {
          fill: gone ? PAPER : node.retitled ? HIGHLIGHT : swatch.fill,
          stroke: gone ? FAINT : swatch.line,
        })),
    'stroke-width': node.change === 'added' || node.retitled ? 3 : 1.3,
    'stroke-dasharray': gone ? '5 4' : undefined,
  });

  const rows = fillRows(node.badges, widthOf, BADGE.gap, node.inner);
  const lines = node.attributes.flatMap((attribute) =>
    wrapList(attribute.text).map((text, index) => ({ attribute, text: index ? text : signed(text, attribute.change) })),
  );
  const badgesHeight = rows.length * BADGE.line;
  const top = textDrop(node.shape) - (TITLE.line + badgesHeight + (lines.length && lines.length * SMALL.line + 2)) / 2;
  const badgesTop = top + TITLE.line;
  const linesTop = badgesTop + badgesHeight + 2;
  const title = { class: 'pw-title', 'font-weight': 'bold' };
  return element(
    'g',
    {
      class: classes('pw-node', node.change),
      'data-atom': node.atom,
      'data-node': node.id,
      opacity: node.faint ? FADED : undefined,
      transform: `translate(${coordinates(node)})`,
      'text-anchor': 'middle',
      ...paint(scheme, { fill: ink }),
    },
    element('title', {}, describe(node)),
    outline,
    textLine(clip(node.title, TITLE.size), { x: 0, y: top + TITLE.line / 2 }, TITLE.size, title, node.change),
    rows.flatMap((row, index) => drawBadges(row, badgesTop + (index + 0.5) * BADGE.line + 1, scheme)),
    lines.flatMap(({ attribute, text }, index) =>
      drawAttribute(text, attribute, { x: 0, y: linesTop + (index + 0.5) * SMALL.line }, scheme),
    ),
    node.change && drawSign(SIGNS[node.change], node, gone ? FAINT : INK, scheme),
  );
}

export function drawOutline(node: Shaped, attributes: Record<string, string | number | undefined>): Element {
  if (node.shape === 'box' || node.shape === 'ellipse') {
    const [rx, ry] = cornerRadii(node);
    return element('rect', { ...corner({ x: 0, y: 0 }, node), rx, ry, ...attributes });
  }
  const ring = corners(node).map((value) => Math.round(value * 10) / 10);
  return element('path', { d: `M${ring.join(' ')}Z`, 'stroke-linejoin': 'round', ...attributes });
}

function describe({ atom, change, badges, attributes }: SceneNode): string {
  const lines = [{ text: atom, change }, ...badges, ...attributes];
  return lines.map((line) => line.text.slice(0, 300) + (line.change ? ` (${line.change})` : '')).join('\n');
}

function widthOf(badge: Badge): number {
  return badgeWidth(badge.text) + (badge.change === 'added' ? SIGN_WIDTH : 0);
}

function drawBadges(row: readonly Badge[], y: number, scheme: Scheme): Element[] {
  let left = -rowWidth(row.map(widthOf), BADGE.gap) / 2;
  return row.map((badge) => {
    const size = { width: widthOf(badge), height: BADGE.height };
    const at = { x: left + size.width / 2, y };
    left += size.width + BADGE.gap;
    const gone = badge.change === 'removed';
    const halo = { width: size.width + 4, height: size.height + 4 };
    const outline = gone
      ? { fill: 'none', 'stroke-dasharray': '3 2', ...paint(scheme, { stroke: FAINT }) }
      : paint(scheme, { fill: badgePaint(badge) });
    const lettering = { 'font-weight': gone ? undefined : 'bold', ...paint(scheme, { fill: gone ? FAINT : PAPER }) };
    return element(
      'g',
      { class: classes(`pw-badge pw-${badge.kind}`, badge.change), 'data-relation': badge.relation },
      badge.change === 'added' &&
        element('rect', { ...corner(at, halo), rx: halo.height / 2, ...paint(scheme, { fill: HIGHLIGHT }) }),
      element('rect', { ...corner(at, size), rx: badge.kind === 'witness' ? 3 : size.height / 2, ...outline }),
      textLine(signed(clip(badge.text, BADGE.size), badge.change), at, BADGE.size, lettering, badge.change),
    );
  });
}

/** Witnesses are what the reader looks for first, so they have the strongest contrast. */
export function badgePaint({ kind, colour }: { kind?: string; colour: Colour }): Paint {
  return kind === 'witness' && colour === 'gray' ? INK : swatchOf(colour).line;
}

/** What is new stands on a highlight. */
export function drawAttribute(text: string, { relation, change }: Attribute, at: Point, scheme: Scheme): Element[] {
  const attributes = { class: classes('pw-attribute', change), 'data-relation': relation };
  if (!change) return [textLine(text, at, SMALL.size, attributes)];
  if (change === 'removed') return [textLine(text, at, SMALL.size, { ...attributes, opacity: 0.7 }, change)];
  const size = { width: textWidth(text, SMALL.size, true) + 4, height: SMALL.line - 1 };
  return [
    element('rect', { ...corner(at, size), rx: 3, ...paint(scheme, { fill: HIGHLIGHT }) }),
    textLine(text, at, SMALL.size, { ...attributes, ...paint(scheme, { fill: HIGHLIGHT_INK }) }, change),
  ];
}

function drawSign(sign: string, { width, height }: Size, colour: Paint, scheme: Scheme): Element {
  const at = { x: 3 - width / 2, y: 3 - height / 2 };
  return element(
    'g',
    { class: 'pw-sign' },
    element('circle', { cx: at.x, cy: at.y, r: 7, ...paint(scheme, { fill: colour }) }),
    textLine(sign, at, SMALL.size, { 'font-weight': 'bold', ...paint(scheme, { fill: PAPER }) }),
  );
}

/** The attributes of a `rect` with this centre. */
export function corner({ x, y }: Point, { width, height }: Size): Record<string, number> {
  return { x: x - width / 2, y: y - height / 2, width, height };
}
