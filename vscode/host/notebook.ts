// One open notebook: runs its cells, serves its viewers, and knows which of its outputs are stale.
import * as vscode from 'vscode';
import { showingOf } from '../../labextension/link/requests.js';
import { themeChange } from '../../labextension/results/theme-change.js';
import type { Output } from '../../src/notebook/api.js';
import { VALUE_MIME, type ValueBasis } from '../../src/notebook/protocol.js';
import { isErrorStale, isStale, isValueStale } from '../../src/notebook/staleness.js';
import { stringsIn } from '../../src/util/json.js';
import { RESULT_MIME, resultBundle, type Result } from '../../src/view/index.js';
import { mergeThemes, type Theme } from '../../src/view/theme/theme.js';
import type { ToExtension, ToViewer } from '../messages.js';
import {
  cellOutputOf,
  changeOwnMetadata,
  documentOf,
  edit,
  idOf,
  isCode,
  itemsOf,
  jsonIn,
  metadataOf,
  objectIn,
  outputIdOf,
  ownMetadataOf,
} from './ipynb.js';
import { Link, reveal } from './link.js';

/** An interrupt or a time-out says nothing of the model. */
const ERRORS_OF_THE_MODEL = ['AlloyError', 'ExpectationFailed'];

export interface Surroundings {
  /** Makes Pewter the notebook's kernel first, where it is not. */
  executionOf(cell: vscode.NotebookCell): Promise<vscode.NotebookCellExecution>;
  post(message: ToViewer): void;
  marksChanged(): void;
}

export class AlloyNotebook {
  readonly link: Link;
  private turn: Promise<unknown> = Promise.resolve();
  private count = 0;
  private interrupts = 0;
  /** By output id: what the user has made of a result, until the notebook has it. */
  private readonly unsaved = new Map<string, Result>();
  /** By output id: the analysis's `error` from when an error was first seen. */
  private readonly errorBases = new Map<string, string | undefined>();

  constructor(
    private readonly notebook: vscode.NotebookDocument,
    private readonly surroundings: Surroundings,
  ) {
    this.link = new Link(
      notebook.uri,
      () => documentOf(notebook),
      () => this.mark(),
    );
    // An expression is evaluated in the instance that a saved result above it shows.
    for (const cell of notebook.getCells())
      for (const output of cell.outputs) this.tellShowing(cell, jsonIn<Result>(output, RESULT_MIME));
  }

  /** As in JupyterLab, an error ends the run, unless its cell is tagged `raises-exception`. */
  run(cells: readonly vscode.NotebookCell[]): Promise<unknown> {
    const { interrupts } = this;
    return this.inTurn(async () => {
      for (const cell of cells) {
        if (interrupts !== this.interrupts) return;
        if (cell.index < 0 || !isCode(cell)) continue;
        const mayFail = stringsIn(metadataOf(cell).tags).includes('raises-exception');
        if (!(await this.runCell(cell)) && !mayFail) return;
      }
    });
  }

  interrupt(): void {
    this.interrupts++;
    this.link.interrupt();
  }

  receive(message: ToExtension): void {
    const { cell, output } = this.find(message.output) ?? {};
    if (!cell || !output) return;
    switch (message.type) {
      case 'mounted':
        return this.markResult(cell, output);
      case 'request':
        return this.link.send(message.request, idOf(cell), (reply) =>
          this.surroundings.post({ ...reply, output: message.output }),
        );
      case 'changed':
        this.tellShowing(cell, message.result);
        this.unsaved.set(message.output, message.result);
        return void this.inTurn(() => this.save(message.output));
      case 'run':
        return void this.run([cell]);
      case 'prove':
        return void this.runBelow(cell, '%prove');
      case 'reveal': {
        const target = this.notebook.getCells().find((each) => idOf(each) === message.excerpt.cellId);
        return void (target && reveal(target.document, message.excerpt));
      }
    }
  }

  /** Why the cell's value or error is out of date. A result says so itself. */
  stalenessOf(cell: vscode.NotebookCell): string | undefined {
    const { analysis } = this.link;
    const own = analysis?.cells[idOf(cell)];
    if (!analysis || !own) return undefined;
    for (const output of cell.outputs) {
      if (isValueStale(jsonIn<ValueBasis>(output, VALUE_MIME), analysis.values[idOf(cell)]))
        return 'the model or the instance has changed since this value';
      const id = outputIdOf(output);
      if (this.errorBases.has(id) && isErrorStale(this.errorBases.get(id), own))
        return 'the model has changed since this error';
    }
    return undefined;
  }

