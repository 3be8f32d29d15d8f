// The result of one command of an .als file. An interpreter in the browser runs it, so no kernel is needed.
import type { JupyterFrontEnd } from '@jupyterlab/application';
import type { CodeEditor } from '@jupyterlab/codeeditor';
import { PathExt } from '@jupyterlab/coreutils';
import type { IDocumentWidget } from '@jupyterlab/docregistry';
import { Widget } from '@lumino/widgets';
import wasm from 'cadical-wasm/cadical.wasm?bytes';
import type { Output } from '../../src/notebook/api.js';
import { cellOfFile, commandOfFile, FILE_CELL, type FileCommand } from '../../src/notebook/model-file.js';
import type { Comm, KernelMessage } from '../../src/notebook/protocol.js';
import { isStale } from '../../src/notebook/staleness.js';
import { withoutColours } from '../../src/publish/page/outputs.js';
import { RESULT_MIME, type Result } from '../../src/view/index.js';
import { contentsFiles } from '../browser/contents.js';
import { startInterpreter, type BrowserInterpreter } from '../browser/interpreter.js';
import { offsetOf, select, viewOf } from '../editor/assisted.js';
import { Requester } from '../link/requests.js';
import { layOut, mountViewer } from '../results/drawing.js';
import { liveControls } from '../results/live.js';
import type { Viewer } from '../viewer/api.js';
import { html } from '../viewer/dom.js';

export interface FileSurroundings {
  readonly app: JupyterFrontEnd;
  readonly widget: IDocumentWidget;
  readonly editor: CodeEditor.IEditor;
}

const isDark = (): boolean => document.body.dataset.jpThemeLight === 'false';

export class ResultPanel extends Widget {
  private readonly requester = new Requester((message) => void this.engine?.comm.receive(message));
  private readonly status = html('p', { role: 'status' }, 'Running… ');
  private readonly places = new Map<unknown, HTMLElement>();
  private readonly themeWatcher = new MutationObserver(() => this.shown?.viewer.update({ dark: isDark() }));
  private engine?: { interpreter: BrowserInterpreter; comm: Comm };
  private shown?: { viewer: Viewer; result: Result };
  private version = 0;

  constructor(private readonly surroundings: FileSurroundings) {
    super();
    const { app, widget } = surroundings;
    this.id = `${widget.id}-result`;
    this.title.label = `Result of ${this.fileName}`;
    this.title.closable = true;
    this.addClass('pw-file-result');
    this.node.style.cssText =
      'overflow: auto; padding: 12px; background: var(--jp-layout-color0); color: var(--jp-ui-font-color1)';
    const stop = html('button', { type: 'button' }, 'Stop');
    stop.addEventListener('click', () => this.engine?.interpreter.interrupt());
    this.status.append(stop);
    this.themeWatcher.observe(document.body, { attributeFilter: ['data-jp-theme-light'] });
    // The model may open the file that was saved.
    app.serviceManager.contents.fileChanged.connect(this.sync, this);
    app.shell.add(this, 'main', { mode: 'split-right', ref: widget.id, activate: false });
    // Notebook 7 has room for one widget in its main area.
    if (!this.parent) app.shell.add(this, 'right');
  }

  async run(asked: FileCommand): Promise<void> {
    const { app, widget } = this.surroundings;
    const { read } = contentsFiles(app.serviceManager.contents, () => PathExt.dirname(widget.context.path));
    const command = await commandOfFile(this.fileName, this.text, { read }, asked);
    if (this.isDisposed) return;
    this.clear();
    if (!this.isVisible) app.shell.activateById(this.id);
    if (typeof command === 'string') return this.node.append(textOf(command));
    this.node.append(this.status);
    const interpreter = startInterpreter({ files: { read }, wasm, options: { only: command.index } });
    this.engine = { interpreter, comm: interpreter.openComm((message) => this.receive(message)) };
    this.sync();
    const code = cellOfFile(this.fileName, this.text).source;
    await interpreter.execute({ code, cellId: FILE_CELL }, { output: (output) => this.add(output, command) });
    this.status.remove();
    this.sync();
  }

  /** Sends the text as it is now. The answer says whether the result is stale. */
  sync(): void {
    const cells = [cellOfFile(this.fileName, this.text)];
    void this.engine?.comm.receive({ type: 'document', version: ++this.version, cells });
  }

  override dispose(): void {
    this.clear();
    this.themeWatcher.disconnect();
    super.dispose();
  }

  protected override onCloseRequest(): void {
    this.dispose();
  }

  private get fileName(): string {
    return PathExt.basename(this.surroundings.widget.context.path);
  }

  private get text(): string {
    return viewOf(this.surroundings.editor).state.doc.toString();
  }

  private clear(): void {
    this.engine?.interpreter.dispose();
    this.shown?.viewer.dispose();
    this.engine = this.shown = undefined;
    this.places.clear();
    this.node.replaceChildren();
  }

  private add(output: Output, command: FileCommand): void {
    const id = ('displayId' in output && output.displayId) || output;
    if (!this.places.has(id)) this.places.set(id, this.node.insertBefore(html('div'), this.status));
    const place = this.places.get(id)!;
    if (output.type === 'error') return place.replaceChildren(textOf(output.traceback.join('\n')));
    const result = output.data[RESULT_MIME] as Result | undefined;
    if (!result) return place.replaceChildren(textOf(String(output.data['text/plain'])));
    if (this.shown) return this.shown.viewer.update({ result });
    place.replaceChildren();
    const viewer = mountViewer(place, {
      result,
      dark: isDark(),
      layout: layOut,
      live: liveControls(this.requester, { id: FILE_CELL, runAgain: () => void this.run(command) }),
      onReveal: (excerpt) => {
        const start = offsetOf(this.text, excerpt);
        if (excerpt.cellId === FILE_CELL) select(this.surroundings.editor, { start, end: start });
        this.surroundings.editor.focus();
      },
    });
    this.shown = { viewer, result };
  }

  private receive(message: KernelMessage): void {
    if (message.type === 'reply') return this.requester.settle(message);
    if (message.version === this.version)
      this.shown?.viewer.update({ stale: isStale(this.shown.result, message.cells[FILE_CELL]) });
  }
}

function textOf(text: string): HTMLElement {
  const element = html('pre', {}, withoutColours(text));
  element.style.whiteSpace = 'pre-wrap';
  return element;
}
