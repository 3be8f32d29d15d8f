// What `%deepen` shows: the scopes that were tried, as a plot of time against scope and as a table.
import { plural } from '../../util/wording.js';
import { element, printable, prose, serialise, type Element } from '../draw/element.js';
import { FAINT, INK, paint, PAPER, RULE, swatchOf, type Paint, type Scheme } from '../draw/palette.js';
import { coordinates, textLine } from '../draw/text.js';
import { FONT_FAMILY, textWidth } from '../scene/measure.js';
import type { Point } from '../scene/scene.js';
import { pictureHtml } from './html.js';
import { barStyle, STYLE, TONES, withoutMath } from './html-style.js';

export interface Trial {
  /** As a command would have it, such as "for 5 but 2 Key". */
  readonly scope: string;
  /** Its place on the horizontal axis. */
  readonly size: number;
  readonly seconds: number;
  readonly outcome: 'none' | 'found' | 'running' | 'timeout' | 'interrupted' | 'failed';
}

export interface Deepening {
  readonly noun: 'instance' | 'counterexample';
  /** What `size` is. */
  readonly axis: string;
  /** In order. All but the last have the outcome `none`. */
  readonly trials: readonly Trial[];
  /** Present while the last trial is running. */
  readonly progress?: string;
  readonly notes: readonly string[];
  readonly warning?: string;
}

/** A longer table leaves out the rows in the middle. */
const ROWS = { first: 3, last: 10 };

export function deepeningBundle(deepening: Deepening): Record<string, string> {
  const { noun, notes, warning, progress, trials } = deepening;
  const headline = headlineOf(deepening);
  const [heading, ...rows] = rowsOf(deepening);
  const widths = [0, 1].map((column) => Math.max(...[heading, ...rows].map((row) => row[column].length)));
  const text = [
    headline,
    ...(progress ? [progress] : []),
    ...[heading, ...rows].map(
      ([scope, time, result]) => `  ${scope.padEnd(widths[0])}  ${time.padStart(widths[1])}  ${result}`,
    ),
    ...notes,
    ...(warning ? [`Warning: ${warning}`] : []),
  ];

  const hasFound = trials.at(-1)?.outcome === 'found';
  const isDecided = !progress && trials.some(({ outcome }) => outcome === 'none');
  const tone = isDecided ? (hasFound === (noun === 'instance') ? 'good' : 'bad') : 'neutral';
  const row = (tag: string, style: string, cells: readonly string[]): Element =>
    element(
      'tr',
      {},
      cells.map((cell, at) => element(tag, { style: at === 1 ? style.replace('left', 'right') : style }, cell)),
    );
  const table = element(
    'table',
    { style: STYLE.table },
    element('thead', {}, row('th', STYLE.header, heading)),
    element(
      'tbody',
      {},
      rows.map((cells) => row('td', STYLE.cell, cells)),
    ),
  );
  // No viewer redraws the plot, so the image itself takes the colour scheme of the page that it is in.
  const plot = drawPlot(deepening, 'auto');
  const image = plot && element('svg', { ...plot.attributes, style: 'color-scheme:light dark' }, plot.children);
  const html = element(
    'div',
    { class: 'pw-deepening' },
    element(
      'div',
      { style: barStyle(TONES[tone]) },
      element('div', {}, element('strong', {}, prose(headline))),
      [...(progress ? [progress] : []), ...notes].map((note) => element('div', { style: STYLE.quiet }, prose(note))),
    ),
    warning && element('div', { style: barStyle(TONES.warning) }, element('strong', {}, 'Warning: '), prose(warning)),
    image && element('div', { style: STYLE.tableBox }, pictureHtml(image)),
    element('div', { style: STYLE.tableBox }, table),
  );
  return {
    'text/plain': printable(text.join('\n')),
    'text/html': withoutMath(serialise(html)),
    ...(plot && { 'image/svg+xml': serialise(drawPlot(deepening, 'light')!) }),
  };
}

function headlineOf({ noun, trials }: Deepening): string {
  const clear = trials.filter(({ outcome }) => outcome === 'none').map(({ scope }) => `\`${scope}\``);
  const where =
    clear.length === 1 ? `in the scope ${clear[0]}` : `in ${clear.length} scopes, from ${clear[0]} to ${clear.at(-1)}`;
  const last = trials.at(-1);
  const scope = `\`${last?.scope}\``;
  if (last?.outcome === 'found')
    return `There is ${noun === 'instance' ? 'an' : 'a'} ${noun} in the scope ${scope}, and none ${where}.`;
  const end =
    last &&
    {
      none: '',
      running: `Trying ${scope}.`,
      timeout: `The time ran out in ${scope}.`,
      interrupted: `It was interrupted in ${scope}.`,
      failed: `${scope} could not be solved.`,
    }[last.outcome];
  return `${clear.length > 0 ? `No ${noun} ${where}.` : 'No scope is decided.'} ${end ?? ''}`.trim();
}

function resultText(outcome: Trial['outcome'], noun: string): string {
  return outcome === 'none'
    ? `no ${noun}`
    : outcome === 'found'
      ? `${noun} found`
      : outcome === 'running'
        ? 'running'
        : 'not decided';
}

function rowsOf({ noun, trials }: Deepening): string[][] {
  const rows = trials.map(({ scope, seconds, outcome }) => [
    scope,
    outcome === 'running' ? '' : timeText(seconds),
    resultText(outcome, noun),
  ]);
  const hidden = rows.length - ROWS.first - ROWS.last;
  if (hidden > 1) rows.splice(ROWS.first, hidden, [`… ${plural(hidden, 'more scope')}`, '', resultText('none', noun)]);
  return [['Scope', 'Time', 'Result'], ...rows];
}

