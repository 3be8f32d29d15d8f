import { fillRows, largest, rowWidth } from '../collections.js';
import { arc } from '../layout/curves.js';
import { SMALL, textWidth, clip } from '../scene/measure.js';
import type { Change, LegendEntry, Size } from '../scene/scene.js';
import { drawArrow } from './edge.js';
import { element, type Element } from './element.js';
import { badgePaint, corner, drawOutline } from './node.js';
import { FAINT, paint, swatchOf, type Scheme } from './palette.js';
import { coordinates, textLine } from './text.js';

/** A long entry must not run into the next one where the reader's font is wider than was measured. */
const WIDER_FONT = 1.1;
const SWATCH = { width: 26, height: 16 };
const ORIGIN = { x: 0, y: 0 };
const TEXT_GAP = 5;
const ENTRY_GAP = 16;
const LINE = 22;

export type Sample = Pick<LegendEntry, 'drawnAs' | 'colour' | 'painted' | 'shape' | 'kind'> & {
  readonly change?: Change;
};

/** A small `svg` for a legend or a picker. */
export function drawSwatch(sample: Sample, scheme: Scheme): Element {
  const viewBox = Object.values(corner(ORIGIN, SWATCH)).join(' ');
  return element('svg', { class: 'pw-swatch', ...SWATCH, viewBox, 'aria-hidden': 'true' }, drawSample(sample, scheme));
}

function drawSample({ drawnAs, colour, painted, shape = 'box', kind, change }: Sample, scheme: Scheme): Element[] {
  const { fill, line } = swatchOf(painted ? 'gray' : colour);
  switch (drawnAs) {
    case 'node':
      return [drawOutline({ shape, width: 22, height: 13 }, paint(scheme, { fill, stroke: line }))];
    case 'edge': {
      const points = arc({ x: -12, y: 0 }, ORIGIN, { x: 12, y: 0 });
      const edgeKind = kind === undefined || kind === 'subset' ? 'field' : kind;
      return drawArrow({ points, heads: 'forward', kind: edgeKind, change }, line, scheme);
    }
    case 'badge': {
      const pill = { ...corner(ORIGIN, { width: 20, height: 11 }), rx: kind === 'witness' ? 2 : 5.5 };
      return [element('rect', { ...pill, ...paint(scheme, { fill: badgePaint({ kind, colour }) }) })];
    }
    case 'grid':
      return [
        element('path', { d: 'M-9-6H9V6H-9ZM-9 0H9M-3-6V6M3-6V6', fill: 'none', ...paint(scheme, { stroke: FAINT }) }),
      ];
    case 'group':
      return [
        element('path', { d: 'M-10-7H10V7H-10ZM-5-2H5V3H-5Z', fill: 'none', ...paint(scheme, { stroke: FAINT }) }),
      ];
    case 'attribute':
      return [element('path', { d: 'M-9-3H9M-9 3H3', 'stroke-width': 1.5, ...paint(scheme, { stroke: FAINT }) })];
  }
}

/** Rows of entries, with the top left corner at the origin. */
export function drawLegend(
  entries: readonly (Sample & { readonly text: string })[],
  width: number,
  scheme: Scheme,
): Size & { readonly drawing: Element } {
  const widthOf = ({ text }: { text: string }): number =>
    SWATCH.width + TEXT_GAP + textWidth(clip(text, SMALL.size), SMALL.size) * WIDER_FONT;
  const rows = fillRows(entries, widthOf, ENTRY_GAP, width);
  const items = rows.flatMap((row, index) => {
    let left = 0;
    return row.map((entry) => {
      const at = { x: left + SWATCH.width / 2, y: (index + 0.5) * LINE };
      left += widthOf(entry) + ENTRY_GAP;
      const text = textLine(clip(entry.text, SMALL.size), { x: SWATCH.width / 2 + TEXT_GAP, y: 0 }, SMALL.size);
      return element('g', { transform: `translate(${coordinates(at)})` }, drawSample(entry, scheme), text);
    });
  });
  return {
    drawing: element('g', { class: 'pw-legend', ...paint(scheme, { fill: FAINT }) }, items),
    width: largest(rows.map((row) => rowWidth(row.map(widthOf), ENTRY_GAP))),
    height: rows.length * LINE,
  };
}
