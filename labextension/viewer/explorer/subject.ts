// What an explorer shows: the views that an instance offers, the chosen one, and the pictures that it consists of.
import {
  mergeThemes,
  sceneOf,
  weightOf,
  type Axis,
  type Frame,
  type Layout,
  type Scene,
  type Theme,
} from '../../../src/view/index.js';
import type { Chart } from '../../../src/view/trace/chart.js';
import { VIEWS, type Story, type Traced, type View } from '../../../src/view/trace/story.js';
import type { Picture } from '../graph/graph.js';
import { movedTo, positionOn } from './steppers.js';

export interface Subject extends Traced {
  readonly frame: Frame;
  /** For downloads. */
  readonly name: string;
}

/** A subject with the layout that was made for it. */
export interface Placed extends Subject {
  readonly layout: Layout;
  readonly axes: readonly Axis[];
  readonly story?: Story;
  readonly chart?: Chart;
}

/** Colours take no room, so a change of colour keeps the layout, and with it the nodes that the user has dragged. */
export function sameGeometry(a: Subject, b: Subject): boolean {
  return a.instance === b.instance && (a.theme === b.theme || geometryOf(a.theme) === geometryOf(b.theme));
}

function geometryOf({ sigs = {}, relations = {}, ...rest }: Theme): string {
  const blank = (styles: object): Record<string, { colour: undefined }> =>
    Object.fromEntries(Object.keys(styles).map((label) => [label, { colour: undefined }]));
  return JSON.stringify(
    mergeThemes({ ...rest, view: undefined, sigs, relations }, { sigs: blank(sigs), relations: blank(relations) }),
  );
}

/** Two pictures wider than this would be too small to read side by side. */
const WIDEST_PAIRED = 640;
/** For all the states together. */
const LIMITS = { states: 40, nodesAndEdges: 1600 };

/** The frames that the picture steps through, and where the shown one is among them. */
type Succession = Pick<Story, 'length' | 'next' | 'title' | 'frameAt'> & {
  readonly at: number;
  readonly story?: Story;
};

/** Along the story or, where there is none, along a projected signature that serves as time without being ordered. */
export function successionOf({ story, axes, frame }: Placed): Succession | undefined {
  if (story && story.length > 1 && story.isShownBy({ axes: axes.filter((axis) => axis.projected) })) {
    return {
      story,
      length: story.length,
      at: story.stateOf(frame),
      next: (state) => story.next(state),
      title: (state) => story.title(state),
      frameAt: (state) => story.frameAt(state, frame),
    };
  }
  const time = axes.find((axis) => axis.time && axis.projected && axis.atoms.length > 1);
  return (
    time && {
      length: time.atoms.length,
      at: positionOn(time, frame),
      next: (position) => (position + 1 < time.atoms.length ? position + 1 : undefined),
      title: (position) => time.atoms[position],
      frameAt: (position) => movedTo(time, frame, position),
    }
  );
}

export function viewsOf(placed: Placed): View[] {
  const { layout, story, chart } = placed;
  const states = layout.method === 'tables' ? 0 : (successionOf(placed)?.length ?? 0);
  const size = states * weightOf(layout);
  const offered: Record<View, boolean> = {
    one: true,
    pair: states > 1,
    // A pair shows two states whole.
    all: states > 2 && states <= LIMITS.states && size <= LIMITS.nodesAndEdges,
    table: !!story && story.length > 1,
    chart: !!chart,
  };
  return VIEWS.filter((view) => offered[view]);
}

/** What the theme names, where the instance offers it, and otherwise what suits its size. */
export function viewOf(placed: Placed, prefersAll: boolean): View {
  const { theme, story, layout } = placed;
  const views = viewsOf(placed);
  const { width } = layout.bounds;
  const wishes = [
    theme.view,
    (layout.method === 'tables' || story?.prefersTable(width)) && 'table',
    width <= WIDEST_PAIRED && prefersAll && 'all',
    width <= WIDEST_PAIRED && 'pair',
  ];
  return wishes.map((wish) => views.find((view) => view === wish)).find(Boolean) ?? 'one';
}

/** The shown state and the next, or the one before and it where that step is the one worth seeing. */
export function pairOf({ at, length, next, story }: Succession): [number, number | undefined] {
  const isEnd = at === length - 1 && (next(at) === undefined || story?.steps[at].stutters === true);
  return at > 0 && (isEnd || at === story?.failsAt) ? [at - 1, at] : [at, next(at)];
}

/** Alone, a picture has the changes that led to it. Of a pair, only the second has. */
export function picturesOf(placed: Placed, view: View): Picture[] {
  const { instance, theme, layout, frame } = placed;
  const sceneAt = (now: Frame, since?: Frame | null): Scene => sceneOf(instance, theme, layout, now, since);
  const succession = successionOf(placed);
  if (!succession) return [{ scene: sceneAt(frame), title: '', current: true }];

  const { at, length, title, frameAt, story } = succession;
  const picture = (state: number, since?: Frame | null): Picture => ({
    scene: sceneAt(frameAt(state), since),
    title: title(state),
    action: since === null ? undefined : story?.arrival(state),
    failing: state === story?.failsAt,
    current: state === at,
  });
  if (view === 'all') {
    const pictures = Array.from({ length }, (_, state) => picture(state));
    const ending = story?.ending();
    const last = pictures[length - 1];
    return ending
      ? pictures.with(-1, { ...last, action: [last.action, `↻ ${ending}`].filter(Boolean).join(' ') })
      : pictures;
  }
  const [first, second] = pairOf(succession);
  if (view !== 'pair' || second === undefined) return [picture(at)];
  const after = picture(second, frameAt(first));
  const label = story?.label(first);
  const remarks = [label && `after ${label}`, after.scene && !showsChange(after.scene) && '(looks the same)'];
  return [
    picture(first, null),
    {
      ...after,
      title: after.title + (second > first ? '' : ' again'),
      action: remarks.filter(Boolean).join(' '),
      current: second === at && second !== first,
    },
  ];
}

function showsChange({ nodes, edges, grids, captions }: Scene): boolean {
  const parts = [
    ...nodes.flatMap((node) => [node, ...node.badges, ...node.attributes]),
    ...edges.flatMap((edge) => [edge, ...edge.lines]),
    ...grids.flatMap((grid) => grid.cells),
    ...captions,
  ];
  return parts.some((part) => part.change) || nodes.some((node) => node.retitled);
}
