// Whole pictures: a scene alone, or a figure that stands by itself with its panels, captions and legend.
import { clip, FONT_FAMILY, largest, SMALL, textWidth, wrapList, wrapWords } from '../scene/measure.js';
import type { Attribute, Point, Scene } from '../scene/scene.js';
import { drawEdge } from './edge.js';
import { element, type Element } from './element.js';
import { drawLegend, type Sample } from './legend.js';
import { drawAttribute, drawNode } from './node.js';
import { FAINT, INK, paint, PAPER, RULE, type Scheme } from './palette.js';
import { coordinates, signed, textLine } from './text.js';

const PAGE_WIDTH = 1100;
const PADDING = 10;
const PANEL_GAP = 8;
const HEADING = { size: 13, line: 26 };
const CAPTION_LINE = 18;
const NARROWEST_TEXT = 360;

/** One frame among several. */
export interface Panel {
  readonly scene: Scene;
  readonly heading?: string;
  /** Beside the heading, such as where a trace loops to. */
  readonly remark?: string;
  /** It is one of the states that repeat forever. */
  readonly looping?: boolean;
}

/** `g.pw-scene`, holding `g.pw-edges` and then `g.pw-nodes`, in the scene's own coordinates. It needs no CSS or `defs`. */
export function drawScene(scene: Scene, scheme: Scheme): Element {
  // Ghosts and bare lines go underneath, so that they cross no label.
  const depth = ({ change, label }: Scene['edges'][number]): number => (label ? 2 : 0) + (change === 'removed' ? 0 : 1);
  const edges = scene.edges.toSorted((a, b) => depth(a) - depth(b));
  return element(
    'g',
    { class: 'pw-scene', 'font-family': FONT_FAMILY },
    element(
      'g',
      { class: 'pw-edges' },
      edges.map((edge) => drawEdge(edge, scheme)),
    ),
    element(
      'g',
      { class: 'pw-nodes' },
      scene.nodes.map((node) => drawNode(node, scheme)),
    ),
  );
}

/** A whole `svg` of one scene, with its background and legend. */
export function drawFigure(scene: Scene, scheme: Scheme): Element {
  return drawPanels([{ scene }], scene.notes, scheme);
}

/** The scenes must share a layout. They stand in rows, like the frames of a comic strip. */
export function drawPanels(panels: readonly Panel[], notes: readonly string[], scheme: Scheme): Element {
  const grid = drawGrid(panels, scheme);
  const textRoom = Math.max(grid.width, NARROWEST_TEXT);
  const legend = drawLegend(legendEntries(panels), textRoom, scheme);
  const lines = notes.flatMap((note) => wrapWords(note.replaceAll('`', ''), textRoom));
  const inner = largest(
    lines.map((line) => textWidth(line, SMALL.size)),
    Math.max(grid.width, legend.width),
  );
  const legendTop = PADDING + grid.height + (legend.height && 6);
  const notesTop = legendTop + legend.height;
  const [width, height] = [inner + 2 * PADDING, notesTop + lines.length * CAPTION_LINE + PADDING].map(Math.ceil);
  return element(
    'svg',
    {
      xmlns: 'http://www.w3.org/2000/svg',
      class: 'pw-figure',
      width,
      height,
      viewBox: `0 0 ${width} ${height}`,
      role: 'img',
      'aria-label': describe(panels),
      'font-family': FONT_FAMILY,
    },
    element('rect', { width, height, rx: 6, ...paint(scheme, { fill: PAPER }) }),
    moved({ x: (width - grid.width) / 2, y: PADDING }, grid.drawings),
    moved({ x: (width - legend.width) / 2, y: legendTop }, [legend.drawing]),
    lines.map((line, index) =>
      textLine(
        line,
        { x: PADDING, y: notesTop + (index + 0.5) * CAPTION_LINE },
        SMALL.size,
        paint(scheme, { fill: FAINT }),
      ),
    ),
  );
}

function describe(panels: readonly Panel[]): string {
  const { nodes, edges } = panels[0].scene;
  const count = (number: number, noun: string): string => `${number} ${noun}${number === 1 ? '' : 's'}`;
  if (panels.length > 1)
    return `${count(panels.length, 'graph')}, from ${panels[0].heading} to ${panels.at(-1)?.heading}`;
  return `A graph of ${count(nodes.length, 'node')} and ${count(edges.length, 'edge')}`;
}

function moved(to: Point, children: readonly (Element | false)[]): Element {
  return element('g', { transform: `translate(${coordinates(to)})` }, children);
}

