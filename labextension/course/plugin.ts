// Lessons in JupyterLab: a result waits for the reader's prediction, and an answer has a button that checks it.
import type { JupyterFrontEndPlugin } from '@jupyterlab/application';
import { ISessionContextDialogs } from '@jupyterlab/apputils';
import type { Cell } from '@jupyterlab/cells';
import { NotebookActions, type NotebookPanel } from '@jupyterlab/notebook';
import { exercisesByAnswer, predictionOf, revealsPrediction, type PredictionKind } from '../../src/notebook/lesson.js';
import { actualOf } from '../../src/notebook/prediction.js';
import { stringsIn } from '../../src/util/json.js';
import { changeMetadata, metadataOf, outputsOf } from '../link/document.js';
import { INotebooks, watchCells, type Notebooks } from '../link/notebooks.js';
import { html } from '../viewer/dom.js';
import { PredictionPanel } from './prediction.js';
import './plugin.css';

export const coursePlugin: JupyterFrontEndPlugin<void> = {
  id: 'pewter-lab:course',
  description: 'Asks for a prediction before a result is shown, and checks an answer from its own cell.',
  autoStart: true,
  requires: [INotebooks],
  optional: [ISessionContextDialogs],
  activate(_app, notebooks: Notebooks, dialogs: ISessionContextDialogs | null) {
    notebooks.watch((panel, link) => {
      const run = (cells: Cell[]): void =>
        void NotebookActions.runCells(panel.content, cells, panel.sessionContext, dialogs ?? undefined);
      const lesson = new Lesson(panel, run);
      watchCells(panel, link, () => lesson.update());
    });
  },
};

class Lesson {
  private readonly panels = new WeakMap<Cell, PredictionPanel>();
  private readonly buttons = new WeakMap<Cell, HTMLElement>();
  private exercises = new Map<Cell, Cell>();

  constructor(
    private readonly panel: NotebookPanel,
    private readonly run: (cells: Cell[]) => void,
  ) {}

  update(): void {
    const { widgets, model } = this.panel.content;
    if (model?.defaultKernelLanguage !== 'alloy') return;
    const cells = widgets.map(({ model }) => ({
      type: model.type,
      source: model.sharedModel.getSource(),
      tags: stringsIn(model.getMetadata('tags')),
    }));
    this.exercises = new Map([...exercisesByAnswer(cells)].map(([from, to]) => [widgets[from], widgets[to]]));
    let isWaiting = false;
    for (const [index, widget] of widgets.entries()) {
      widget.toggleClass('pw-unrevealed', isWaiting && revealsPrediction(cells[index]));
      const kind = predictionOf(cells[index]);
      const isUnpredicted = kind !== undefined && typeof metadataOf(widget.model).prediction !== 'string';
      if (kind) isWaiting = isUnpredicted;
      widget.toggleClass('pw-unpredicted', isUnpredicted);
      this.ask(widget, kind);
      this.offerCheck(widget);
    }
  }

  private ask(cell: Cell, kind: PredictionKind | undefined): void {
    let panel = this.panels.get(cell);
    if (panel?.kind !== kind) panel?.element.remove();
    if (!kind) return void this.panels.delete(cell);
    if (panel?.kind !== kind) {
      panel = new PredictionPanel(kind, (prediction) => {
        changeMetadata(cell.model, { prediction });
        if (prediction !== undefined && outputsOf(cell.model).length === 0) this.run([cell]);
      });
      this.panels.set(cell, panel);
    }
    const { prediction } = metadataOf(cell.model);
    panel.update(
      typeof prediction === 'string' ? prediction : undefined,
      actualOf(outputsOf(cell.model).map(({ data }) => data)),
    );
    placeBelowInput(cell, panel.element);
  }

  private offerCheck(cell: Cell): void {
    let button = this.buttons.get(cell);
    if (!this.exercises.has(cell)) return button?.remove();
    if (!button) {
      button = html('button', { type: 'button', class: 'pw-check' }, 'Check my answer');
      // The exercise sees the answer's cell as it is, and running that too shows any error in its own place.
      button.addEventListener('click', () => this.run([cell, this.exercises.get(cell)!]));
      this.buttons.set(cell, button);
    }
    placeBelowInput(cell, button);
  }
}

/** A cell has no input until it comes near the window. */
function placeBelowInput({ node }: Cell, element: HTMLElement): void {
  if (element.parentElement !== node) node.querySelector('.jp-Cell-inputWrapper')?.after(element);
}
