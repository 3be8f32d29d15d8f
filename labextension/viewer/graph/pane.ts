import { drag, select, type D3DragEvent, type ZoomTransform } from 'd3';
import {
  drawEdge,
  drawGroup,
  drawScene,
  isBlank,
  type Box,
  type Point,
  type Scene,
  type SceneNode,
} from '../../../src/view/index.js';
import { stepByKey } from '../controls.js';
import { html, realise, refill, setAttributes, svg } from '../dom.js';
import { atomsOf, type Selection } from '../selection.js';
import { ARROWS, Camera } from './camera.js';
import { highlightsOf, itemsOf, spokenSummary, type Item } from './items.js';

const NUDGE = 12;
/** What an `Item` is drawn as. A cell that only lies under a node has no title. */
const ITEMS = '.pw-node, .pw-cell:has(title)';
const KEYS_HELP = 'Arrow keys pan, + and - zoom, 0 fits. Tab goes on to the atoms.';

export interface PaneEvents {
  hover(selection: Selection | undefined): void;
  pick(selection: Selection | undefined): void;
  moveNode(id: string, to: Point): void;
  /** The user has let go of the node. */
  dropNode?(): void;
  moveCamera(transform: ZoomTransform): void;
  fit(): void;
}

/** One scene, with its pointer and keyboard handling. */
export class Pane {
  private readonly stage = svg('g', { class: 'pv-stage' });
  private readonly canvas = svg(
    'svg',
    { class: 'pv-canvas', tabindex: 0, role: 'group', 'aria-description': KEYS_HELP },
    // The picture overflows its own box to fill the pane, and this catches the pointer out there.
    svg('rect', { x: -1e5, y: -1e5, width: 2e5, height: 2e5, fill: 'transparent' }),
    this.stage,
  );
  private readonly title = html('figcaption', { class: 'pv-pane-title' });
  private readonly captions = html('div', { class: 'pv-captions' });
  private readonly window = html('div', { class: 'pv-window' }, this.canvas);
  readonly element = html('figure', { class: 'pv-pane' }, this.title, this.window, this.captions);
  readonly camera: Camera;
  private scene?: Scene;
  private items: readonly Item[] = [];
  /** The one item that Tab stops at. */
  private tabStop?: string;
  private dragging = false;

  constructor(private readonly events: PaneEvents) {
    this.camera = new Camera(this.canvas, this.stage, events.moveCamera);
    this.listenToDrags();
    const { canvas } = this;
    canvas.addEventListener('pointerover', (event) => {
      if (event.pointerType !== 'touch' && !this.dragging) events.hover(this.selectionAt(event.target));
    });
    canvas.addEventListener('pointerleave', () => events.hover(undefined));
    canvas.addEventListener('click', (event) => events.pick(this.selectionAt(event.target)));
    canvas.addEventListener('dblclick', (event) => this.selectionAt(event.target) ?? events.fit());
    canvas.addEventListener('focusout', () => events.hover(undefined));
    canvas.addEventListener('keydown', (event) => {
      if (!event.ctrlKey && !event.metaKey && !event.altKey && this.press(event)) event.preventDefault();
    });
  }

  /** With no scene, the pane holds its title alone. */
  draw(scene: Scene | undefined, title: string, action?: string): void {
    this.scene = scene;
    this.items = scene ? itemsOf(scene) : [];
    refill(this.title, [title, action && ' ', action && html('code', { class: 'pv-pane-action' }, action)]);
    this.window.hidden = !scene || isBlank(scene);
    const captions = scene?.captions ?? [];
    refill(this.captions, [
      ...captions.map(({ text, change }) => html('span', { 'data-change': change }, text)),
      scene && isBlank(scene) && captions.length === 0 && html('em', {}, 'No atoms to draw'),
    ]);
    if (!scene) return refill(this.stage, []);

    this.canvas.setAttribute('aria-label', `Graph${title && `, ${title}`} (${spokenSummary(scene)})`);
    const drawing = realise(drawScene(scene, 'auto'));
    const names = new Map(this.items.map(({ id, spoken }) => [id, spoken]));
    if (!names.has(this.tabStop ?? '')) this.tabStop = this.items[0]?.id;
    for (const element of drawing.querySelectorAll<SVGGElement>(ITEMS)) {
      const id = idOf(element);
      const tabindex = id === this.tabStop ? 0 : -1;
      setAttributes(element, { role: 'button', 'aria-label': names.get(id), 'data-focus': id, tabindex });
    }
    drawing.querySelector('.pw-edges')?.setAttribute('aria-hidden', 'true');
    refill(this.stage, [drawing]);
  }

