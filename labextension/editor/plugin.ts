import { EditorView } from '@codemirror/view';
import type { JupyterFrontEnd, JupyterFrontEndPlugin } from '@jupyterlab/application';
import { ICommandPalette } from '@jupyterlab/apputils';
import { IEditorServices, type CodeEditor } from '@jupyterlab/codeeditor';
import { IEditorLanguageRegistry } from '@jupyterlab/codemirror';
import { ICompletionProviderManager } from '@jupyterlab/completer';
import { PathExt } from '@jupyterlab/coreutils';
import type { IDocumentWidget } from '@jupyterlab/docregistry';
import { NotebookPanel } from '@jupyterlab/notebook';
import { LabIcon } from '@jupyterlab/ui-components';
import type { Widget } from '@lumino/widgets';
import logo from '../../src/cli/jupyter/logos/logo-svg.svg?raw';
import { INotebooks, type Notebooks } from '../link/notebooks.js';
import { offsetOf, select, viewOf, type Assisted } from './assisted.js';
import { assistedCell, showProblems } from './cells.js';
import { completionProvider, silenceStockProviders, showSignatures } from './completion.js';
import { goToDeclaration } from './declaration.js';
import type { ShownPlace } from './error-output.js';
import { alloy, ALLOY_MIME_TYPE } from './language.js';
import { fixAtCursor } from './problems.js';
import './editor.css';

export type FileEditor = IDocumentWidget<Widget & { readonly editor: CodeEditor.IEditor }>;

const GO_TO_DECLARATION = 'pewter:go-to-declaration';
const APPLY_FIX = 'pewter:apply-fix';

export const languagePlugin: JupyterFrontEndPlugin<void> = {
  id: 'pewter-lab:language',
  description: 'Highlights, indents and comments Alloy in cells, Markdown fences and .als files.',
  autoStart: true,
  requires: [IEditorLanguageRegistry],
  activate(app, languages: IEditorLanguageRegistry) {
    if (!languages.findByName('alloy')) {
      languages.addLanguage({
        name: 'Alloy',
        alias: ['als'],
        mime: ALLOY_MIME_TYPE,
        extensions: ['als'],
        support: alloy(),
      });
    }
    app.docRegistry.addFileType({
      name: 'alloy',
      displayName: 'Alloy Model',
      extensions: ['.als'],
      mimeTypes: [ALLOY_MIME_TYPE],
      icon: new LabIcon({ name: 'pewter-lab:alloy', svgstr: logo }),
    });
  },
};

export const editorPlugin: JupyterFrontEndPlugin<void> = {
  id: 'pewter-lab:editor',
  description: 'Underlines errors in Alloy, offers fixes and completions, and goes to declarations.',
  autoStart: true,
  requires: [INotebooks, IEditorServices],
  optional: [ICompletionProviderManager, ICommandPalette],
  activate(
    app,
    notebooks: Notebooks,
    editors: IEditorServices,
    completers: ICompletionProviderManager | null,
    palette: ICommandPalette | null,
  ) {
    notebooks.watch((panel, link) => showProblems(panel, link, (from, place) => void openAt(app, from, place)));
    const files = assistFiles(app);
    const assistedIn = (widget: Widget | null): Assisted | undefined => {
      if (widget instanceof NotebookPanel) return assistedCell(widget, notebooks.linkOf(widget));
      return widget ? files.get(widget) : undefined;
    };
    completers?.registerProvider(completionProvider(assistedIn));
    showSignatures();
    silenceStockProviders(assistedIn);
    addCommands(app, editors, () => assistedIn(app.shell.currentWidget));
    followPointer(app);
    for (const command of [GO_TO_DECLARATION, APPLY_FIX]) palette?.addItem({ command, category: 'Alloy' });
  },
};

async function openAt(app: JupyterFrontEnd, from: string, place: ShownPlace): Promise<void> {
  const path = app.serviceManager.contents.resolvePath(PathExt.dirname(from), place.source);
  const widget = (await app.commands.execute('docmanager:open', { path, factory: 'Editor' })) as FileEditor | undefined;
  if (!widget) return;
  await widget.revealed;
  const { editor } = widget.content;
  const start = offsetOf(editor.model.sharedModel.getSource(), place);
  editor.focus();
  select(editor, { start, end: start });
}

function assistFiles(app: JupyterFrontEnd): WeakMap<Widget, Assisted> {
  const files = new WeakMap<Widget, Assisted>();
  const assist = async (widget: FileEditor): Promise<void> => {
    const [{ AssistedFile }] = await Promise.all([import('./files.js'), widget.context.ready]);
    if (widget.isDisposed) return;
    const file = new AssistedFile(widget.content.editor, widget.context, app.serviceManager.contents);
    files.set(widget, file);
    widget.disposed.connect(() => file.dispose());
  };
  app.docRegistry.addWidgetExtension('Editor', {
    createNew(widget: FileEditor, { path }) {
      if (/\.als$/i.test(path)) void assist(widget);
    },
  });
  return files;
}

function addCommands(app: JupyterFrontEnd, editors: IEditorServices, current: () => Assisted | undefined): void {
  const currentFix = (): (() => void) | undefined => {
    const assisted = current();
    return assisted && fixAtCursor(viewOf(assisted.editor));
  };
  app.commands.addCommand(APPLY_FIX, {
    label: 'Apply Suggested Fix',
    isVisible: () => current() !== undefined,
    isEnabled: () => currentFix() !== undefined,
    execute: () => currentFix()?.(),
  });
  app.commands.addCommand(GO_TO_DECLARATION, {
    label: 'Go to Declaration',
    isVisible: () => current() !== undefined,
    isEnabled: () => current() !== undefined,
    execute() {
      const assisted = current();
      return assisted && goToDeclaration(app, editors, assisted);
    },
  });
}

function followPointer(app: JupyterFrontEnd): void {
  // Lab opens its menu without moving the cursor, which is where the commands look.
  document.addEventListener('contextmenu', placeCursor, { capture: true });
  document.addEventListener('click', (event) => {
    if (event.altKey && placeCursor(event)) void app.commands.execute(GO_TO_DECLARATION);
  });
}

/** Leaves a selection alone: it is there to be copied, or was just made by Alt-dragging a rectangle. */
function placeCursor({ target, clientX: x, clientY: y }: MouseEvent): boolean {
  const content = target instanceof Element && target.closest<HTMLElement>(".cm-content[data-language='alloy']");
  const view = content && EditorView.findFromDOM(content);
  if (!view || (view.hasFocus && view.state.selection.ranges.some(({ empty }) => !empty))) return false;
  view.focus();
  view.dispatch({ selection: { anchor: view.posAtCoords({ x, y }, false) } });
  return true;
}
