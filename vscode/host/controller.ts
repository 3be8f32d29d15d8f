// Pewter as a kernel for VS Code's notebooks.
import * as vscode from 'vscode';
import { NOTEBOOK_METADATA } from '../../src/notebook/document/ipynb.js';
import type { ToExtension } from '../messages.js';
import { foldInputs, foldOutputs } from './folding.js';
import { edit, isAlloy, isCode, metadataOf, NOTEBOOK_TYPE, objectIn } from './ipynb.js';
import { Lessons } from './lessons.js';
import { AlloyNotebook } from './notebook.js';

export function registerNotebooks(context: vscode.ExtensionContext): void {
  const controller = vscode.notebooks.createNotebookController('pewter', NOTEBOOK_TYPE, 'Alloy (Pewter)');
  const messaging = vscode.notebooks.createRendererMessaging('pewter-viewer');
  const marksChanged = new vscode.EventEmitter<void>();
  const notebooks = new Map<vscode.NotebookDocument, AlloyNotebook>();
  const selected = new WeakSet<vscode.NotebookDocument>();
  const folded = new WeakSet<vscode.NotebookDocument>();

  const executionOf = async (cell: vscode.NotebookCell): Promise<vscode.NotebookCellExecution> => {
    if (!selected.has(cell.notebook)) {
      const notebookEditor = vscode.window.visibleNotebookEditors.find(({ notebook }) => notebook === cell.notebook);
      await vscode.commands.executeCommand('notebook.selectKernel', {
        notebookEditor,
        id: controller.id,
        extension: context.extension.id,
      });
    }
    return controller.createNotebookCellExecution(cell);
  };
  const attach = (notebook: vscode.NotebookDocument): AlloyNotebook => {
    if (!notebooks.has(notebook)) {
      const post = (message: unknown): void => void messaging.postMessage(message);
      notebooks.set(
        notebook,
        new AlloyNotebook(notebook, { executionOf, post, marksChanged: () => marksChanged.fire() }),
      );
    }
    return notebooks.get(notebook)!;
  };
  const lessons = new Lessons(context, (cells) => runCells(cells, cells[0].notebook));
  const prefer = (notebook: vscode.NotebookDocument): void => {
    if (isAlloy(notebook)) controller.updateNotebookAffinity(notebook, vscode.NotebookControllerAffinity.Preferred);
  };
  const shown = (editors: readonly vscode.NotebookEditor[]): void => {
    for (const { notebook, visibleRanges } of editors) {
      if (!isAlloy(notebook)) continue;
      attach(notebook);
      // An editor cannot fold its cells until it has laid some out.
      if (folded.has(notebook) || visibleRanges.every(({ isEmpty }) => isEmpty)) continue;
      folded.add(notebook);
      foldHiddenCells(notebook);
      lessons.begin(notebook);
    }
  };

  const runCells = async (cells: vscode.NotebookCell[], notebook: vscode.NotebookDocument): Promise<void> => {
    // JupyterLab chooses its kernel by the first, and VS Code saves execution counts only where it has the second.
    const { kernelspec, language_info } = metadataOf(notebook);
    const hasKernel = objectIn(kernelspec).language === 'alloy';
    if (!hasKernel || objectIn(language_info).name !== 'alloy') {
      const metadata = { ...metadataOf(notebook), ...NOTEBOOK_METADATA, ...(hasKernel && { kernelspec }) };
      await edit(notebook, vscode.NotebookEdit.updateNotebookMetadata({ ...notebook.metadata, metadata }));
    }
    await attach(notebook).run(cells);
  };

  controller.supportedLanguages = ['alloy', 'raw'];
  controller.supportsExecutionOrder = true;
  controller.executeHandler = runCells;
  controller.interruptHandler = (notebook) => notebooks.get(notebook)?.interrupt();

  context.subscriptions.push(
    controller,
    { dispose: () => notebooks.forEach(({ link }) => link.dispose()) },
    controller.onDidChangeSelectedNotebooks((event) =>
      event.selected ? selected.add(event.notebook) : selected.delete(event.notebook),
    ),
    messaging.onDidReceiveMessage(({ editor, message }) => attach(editor.notebook).receive(message as ToExtension)),
    vscode.workspace.onDidOpenNotebookDocument(prefer),
    vscode.window.onDidChangeVisibleNotebookEditors(shown),
    vscode.window.onDidChangeNotebookEditorVisibleRanges(({ notebookEditor }) => shown([notebookEditor])),
    vscode.workspace.onDidChangeNotebookDocument(({ notebook }) => notebooks.get(notebook)?.link.syncSoon()),
    // A notebook may open the file that was saved.
    vscode.workspace.onDidSaveTextDocument(() => notebooks.forEach(({ link }) => link.syncSoon())),
    vscode.workspace.onDidCloseNotebookDocument((notebook) => {
      notebooks.get(notebook)?.link.dispose();
      notebooks.delete(notebook);
    }),
    vscode.notebooks.registerNotebookCellStatusBarItemProvider(NOTEBOOK_TYPE, {
      onDidChangeCellStatusBarItems: marksChanged.event,
      provideCellStatusBarItems: (cell) => marksOf(cell, notebooks.get(cell.notebook)),
    }),
    vscode.commands.registerCommand('pewter.newNotebook', newNotebook),
  );
  vscode.workspace.notebookDocuments.forEach(prefer);
  shown(vscode.window.visibleNotebookEditors);
}

/** The name by which messages know the cell, and whether its value or error is stale. */
function marksOf(cell: vscode.NotebookCell, notebook: AlloyNotebook | undefined): vscode.NotebookCellStatusBarItem[] {
  if (!notebook) return [];
  const counted = cell.notebook.getCells().filter((each) => isCode(each) && each.document.getText().trim() !== '');
  const number = counted.indexOf(cell) + 1;
  const reason = notebook.stalenessOf(cell);
  const { Left, Right } = vscode.NotebookCellStatusBarAlignment;
  return [
    ...(number > 0 ? [new vscode.NotebookCellStatusBarItem(`cell ${number}`, Right)] : []),
    ...(reason ? [new vscode.NotebookCellStatusBarItem(`$(warning) Stale: ${reason}`, Left)] : []),
  ];
}

/** Solutions and references are marked with Jupyter's own metadata, which VS Code keeps but does not act on. */
function foldHiddenCells(notebook: vscode.NotebookDocument): void {
  const marked = (key: string): vscode.NotebookCell[] =>
    notebook.getCells().filter((cell) => objectIn(metadataOf(cell).jupyter)[key] === true);
  foldInputs(marked('source_hidden'), true);
  foldOutputs(marked('outputs_hidden'), true);
}

async function newNotebook(): Promise<void> {
  const data = new vscode.NotebookData([new vscode.NotebookCellData(vscode.NotebookCellKind.Code, '', 'alloy')]);
  data.metadata = { metadata: NOTEBOOK_METADATA, nbformat: 4, nbformat_minor: 5 };
  await vscode.window.showNotebookDocument(await vscode.workspace.openNotebookDocument(NOTEBOOK_TYPE, data));
}
