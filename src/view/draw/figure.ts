// A picture that stands by itself, with its background, captions, legend and notes.
import { plural } from '../../util/wording.js';
import { largest } from '../collections.js';
import { FONT_FAMILY, SMALL, textWidth, wrapWords } from '../scene/measure.js';
import type { Attribute, Scene } from '../scene/scene.js';
import { element, type Element } from './element.js';
import { drawLegend, type Sample } from './legend.js';
import { FAINT, paint, PAPER, type Scheme } from './palette.js';
import { CAPTION_LINE, captionLines, drawCaptions, drawGrid, moved, PADDING, type Panel } from './panels.js';
import { textLine } from './text.js';

const NARROWEST_TEXT = 360;

/** A whole `svg` of one scene, with its background and legend. */
export function drawFigure(scene: Scene, scheme: Scheme): Element {
  return drawPanels([{ scene }], scene.notes, scheme);
}

/** The scenes must share a layout. They stand in rows, like the frames of a comic strip. */
export function drawPanels(panels: readonly Panel[], notes: readonly string[], scheme: Scheme): Element {
  // What every panel would say is said once, under them all.
  const isEverywhere = ({ text }: Attribute): boolean =>
    panels.length > 1 && panels.every(({ scene }) => scene.captions.some((each) => each.text === text && !each.change));
  const common = panels[0].scene.captions.filter(isEverywhere);
  const grid = drawGrid(
    panels.map((panel) => ({
      ...panel,
      scene: { ...panel.scene, captions: panel.scene.captions.filter((caption) => !isEverywhere(caption)) },
    })),
    scheme,
  );
  const captions = captionLines(common, grid.width);
  const textRoom = Math.max(grid.width, NARROWEST_TEXT);
  const legend = drawLegend(legendEntries(panels), textRoom, scheme);
  const lines = notes.flatMap((note) => wrapWords(note.replaceAll('`', ''), textRoom));
  const inner = largest(
    [...lines, ...captions.map(({ text }) => text)].map((line) => textWidth(line, SMALL.size)),
    Math.max(grid.width, legend.width),
  );
  const captionsTop = PADDING + grid.height + 6;
  const legendTop = captionsTop + captions.length * CAPTION_LINE;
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
    drawCaptions(captions, { x: width / 2, y: captionsTop }, scheme),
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
  const { nodes, edges, grids } = panels[0].scene;
  if (panels.length > 1)
    return `${plural(panels.length, 'graph')}, from ${panels[0].heading} to ${panels.at(-1)?.heading}`;
  if (nodes.length === 0 && grids.length > 0) return `A grid of ${grids.map(({ title }) => title).join(', ')}`;
  return `A graph of ${plural(nodes.length, 'node')} and ${plural(edges.length, 'edge')}`;
}

/** Badges and attributes name themselves, so only nodes and edges need a key. */
function legendEntries(panels: readonly Panel[]): (Sample & { text: string })[] {
  const nodes = panels.flatMap(({ scene }) => scene.nodes);
  const isKey = ({ drawnAs, colour, shape, painted }: Sample): boolean =>
    drawnAs === 'edge' ||
    (drawnAs === 'group' && panels[0].scene.groups.some(({ title }) => title === undefined)) ||
    (drawnAs === 'node' &&
      !painted &&
      nodes.some((node) => !node.heading && node.colour === colour && node.shape === shape));
  const keys = panels[0].scene.legend.filter((entry) => entry.used && isKey(entry));
  // An individual that only has a label or an emoji of its own looks like the rest of its kind.
  const entries = keys.filter(
    (entry) =>
      !entry.kindOf ||
      !keys.some(
        ({ label, colour, shape }) => label === entry.kindOf && colour === entry.colour && shape === entry.shape,
      ),
  );
  const changes = (['added', 'removed'] as const)
    .filter((change) => panels.some(({ scene }) => scene.edges.some((edge) => edge.change === change)))
    .map((change) => ({ drawnAs: 'edge', colour: 'gray', change, text: change }) as const);
  return [...entries, ...changes];
}
