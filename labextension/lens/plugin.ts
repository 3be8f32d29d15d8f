import type { JupyterFrontEndPlugin } from '@jupyterlab/application';
import type { FileEditor } from '../editor/plugin.js';

export const lensPlugin: JupyterFrontEndPlugin<void> = {
  id: 'pewter-lab:lens',
  description: 'Runs a command of an .als file, and shows its result beside the text.',
  autoStart: true,
  activate(app) {
    const add = async (widget: FileEditor): Promise<void> => {
      const [{ addLenses }] = await Promise.all([import('./lenses.js'), widget.context.ready]);
      if (!widget.isDisposed) addLenses({ app, widget, editor: widget.content.editor });
    };
    app.docRegistry.addWidgetExtension('Editor', {
      createNew(widget: FileEditor, { path }) {
        if (/\.als$/i.test(path)) void add(widget);
      },
    });
  },
};