  /** For the scene on show with a node moved. Only what moved is touched, so that a large graph keeps up. */
  shift(scene: Scene | undefined): void {
    if (!scene || !this.scene) return;
    const routes = new Map(this.scene.edges.map((edge) => [edge.id, edge.points]));
    const rerouted = new Map(scene.edges.filter((e) => e.points !== routes.get(e.id)).map((edge) => [edge.id, edge]));
    const nodes = new Map(scene.nodes.map((node) => [node.id, node]));
    for (const element of this.stage.querySelectorAll<SVGGElement>('.pw-edge')) {
      const edge = rerouted.get(element.dataset.edge ?? '');
      if (edge) element.replaceChildren(...realise(drawEdge(edge, 'auto')).childNodes);
    }
    for (const element of this.stage.querySelectorAll<SVGGElement>('.pw-node')) {
      const node = nodes.get(idOf(element));
      if (node) element.setAttribute('transform', `translate(${node.x} ${node.y})`);
    }
    this.stage.querySelectorAll('.pw-group').forEach((element, index) => {
      element.replaceWith(realise(drawGroup(scene.groups[index], 'auto')));
    });
    this.scene = scene;
    this.items = itemsOf(scene);
  }

  /** Makes the picture's own size that of `bounds`. The style sheet shrinks it where there is less room. */
  frame({ x, y, width, height }: Box): void {
    setAttributes(this.canvas, {
      viewBox: `${x - width / 2} ${y - height / 2} ${width} ${height}`,
      width,
      height,
    });
    this.canvas.style.setProperty('--pv-natural-height', `${height}px`);
  }

  light(lit: Selection | undefined, selected: Selection | undefined): void {
    if (!this.scene) return;
    const { chosen, near } = highlightsOf(this.scene, lit);
    const pressed = selected && atomsOf(selected);
    this.stage.classList.toggle('pv-faded', chosen.size + near.size > 0);
    for (const element of this.stage.querySelectorAll<SVGGElement>('.pw-node, .pw-edge, .pw-cell')) {
      const { atom } = element.dataset;
      const id = idOf(element);
      element.classList.toggle('pv-lit', chosen.has(id));
      element.classList.toggle('pv-near', near.has(id));
      if (atom !== undefined) element.setAttribute('aria-pressed', String(pressed?.has(atom) ?? false));
    }
  }

  private itemAt(target: EventTarget | null): Item | undefined {
    const element = (target as Element).closest<SVGGElement>(ITEMS);
    return element ? this.items.find(({ id }) => id === idOf(element)) : undefined;
  }

  private nodeAt(target: EventTarget | null): SceneNode | undefined {
    return this.itemAt(target)?.node;
  }

  private selectionAt(target: EventTarget | null): Selection | undefined {
    const item = this.itemAt(target);
    if (item) return item.selection;
    const id = (target as Element).closest<SVGGElement>('.pw-edge')?.dataset.edge;
    const edge = this.scene?.edges.find((candidate) => candidate.id === id);
    return edge && { tuples: edge.tuples, relation: edge.relation };
  }

  /** By mouse only: a finger on a node must still scroll the page. */
  private listenToDrags(): void {
    type Drag = D3DragEvent<SVGGElement, unknown, SceneNode>;
    const behaviour = drag<SVGGElement, unknown, SceneNode | undefined>()
      .touchable(false)
      .clickDistance(4)
      .container(this.stage)
      .filter((event: MouseEvent) => event.button === 0 && this.nodeAt(event.target) !== undefined)
      .subject(({ sourceEvent }: Drag) => this.nodeAt(sourceEvent.target))
      .on('drag', ({ subject, x, y }: Drag) => {
        // The hand shakes in a click.
        this.dragging ||= Math.hypot(x - subject.x, y - subject.y) > 3;
        if (this.dragging) this.events.moveNode(subject.id, { x, y });
      })
      .on('end', () => {
        if (this.dragging) this.events.dropNode?.();
        this.dragging = false;
      });
    select(this.stage).call(behaviour);
  }

  private press(event: KeyboardEvent): boolean {
    const item = this.itemAt(event.target);
    if (item && this.pressOnItem(item, event)) return true;
    if (event.key === '0') this.events.fit();
    else if (event.key === 'Escape') this.events.pick(undefined);
    else return this.camera.press(event.key);
    return true;
  }

  private pressOnItem(item: Item, { key, shiftKey }: KeyboardEvent): boolean {
    const arrow = ARROWS[key];
    const index = stepByKey(key, this.items.indexOf(item), this.items.length);
    if (arrow && shiftKey && item.node) {
      this.events.moveNode(item.id, { x: item.x + arrow[0] * NUDGE, y: item.y + arrow[1] * NUDGE });
      this.events.dropNode?.();
    } else if (index !== undefined) this.focusOn(this.items[index]);
    else if (!shiftKey && (key === 'Enter' || key === ' ')) this.events.pick(item.selection);
    else return false;
    return true;
  }

  private focusOn(item: Item): void {
    this.tabStop = item.id;
    for (const element of this.stage.querySelectorAll<SVGGElement>(ITEMS)) {
      element.tabIndex = idOf(element) === item.id ? 0 : -1;
      if (element.tabIndex < 0) continue;
      element.focus({ preventScroll: true });
      if (!encloses(this.window, element)) this.camera.centreOn(item.x, item.y);
    }
    this.events.hover(item.selection);
  }
}

function idOf({ dataset }: SVGGElement): string {
  return dataset.node ?? dataset.edge ?? dataset.cell ?? '';
}

function encloses(outer: Element, inner: Element): boolean {
  const a = outer.getBoundingClientRect();
  const b = inner.getBoundingClientRect();
  return a.left <= b.left && b.right <= a.right && a.top <= b.top && b.bottom <= a.bottom;
}
