import { drag, select, type D3DragEvent, type ZoomTransform } from 'd3';
import { drawEdge, drawScene, type Box, type Point, type Scene, type SceneNode } from '../../../src/view/index.js';
import { stepByKey } from '../controls.js';
import { html, realise, refill, setAttributes, svg } from '../dom.js';
import { atomsOf, selectAtom, type Selection } from '../selection.js';
import { ARROWS, Camera } from './camera.js';
import { lightsOf } from './lights.js';
import { readingOrder, spokenNames, spokenSummary } from './spoken.js';

const NUDGE = 12;
const KEYS_HELP = 'Arrow keys pan, + and - zoom, 0 fits. Tab goes on to the atoms.';

export interface PaneEvents {
  hover(selection: Selection | undefined): void;
  pick(selection: Selection | undefined): void;
  moveNode(id: string, to: Point): void;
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
  /** The one node that Tab stops at. */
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
    refill(this.title, [title, action && ' ', action && html('code', { class: 'pv-pane-action' }, action)]);
    this.window.hidden = !scene?.nodes.length;
    const captions = scene?.captions ?? [];
    refill(this.captions, [
      ...captions.map(({ text, change }) => html('span', { 'data-change': change }, text)),
      scene?.nodes.length === 0 && captions.length === 0 && html('em', {}, 'No atoms to draw'),
    ]);
    if (!scene) return refill(this.stage, []);

    this.canvas.setAttribute('aria-label', `Graph${title && `, ${title}`} (${spokenSummary(scene)})`);
    const drawing = realise(drawScene(scene, 'auto'));
    const nodes = new Map(scene.nodes.map((node) => [node.id, node]));
    const names = spokenNames(scene);
    if (!nodes.has(this.tabStop ?? '')) this.tabStop = readingOrder(scene)[0]?.id;
    for (const element of drawing.querySelectorAll<SVGGElement>('.pw-node')) {
      const id = element.dataset.atom ?? '';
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
      const node = nodes.get(element.dataset.atom ?? '');
      if (node) element.setAttribute('transform', `translate(${node.x} ${node.y})`);
    }
    this.scene = scene;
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
    const { chosen, near } = lightsOf(this.scene, lit);
    const pressed = selected && atomsOf(selected);
    this.stage.classList.toggle('pv-faded', chosen.size + near.size > 0);
    for (const element of this.stage.querySelectorAll<SVGGElement>('.pw-node, .pw-edge')) {
      const { atom, edge } = element.dataset;
      const id = atom ?? edge ?? '';
      element.classList.toggle('pv-lit', chosen.has(id));
      element.classList.toggle('pv-near', near.has(id));
      if (atom !== undefined) element.setAttribute('aria-pressed', String(pressed?.has(atom) ?? false));
    }
  }

  private nodeAt(target: EventTarget | null): SceneNode | undefined {
    const id = (target as Element).closest<SVGGElement>('.pw-node')?.dataset.atom;
    return this.scene?.nodes.find((node) => node.id === id);
  }

  private selectionAt(target: EventTarget | null): Selection | undefined {
    const node = this.nodeAt(target);
    if (node) return selectAtom(node.id);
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
      .on('end', () => (this.dragging = false));
    select(this.stage).call(behaviour);
  }

  private press(event: KeyboardEvent): boolean {
    const node = this.nodeAt(event.target);
    if (node && this.pressOnNode(node, event)) return true;
    if (event.key === '0') this.events.fit();
    else if (event.key === 'Escape') this.events.pick(undefined);
    else return this.camera.press(event.key);
    return true;
  }

  private pressOnNode(node: SceneNode, { key, shiftKey }: KeyboardEvent): boolean {
    const arrow = ARROWS[key];
    const order = readingOrder(this.scene);
    const index = stepByKey(key, order.indexOf(node), order.length);
    if (arrow && shiftKey)
      this.events.moveNode(node.id, { x: node.x + arrow[0] * NUDGE, y: node.y + arrow[1] * NUDGE });
    else if (index !== undefined) this.focusOn(order[index]);
    else if (!shiftKey && (key === 'Enter' || key === ' ')) this.events.pick(selectAtom(node.id));
    else return false;
    return true;
  }

  private focusOn(node: SceneNode): void {
    this.tabStop = node.id;
    for (const element of this.stage.querySelectorAll<SVGGElement>('.pw-node')) {
      element.tabIndex = element.dataset.atom === node.id ? 0 : -1;
      if (element.tabIndex < 0) continue;
      element.focus({ preventScroll: true });
      if (!encloses(this.window, element)) this.camera.centreOn(node.x, node.y);
    }
    this.events.hover(selectAtom(node.id));
  }
}

function encloses(outer: Element, inner: Element): boolean {
  const a = outer.getBoundingClientRect();
  const b = inner.getBoundingClientRect();
  return a.left <= b.left && b.right <= a.right && a.top <= b.top && b.bottom <= a.bottom;
}
