// Cells and outputs in the form that VS Code's own reader and writer of .ipynb files uses.
import { randomUUID } from 'node:crypto';
import * as vscode from 'vscode';
import type { MimeBundle, Output } from '../../src/notebook/api.js';
import type { DocumentCell } from '../../src/notebook/protocol.js';
import { isObject, stringsIn, type JsonObject } from '../../src/util/json.js';

export const NOTEBOOK_TYPE = 'jupyter-notebook';

export const objectIn = (value: unknown): JsonObject => (isObject(value) ? value : {});

/** The Jupyter metadata of a cell or a notebook. */
export const metadataOf = ({ metadata }: vscode.NotebookCell | vscode.NotebookDocument): JsonObject =>
  objectIn(metadata.metadata);

export function isAlloy(notebook: vscode.NotebookDocument): boolean {
  const { kernelspec, language_info } = metadataOf(notebook);
  const languages = [objectIn(kernelspec).language, objectIn(language_info).name];
  return notebook.notebookType === NOTEBOOK_TYPE && languages.includes('alloy');
}

export const isCode = ({ kind, document }: vscode.NotebookCell): boolean =>
  kind === vscode.NotebookCellKind.Code && document.languageId !== 'raw';

const ids = new WeakMap<vscode.NotebookCell, string>();

/** The id in the file, where the cell has one of its own. A new or pasted cell may not have one yet. */
export function idOf(cell: vscode.NotebookCell): string {
  if (!ids.has(cell)) {
    const { id } = cell.metadata;
    const isOwn = typeof id === 'string' && !cell.notebook.getCells().some((other) => ids.get(other) === id);
    ids.set(cell, isOwn ? id : randomUUID());
  }
  return ids.get(cell)!;
}

export function documentOf(notebook: vscode.NotebookDocument): DocumentCell[] {
  return notebook
    .getCells()
    .filter(isCode)
    .map((cell) => {
      const { tags, pewter } = metadataOf(cell);
      return {
        id: idOf(cell),
        type: 'code',
        source: cell.document.getText().replaceAll('\r\n', '\n'),
        tags: stringsIn(tags),
        theme: objectIn(pewter).theme,
      };
    });
}

/** Pewter's own part of a cell's metadata. */
export const ownMetadataOf = (cell: vscode.NotebookCell): JsonObject => objectIn(metadataOf(cell).pewter);

/** A key that is set to undefined is left out of the file. */
export function changeOwnMetadata(cell: vscode.NotebookCell, change: JsonObject): Thenable<boolean> {
  const metadata = { ...metadataOf(cell), pewter: { ...ownMetadataOf(cell), ...change } };
  return edit(cell.notebook, vscode.NotebookEdit.updateCellMetadata(cell.index, { ...cell.metadata, metadata }));
}

export function edit(notebook: vscode.NotebookDocument, change: vscode.NotebookEdit): Thenable<boolean> {
  const all = new vscode.WorkspaceEdit();
  all.set(notebook.uri, [change]);
  return vscode.workspace.applyEdit(all);
}

/** A renderer knows an output by this id. The API's types leave it out. */
export const outputIdOf = (output: vscode.NotebookCellOutput): string => (output as unknown as { id: string }).id;

export function itemsOf(data: MimeBundle): vscode.NotebookCellOutputItem[] {
  return Object.entries(data).map(([mime, value]) =>
    vscode.NotebookCellOutputItem.text(typeof value === 'string' ? value : JSON.stringify(value), mime),
  );
}

export function cellOutputOf(output: Output, executionCount: number): vscode.NotebookCellOutput {
  if (output.type === 'error') {
    const { ename, evalue, traceback } = output;
    const item = vscode.NotebookCellOutputItem.error({ name: ename, message: evalue, stack: traceback.join('\n') });
    return new vscode.NotebookCellOutput([item], {
      outputType: 'error',
      originalError: { output_type: 'error', ename, evalue, traceback },
    });
  }
  const kind =
    output.type === 'execute_result' ? { outputType: output.type, executionCount } : { outputType: 'display_data' };
  return new vscode.NotebookCellOutput(itemsOf(output.data), { ...kind, metadata: {} });
}

/** As stored, and so possibly damaged. */
export function jsonIn<T>(output: vscode.NotebookCellOutput, mime: string): Partial<T> | undefined {
  const item = output.items.find((each) => each.mime === mime);
  try {
    return item && (objectIn(JSON.parse(new TextDecoder().decode(item.data))) as Partial<T>);
  } catch {
    return undefined;
  }
}
