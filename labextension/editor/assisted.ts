// What the editor's commands need of a document, be it a notebook or an .als file.
import type { EditorView } from '@codemirror/view';
import type { CodeEditor } from '@jupyterlab/codeeditor';
import type { CodeMirrorEditor } from '@jupyterlab/codemirror';
import type { Completions } from '../../src/notebook/api.js';
import type { CellRange } from '../../src/notebook/protocol.js';
import type { Position } from '../../src/syntax/source.js';
import type { Requester } from '../link/requests.js';

/** An editor whose text an interpreter knows, as the cell `cellId`. */
export interface Assisted {
  readonly editor: CodeEditor.IEditor;
  readonly cellId: string;
  /** The document's path, which the names of the files that it opens are relative to. */
  readonly path: string;
  readonly requester: Requester;
  complete(code: string, cursor: number): Promise<Completions>;
  reveal(range: CellRange): Promise<void> | void;
}

export function viewOf(editor: CodeEditor.IEditor): EditorView {
  return (editor as CodeMirrorEditor).editor;
}

/** Lines and columns count from 1, and columns count code points. */
export function offsetOf(text: string, { line, column }: Position): number {
  const lines = text.split('\n');
  return [...lines.slice(0, line - 1), [...(lines[line - 1] ?? '')].slice(0, column - 1).join('')].join('\n').length;
}

export function select(editor: CodeEditor.IEditor, { start, end }: { start: number; end: number }): void {
  const view = viewOf(editor);
  const { length } = view.state.doc;
  view.dispatch({ selection: { anchor: Math.min(start, length), head: Math.min(end, length) }, scrollIntoView: true });
}
