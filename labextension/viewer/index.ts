// The interactive view of one result. It needs a browser and nothing of Jupyter.
import { readResult, type Result } from '../../src/view/index.js';
import type { Viewer, ViewerOptions } from './api.js';
import { html, messageOf, refill, setAttributes } from './dom.js';
import { ResultView } from './result/result-view.js';
import { adoptStyles } from './styles/index.js';

export type * from './api.js';

/** Appends the viewer to `parent`. The verdict shows at once, and the picture as soon as it is laid out. */
export function mountViewer(parent: HTMLElement, options: ViewerOptions): Viewer {
  adoptStyles();
  const viewer = new MountedViewer(options);
  parent.append(viewer.element);
  return viewer;
}

class MountedViewer implements Viewer {
  readonly element = html('div', { class: 'pv-viewer' });
  private readonly lifetime = new AbortController();
  private view?: ResultView;
  /** The JSON that is shown, as text, so that a host's echo of it can be told from a change. */
  private shownJson?: string;

  constructor(private options: ViewerOptions) {
    keepKeysFromHost(this.element, this.lifetime.signal);
    this.update(options);
  }

  update(change: Partial<ViewerOptions>): void {
    if (this.lifetime.signal.aborted) return;
    this.options = { ...this.options, ...change };
    const { dark, result } = this.options;
    setAttributes(this.element, { 'data-scheme': dark === undefined ? undefined : dark ? 'dark' : 'light' });
    const text = 'result' in change ? (JSON.stringify(result) ?? '') : this.shownJson;
    if (text === this.shownJson) return this.view?.refreshControls();
    this.shownJson = text;
    const read = readResult(result);
    if ('notice' in read) return this.fallBack(read.notice);
    try {
      this.show(read.result);
    } catch (error) {
      this.fail(error);
    }
  }

  dispose(): void {
    this.lifetime.abort();
    this.view?.dispose();
    this.element.remove();
  }

  private show(result: Result): void {
    if (!this.view) {
      this.view = new ResultView(result, {
        options: () => this.options,
        save: (changed) => {
          this.shownJson = JSON.stringify(changed);
          this.options.onChange?.(changed);
        },
        fail: (error) => this.fail(error),
      });
      refill(this.element, [this.view.element]);
    }
    this.view.show(result);
  }

  private fail(error: unknown): void {
    this.fallBack(`This result cannot be explored (${messageOf(error)}). Run its cell again.`);
  }

  private fallBack(notice: string): void {
    this.view?.dispose();
    this.view = undefined;
    const saved = html('div', { class: 'pv-fallback' });
    refill(this.element, [html('p', { class: 'pv-banner', role: 'note' }, notice), saved]);
    void Promise.resolve(this.options.fallback?.()).then((node) => node && saved.append(node));
  }
}

/**
 * In a notebook's command mode, plain keys are shortcuts: Enter edits the cell and D D deletes it. Lumino leaves alone
 * an element that has this attribute. It must be on the focused element itself, which the shortcuts' selectors match.
 * Chords such as Ctrl+S and Shift+Enter still reach the notebook.
 */
function keepKeysFromHost(root: HTMLElement, signal: AbortSignal): void {
  const decide = (event: KeyboardEvent): void => {
    if (!(event.target instanceof Element) || !root.contains(event.target)) return;
    const chord = event.ctrlKey || event.metaKey || event.altKey || (event.shiftKey && event.key === 'Enter');
    const typing = event.target instanceof HTMLInputElement && event.target.type !== 'checkbox';
    const saving = chord && event.key === 's';
    event.target.toggleAttribute('data-lm-suppress-shortcuts', typing ? !saving : !chord);
  };
  window.addEventListener('keydown', decide, { capture: true, signal });
}
