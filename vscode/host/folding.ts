// Folds and unfolds cells. The API has no way to, so these run the editor's commands, once it has laid out some cells.
import * as vscode from 'vscode';

type Cells = readonly vscode.NotebookCell[];

const verb = (folded: boolean): string => `notebook.cell.${folded ? 'collapse' : 'expand'}`;

export function foldInputs(cells: Cells, folded: boolean): void {
  if (cells.length === 0) return;
  const ranges = cells.map(({ index }) => ({ start: index, end: index + 1 }));
  void vscode.commands.executeCommand(`${verb(folded)}CellInput`, { ranges, document: cells[0].notebook.uri });
}

const turns = new WeakMap<vscode.NotebookDocument, Promise<void>>();

/** The commands for outputs take no arguments. They act on the selection of the active editor, which is borrowed. */
export function foldOutputs(cells: Cells, folded: boolean): void {
  if (cells.length === 0) return;
  const { notebook } = cells[0];
  const fold = async (): Promise<void> => {
    const editor = await activeEditorOf(notebook);
    const ranges = cells
      .filter(({ index }) => index >= 0)
      .map(({ index }) => new vscode.NotebookRange(index, index + 1));
    if (!editor || ranges.length === 0) return;
    const { selections } = editor;
    editor.selections = ranges;
    await vscode.commands.executeCommand(`${verb(folded)}CellOutput`);
    editor.selections = selections;
  };
  turns.set(notebook, (turns.get(notebook) ?? Promise.resolve()).then(fold).catch(console.error));
}

/** Waits until the notebook is in the active editor, or is closed. */
async function activeEditorOf(notebook: vscode.NotebookDocument): Promise<vscode.NotebookEditor | undefined> {
  while (vscode.window.activeNotebookEditor?.notebook !== notebook) {
    if (notebook.isClosed) return undefined;
    await new Promise((changed) => {
      const listener = vscode.window.onDidChangeActiveNotebookEditor(() => changed(listener.dispose()));
    });
  }
  return vscode.window.activeNotebookEditor;
}
