import {
  axesOf,
  mergeThemes,
  moveNode,
  positionsOf,
  tablesOf,
  type Frame,
  type Layout,
  type Point,
  type Scheme,
  type Theme,
} from '../../../src/view/index.js';
import { chartOf } from '../../../src/view/trace/chart.js';
import { storyOf, type View } from '../../../src/view/trace/story.js';
import type { LayOut } from '../api.js';
import { button } from '../controls.js';
import { html, prose, refill, setAttributes } from '../dom.js';
import { GraphView } from '../graph/graph.js';
import { drawWhenNear } from '../lazy.js';
import { toggled, type Selection } from '../selection.js';
import { downloadMenu, downloadsOf } from './download.js';
import { Legend } from './legend.js';
import { steppers } from './steppers.js';
import {
  pairOf,
  picturesOf,
  sameGeometry,
  successionOf,
  viewOf,
  viewsOf,
  type Placed,
  type Subject,
} from './subject.js';
import { Tables } from './tables.js';
import { ThemePanel } from './theme-panel.js';
import { timeline } from './timeline.js';
import { TraceViews } from './trace-views.js';

const VIEW_NAMES: Record<View, string> = {
  one: 'One state',
  pair: 'Side by side',
  all: 'All states',
  table: 'Step table',
  chart: 'Sequence chart',
};

/** What a story depends on. */
const TOLD = ['instance', 'theme', 'transitions', 'failsAt'] as const;

/** The explorer keeps no theme or frame of its own: it asks for a change, and is then shown the new subject. */
export interface ExplorerHost {
  readonly layOut: LayOut;
  /** A short trace opens with all its states shown. */
  readonly allStates?: boolean;
  setTheme(theme: Theme): void;
  setFrame(frame: Frame): void;
  onSelect?(selection: Selection | undefined): void;
  say(message: string): void;
  fail(error: unknown): void;
}

/** One instance: its graph, legend, tables, timeline, steppers and theme panel. */
export class Explorer {
  private readonly navigation = html('div', { class: 'pv-navigation' });
  private readonly views = html('div', { class: 'pv-segments', role: 'group', 'aria-label': 'View' });
  /** Has room for the host's own controls, after the choice of view. */
  readonly bar = html('div', { class: 'pv-bar' }, this.views);
  private readonly traceViews = new TraceViews({
    goTo: (state) => this.goTo(state),
    say: (message) => this.host.say(message),
  });
  private readonly graph = new GraphView({
    pick: (picked) => this.pick(picked),
    moveNode: (id, to) => this.drag(id, to),
    dropNode: () => this.drop(),
  });
  private readonly legend = new Legend((change) => {
    this.graph.holdHeight(true);
    this.restyle(change);
  });
  private readonly notes = html('div', { class: 'pv-notes' });
  private readonly tables = new Tables({
    pick: (picked) => this.pick(picked),
    hover: (selection) => this.hover(selection),
    say: (message) => this.host.say(message),
  });
  private readonly themePanel: ThemePanel;
  private readonly tablesButton = this.toggle('Tables', () => (this.wantsTables = this.tables.element.hidden === true));
  private readonly themeButton = this.toggle('Theme', () => (this.wantsTheme = !this.wantsTheme));
  private readonly downloads = downloadMenu(
    () => (this.placed ? downloadsOf(this.placed, this.scheme()) : []),
    (message) => this.host.say(message),
  );
  /** For the host to place. */
  readonly tools = html('div', { class: 'pv-tools' }, this.tablesButton, this.themeButton, this.downloads);
  readonly element = html('div', { class: 'pv-explorer', 'aria-busy': true });

  private subject?: Subject;
  private placed?: Placed;
  private selection?: Selection;
  private wantsTables = false;
  private wantsTheme = false;
  /** The view that suited the layout when it was made. Dragging changes the bounds, which must not change the view. */
  private view: View = 'one';
  private withdraw?: () => void;

  constructor(private readonly host: ExplorerHost) {
    this.themePanel = new ThemePanel(host);
    // The theme panel is above the picture, where it stays put while the picture changes size.
    const parts = [this.themePanel.element, this.bar, this.navigation, this.graph.element, this.traceViews.element];
    this.element.append(...parts, this.legend.element, this.notes, this.tables.element);
  }

  /** The old picture stays until the new one is ready. */
  show(subject: Subject): void {
    const before = this.subject;
    this.subject = subject;
    if (before && before.instance !== subject.instance) this.select(undefined);
    if (!before) this.withdraw = drawWhenNear(this.element, () => this.place());
    else if (!sameGeometry(before, subject)) void this.place();
    else if (this.placed && sameGeometry(this.placed, subject)) this.adopt(subject, this.placed.layout);
  }

  select(selection: Selection | undefined): void {
    this.selection = selection;
    this.graph.select(selection);
    this.tables.select(selection);
    this.host.onSelect?.(selection);
  }

  pick(selection: Selection | undefined): void {
    this.select(toggled(this.selection, selection));
  }

  hover(selection: Selection | undefined): void {
    this.graph.hover(selection);
  }

  dispose(): void {
    this.withdraw?.();
    this.subject = undefined;
    this.element.remove();
  }

