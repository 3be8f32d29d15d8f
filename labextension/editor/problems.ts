// Errors and warnings as underlines, with their fixes as buttons.
import { forEachDiagnostic, setDiagnostics, type Diagnostic } from '@codemirror/lint';
import type { EditorView } from '@codemirror/view';
import type { CellDiagnostic } from '../../src/notebook/protocol.js';

export type Fix = CellDiagnostic['fixes'][number];

/** Half-typed text is always wrong, so new underlines wait for a pause of this length. */
export const TYPING_PAUSE_MS = 350;

/** What each editor shows, so that a tooltip that is open stays so while other cells change. */
const shown = new WeakMap<EditorView, string>();

/** Does nothing where the editor no longer holds `source`, the text that the diagnostics speak of. */
export function underline(
  view: EditorView,
  source: string,
  diagnostics: readonly CellDiagnostic[],
  applyFix: (fix: Fix) => void,
): void {
  if (diagnostics.length === 0) return clearUnderlines(view);
  const key = JSON.stringify([source, diagnostics]);
  if (view.state.doc.toString() !== source || (shown.get(view) === key && marksIn(view).length > 0)) return;
  shown.set(view, key);
  const marks = diagnostics.map(({ severity, message, start, end, fixes }): Diagnostic => ({
    severity,
    message,
    from: Math.min(start, source.length),
    to: Math.min(end, source.length),
    renderMessage: () => renderMessage(message),
    actions: fixes.map((fix) => ({
      name: fix.title.replaceAll('`', ''),
      apply() {
        applyFix(fix);
        view.focus();
      },
    })),
  }));
  view.dispatch(setDiagnostics(view.state, marks));
}

export function clearUnderlines(view: EditorView): void {
  if (shown.delete(view)) view.dispatch(setDiagnostics(view.state, []));
}

/** The first fix of the problem at the cursor, or else of one on its line. */
export function fixAtCursor(view: EditorView): (() => void) | undefined {
  const { head } = view.state.selection.main;
  const line = view.state.doc.lineAt(head);
  const fixable = marksIn(view).filter(
    ({ actions, from, to }) => actions?.length && from <= line.to && to >= line.from,
  );
  const mark = fixable.find(({ from, to }) => from <= head && head <= to) ?? fixable[0];
  return mark && (() => mark.actions![0].apply(view, mark.from, mark.to));
}

/** Each with the place that it has come to through later edits. */
function marksIn(view: EditorView): Diagnostic[] {
  const marks: Diagnostic[] = [];
  forEachDiagnostic(view.state, (mark, from, to) => marks.push({ ...mark, from, to }));
  return marks;
}

/** In a message, code is between backticks. */
export function renderMessage(message: string): HTMLElement {
  const element = document.createElement('span');
  element.className = 'pw-problem';
  for (const [index, text] of message.split(/`([^`\n]+)`/).entries()) {
    element.append(index % 2 === 0 ? text : Object.assign(document.createElement('code'), { textContent: text }));
  }
  return element;
}