function timeText(seconds: number): string {
  if (seconds < 0.9995) return `${Math.max(1, Math.round(seconds * 1000))} ms`;
  return `${seconds < 9.95 ? seconds.toFixed(1) : Math.round(seconds)} s`;
}

const [WIDTH, HEIGHT, FONT] = [440, 280, 12];
const PLOT = { left: 78, right: WIDTH - 18, top: 38, bottom: HEIGHT - 46, inset: 14 };
const MOST_TICKS = 11;

/** Undefined until there are two points. The axis of time is logarithmic, so that steady growth is a straight line. */
function drawPlot({ noun, axis, trials: all }: Deepening, scheme: Scheme): Element | undefined {
  const trials = all.filter(({ outcome }) => outcome !== 'running' && outcome !== 'failed');
  if (trials.length < 2) return undefined;
  const powers = trials.map(({ seconds }) => Math.log10(Math.max(seconds, 0.001)));
  const lowest = Math.floor(powers.reduce((a, b) => Math.min(a, b)));
  const highest = Math.max(lowest + 1, Math.ceil(powers.reduce((a, b) => Math.max(a, b))));
  const [least, most] = [trials[0].size, trials.at(-1)!.size];
  const xOf = (size: number): number =>
    PLOT.left + PLOT.inset + ((size - least) / (most - least)) * (PLOT.right - PLOT.left - 2 * PLOT.inset);
  const yOf = (power: number): number =>
    PLOT.bottom - ((power - lowest) / (highest - lowest)) * (PLOT.bottom - PLOT.top);
  const points = trials.map(({ size, outcome }, at) => ({ x: xOf(size), y: yOf(powers[at]), outcome }));

  const line = (stroke: Paint, through: readonly Point[], more = {}): Element =>
    element('path', { d: `M${coordinates(...through)}`, fill: 'none', ...paint(scheme, { stroke }), ...more });
  const label = (text: string, at: Point, anchor: string, fill = FAINT, more = {}): Element =>
    textLine(text, at, FONT, { 'text-anchor': anchor, ...paint(scheme, { fill }), ...more });
  const [blue, special] = [swatchOf('blue').line, swatchOf(noun === 'instance' ? 'green' : 'red').line];
  const marker = ({ x, y }: Point, outcome: Trial['outcome'], radius = 4): Element => {
    if (outcome === 'none') return element('circle', { cx: x, cy: y, r: radius, ...paint(scheme, { fill: blue }) });
    const [shape, paints] =
      outcome === 'found'
        ? ['m0-7 7 7-7 7-7-7z', { fill: special }]
        : ['m0-6 5.5 10h-11z', { fill: PAPER, stroke: FAINT }];
    return element('path', { d: `M${coordinates({ x, y })}${shape}`, 'stroke-width': 1.5, ...paint(scheme, paints) });
  };

  const decades = Array.from({ length: highest - lowest + 1 }, (_, at) => lowest + at).flatMap((power) => [
    line(
      power === lowest ? FAINT : RULE,
      [PLOT.left, PLOT.right].map((x) => ({ x, y: yOf(power) })),
    ),
    label(power < 0 ? `${10 ** (power + 3)} ms` : `${10 ** power} s`, { x: PLOT.left - 7, y: yOf(power) }, 'end'),
  ]);
  const roundSteps = [1, 10, 100, 1000, 10_000].flatMap((unit) => [unit, 2 * unit, 5 * unit]);
  const step = roundSteps.find((each) => (most - least) / each < MOST_TICKS) ?? most;
  const ticks: Element[] = [];
  for (let size = Math.ceil(least / step) * step; size <= most; size += step) {
    const x = xOf(size);
    ticks.push(
      line(
        FAINT,
        [0, 4].map((down) => ({ x, y: PLOT.bottom + down })),
      ),
      label(`${size}`, { x, y: PLOT.bottom + 14 }, 'middle'),
    );
  }
  let left = PLOT.left + 5;
  const legend = [...new Set(points.map(({ outcome }) => outcome))].flatMap((outcome) => {
    const text = outcome === 'none' || outcome === 'found' ? resultText(outcome, noun) : 'stopped, not decided';
    const x = left;
    left += 1.15 * textWidth(text, FONT) + 36;
    return [marker({ x, y: 17 }, outcome), label(text, { x: x + 12, y: 17 }, 'start', INK)];
  });
  const decided = points.filter(({ outcome }) => outcome === 'none' || outcome === 'found');
  const middle = { x: 14, y: (PLOT.top + PLOT.bottom) / 2 };
  return element(
    'svg',
    {
      xmlns: 'http://www.w3.org/2000/svg',
      width: WIDTH,
      height: HEIGHT,
      viewBox: `0 0 ${WIDTH} ${HEIGHT}`,
      role: 'img',
      'aria-label': `A plot of time against scope, from ${least} to ${most}`,
      'font-family': FONT_FAMILY,
    },
    element('rect', { width: WIDTH, height: HEIGHT, rx: 6, ...paint(scheme, { fill: PAPER }) }),
    decades,
    ticks,
    legend,
    label(axis, { x: (PLOT.left + PLOT.right) / 2, y: HEIGHT - 13 }, 'middle', INK),
    label('Time (log scale)', middle, 'middle', INK, { transform: `rotate(-90 ${coordinates(middle)})` }),
    line(blue, decided, { 'stroke-width': 1.5, 'stroke-linejoin': 'round' }),
    points.map((point) => marker(point, point.outcome, Math.max(1, Math.min(4, 120 / points.length)))),
  );
}
