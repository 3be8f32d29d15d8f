// Lessons in VS Code: a result waits for the reader's prediction, and an answer is checked from its own cell.
import * as vscode from 'vscode';
import { exercisesByAnswer, predictionOf, revealsPrediction, type PredictionKind } from '../../src/notebook/lesson.js';
import { actualOf, judgePrediction, REMARKS, VERDICTS, type Prediction } from '../../src/notebook/prediction.js';
import { stringsIn } from '../../src/util/json.js';
import { RESULT_MIME } from '../../src/view/index.js';
import type { ToMarkdown } from '../messages.js';
import { foldInputs, foldOutputs } from './folding.js';
import { changeOwnMetadata, isAlloy, isCode, jsonIn, metadataOf, NOTEBOOK_TYPE, ownMetadataOf } from './ipynb.js';

const PREDICT = 'pewter.predict';
const HIDE_AGAIN = 'pewter.hideAgain';
const CHECK_ANSWER = 'pewter.checkAnswer';
const JUST_SHOW = 'Just show me';

export class Lessons {
  private readonly markdown = vscode.notebooks.createRendererMessaging('pewter-lesson');
  /** The cells that were last hidden. Only a change is acted on, so what a reader unfolds stays unfolded. */
  private readonly hidden = new WeakMap<vscode.NotebookDocument, readonly vscode.NotebookCell[]>();

  constructor(
    context: vscode.ExtensionContext,
    private readonly run: (cells: vscode.NotebookCell[]) => Promise<void>,
  ) {
    context.subscriptions.push(
      this.markdown.onDidReceiveMessage(({ editor }) => this.tellMarkdown(editor)),
      vscode.workspace.onDidChangeNotebookDocument(({ notebook }) => this.update(notebook)),
      vscode.notebooks.registerNotebookCellStatusBarItemProvider(NOTEBOOK_TYPE, {
        provideCellStatusBarItems: (cell) => (isAlloy(cell.notebook) ? buttonsOf(cell) : []),
      }),
      vscode.commands.registerCommand(PREDICT, (cell: vscode.NotebookCell) => this.predict(cell)),
      vscode.commands.registerCommand(HIDE_AGAIN, (cell: vscode.NotebookCell) =>
        changeOwnMetadata(cell, { prediction: undefined }),
      ),
      vscode.commands.registerCommand(CHECK_ANSWER, (cell: vscode.NotebookCell) => {
        const exercise = exerciseOf(cell);
        return exercise && run([cell, exercise]);
      }),
    );
    // These may have asked before the extension was active.
    for (const editor of vscode.window.visibleNotebookEditors) this.tellMarkdown(editor);
  }

  /** For a notebook whose editor can now fold its cells. */
  begin(notebook: vscode.NotebookDocument): void {
    this.hidden.set(notebook, []);
    this.update(notebook);
  }

  private update(notebook: vscode.NotebookDocument): void {
    const before = this.hidden.get(notebook);
    if (!before) return;
    const now = hiddenCells(notebook);
    this.hidden.set(notebook, now);
    const added = now.filter((cell) => !before.includes(cell));
    const removed = before.filter((cell) => cell.index >= 0 && !now.includes(cell));
    hide(added, true);
    hide(removed, false);
    if (added.length + removed.length === 0) return;
    for (const editor of vscode.window.visibleNotebookEditors)
      if (editor.notebook === notebook) this.tellMarkdown(editor);
  }

  private tellMarkdown(editor: vscode.NotebookEditor): void {
    const hidden = hiddenCells(editor.notebook);
    const revealed = editor.notebook.getCells().filter((cell) => isReveal(cell) && !hidden.includes(cell));
    const message: ToMarkdown = { revealed: stringsIn(revealed.map(({ metadata }) => metadata.id)) };
    void this.markdown.postMessage(message, editor);
  }

  private async predict(cell: vscode.NotebookCell): Promise<void> {
    const kind = predictionOf(lessonCellOf(cell));
    const prediction = kind && (await ask(kind));
    if (prediction === undefined || cell.index < 0) return;
    await changeOwnMetadata(cell, { prediction });
    if (cell.outputs.length === 0) await this.run([cell]);
  }
}

function lessonCellOf(cell: vscode.NotebookCell): Parameters<typeof predictionOf>[0] {
  return {
    type: isCode(cell) ? 'code' : 'markdown',
    source: cell.document.getText(),
    tags: stringsIn(metadataOf(cell).tags),
  };
}

const isReveal = (cell: vscode.NotebookCell): boolean => revealsPrediction(lessonCellOf(cell));

function predictionIn(cell: vscode.NotebookCell): Prediction | undefined {
  const { prediction } = ownMetadataOf(cell);
  return typeof prediction === 'string' ? prediction : undefined;
}

function exerciseOf({ notebook, index }: vscode.NotebookCell): vscode.NotebookCell | undefined {
  const exercise = exercisesByAnswer(notebook.getCells().map(lessonCellOf)).get(index);
  return exercise === undefined ? undefined : notebook.cellAt(exercise);
}

/** Each cell that waits for a prediction, and the `reveal` cells that would give it away. */
function hiddenCells(notebook: vscode.NotebookDocument): vscode.NotebookCell[] {
  if (!isAlloy(notebook)) return [];
  let isWaiting = false;
  return notebook.getCells().filter((cell) => {
    if (!predictionOf(lessonCellOf(cell))) return isWaiting && isReveal(cell);
    return (isWaiting = predictionIn(cell) === undefined);
  });
}

/** The renderer of Markdown hides the other cells. */
function hide(cells: readonly vscode.NotebookCell[], hidden: boolean): void {
  const code = cells.filter(isCode);
  foldOutputs(code, hidden);
  foldInputs(
    code.filter((cell) => !predictionOf(lessonCellOf(cell))),
    hidden,
  );
}

/** Undefined where the reader cancels. */
async function ask(kind: PredictionKind): Promise<Prediction | undefined> {
  const title = 'Your prediction';
  if (kind === 'text') {
    const prompt = 'What will this cell give? Leave this empty to just see the result.';
    return (await vscode.window.showInputBox({ title, prompt }))?.trim();
  }
  const chosen = await vscode.window.showQuickPick([...VERDICTS[kind], JUST_SHOW], { title });
  return chosen === JUST_SHOW ? '' : chosen;
}

function buttonsOf(cell: vscode.NotebookCell): vscode.NotebookCellStatusBarItem[] {
  const item = (text: string, command?: string): vscode.NotebookCellStatusBarItem =>
    Object.assign(new vscode.NotebookCellStatusBarItem(text, vscode.NotebookCellStatusBarAlignment.Left), { command });
  const check = isCode(cell) && exerciseOf(cell) ? [item('$(checklist) Check my answer', CHECK_ANSWER)] : [];
  const kind = predictionOf(lessonCellOf(cell));
  const prediction = predictionIn(cell);
  if (!kind) return check;
  if (prediction === undefined) return [item('$(question) Predict the result', PREDICT), ...check];
  const outputs = cell.outputs.map((output) => {
    const text = output.items.find(({ mime }) => mime === 'text/plain');
    return { [RESULT_MIME]: jsonIn(output, RESULT_MIME), 'text/plain': text && new TextDecoder().decode(text.data) };
  });
  const verdict = judgePrediction(kind, prediction, actualOf(outputs));
  // VS Code would draw `$(name)` as an icon.
  const said = `You predicted: ${prediction.replaceAll('$(', '\\$(')}. ${verdict ? REMARKS[verdict] : ''}`;
  return [item(prediction ? said : 'You made no prediction.'), item('Hide again', HIDE_AGAIN), ...check];
}
