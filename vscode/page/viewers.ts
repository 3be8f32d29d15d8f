// The viewers of one webview, each connected to the interpreter in the extension.
import { Requester } from '../../labextension/link/requests.js';
import { layOut, mountViewer } from '../../labextension/results/drawing.js';
import { liveControls } from '../../labextension/results/live.js';
import type { Viewer } from '../../labextension/viewer/api.js';
import { html } from '../../labextension/viewer/dom.js';
import type { ToExtension, ToViewer, ViewerEvent } from '../messages.js';

/** The viewer takes its colours and fonts from JupyterLab's variables. */
const STYLE = `.pv-viewer {
  --jp-layout-color0: var(--vscode-editor-background);
  --jp-content-font-color1: var(--vscode-editor-foreground);
  --jp-ui-font-family: var(--vscode-font-family);
  --jp-code-font-family: var(--vscode-editor-font-family);
  white-space: normal;
}`;

interface Mounted {
  readonly element: HTMLElement;
  readonly viewer: Viewer;
  readonly requester: Requester;
  /** The results that were sent to be saved. Each comes back later, when the user may have moved on. */
  readonly echoes: Set<string>;
}

const isDark = (): boolean =>
  ['vscode-dark', 'vscode-high-contrast'].includes(document.body.dataset.vscodeThemeKind ?? '');

export class Viewers {
  private readonly mounted = new Map<string, Mounted>();

  /** Without `post` there is no interpreter, as in a comparison of two versions. */
  constructor(
    private readonly post: ((message: ToExtension) => void) | undefined,
    private readonly inNotebook: boolean,
  ) {
    document.head.append(html('style', {}, STYLE));
    new MutationObserver(() => this.mounted.forEach(({ viewer }) => viewer.update({ dark: isDark() }))).observe(
      document.body,
      { attributes: true },
    );
  }

  show(output: string, element: HTMLElement, result: unknown): void {
    const known = this.mounted.get(output);
    if (known?.element === element && element.hasChildNodes()) {
      if (!known.echoes.delete(JSON.stringify(result))) known.viewer.update({ result });
      return;
    }
    this.remove(output);
    const post = (event: ViewerEvent): void => this.post?.({ ...event, output });
    const requester = new Requester((request) => post({ type: 'request', request }));
    const echoes = new Set<string>();
    const prove = this.inNotebook ? () => post({ type: 'prove' }) : undefined;
    element.replaceChildren();
    const viewer = mountViewer(element, {
      result,
      dark: isDark(),
      layout: layOut,
      live: this.post && liveControls(requester, { id: '', runAgain: () => post({ type: 'run' }), prove }),
      onReveal: (excerpt) => post({ type: 'reveal', excerpt }),
      onChange: (changed) => {
        if (this.inNotebook) echoes.add(JSON.stringify(changed));
        post({ type: 'changed', result: changed });
      },
    });
    this.mounted.set(output, { element, viewer, requester, echoes });
    post({ type: 'mounted' });
  }

  receive(message: ToViewer): void {
    const mounted = this.mounted.get(message.output);
    if (message.type === 'reply') mounted?.requester.settle(message);
    else mounted?.viewer.update({ stale: message.stale });
  }

  /** Without an output, removes them all. */
  remove(output?: string): void {
    for (const id of output === undefined ? [...this.mounted.keys()] : [output]) {
      this.mounted.get(id)?.viewer.dispose();
      this.mounted.delete(id);
    }
  }
}
