// Lays out and draws a sequence chart. Time runs downwards, and the state numbers are in the left margin.
import { plural } from '../../util/wording.js';
import { largest } from '../collections.js';
import { element, type Element } from '../draw/element.js';
import { FAINT, INK, paint, PAPER, RULE, swatchOf, type Scheme } from '../draw/palette.js';
import { coordinates, textLine } from '../draw/text.js';
import { clip, FONT_FAMILY, textWidth } from '../scene/measure.js';
import type { Point } from '../scene/scene.js';
import type { Chart, ChartEvent, Message } from './chart.js';
import type { Story } from './story.js';

const PADDING = 10;
const HEADER = { size: 14, height: 28 };
const EVENT = { size: 13, line: 18, padding: 9, longest: 240 };
const NOTE = { size: 11, line: 14, most: 3 };
const LABEL = { size: 12, line: 15, longest: 190 };
const ROW_GAP = 14;
const EMPTY_ROW = 16;
const LANE_GAP = 36;
const ARROWHEAD = 9;
/** Arrows arrive above the middle of an event and leave below it. */
const OFF_CENTRE = 5;

/** By its centre. */
interface Box extends Point {
  readonly width: number;
  readonly height: number;
}

interface Row {
  readonly top: number;
  readonly bottom: number;
  readonly boxes: readonly Box[];
}

/** A whole `svg`. Each step is a `g.pw-step[data-state]`, with the state that it leads to. */
export function drawChart(chart: Chart, story: Story, scheme: Scheme): Element {
  const titleOf = (state: number): string => (story.over === undefined ? String(state) : story.title(state));
  const margin = PADDING + 22 + largest(story.steps.map((_, state) => widthOf(titleOf(state), NOTE.size)));
  const lanes = placeLanes(chart, margin);
  const rows = placeRows(chart, story, lanes);
  const failure = story.failsAt === undefined ? undefined : `The assertion fails in state ${story.failsAt}`;
  const ending = story.ending();
  const footer = ending && `↻ ${story.title(story.length - 1)}, ${ending}`;
  const end = rows.at(-1)!.bottom + (story.failsAt === story.length - 1 ? 20 : 4);
  const right = lanes.at(-1)!;
  const width = Math.ceil(Math.max(right.x + right.width / 2, widthOf(footer ?? '', LABEL.size) + PADDING) + PADDING);
  const height = Math.ceil(end + (footer ? 22 : 0) + PADDING);
  const faint = paint(scheme, { fill: FAINT });
  const colourOf = (lane: number): ReturnType<typeof swatchOf> => {
    const { atom } = chart.lanes[lane];
    return swatchOf(atom === undefined ? 'gray' : story.plan.lookOf(atom).colour);
  };

  const bands = rows.map(({ top, bottom, boxes }, step) => {
    const state = story.next(step) ?? step;
    const y = (top + bottom) / 2;
    const title = `${state > step ? '' : '↻ '}${titleOf(state)}`;
    return element(
      'g',
      { class: 'pw-step', 'data-state': state },
      element('rect', { x: 2, y: top, width: width - 4, height: bottom - top, rx: 4, fill: 'transparent' }),
      textLine(title, { x: PADDING, y }, NOTE.size, faint),
      boxes.length === 0 &&
        textLine(story.label(step) ?? '', { x: margin, y }, NOTE.size, { ...faint, 'font-style': 'italic' }),
    );
  });
  const lifelines = lanes.map((box, lane) => {
    const { fill, line, ink } = colourOf(lane);
    return element(
      'g',
      { class: 'pw-lane', 'data-atom': chart.lanes[lane].atom, 'pointer-events': 'none' },
      element('path', { d: `M${box.x} ${box.y}V${end}`, 'stroke-width': 2, ...paint(scheme, { stroke: RULE }) }),
      rectangle({ ...box, width: headerWidth(chart.lanes[lane].title) }, paint(scheme, { fill, stroke: line })),
      textLine(clip(chart.lanes[lane].title, HEADER.size, EVENT.longest), box, HEADER.size, {
        'text-anchor': 'middle',
        'font-weight': 'bold',
        ...paint(scheme, { fill: ink }),
      }),
    );
  });
  const events = chart.rows.flatMap((row, step) =>
    row.map((event, index) => {
      const box = rows[step].boxes[index];
      const top = box.y - box.height / 2 + 3;
      return element(
        'g',
        { class: 'pw-event', 'text-anchor': 'middle', 'pointer-events': 'none' },
        rectangle(box, paint(scheme, { fill: PAPER, stroke: colourOf(event.lane).line })),
        textLine(labelOf(event), { x: box.x, y: top + EVENT.line / 2 }, EVENT.size, {
          'font-weight': 'bold',
          ...paint(scheme, { fill: INK }),
        }),
        notesOf(event).map((note, line) =>
          textLine(note, { x: box.x, y: top + EVENT.line + (line + 0.45) * NOTE.line }, NOTE.size, faint),
        ),
      );
    }),
  );

  return element(
    'svg',
    {
      xmlns: 'http://www.w3.org/2000/svg',
      class: 'pw-figure pw-chart',
      width,
      height,
      viewBox: `0 0 ${width} ${height}`,
      role: 'img',
      'aria-label': describe(chart),
      'font-family': FONT_FAMILY,
    },
    element('rect', { class: 'pw-paper', width, height, rx: 6, ...paint(scheme, { fill: PAPER }) }),
    bands,
    lifelines,
    events,
    drawMessages(chart, rows, lanes, scheme),
    failure && drawFailure(failure, rows[story.failsAt! - 1]?.bottom ?? rows[0].top, width, scheme),
    footer && textLine(footer, { x: PADDING, y: end + 13 }, LABEL.size, faint),
  );
}

