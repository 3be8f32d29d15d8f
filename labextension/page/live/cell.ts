// A cell that its reader can edit and run. Its listing, with the links, stays until the first edit.
import type { EditorView } from '@codemirror/view';
import type { Output } from '../../../src/notebook/api.js';
import type { CellAnalysis, DocumentCell, ValueBasis } from '../../../src/notebook/protocol.js';
import type { Result } from '../../../src/view/index.js';
import { TYPING_PAUSE_MS, underline, type Fix } from '../../editor/problems.js';
import { showingOf } from '../../link/requests.js';
import { liveControls } from '../../results/live.js';
import { html } from '../../viewer/dom.js';
import { keep, work } from '../storage.js';
import { createEditor } from './editor.js';
import { LiveOutputs } from './outputs.js';
import type { PageSession, Watcher } from './session.js';

function button(label: string, action: () => void): HTMLElement {
  const element = html('button', { type: 'button' }, label);
  element.addEventListener('click', action);
  return element;
}

export class LiveCell implements Watcher {
  private readonly outputs: LiveOutputs;
  /** Absent for an exercise, whose text is sealed, and where a tag has removed the input. */
  private readonly listing: HTMLElement | null;
  private readonly editButton = button('Edit', () => this.edit());
  private readonly resetButton = button('Reset', () => this.reset());
  private readonly runButton = button('', () => (this.running ? this.running.abort() : void this.run()));
  private verb: string;
  /** The exercise that checks this cell's answer. */
  private checker?: LiveCell;
  private editor?: EditorView;
  private running?: AbortController;
  private underlining?: ReturnType<typeof setTimeout>;

  constructor(
    private readonly element: HTMLElement,
    private readonly cell: DocumentCell,
    private readonly session: PageSession,
  ) {
    const isExercise = element.querySelector('.exercise') !== null;
    this.verb = isExercise ? 'Check' : 'Run';
    this.listing = isExercise ? null : element.querySelector('.input pre');
    this.outputs = new LiveOutputs(element.querySelector('.outputs') ?? html('div'), {
      live: liveControls(session.requester, { id: cell.id, runAgain: () => void this.run() }),
      onChange: (result) => this.tellShowing(result),
    });
    const buttons = this.listing ? [this.editButton, this.resetButton, this.runButton] : [this.runButton];
    element.querySelector('.input')?.append(html('div', { class: 'controls' }, ...buttons));
    this.listing?.addEventListener('click', (event) => {
      if (!(event.target as Element).closest('a') && getSelection()?.isCollapsed) this.edit(event);
    });
    this.refresh();
  }

  checkWith(exercise: LiveCell): void {
    this.checker = exercise;
    this.verb = 'Check';
    this.refresh();
  }

  /** Brings back the reader's edit from an earlier visit. */
  restore(): void {
    const source = work.edits[this.cell.id];
    if (this.listing && source !== undefined && source !== this.cell.source) this.openEditor(source);
  }

  analysed(analysis: CellAnalysis, value: ValueBasis | undefined): void {
    const { diagnostics } = analysis;
    this.outputs.markStale(analysis, value);
    const { editor } = this;
    if (!editor) return;
    const source = editor.state.doc.toString();
    const applyFix = ({ cellId, start, end, replacement }: Fix): void => {
      const applies = cellId === this.cell.id && editor.state.doc.toString() === source;
      if (applies) editor.dispatch({ changes: { from: start, to: end, insert: replacement } });
    };
    clearTimeout(this.underlining);
    this.underlining = setTimeout(() => underline(editor, source, diagnostics, applyFix), TYPING_PAUSE_MS);
  }

  /** An expression below is evaluated in the instance and state that are on show. */
  private tellShowing(result: Result): void {
    if (result.resume) this.session.send(showingOf(this.cell.id, result));
  }

  private edit(click?: MouseEvent): void {
    const editor = this.openEditor(this.cell.source);
    editor.focus();
    const anchor = click && editor.posAtCoords({ x: click.clientX, y: click.clientY });
    editor.dispatch({ selection: { anchor: anchor ?? this.cell.source.length } });
  }

  private openEditor(source: string): EditorView {
    const change = (text: string): void => {
      keep('edits', this.cell.id, text === this.cell.source ? undefined : text);
      this.session.edit(this.cell.id, text);
    };
    this.editor = createEditor(source, { change, run: () => void this.run() });
    this.listing?.after(this.editor.dom);
    this.refresh();
    this.session.edit(this.cell.id, source);
    return this.editor;
  }

  private reset(): void {
    this.editor?.destroy();
    this.editor = undefined;
    keep('edits', this.cell.id, undefined);
    this.session.edit(this.cell.id, this.cell.source);
    this.refresh();
    this.editButton.focus();
  }

  /** A run that is still going, perhaps only to explain its verdict, gives way to the new one. */
  private async run(): Promise<void> {
    this.running?.abort();
    const running = (this.running = new AbortController());
    this.refresh();
    this.outputs.clear();
    for (const fold of this.element.querySelectorAll<HTMLDetailsElement>(':scope > details')) fold.open = true;
    const show = (output: Output): void => {
      if (this.running === running) this.outputs.show(output);
    };
    try {
      await this.session.execute(this.cell.id, { output: show }, running.signal);
    } finally {
      if (this.running === running) this.running = undefined;
      this.refresh();
    }
    if (!running.signal.aborted) await this.checker?.run();
  }

  private refresh(): void {
    const isEdited = this.editor !== undefined;
    if (this.listing) this.listing.hidden = isEdited;
    this.editButton.hidden = isEdited;
    this.resetButton.hidden = !isEdited;
    this.runButton.textContent = this.running ? 'Stop' : this.verb;
    this.element.ariaBusy = String(this.running !== undefined);
  }
}
