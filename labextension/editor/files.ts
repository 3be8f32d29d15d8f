// Help with editing an .als file. It has no kernel, so an interpreter in the browser checks it, as a notebook of one cell.
import type { CodeEditor } from '@jupyterlab/codeeditor';
import { PathExt } from '@jupyterlab/coreutils';
import type { DocumentRegistry } from '@jupyterlab/docregistry';
import type { Contents } from '@jupyterlab/services';
import { Signal } from '@lumino/signaling';
import type { Completions } from '../../src/notebook/api.js';
import type { CellRange, Comm, KernelMessage } from '../../src/notebook/protocol.js';
import { contentsFiles } from '../browser/contents.js';
import { startInterpreter, type BrowserInterpreter } from '../browser/interpreter.js';
import { Requester } from '../link/requests.js';
import { select, viewOf, type Assisted } from './assisted.js';
import { TYPING_PAUSE_MS, underline } from './problems.js';

export class AssistedFile implements Assisted {
  readonly cellId = 'file';
  readonly requester = new Requester((message) => {
    this.check();
    void this.comm.receive(message);
  });

  private readonly interpreter: BrowserInterpreter;
  private readonly comm: Comm;
  private version = 0;
  private source = '';
  private timer?: number;

  constructor(
    readonly editor: CodeEditor.IEditor,
    private readonly context: DocumentRegistry.Context,
    contents: Contents.IManager,
  ) {
    const { read } = contentsFiles(contents, () => PathExt.dirname(this.path));
    this.interpreter = startInterpreter({ files: { read } });
    this.comm = this.interpreter.openComm((message) => this.receive(message));
    context.model.contentChanged.connect(this.checkSoon, this);
    contents.fileChanged.connect(this.checkSoon, this);
    this.check();
  }

  get path(): string {
    return this.context.path;
  }

  complete(code: string, cursor: number): Promise<Completions> {
    this.check();
    return this.interpreter.complete({ code, cursor, cellId: this.cellId });
  }

  reveal(range: CellRange): void {
    select(this.editor, range);
  }

  dispose(): void {
    clearTimeout(this.timer);
    Signal.clearData(this);
    this.interpreter.dispose();
  }

  private checkSoon(): void {
    clearTimeout(this.timer);
    this.timer = window.setTimeout(() => this.check(), TYPING_PAUSE_MS);
  }

  private check(): void {
    this.source = viewOf(this.editor).state.doc.toString();
    const cells = [{ id: this.cellId, type: 'code', source: this.source }];
    void this.comm.receive({ type: 'document', version: ++this.version, cells });
  }

  private receive(message: KernelMessage): void {
    if (message.type === 'reply') return this.requester.settle(message);
    if (message.version !== this.version) return;
    const { source } = this;
    const view = viewOf(this.editor);
    underline(view, source, message.cells[this.cellId].diagnostics, ({ start, end, replacement }) => {
      if (view.state.doc.toString() === source)
        view.dispatch({ changes: { from: start, to: end, insert: replacement } });
    });
  }
}
