import { largest } from '../collections.js';
import { trimEnd, type Curve } from '../layout/curves.js';
import { direction, distance, step } from '../layout/geometry.js';
import { MOST_LABEL_LINES } from '../scene/content.js';
import { clip, SMALL, textWidth } from '../scene/measure.js';
import type { Box, SceneEdge } from '../scene/scene.js';
import { element, type Element } from './element.js';
import { corner } from './node.js';
import { FADED, FAINT, HIGHLIGHT, HIGHLIGHT_INK, paint, PAPER, swatchOf, type Paint, type Scheme } from './palette.js';
import { classes, coordinates, signed, textLine } from './text.js';

const DASHES: Partial<Record<SceneEdge['kind'], string>> = {
  order: '1 4',
  witness: '9 3',
  derived: '9 3 2 3',
  in: '6 3',
};
const MOST_TUPLES_IN_TOOLTIP = 12;

/** `g.pw-edge[data-edge]`, with a `.pw-line`, a `.pw-head` for each arrow, an unseen `.pw-hit` to point at, and perhaps a `.pw-label`. */
export function drawEdge(edge: SceneEdge, scheme: Scheme): Element {
  const colour = swatchOf(edge.colour).line;
  const tuples = edge.tuples.slice(0, MOST_TUPLES_IN_TOOLTIP).map((tuple) => tuple.join('→'));
  return element(
    'g',
    {
      class: classes('pw-edge', edge.change),
      'data-edge': edge.id,
      'data-relation': edge.relation,
      opacity: edge.faint ? FADED : undefined,
    },
    element('title', {}, [edge.relation + (edge.change ? ` (${edge.change})` : ''), ...tuples].join('\n')),
    drawArrow(edge, colour, scheme),
    element('path', {
      class: 'pw-hit',
      d: pathOf(edge.points),
      fill: 'none',
      'stroke-width': 12,
      'pointer-events': 'stroke',
    }),
    edge.label && drawLabel(edge, edge.label, colour, scheme),
  );
}

/** An edge that was added is thick. One that was removed is dashed and faint. */
export function drawArrow(
  { points, heads, kind, change }: Pick<SceneEdge, 'points' | 'heads' | 'kind' | 'change'>,
  colour: Paint,
  scheme: Scheme,
): Element[] {
  const hollow = kind === 'extends' || kind === 'in';
  const length = hollow || change === 'added' ? 11 : kind === 'order' ? 7 : 9;
  const opacity = change === 'removed' ? 0.5 : undefined;
  const arrowheads: Element[] = [];
  const withHead = (curve: Curve): Curve => {
    const tip = curve[curve.length - 1];
    const shaft = shorten(curve, length - 1);
    const unit = direction(shaft[shaft.length - 1], tip);
    const barbs = [-0.42, 0.42].map((aside) => step(tip, unit, -length, aside * length));
    const paints = hollow || change === 'removed' ? { fill: PAPER, stroke: colour } : { fill: colour };
    arrowheads.push(
      element('path', { class: 'pw-head', d: `M${coordinates(tip, ...barbs)}Z`, ...paint(scheme, paints), opacity }),
    );
    return shaft;
  };
  const forward = withHead(points);
  const shaft = heads === 'both' ? withHead(forward.toReversed()).toReversed() : forward;
  const line = element('path', {
    class: 'pw-line',
    d: pathOf(shaft),
    fill: 'none',
    ...paint(scheme, { stroke: colour }),
    'stroke-width': change === 'added' ? 3.2 : 1.5,
    'stroke-dasharray': change === 'removed' ? '4 4' : DASHES[kind],
    'stroke-linecap': kind === 'order' ? 'round' : undefined,
    opacity,
  });
  return [line, ...arrowheads];
}

function pathOf([start, ...rest]: Curve): string {
  return `M${coordinates(start)}C${coordinates(...rest)}`;
}

function shorten(curve: Curve, by: number): Curve {
  const tip = curve[curve.length - 1];
  return trimEnd(curve, (point) => distance(point, tip) < by);
}

function drawLabel({ lines, change }: SceneEdge, box: Box, colour: Paint, scheme: Scheme): Element {
  const cut = lines.length > MOST_LABEL_LINES;
  const kept: SceneEdge['lines'] = cut
    ? [...lines.slice(0, MOST_LABEL_LINES - 1), { text: `… ${lines.length - MOST_LABEL_LINES + 1} more` }]
    : lines;
  const texts = kept.map((line) => signed(clip(line.text, SMALL.size), line.change));
  const widths = texts.map((text, index) => textWidth(text, SMALL.size, kept[index].change === 'added'));
  const size = {
    width: Math.min(largest(widths) + 5, box.width),
    height: Math.min(kept.length * SMALL.line, box.height),
  };
  return element(
    'g',
    { class: 'pw-label', 'text-anchor': 'middle' },
    element('rect', {
      ...corner(box, size),
      rx: 4,
      ...paint(scheme, { fill: change === 'added' ? HIGHLIGHT : PAPER }),
    }),
    kept.map((line, index) => {
      const at = { x: box.x, y: box.y + (index - (kept.length - 1) / 2) * SMALL.line };
      const fill = line.change === 'removed' ? FAINT : change === 'added' ? HIGHLIGHT_INK : colour;
      return textLine(texts[index], at, SMALL.size, paint(scheme, { fill }), line.change);
    }),
  );
}