  private inTurn(work: () => Promise<unknown>): Promise<unknown> {
    const turn = this.turn.then(work);
    return (this.turn = turn.catch(
      (error: Error) => this.notebook.isClosed || void vscode.window.showErrorMessage(`Pewter: ${error.message}`),
    ));
  }

  private async runCell(cell: vscode.NotebookCell): Promise<boolean> {
    const execution = await this.surroundings.executionOf(cell);
    const isEmpty = cell.document.getText().trim() === '';
    execution.executionOrder = isEmpty ? undefined : ++this.count;
    execution.start(Date.now());
    const displays = new Map<string, vscode.NotebookCellOutput>();
    let edits = Promise.resolve(execution.clearOutput());
    const show = (output: Output): Thenable<void> => {
      const made = cellOutputOf(output, this.count);
      const displayId = 'displayId' in output ? output.displayId : undefined;
      const old = displayId === undefined ? undefined : displays.get(displayId);
      if (old) return execution.replaceOutputItems(made.items, old);
      if (displayId !== undefined) displays.set(displayId, made);
      return execution.appendOutput(made);
    };
    let succeeded = false;
    try {
      const reply = await this.link.execute(idOf(cell), (output) => void (edits = edits.then(() => show(output))));
      await edits;
      succeeded = reply.status === 'ok';
    } finally {
      execution.end(succeeded, Date.now());
      this.link.syncSoon();
    }
    return succeeded;
  }

  private async runBelow(cell: vscode.NotebookCell, source: string): Promise<void> {
    const index = cell.index + 1;
    if (this.notebook.getCells()[index]?.document.getText().trim() !== source) {
      const added = new vscode.NotebookCellData(vscode.NotebookCellKind.Code, source, 'alloy');
      await edit(this.notebook, vscode.NotebookEdit.insertCells(index, [added]));
    }
    await this.run([this.notebook.cellAt(index)]);
  }

  /** Writes the result, with its picture and its text, into the notebook. Only an execution can do that. */
  private async save(id: string): Promise<void> {
    const result = this.unsaved.get(id);
    this.unsaved.delete(id);
    const { cell, output } = this.find(id) ?? {};
    if (!result || !cell || !output) return;
    const items = itemsOf({ ...(await resultBundle(result)), [RESULT_MIME]: result });
    const change = themeChange(jsonIn<Result>(output, RESULT_MIME)?.theme ?? {}, result.theme);
    if (change) await restyle(cell, change);
    const { executionOrder, success, timing } = cell.executionSummary ?? {};
    const execution = await this.surroundings.executionOf(cell);
    execution.executionOrder = executionOrder;
    execution.start(timing?.startTime);
    try {
      await execution.replaceOutputItems(items, output);
    } finally {
      // Without a verdict here, VS Code would drop the cell's execution count from the file.
      execution.end(success ?? !cell.outputs.some(({ metadata }) => metadata?.outputType === 'error'), timing?.endTime);
    }
  }

  private find(id: string): { cell: vscode.NotebookCell; output: vscode.NotebookCellOutput } | undefined {
    const all = this.notebook.getCells().flatMap((cell) => cell.outputs.map((output) => ({ cell, output })));
    return all.find(({ output }) => outputIdOf(output) === id);
  }

  private tellShowing(cell: vscode.NotebookCell, result: Partial<Result> | undefined): void {
    if (result?.resume && result.shown) this.link.send(showingOf(idOf(cell), result as Result), idOf(cell));
  }

  private mark(): void {
    for (const cell of this.notebook.getCells()) {
      const own = this.link.analysis?.cells[idOf(cell)];
      for (const output of own ? cell.outputs : []) {
        this.markResult(cell, output);
        const isNewError =
          ERRORS_OF_THE_MODEL.includes(output.metadata?.originalError?.ename) &&
          !this.errorBases.has(outputIdOf(output));
        if (isNewError) this.errorBases.set(outputIdOf(output), own?.error);
      }
    }
    this.surroundings.marksChanged();
  }

  private markResult(cell: vscode.NotebookCell, output: vscode.NotebookCellOutput): void {
    const own = this.link.analysis?.cells[idOf(cell)];
    const result = own && jsonIn<Result>(output, RESULT_MIME);
    if (result) this.surroundings.post({ type: 'stale', stale: isStale(result, own), output: outputIdOf(output) });
  }
}

/** Outputs are lost when a cell runs again, so what the user restyled is kept with the cell too. */
function restyle(cell: vscode.NotebookCell, change: Theme): Thenable<boolean> {
  return changeOwnMetadata(cell, { theme: mergeThemes(objectIn(ownMetadataOf(cell).theme), change) });
}