  private async place(): Promise<void> {
    const asked = this.subject;
    if (!asked) return;
    this.withdraw?.();
    this.element.setAttribute('aria-busy', 'true');
    try {
      const layout = await this.host.layOut(asked.instance, asked.theme);
      if (!this.subject || !sameGeometry(asked, this.subject)) return;
      this.adopt(this.subject, layout);
      this.graph.fit();
    } catch (error) {
      if (this.subject) this.host.fail(error);
    }
  }

  private adopt(subject: Subject, layout: Layout): void {
    if (subject.instance !== this.placed?.instance) {
      this.legend.forget();
      this.graph.holdHeight(false);
    }
    const before = this.placed;
    const isRetold = !before || TOLD.some((key) => before[key] !== subject[key]);
    const story = isRetold ? storyOf(subject) : before.story;
    const chart = isRetold ? story && chartOf(story) : before.chart;
    this.placed = { ...subject, layout, axes: axesOf(subject.instance, subject.theme), story, chart };
    if (layout !== before?.layout || subject.theme.view !== before.theme.view)
      this.view = viewOf(this.placed, this.host.allStates ?? false);
    this.element.setAttribute('aria-busy', 'false');
    this.element.classList.add('pv-drawn');
    this.render();
  }

  private render(): void {
    const { placed } = this;
    if (!placed) return;
    const { instance, theme, frame, layout, story, chart } = placed;
    const hasGraph = layout.method !== 'tables';
    const isPictured = this.view !== 'table' && this.view !== 'chart';
    const pictures = picturesOf(placed, this.view);
    const scene = pictures.find((picture) => picture.current)?.scene;
    const { legend = [], notes = [] } = scene ?? {};
    this.graph.draw(pictures, layout.bounds);
    this.graph.element.hidden = !hasGraph || !isPictured;
    this.downloads.hidden = !hasGraph && !chart;
    this.traceViews.element.hidden = isPictured;
    if (story && !isPictured)
      this.traceViews.show(story, this.view === 'chart' ? chart : undefined, story.stateOf(frame));
    this.renderNavigation(placed);
    this.legend.show(hasGraph && isPictured ? legend : [], theme);
    refill(
      this.notes,
      (isPictured ? notes : []).map((note) => html('p', {}, ...prose(note))),
    );

    const showsTables = this.wantsTables || (!hasGraph && isPictured);
    this.tables.element.hidden = !showsTables;
    setAttributes(this.tablesButton, { 'aria-pressed': showsTables, hidden: !hasGraph && isPictured });
    const succession = successionOf(placed);
    if (showsTables) this.tables.show(tablesOf(instance, theme, frame), succession?.title(succession.at));

    this.themePanel.element.hidden = !this.wantsTheme;
    setAttributes(this.themeButton, { 'aria-pressed': this.wantsTheme });
    if (this.wantsTheme) this.themePanel.show({ ...placed, legend });
  }

  private renderNavigation(placed: Placed): void {
    const { frame, axes, story } = placed;
    const views = viewsOf(placed);
    const offer = (view: View): HTMLElement => {
      const choose = (): void => {
        this.graph.holdHeight(false);
        this.restyle({ view });
      };
      return button({ 'aria-pressed': view === this.view, 'data-focus': view }, choose, VIEW_NAMES[view]);
    };
    refill(this.views, views.length > 1 ? views.map(offer) : []);

    const succession = successionOf(placed);
    const isPictured = this.view !== 'table' && this.view !== 'chart';
    const hasTimeline = story && (story.over === undefined || succession?.story || !isPictured);
    const state = story?.stateOf(frame) ?? 0;
    const paired = succession && this.view === 'pair' ? pairOf(succession).find((it) => it !== state) : undefined;
    refill(this.navigation, [
      hasTimeline && timeline(story, state, paired, (to) => this.goTo(to)),
      ...steppers(
        axes,
        frame,
        (to) => this.host.setFrame(to),
        (project) => this.restyle({ project }),
        story?.over,
      ),
    ]);
  }

  private goTo(state: number): void {
    if (this.placed?.story) this.host.setFrame(this.placed.story.frameAt(state, this.placed.frame));
  }

  private restyle(change: Theme): void {
    if (this.subject) this.host.setTheme(mergeThemes(this.subject.theme, change));
  }

  private drag(id: string, to: Point): void {
    if (!this.placed) return;
    this.placed = { ...this.placed, layout: moveNode(this.placed.layout, id, to) };
    this.graph.shift(picturesOf(this.placed, this.view), this.placed.layout.bounds);
  }

  /** Saves the dragged nodes. The layout has them already, so the new theme must not cause another. */
  private drop(): void {
    if (!this.placed || !this.subject) return;
    const theme = mergeThemes(this.subject.theme, { positions: positionsOf(this.placed.layout) });
    this.placed = { ...this.placed, theme };
    this.subject = { ...this.subject, theme };
    this.host.setTheme(theme);
  }

  private scheme(): Scheme {
    return getComputedStyle(this.element).colorScheme === 'dark' ? 'dark' : 'light';
  }

  private toggle(text: string, flip: () => void): HTMLButtonElement {
    const press = (): void => {
      flip();
      this.render();
    };
    return button({ class: 'pv-button pv-quiet', 'aria-pressed': false }, press, text);
  }
}
