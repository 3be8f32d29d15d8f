// An interpreter for one notebook or file, which always sees the document as it is now.
import { dirname } from 'node:path';
import * as vscode from 'vscode';
import { folderFiles } from '../../src/cli/host/files.js';
import { workerSolving } from '../../src/cli/host/threads.js';
import type { ExecuteReply, Interpreter, InterpreterOptions, Output } from '../../src/notebook/api.js';
import { createInterpreter } from '../../src/notebook/interpreter.js';
import type { ClientMessage, Comm, DocumentCell, KernelMessage } from '../../src/notebook/protocol.js';
import type { Excerpt } from '../../src/view/index.js';
import type { Reply } from '../messages.js';

const TYPING_PAUSE_MS = 200;

export class Link {
  analysis?: Extract<KernelMessage, { type: 'analysis' }>;
  private readonly interpreter: Interpreter;
  private readonly comm: Comm;
  private readonly pending = new Map<number, (reply: Reply) => void>();
  private lastRequest = 0;
  private version = 0;
  private timer?: NodeJS.Timeout;

  constructor(
    uri: vscode.Uri,
    private readonly cells: () => readonly DocumentCell[],
    private readonly onAnalysis: () => void,
    options?: InterpreterOptions,
  ) {
    const folder = uri.scheme === 'untitled' ? vscode.workspace.workspaceFolders?.[0]?.uri.fsPath : dirname(uri.fsPath);
    const noFiles = { read: () => undefined };
    this.interpreter = createInterpreter(
      { files: folder ? folderFiles(folder) : noFiles, solving: workerSolving() },
      options,
    );
    this.comm = this.interpreter.openComm((message) => this.receive(message));
    this.syncSoon();
  }

  syncSoon(): void {
    clearTimeout(this.timer);
    this.timer = setTimeout(() => void this.sync(), TYPING_PAUSE_MS);
  }

  /** The interpreter takes the document at once. The promise is for its analysis. */
  sync(): Promise<void> {
    clearTimeout(this.timer);
    this.timer = undefined;
    return this.comm.receive({ type: 'document', version: ++this.version, cells: this.cells() });
  }

  async execute(cellId: string, output: (output: Output) => void): Promise<ExecuteReply> {
    void this.sync();
    const cell = this.cells().find(({ id }) => id === cellId);
    return cell
      ? this.interpreter.execute({ code: cell.source, cellId, tags: cell.tags }, { output })
      : { status: 'ok' };
  }

  /** Each viewer numbers its own requests, so they are numbered again here. */
  send(message: ClientMessage, cellId: string, answer?: (reply: Reply) => void): void {
    if (this.timer) void this.sync();
    if (!('id' in message)) return void this.comm.receive({ ...message, cellId });
    const id = ++this.lastRequest;
    this.pending.set(id, (reply) => answer?.({ ...reply, id: message.id }));
    void this.comm.receive({ ...message, id, cellId });
  }

  interrupt(): void {
    this.interpreter.interrupt();
  }

  dispose(): void {
    clearTimeout(this.timer);
    this.interpreter.dispose();
  }

  private receive(message: KernelMessage): void {
    if (message.type === 'reply') {
      this.pending.get(message.id)?.(message);
      this.pending.delete(message.id);
    } else if (message.version === this.version) {
      this.analysis = message;
      this.onAnalysis();
    }
  }
}

export async function reveal(
  document: vscode.TextDocument,
  { line, column }: Excerpt,
  viewColumn?: vscode.ViewColumn,
): Promise<void> {
  const { text, lineNumber } = document.lineAt(Math.max(0, Math.min(line, document.lineCount) - 1));
  const position = new vscode.Position(lineNumber, [...text].slice(0, column - 1).join('').length);
  await vscode.window.showTextDocument(document, { viewColumn, selection: new vscode.Range(position, position) });
}
