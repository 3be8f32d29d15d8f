// Goes to where a name is declared: in the document itself, or else in a module, which is shown in a dialog.
import type { JupyterFrontEnd } from '@jupyterlab/application';
import { Dialog, Notification } from '@jupyterlab/apputils';
import { CodeEditor, CodeEditorWrapper, type IEditorServices } from '@jupyterlab/codeeditor';
import { PathExt } from '@jupyterlab/coreutils';
import { EditorView } from '@codemirror/view';
import { select, viewOf, type Assisted } from './assisted.js';
import { ALLOY_MIME_TYPE } from './language.js';

const NOTICE_MS = 2500;

export async function goToDeclaration(app: JupyterFrontEnd, editors: IEditorServices, at: Assisted): Promise<void> {
  const offset = viewOf(at.editor).state.selection.main.head;
  const found = await at.requester.request('declaration', { cellId: at.cellId, offset }).catch(() => null);
  if (!found) return void Notification.info('No declaration is known for this place.', { autoClose: NOTICE_MS });
  if ('cellId' in found) return at.reveal(found);

  const model = new CodeEditor.Model({ mimeType: ALLOY_MIME_TYPE });
  model.sharedModel.setSource(found.text);
  const editorOptions = { config: { readOnly: true, lineNumbers: true } };
  const body = new CodeEditorWrapper({ model, factory: editors.factoryService.newDocumentEditor, editorOptions });
  body.addClass('pw-module');
  const close = Dialog.cancelButton({ label: 'Close' });
  const buttons = found.library ? [close] : [close, Dialog.okButton({ label: 'Open File' })];
  const answer = new Dialog({ title: found.name, body, buttons, focusNodeSelector: '.cm-content' }).launch();
  requestAnimationFrame(() => {
    select(body.editor, found);
    viewOf(body.editor).dispatch({ effects: EditorView.scrollIntoView(found.start, { y: 'center' }) });
  });

  const { button } = await answer;
  model.dispose();
  if (!button.accept) return;
  const path = app.serviceManager.contents.resolvePath(PathExt.dirname(at.path), found.name);
  await app.commands.execute('docmanager:open', { path });
}