/** Badges and attributes name themselves, so only nodes and edges need a key. */
function legendEntries(panels: readonly Panel[]): (Sample & { text: string })[] {
  // Where attributes paint the nodes, the signature's own colour would be a false key.
  const nodes = panels.flatMap(({ scene }) => scene.nodes);
  const isKey = ({ drawnAs, colour, shape }: Sample): boolean =>
    drawnAs === 'edge' || (drawnAs === 'node' && nodes.some((node) => node.colour === colour && node.shape === shape));
  const entries = panels[0].scene.legend.filter((entry) => entry.used && isKey(entry));
  const changes = (['added', 'removed'] as const)
    .filter((change) => panels.some(({ scene }) => scene.edges.some((edge) => edge.change === change)))
    .map((change) => ({ drawnAs: 'edge', colour: 'gray', change, text: change }) as const);
  return [...entries, ...changes];
}

function captionLines({ captions, bounds }: Scene): { caption: Attribute; text: string }[] {
  return captions.flatMap((caption) =>
    wrapList(caption.text, Math.max(bounds.width - 30, 200)).map((text, index) => ({
      caption,
      text: index === 0 ? signed(text, caption.change) : text,
    })),
  );
}

function drawGrid(panels: readonly Panel[], scheme: Scheme): { width: number; height: number; drawings: Element[] } {
  const { bounds } = panels[0].scene;
  const framed = panels[0].heading !== undefined;
  const captions = panels.map((panel) => captionLines(panel.scene));
  const headings = panels.map(({ heading = '' }) => clip(heading, HEADING.size, 600));
  const textWidths = [
    ...captions.flat().map(({ text }) => textWidth(text, SMALL.size, true)),
    ...panels.map(
      ({ remark = '' }, index) => textWidth(headings[index], HEADING.size, true) + textWidth(remark, SMALL.size) + 12,
    ),
  ];
  const width = Math.max(bounds.width, largest(textWidths) + 2 * PADDING);
  const sceneTop = framed ? HEADING.line : 0;
  const captionsTop = sceneTop + bounds.height;
  const captionCount = largest(captions.map((lines) => lines.length));
  const height = captionsTop + (captionCount && captionCount * CAPTION_LINE + 6);

  const fitting = Math.max(1, Math.floor((PAGE_WIDTH + PANEL_GAP) / (width + PANEL_GAP)));
  const rows = Math.ceil(panels.length / Math.max(fitting, width < 0.66 * PAGE_WIDTH ? 2 : 1));
  const columns = Math.ceil(panels.length / rows);
  const drawings = panels.map((panel, index) =>
    moved({ x: (index % columns) * (width + PANEL_GAP), y: Math.floor(index / columns) * (height + PANEL_GAP) }, [
      ...(framed ? drawFrame({ ...panel, heading: headings[index] }, width, height, scheme) : []),
      moved({ x: width / 2 - bounds.x, y: sceneTop + bounds.height / 2 - bounds.y }, [drawScene(panel.scene, scheme)]),
      captions[index].length > 0 &&
        element(
          'g',
          { class: 'pw-captions', 'text-anchor': 'middle', ...paint(scheme, { fill: INK }) },
          captions[index].flatMap(({ caption, text }, line) =>
            drawAttribute(text, caption, { x: width / 2, y: captionsTop + (line + 0.5) * CAPTION_LINE }, scheme),
          ),
        ),
    ]),
  );
  return {
    drawings,
    width: columns * (width + PANEL_GAP) - PANEL_GAP,
    height: rows * (height + PANEL_GAP) - PANEL_GAP,
  };
}

function drawFrame({ heading = '', remark, looping }: Panel, width: number, height: number, scheme: Scheme): Element[] {
  const y = HEADING.line / 2 + 2;
  const border = {
    fill: 'none',
    'stroke-width': looping ? 1.8 : 1,
    ...paint(scheme, { stroke: looping ? FAINT : RULE }),
  };
  return [
    element('rect', { class: 'pw-panel', width, height, rx: 6, ...border }),
    textLine(heading, { x: PADDING, y }, HEADING.size, { 'font-weight': 'bold', ...paint(scheme, { fill: INK }) }),
    ...(remark
      ? [
          textLine(remark, { x: width - PADDING, y }, SMALL.size, {
            'text-anchor': 'end',
            ...paint(scheme, { fill: INK }),
          }),
        ]
      : []),
  ];
}
