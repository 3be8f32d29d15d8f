import type { JupyterFrontEndPlugin } from '@jupyterlab/application';
import { ISessionContextDialogs, IThemeManager } from '@jupyterlab/apputils';
import { NotebookActions } from '@jupyterlab/notebook';
import { IRenderMimeRegistry, type IRenderMime } from '@jupyterlab/rendermime';
import { RESULT_MIME } from '../../src/view/result/result.js';
import { INotebooks, type Notebooks } from '../link/notebooks.js';
import { loadDrawing, ResultRenderer, type Surroundings } from './renderer.js';

/** Ahead of HTML, whose rank is 50. */
const RANK = 0;

export const resultsPlugin: JupyterFrontEndPlugin<void> = {
  id: 'pewter-lab:results',
  description: 'Draws the results of Alloy commands as graphs and tables that can be explored.',
  autoStart: true,
  requires: [IRenderMimeRegistry, INotebooks],
  optional: [IThemeManager, ISessionContextDialogs],
  activate(
    _app,
    rendermime: IRenderMimeRegistry,
    notebooks: Notebooks,
    themes: IThemeManager | null,
    dialogs: ISessionContextDialogs | null,
  ) {
    const surroundings: Surroundings = {
      placeOf: (output) => notebooks.placeOf(output),
      runAgain({ panel, cell }) {
        const cells = panel.content.widgets.filter(({ model }) => model === cell);
        void NotebookActions.runCells(panel.content, cells, panel.sessionContext, dialogs ?? undefined);
      },
      runBelow({ panel, cell }, source) {
        const { content } = panel;
        const below = content.widgets.findIndex(({ model }) => model === cell) + 1;
        if (below === 0) return;
        if (content.widgets[below]?.model.sharedModel.getSource().trim() !== source)
          content.model?.sharedModel.insertCell(below, { cell_type: 'code', source, metadata: { trusted: true } });
        void NotebookActions.runCells(content, [content.widgets[below]], panel.sessionContext, dialogs ?? undefined);
      },
      renderFallback: (output) => renderFallback(rendermime, output),
      isDark: () => document.body.dataset.jpThemeLight === 'false',
      onThemeChange: (callback, owner) => themes?.themeChanged.connect(callback, owner),
    };
    // Safe in an untrusted notebook too, since the viewer never reads data as markup.
    const createRenderer = (): ResultRenderer => new ResultRenderer(surroundings);
    rendermime.addFactory({ safe: true, mimeTypes: [RESULT_MIME], createRenderer }, RANK);
    // So that the first result does not wait for the download.
    notebooks.watch((_, link) => link.changed.connect(() => link.connected && void loadDrawing()));
  },
};

async function renderFallback(rendermime: IRenderMimeRegistry, output: IRenderMime.IMimeModel): Promise<Node> {
  const data = Object.fromEntries(Object.entries(output.data).filter(([type]) => type !== RESULT_MIME));
  const type = rendermime.preferredMimeType(data, 'ensure');
  if (!type) return document.createDocumentFragment();
  const renderer = rendermime.createRenderer(type);
  await renderer.renderModel(rendermime.createModel({ data, trusted: false }));
  return renderer.node;
}