/** With room for a font that is wider than the one asked for. */
function widthOf(text: string, size: number, bold = false): number {
  return 1.1 * textWidth(text, size, bold);
}

function labelOf({ label }: ChartEvent): string {
  return clip(label, EVENT.size, EVENT.longest);
}

function notesOf({ notes }: ChartEvent): string[] {
  const kept = notes.length > NOTE.most ? [...notes.slice(0, NOTE.most - 1), '…'] : notes;
  return kept.map((note) => clip(note, NOTE.size, EVENT.longest));
}

function eventWidth(event: ChartEvent): number {
  const notes = notesOf(event).map((note) => widthOf(note, NOTE.size));
  return largest(notes, widthOf(labelOf(event), EVENT.size, true)) + 2 * EVENT.padding;
}

function headerWidth(title: string): number {
  return Math.max(64, widthOf(clip(title, HEADER.size, EVENT.longest), HEADER.size, true) + 24);
}

function messageText({ label }: Message): string {
  return clip(label, LABEL.size, LABEL.longest);
}

/** Each lane is as wide as its widest box, and two neighbours leave room for the labels of the arrows between them. */
function placeLanes({ lanes, rows, messages }: Chart, margin: number): Box[] {
  const boxes: Box[] = [];
  lanes.forEach(({ title }, lane) => {
    const width = largest(
      rows.flat().map((it) => (it.lane === lane ? eventWidth(it) : 0)),
      headerWidth(title),
    );
    const crossing = messages.filter(({ from, to }) => {
      const ends = [rows[from][0].lane, rows[to][0].lane];
      return ends.includes(lane) && ends.includes(lane - 1);
    });
    const gap = largest(
      crossing.map((it) => 0.85 * widthOf(messageText(it), LABEL.size) + 24),
      LANE_GAP,
    );
    const left = lane === 0 ? margin : boxes[lane - 1].x + boxes[lane - 1].width / 2 + gap;
    boxes.push({ x: left + width / 2, y: PADDING + HEADER.height / 2, width, height: HEADER.height });
  });
  return boxes;
}

function placeRows({ rows }: Chart, { failsAt }: Story, lanes: readonly Box[]): Row[] {
  let top = PADDING + HEADER.height + 6;
  return rows.map((events, step) => {
    if (step === failsAt) top += 20;
    const heights = events.map((event) => EVENT.line + notesOf(event).length * NOTE.line + 6);
    const height = largest(heights, EMPTY_ROW) + ROW_GAP;
    const y = top + height / 2;
    const boxes = events.map((it, index) => ({
      x: lanes[it.lane].x,
      y,
      width: eventWidth(it),
      height: heights[index],
    }));
    return { top, bottom: (top += height), boxes };
  });
}

function rectangle({ x, y, width, height }: Box, attributes: Record<string, string | number>): Element {
  return element('rect', { x: x - width / 2, y: y - height / 2, width, height, rx: 5, ...attributes });
}

