// Scenes of one layout in rows, like the frames of a comic strip.
import { largest } from '../collections.js';
import { clip, SMALL, textWidth, wrapList } from '../scene/measure.js';
import type { Attribute, Point, Scene, Size } from '../scene/scene.js';
import { element, type Child, type Element } from './element.js';
import { drawAttribute } from './node.js';
import { FAINT, INK, paint, RULE, swatchOf, type Scheme } from './palette.js';
import { drawScene } from './scene.js';
import { coordinates, signed, textLine } from './text.js';

export const PADDING = 10;
export const CAPTION_LINE = 18;
const PAGE_WIDTH = 1100;
/** Panels up to this wide stand two to a row, even if the page must then shrink them. */
const WIDEST_IN_PAIRS = 700;
const PANEL_GAP = 8;
const HEADING = { size: 13, line: 26, longest: 600 };
const FONT_SLACK = 1.15;
const SUBHEADING = { line: 16, longest: 260 };

export interface Panel {
  readonly scene: Scene;
  readonly heading?: string;
  /** Under the heading: the action that led here. */
  readonly subheading?: string;
  /** The assertion fails in it. */
  readonly failing?: boolean;
  /** Beside the heading, such as where a trace loops to. */
  readonly remark?: string;
  /** It is one of the states that repeat forever. */
  readonly looping?: boolean;
}

interface CaptionLine {
  readonly caption: Attribute;
  readonly text: string;
}

export function drawGrid(panels: readonly Panel[], scheme: Scheme): Size & { readonly drawings: Element[] } {
  const { bounds } = panels[0].scene;
  const framed = panels[0].heading !== undefined;
  const captions = panels.map((panel) => captionLines(panel.scene.captions, bounds.width));
  const textWidths = [
    ...captions.flat().map(({ text }) => textWidth(text, SMALL.size, true)),
    ...panels.map(headingWidth),
  ];
  const width = Math.max(bounds.width, largest(textWidths) + 2 * PADDING);
  const sceneTop = (framed ? HEADING.line : 0) + (panels.some((panel) => panel.subheading) ? SUBHEADING.line : 0);
  const captionsTop = sceneTop + bounds.height;
  const captionCount = largest(captions.map((lines) => lines.length));
  const height = captionsTop + (captionCount && captionCount * CAPTION_LINE + 6);

  const fitting = Math.floor((PAGE_WIDTH + PANEL_GAP) / (width + PANEL_GAP));
  const rows = Math.ceil(panels.length / Math.max(fitting, width <= WIDEST_IN_PAIRS ? 2 : 1));
  const columns = Math.ceil(panels.length / rows);
  const drawings = panels.map((panel, index) =>
    moved({ x: (index % columns) * (width + PANEL_GAP), y: Math.floor(index / columns) * (height + PANEL_GAP) }, [
      ...(framed ? drawFrame(panel, { width, height }, scheme) : []),
      moved({ x: width / 2 - bounds.x, y: sceneTop + bounds.height / 2 - bounds.y }, [drawScene(panel.scene, scheme)]),
      drawCaptions(captions[index], { x: width / 2, y: captionsTop }, scheme),
    ]),
  );
  return {
    drawings,
    width: columns * (width + PANEL_GAP) - PANEL_GAP,
    height: rows * (height + PANEL_GAP) - PANEL_GAP,
  };
}

export function moved(to: Point, children: readonly Child[]): Element {
  return element('g', { transform: `translate(${coordinates(to)})` }, children);
}

export function captionLines(captions: readonly Attribute[], width: number): CaptionLine[] {
  return captions.flatMap((caption) =>
    wrapList(caption.text, Math.max(width - 30, 200)).map((text, index) => ({
      caption,
      text: index === 0 ? signed(text, caption.change) : text,
    })),
  );
}

/** Centred under `top`. */
export function drawCaptions(lines: readonly CaptionLine[], top: Point, scheme: Scheme): Element | undefined {
  if (lines.length === 0) return undefined;
  return element(
    'g',
    { class: 'pw-captions', 'text-anchor': 'middle', ...paint(scheme, { fill: INK }) },
    lines.flatMap(({ caption, text }, index) =>
      drawAttribute(text, caption, { x: top.x, y: top.y + (index + 0.5) * CAPTION_LINE }, scheme),
    ),
  );
}

/** With room for a font that is wider than the one asked for, or the heading would run into the remark. */
function headingWidth({ heading = '', subheading = '', remark = '' }: Panel): number {
  const first =
    textWidth(clip(heading, HEADING.size, HEADING.longest), HEADING.size, true) + textWidth(remark, SMALL.size);
  return FONT_SLACK * Math.max(first + 12, Math.min(textWidth(subheading, HEADING.size), SUBHEADING.longest));
}

function drawFrame({ heading = '', subheading, remark, looping, failing }: Panel, size: Size, scheme: Scheme): Child[] {
  const y = HEADING.line / 2 + 2;
  const ink = paint(scheme, { fill: INK });
  const red = swatchOf('red').line;
  const border = {
    fill: 'none',
    'stroke-width': looping || failing ? 1.8 : 1,
    ...paint(scheme, { stroke: failing ? red : looping ? FAINT : RULE }),
  };
  return [
    element('rect', { class: 'pw-panel', ...size, rx: 6, ...border }),
    textLine(clip(heading, HEADING.size, HEADING.longest), { x: PADDING, y }, HEADING.size, {
      'font-weight': 'bold',
      ...(failing ? paint(scheme, { fill: red }) : ink),
    }),
    subheading &&
      textLine(
        clip(subheading, HEADING.size, (size.width - 2 * PADDING + 1) / FONT_SLACK),
        { x: PADDING, y: y + SUBHEADING.line + 1 },
        HEADING.size,
        ink,
      ),
    remark && textLine(remark, { x: size.width - PADDING, y }, SMALL.size, { 'text-anchor': 'end', ...ink }),
  ];
}
