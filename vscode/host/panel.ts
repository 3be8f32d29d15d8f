// Runs one command of a model file, and shows its result beside the text.
import { randomUUID } from 'node:crypto';
import { basename, dirname } from 'node:path';
import { stripVTControlCharacters } from 'node:util';
import * as vscode from 'vscode';
import { readFile, readOnlyFiles } from '../../src/cli/host/files.js';
import type { Output } from '../../src/notebook/api.js';
import { cellOfFile, commandOfFile, FILE_CELL, type FileCommand } from '../../src/notebook/model-file.js';
import type { DocumentCell } from '../../src/notebook/protocol.js';
import { isStale } from '../../src/notebook/staleness.js';
import { RESULT_MIME, type Result } from '../../src/view/index.js';
import type { FromPanel, PanelOutput, ToPanel } from '../messages.js';
import { Link, reveal } from './link.js';

export const RUN_COMMAND = 'pewter.runCommand';

export function registerPanels(context: vscode.ExtensionContext): void {
  const panels = new Map<string, ResultPanel>();
  context.subscriptions.push(
    { dispose: () => panels.forEach((panel) => panel.dispose()) },
    vscode.commands.registerCommand(RUN_COMMAND, async (uri: string, index: number) => {
      const document = await vscode.workspace.openTextDocument(vscode.Uri.parse(uri));
      if (!panels.has(uri)) panels.set(uri, new ResultPanel(document, context.extensionUri, () => panels.delete(uri)));
      await panels.get(uri)!.run({ index });
    }),
    vscode.workspace.onDidChangeTextDocument(({ document }) => panels.get(document.uri.toString())?.edited(document)),
    vscode.workspace.onDidSaveTextDocument(() => panels.forEach((panel) => panel.edited())),
  );
}

class ResultPanel {
  private readonly panel: vscode.WebviewPanel;
  private readonly outputs = new Map<string, PanelOutput>();
  private link?: Link;
  private command: FileCommand = { index: 0 };
  private running = false;

  constructor(
    private document: vscode.TextDocument,
    extension: vscode.Uri,
    onClose: () => void,
  ) {
    const folder = vscode.Uri.joinPath(extension, 'dist');
    this.panel = vscode.window.createWebviewPanel(
      'pewter.result',
      `Result of ${basename(document.fileName)}`,
      { viewColumn: vscode.ViewColumn.Beside, preserveFocus: true },
      { enableScripts: true, retainContextWhenHidden: true, localResourceRoots: [folder] },
    );
    const { webview } = this.panel;
    webview.html = pageOf(webview.asWebviewUri(vscode.Uri.joinPath(folder, 'panel.js')));
    webview.onDidReceiveMessage((message: FromPanel) => this.receive(message));
    this.panel.onDidDispose(() => {
      this.link?.dispose();
      this.link = undefined;
      onClose();
    });
  }

  async run(asked: FileCommand): Promise<void> {
    const { uri, fileName } = this.document;
    const files = readOnlyFiles(dirname(fileName), readFile);
    const command = await commandOfFile(basename(fileName), this.document.getText(), files, asked);
    this.link?.dispose();
    this.link = undefined;
    this.outputs.clear();
    this.panel.reveal(undefined, true);
    this.running = typeof command !== 'string';
    if (typeof command === 'string') {
      this.outputs.set(randomUUID(), { text: command });
      return this.show();
    }
    this.command = command;
    this.show();
    const cells = (): DocumentCell[] => [cellOfFile(basename(fileName), this.document.getText())];
    const link: Link = (this.link = new Link(uri, cells, () => this.mark(), { only: command.index }));
    await link.execute(FILE_CELL, (output) => this.link === link && this.add(output));
    if (this.link !== link) return;
    this.running = false;
    this.show();
  }

  edited(document = this.document): void {
    this.document = document;
    this.link?.syncSoon();
  }

  dispose(): void {
    this.panel.dispose();
  }

  private add(output: Output): void {
    const id = ('displayId' in output && output.displayId) || randomUUID();
    if (output.type === 'error') this.outputs.set(id, { text: stripVTControlCharacters(output.traceback.join('\n')) });
    else if (RESULT_MIME in output.data) this.outputs.set(id, { result: output.data[RESULT_MIME] as Result });
    else this.outputs.set(id, { text: stripVTControlCharacters(String(output.data['text/plain'])) });
    this.show();
  }

  private receive(message: FromPanel): void {
    switch (message.type) {
      case 'ready':
        return this.show();
      case 'stop':
        return this.link?.interrupt();
      case 'mounted':
        return this.mark();
      case 'request':
        return this.link?.send(message.request, FILE_CELL, (reply) => this.post({ ...reply, output: message.output }));
      case 'changed':
        return void (this.outputs.has(message.output) && this.outputs.set(message.output, { result: message.result }));
      case 'run':
        return void this.run(this.command);
      case 'reveal': {
        const editor = vscode.window.visibleTextEditors.find(({ document }) => document === this.document);
        return void (
          message.excerpt.cellId === FILE_CELL && reveal(this.document, message.excerpt, editor?.viewColumn)
        );
      }
      case 'prove':
        // It needs a cell below, so the panel does not offer it.
        return;
    }
  }

  private mark(): void {
    const analysis = this.link?.analysis?.cells[FILE_CELL];
    for (const [output, shown] of this.outputs)
      if (analysis && 'result' in shown) this.post({ type: 'stale', stale: isStale(shown.result, analysis), output });
  }

  private show(): void {
    this.post({ type: 'outputs', outputs: [...this.outputs], running: this.running });
  }

  private post(message: ToPanel): void {
    void this.panel.webview.postMessage(message);
  }
}

function pageOf(script: vscode.Uri): string {
  const nonce = randomUUID();
  return `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; script-src 'nonce-${nonce}'; style-src 'unsafe-inline'; img-src data: blob:; worker-src blob:">
<style>body { padding: 12px } body > div { margin-bottom: 8px } body > div > pre { white-space: pre-wrap; font-family: var(--vscode-editor-font-family) }</style>
</head>
<body><script nonce="${nonce}" src="${script}"></script></body>
</html>`;
}