/** The labels of the arrows lie over the events, each where it covers least. */
function drawMessages(
  { messages, rows: events }: Chart,
  rows: readonly Row[],
  lanes: readonly Box[],
  scheme: Scheme,
): Element[] {
  const colour = swatchOf('blue').line;
  const boxes = rows.flatMap((row) => row.boxes);
  const taken = [...boxes];
  const drawn = messages.map((message) => {
    const [source, target] = [rows[message.from].boxes[0], rows[message.to].boxes[0]];
    const arriving = messages.filter(({ to }) => to === message.to).sort((a, b) => a.from - b.from);
    const spread =
      (arriving.indexOf(message) - (arriving.length - 1) / 2) *
      Math.min(8, (target.height - 2 * OFF_CENTRE) / arriving.length);
    const route = routeOf(source, target, spread, lanes[events[message.to][0].lane], boxes);
    const [before, tip] = route.slice(-2);
    const base = between(tip, before, ARROWHEAD / Math.hypot(tip.x - before.x, tip.y - before.y));
    const barbs = [-0.42, 0.42].map((by) => ({ x: base.x - by * (tip.y - base.y), y: base.y + by * (tip.x - base.x) }));

    const text = messageText(message);
    const size = { width: widthOf(text, LABEL.size) + 4, height: LABEL.line };
    const places = [0.5, 0.4, 0.6, 0.3, 0.7, 0.2, 0.8].map((part) => ({
      ...between(route[0], route[1], part),
      ...size,
    }));
    const covered = (place: Box): number => taken.reduce((sum, box) => sum + overlap(place, box), 0);
    const place = places.reduce((best, other) => (covered(other) < covered(best) ? other : best));
    taken.push(place);
    const line = {
      fill: 'none',
      'stroke-width': 1.5,
      'stroke-linejoin': 'round',
      ...paint(scheme, { stroke: colour }),
    };
    return {
      arrow: element(
        'g',
        { class: 'pw-message', 'data-from': message.from, 'data-to': message.to, 'pointer-events': 'none' },
        element('path', { d: `M${coordinates(...route.with(-1, base))}`, ...line }),
        element('path', { d: `M${coordinates(tip, ...barbs)}Z`, ...paint(scheme, { fill: colour }) }),
      ),
      label: element(
        'g',
        { class: 'pw-message-label', 'pointer-events': 'none' },
        rectangle(place, paint(scheme, { fill: PAPER })),
        textLine(text, place, LABEL.size, { 'text-anchor': 'middle', ...paint(scheme, { fill: colour }) }),
      ),
    };
  });
  return [...drawn.map(({ arrow }) => arrow), ...drawn.map(({ label }) => label)];
}

/**
 * Straight, unless that would touch another event and so seem to start there. It then runs along the sender's row and
 * down beside the receiver's lane, where there is no event.
 */
function routeOf(source: Box, target: Box, spread: number, lane: Box, boxes: readonly Box[]): Point[] {
  const side = Math.sign(target.x - source.x);
  const start = { x: source.x + (side * source.width) / 2, y: source.y + OFF_CENTRE };
  const tip = { x: target.x - (side * target.width) / 2, y: target.y + spread - OFF_CENTRE };
  const samples = Array.from({ length: 60 }, (_, index) => ({
    ...between(start, tip, index / 60),
    width: 0,
    height: 4,
  }));
  const isCrossed = (box: Box): boolean =>
    box !== source && box !== target && samples.some((it) => overlap(it, box) > 0);
  if (!boxes.some(isCrossed)) return [start, tip];
  const x = lane.x - side * (lane.width / 2 + LANE_GAP / 2 + spread / 2);
  return [start, { x, y: start.y }, { x, y: tip.y }, tip];
}

function between(from: Point, to: Point, part: number): Point {
  return { x: from.x + part * (to.x - from.x), y: from.y + part * (to.y - from.y) };
}

function overlap(a: Box, b: Box): number {
  const across = (a.width + b.width) / 2 + 4 - Math.abs(a.x - b.x);
  const down = (a.height + b.height) / 2 + 2 - Math.abs(a.y - b.y);
  return Math.max(0, across) * Math.max(0, down);
}

function drawFailure(text: string, y: number, width: number, scheme: Scheme): Element {
  const red = swatchOf('red').line;
  const size = { width: widthOf(text, LABEL.size, true) + 12, height: LABEL.line };
  const place = { x: width / 2, y: y + 10, ...size };
  return element(
    'g',
    { class: 'pw-failure', 'pointer-events': 'none' },
    element('path', {
      d: `M${PADDING} ${place.y}H${width - PADDING}`,
      'stroke-dasharray': '5 4',
      ...paint(scheme, { stroke: red }),
    }),
    rectangle(place, paint(scheme, { fill: PAPER })),
    textLine(text, place, LABEL.size, {
      'text-anchor': 'middle',
      'font-weight': 'bold',
      ...paint(scheme, { fill: red }),
    }),
  );
}

/** The whole chart in words, for a screen reader. */
function describe({ lanes, rows, messages }: Chart): string {
  const steps = rows.flatMap((events, step) =>
    events.map(({ lane, label }) => {
      const received = messages.filter(({ to }) => to === step);
      const uses = received.map(({ from, label: what }) => `, using ${what} from ${lanes[rows[from][0].lane].title}`);
      return `${lanes[lane].title}: ${label}${uses.join('')}`;
    }),
  );
  return `A sequence chart of ${plural(lanes.length, 'lane')}. ${steps.join('. ')}.`;
}
