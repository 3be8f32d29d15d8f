import type { ZoomTransform } from 'd3';
import type { Box, Scene } from '../../../src/view/index.js';
import { iconButton } from '../controls.js';
import { html } from '../dom.js';
import type { Selection } from '../selection.js';
import { Pane, type PaneEvents } from './pane.js';

export interface Picture {
  readonly scene: Scene | undefined;
  readonly title: string;
  /** This is the frame on show. */
  readonly current?: boolean;
  /** The action that led to it. */
  readonly action?: string;
  /** The assertion fails in it. */
  readonly failing?: boolean;
}

/** One pane, or several that pan, zoom and light as one. */
export class GraphView {
  private readonly row = html('div', { class: 'pv-panes' });
  readonly element = html('div', { class: 'pv-graph' }, this.row, this.zoomButtons());
  private readonly panes: Pane[] = [];
  private bounds?: Box;
  /** What the panes were last fitted to. It lags behind `bounds`, or the picture would slide under a dragged node. */
  private framed?: Box;
  private transform?: ZoomTransform;
  private hovered?: Selection;
  private selected?: Selection;

  constructor(private readonly events: Pick<PaneEvents, 'pick' | 'moveNode' | 'dropNode'>) {}

  draw(pictures: readonly Picture[], bounds: Box): void {
    this.bounds = bounds;
    this.framed ??= bounds;
    for (const pane of this.panes.splice(pictures.length)) pane.element.remove();
    while (this.panes.length < pictures.length) this.addPane(this.framed);
    this.row.classList.toggle('pv-many', pictures.length > 2);
    this.row.style.setProperty('--pv-natural-width', `${this.framed.width}px`);
    pictures.forEach(({ scene, title, action, current = false, failing = false }, index) => {
      this.panes[index].draw(scene, title, action);
      this.panes[index].element.classList.toggle('pv-failing', failing);
      this.panes[index].element.classList.toggle('pv-current', current);
    });
    if (pictures.length > 1) this.grow();
    this.light();
  }

  /** The same pictures, after a node has moved. */
  shift(pictures: readonly Picture[], bounds: Box): void {
    this.bounds = bounds;
    pictures.forEach(({ scene }, index) => this.panes[index].shift(scene));
  }

  fit(): void {
    this.framed = this.bounds;
    this.transform = undefined;
    if (this.framed) this.row.style.setProperty('--pv-natural-width', `${this.framed.width}px`);
    for (const pane of this.panes) {
      if (this.framed) pane.frame(this.framed);
      pane.camera.follow();
    }
  }

  /** A node that was dragged out of the frame still shows in a wide pane, but would be lost in one of several. */
  private grow(): void {
    const { bounds, framed } = this;
    const isOutside = (axis: 'x' | 'y', side: 'width' | 'height'): boolean =>
      !!bounds && !!framed && 2 * Math.abs(bounds[axis] - framed[axis]) + bounds[side] > framed[side] + 1;
    if (isOutside('x', 'width') || isOutside('y', 'height')) this.fit();
  }

  /** Keeps the graph from shrinking, so that the legend below it stays under the pointer. */
  holdHeight(hold: boolean): void {
    this.row.style.minHeight = hold ? `${this.row.offsetHeight}px` : '';
  }

  select(selection: Selection | undefined): void {
    this.selected = selection;
    this.light();
  }

  hover(selection: Selection | undefined): void {
    if (selection === this.hovered) return;
    this.hovered = selection;
    this.light();
  }

  private light(): void {
    for (const pane of this.panes) pane.light(this.hovered ?? this.selected, this.selected);
  }

  private addPane(bounds: Box): void {
    const pane: Pane = new Pane({
      ...this.events,
      hover: (selection) => this.hover(selection),
      fit: () => this.fit(),
      dropNode: () => {
        if (this.panes.length > 1) this.grow();
        this.events.dropNode?.();
      },
      moveCamera: (transform) => {
        this.transform = transform;
        for (const other of this.panes) if (other !== pane) other.camera.follow(transform);
      },
    });
    pane.frame(bounds);
    if (this.transform) pane.camera.follow(this.transform);
    this.panes.push(pane);
    this.row.append(pane.element);
  }

  private zoomButtons(): HTMLElement {
    const toggleFullScreen = (): void => {
      if (document.fullscreenElement) void document.exitFullscreen();
      else void this.element.closest('.pv-viewer')?.requestFullscreen();
    };
    return html(
      'div',
      { class: 'pv-zoom', role: 'group', 'aria-label': 'Zoom' },
      iconButton('plus', 'Zoom in', () => this.panes[0].camera.zoom(1), { title: 'Zoom in (Ctrl+wheel)' }),
      iconButton('minus', 'Zoom out', () => this.panes[0].camera.zoom(-1), { title: 'Zoom out (Ctrl+wheel)' }),
      iconButton('fit', 'Fit', () => this.fit(), { title: 'Fit (double-click)' }),
      document.fullscreenEnabled && iconButton('expand', 'Full screen', toggleFullScreen),
    );
  }
}
