// The open notebooks, each with its link to the kernel.
import type { JupyterFrontEndPlugin } from '@jupyterlab/application';
import type { ICellModel } from '@jupyterlab/cells';
import { INotebookTracker, NotebookActions, type NotebookPanel } from '@jupyterlab/notebook';
import type { IRenderMime } from '@jupyterlab/rendermime';
import { Token } from '@lumino/coreutils';
import { outputsOf } from './document.js';
import { NotebookLink } from './link.js';

/** Where an output stands. */
export interface Place {
  readonly panel: NotebookPanel;
  readonly link: NotebookLink;
  readonly cell: ICellModel;
}

export class Notebooks {
  /** By context, which two views of one notebook share. */
  private readonly links = new WeakMap<object, NotebookLink>();

  constructor(readonly tracker: INotebookTracker) {}

  linkOf({ context }: NotebookPanel): NotebookLink {
    let link = this.links.get(context);
    if (!link) this.links.set(context, (link = new NotebookLink(context)));
    return link;
  }

  /** Calls back for each panel, now and later. */
  watch(visit: (panel: NotebookPanel, link: NotebookLink) => void): void {
    this.tracker.forEach((panel) => visit(panel, this.linkOf(panel)));
    this.tracker.widgetAdded.connect((_, panel) => visit(panel, this.linkOf(panel)));
  }

  /** Lab tells a renderer nothing of its cell. Undefined for an output outside any notebook, as in a console. */
  placeOf(output: IRenderMime.IMimeModel): Place | undefined {
    for (const panel of this.tracker.filter(({ model }) => model !== null)) {
      for (const cell of panel.context.model.cells) {
        if (outputsOf(cell).includes(output)) return { panel, link: this.linkOf(panel), cell };
      }
    }
    return undefined;
  }
}

/** Calls back, at most once for each frame, when cells change or come into view, and when the kernel has news. */
export function watchCells(panel: NotebookPanel, link: NotebookLink, update: () => void): void {
  let frame: number | undefined;
  const updateSoon = (): void => {
    frame ??= requestAnimationFrame(() => {
      frame = undefined;
      if (!panel.isDisposed) update();
    });
  };
  link.changed.connect(updateSoon, panel);
  panel.context.model.contentChanged.connect(updateSoon, panel);
  panel.content.cellInViewportChanged.connect(updateSoon, panel);
  void panel.context.ready.then(updateSoon);
}

export const INotebooks = new Token<Notebooks>('pewter-lab:INotebooks');

export const notebooksPlugin: JupyterFrontEndPlugin<Notebooks> = {
  id: 'pewter-lab:notebooks',
  description: 'Sends each Alloy notebook to its kernel, so that a cell sees the cells above it as they stand.',
  autoStart: true,
  requires: [INotebookTracker],
  provides: INotebooks,
  activate(app, tracker: INotebookTracker) {
    const notebooks = new Notebooks(tracker);
    notebooks.watch((panel, link) => {
      app.serviceManager.contents.fileChanged.connect((_, { newValue }) => {
        if (newValue?.path !== panel.context.path) link.refresh();
      }, link);
    });
    flushBeforeExecution(notebooks);
    return notebooks;
  },
};

/** Lab emits this signal just before it sends the request, in the same turn. */
function flushBeforeExecution(notebooks: Notebooks): void {
  const inThisTurn = new Set<NotebookLink>();
  NotebookActions.executionScheduled.connect((_, { notebook }) => {
    const panel = notebooks.tracker.find(({ content }) => content === notebook);
    const link = panel && notebooks.linkOf(panel);
    // Run All schedules every cell in one turn, and one document serves them all.
    if (!link || inThisTurn.has(link)) return;
    inThisTurn.add(link);
    queueMicrotask(() => inThisTurn.delete(link));
    link.refresh();
    link.flush();
  });
}
