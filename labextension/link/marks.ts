// Marks on a notebook's cells: the name by which messages know each, and whether its value or error is stale.
import type { JupyterFrontEndPlugin } from '@jupyterlab/application';
import { ISessionContextDialogs } from '@jupyterlab/apputils';
import { CodeCell } from '@jupyterlab/cells';
import { NotebookActions, type NotebookPanel } from '@jupyterlab/notebook';
import { IRenderMimeRegistry } from '@jupyterlab/rendermime';
import { MOVE_OFFER_MIME, VALUE_MIME, type CellAnalysis, type ValueBasis } from '../../src/notebook/protocol.js';
import { isErrorStale, isValueStale } from '../../src/notebook/staleness.js';
import { changeMetadata, metadataOf } from './document.js';
import type { NotebookLink } from './link.js';
import { MoveOfferRenderer, showOffer } from './move-offer.js';
import { INotebooks, watchCells, type Notebooks } from './notebooks.js';
import './marks.css';

/** An interrupt or a time-out says nothing of the model. */
const ERRORS_OF_THE_MODEL = ['AlloyError', 'ExpectationFailed'];
const NO_BASIS = 'none';

export const marksPlugin: JupyterFrontEndPlugin<void> = {
  id: 'pewter-lab:marks',
  description: 'Numbers the cells of an Alloy notebook, and marks values and errors that are stale.',
  autoStart: true,
  requires: [INotebooks, IRenderMimeRegistry],
  optional: [ISessionContextDialogs],
  activate(_app, notebooks: Notebooks, rendermime: IRenderMimeRegistry, dialogs: ISessionContextDialogs | null) {
    const run = (panel: NotebookPanel, cell: CodeCell): void =>
      void NotebookActions.runCells(panel.content, [cell], panel.sessionContext, dialogs ?? undefined);
    notebooks.watch((panel, link) => {
      const marks = new CellMarks(panel, link, (cell) => run(panel, cell));
      watchCells(panel, link, () => marks.update());
      link.offered.connect((_, offer) => showOffer(panel, offer, run), panel);
    });
    const createRenderer = (): MoveOfferRenderer => new MoveOfferRenderer(notebooks, run);
    rendermime.addFactory({ safe: true, mimeTypes: [MOVE_OFFER_MIME], createRenderer }, 0);
  },
};

class CellMarks {
  /** For each error output, the analysis's `error` from when it was first seen. */
  private readonly errorBases = new WeakMap<object, string>();
  private readonly banners = new WeakMap<CodeCell, HTMLElement>();

  constructor(
    private readonly panel: NotebookPanel,
    private readonly link: NotebookLink,
    private readonly runAgain: (cell: CodeCell) => void,
  ) {}

  update(): void {
    const { analysis, connected } = this.link;
    let number = 0;
    for (const cell of this.panel.content.widgets) {
      if (!(cell instanceof CodeCell)) continue;
      const isEmpty = cell.model.sharedModel.getSource().trim() === '';
      const name = connected && !isEmpty ? `'cell ${++number}'` : 'none';
      if (cell.node.style.getPropertyValue('--pw-cell-name') !== name)
        cell.node.style.setProperty('--pw-cell-name', name);
      // While an analysis is awaited, the last word on staleness is kept, unless the output has gone.
      const own = analysis?.cells[cell.model.id];
      if (own || cell.model.outputs.length === 0) this.mark(cell, this.stalenessOf(cell, own));
    }
  }

  private stalenessOf({ model }: CodeCell, analysis: CellAnalysis | undefined): string | undefined {
    const outputs = Array.from({ length: model.outputs.length }, (_, at) => model.outputs.get(at));
    const error = outputs.find(
      (each) => each.type === 'error' && ERRORS_OF_THE_MODEL.includes(String(each.toJSON().ename)),
    );
    const stored = metadataOf(model).errorBasis;
    const was = error && (this.errorBases.get(error) ?? stored ?? analysis?.error ?? NO_BASIS);
    if (error && was) this.errorBases.set(error, was);
    const isMended = !!error && !!analysis && isErrorStale(was, analysis);
    // An error output has no room for its basis, so the cell keeps it for as long as the error is stale.
    if (stored !== (isMended ? was : undefined)) changeMetadata(model, { errorBasis: isMended ? was : undefined });
    if (isMended) return 'the model has changed since this error.';
    const isOld =
      analysis &&
      outputs.some(({ data }) =>
        isValueStale(data[VALUE_MIME] as Partial<ValueBasis>, this.link.analysis?.values[model.id]),
      );
    return isOld ? 'the model or the instance has changed since this value.' : undefined;
  }

  private mark(cell: CodeCell, reason: string | undefined): void {
    const old = this.banners.get(cell);
    if (old?.isConnected ? old.dataset.reason === reason : !reason && !old) return;
    old?.remove();
    this.banners.delete(cell);
    cell.toggleClass('pw-has-stale-output', reason !== undefined);
    if (!reason) return;
    const element = <Tag extends keyof HTMLElementTagNameMap>(
      tag: Tag,
      ...children: (Node | string)[]
    ): HTMLElement => {
      const made = document.createElement(tag);
      made.append(...children);
      return made;
    };
    const button = element('button', 'Run again');
    button.addEventListener('click', () => this.runAgain(cell));
    const banner = element('div', element('span', element('strong', 'Stale: '), reason), button);
    banner.className = 'pw-banner pw-above-outputs pw-stale-output';
    banner.role = 'status';
    banner.dataset.reason = reason;
    cell.node.querySelector('.jp-Cell-outputWrapper')?.before(banner);
    this.banners.set(cell, banner);
  }
}
