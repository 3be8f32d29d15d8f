import {
  axesOf,
  mergeThemes,
  moveNode,
  tablesOf,
  type Frame,
  type Layout,
  type Point,
  type Scheme,
  type Theme,
} from '../../../src/view/index.js';
import type { LayOut } from '../api.js';
import { button, icon } from '../controls.js';
import { html, prose, refill, setAttributes } from '../dom.js';
import { Graph } from '../graph/graph.js';
import { drawWhenNear } from '../lazy.js';
import { toggled, type Selection } from '../selection.js';
import { downloadMenu, downloadsOf } from './download.js';
import { Legend } from './legend.js';
import { arrangementOf, canShowAll, picturesOf, successionOf, type Arrangement } from './sequence.js';
import { steppers } from './steppers.js';
import { sameGeometry, type Placed, type Subject } from './subject.js';
import { Tables } from './tables.js';
import { ThemePanel } from './theme-panel.js';
import { timeline } from './timeline.js';

/** The explorer holds no theme or frame of its own: it asks for a change, and is then shown the new subject. */
export interface ExplorerHost {
  readonly layOut: LayOut;
  /** A short trace opens with all its states on show. */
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
  /** Has room for the host's own controls, after the timeline. */
  readonly bar = html('div', { class: 'pv-bar' }, this.navigation);
  private readonly graph = new Graph({ pick: (picked) => this.pick(picked), moveNode: (id, to) => this.drag(id, to) });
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
  private chosen?: Arrangement;
  private withdraw?: () => void;

  constructor(private readonly host: ExplorerHost) {
    this.themePanel = new ThemePanel(host);
    // The theme panel stands above the picture, where it stays put while the picture changes size.
    const parts = [this.themePanel.element, this.bar, this.graph.element, this.legend.element, this.notes];
    this.element.append(...parts, this.tables.element);
  }

  /** The picture on show stays until the new one is ready. */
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
    this.placed = { ...subject, layout, axes: axesOf(subject.instance, subject.theme) };
    this.element.setAttribute('aria-busy', 'false');
    this.element.classList.add('pv-drawn');
    this.render();
  }

  private render(): void {
    const { placed } = this;
    if (!placed) return;
    const { instance, theme, frame, layout } = placed;
    const hasGraph = layout.method !== 'tables';
    const pictures = picturesOf(placed, this.arrangement(placed));
    const scene = pictures.find((picture) => picture.current)?.scene;
    const { legend = [], notes = [] } = scene ?? {};
    this.graph.draw(pictures, layout.bounds);
    this.graph.element.hidden = this.downloads.hidden = !hasGraph;
    this.renderNavigation(placed);
    this.legend.show(hasGraph ? legend : [], theme);
    refill(
      this.notes,
      notes.map((note) => html('p', {}, ...prose(note))),
    );

    const showsTables = this.wantsTables || !hasGraph;
    this.tables.element.hidden = !showsTables;
    setAttributes(this.tablesButton, { 'aria-pressed': showsTables, hidden: !hasGraph });
    if (showsTables) this.tables.show(tablesOf(instance, theme, frame), successionOf(placed)?.title);

    this.themePanel.element.hidden = !this.wantsTheme;
    setAttributes(this.themeButton, { 'aria-pressed': this.wantsTheme });
    if (this.wantsTheme) this.themePanel.show({ ...placed, legend });
  }

  private arrangement(placed: Placed): Arrangement {
    return arrangementOf(placed, this.chosen, this.host.allStates ?? false);
  }

  private renderNavigation(placed: Placed): void {
    const { instance, frame, axes, layout } = placed;
    const arrangement = this.arrangement(placed);
    const pairable = layout.method !== 'tables' && successionOf(placed) !== undefined;
    const paired = pairable && arrangement === 'pair';
    const offer = (offered: 'pair' | 'all', text: string): HTMLElement => {
      const pressed = arrangement === offered;
      const choose = (): void => {
        this.chosen = pressed ? 'one' : offered;
        this.graph.holdHeight(false);
        this.render();
      };
      const attributes = { class: 'pv-button pv-quiet', 'aria-pressed': pressed, 'data-focus': offered };
      return button(attributes, choose, icon(offered === 'pair' ? 'columns' : 'grid'), text);
    };
    const goTo = (to: Frame): void => this.host.setFrame(to);
    refill(this.navigation, [
      instance.trace && timeline(instance.trace, frame.state, paired, (state) => goTo({ ...frame, state })),
      ...steppers(axes, frame, goTo, (project) => this.restyle({ project })),
      pairable && offer('pair', 'Side by side'),
      canShowAll(placed) && offer('all', 'All states'),
    ]);
  }

  private restyle(change: Theme): void {
    if (this.subject) this.host.setTheme(mergeThemes(this.subject.theme, change));
  }

  private drag(id: string, to: Point): void {
    if (!this.placed) return;
    // The bounds grow as a node is dragged out, which must not undo the pairing.
    this.chosen ??= this.arrangement(this.placed);
    this.placed = { ...this.placed, layout: moveNode(this.placed.layout, id, to) };
    this.graph.shift(picturesOf(this.placed, this.arrangement(this.placed)), this.placed.layout.bounds);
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
