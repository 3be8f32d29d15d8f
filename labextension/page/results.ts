// Puts the viewer in the place of each result's still form, which stays in the page for printing.
import type { Result } from '../../src/view/index.js';
import { layOut, mountViewer } from '../results/drawing.js';
import type { Viewer, ViewerOptions } from '../viewer/api.js';

export class PageResult {
  private readonly viewer: Viewer;

  constructor(
    readonly element: HTMLElement,
    public result: Result,
    options: Partial<ViewerOptions> = {},
  ) {
    this.viewer = mountViewer(element, {
      ...options,
      result,
      layout: layOut,
      allStates: true,
      onReveal: ({ cellId }) => reveal(document.querySelector(`.cell[data-cell="${CSS.escape(cellId ?? '')}"]`)),
      onChange: (changed) => {
        if (changed.shown.index !== this.result.shown.index) element.querySelector('.still')?.remove();
        this.result = changed;
        options.onChange?.(changed);
      },
    });
    element.classList.add('viewed');
  }

  update(options: Partial<ViewerOptions>): void {
    this.result = (options.result as Result | undefined) ?? this.result;
    this.viewer.update(options);
  }

  dispose(): void {
    this.viewer.dispose();
  }
}

export function publishedResults(within: ParentNode, options?: Partial<ViewerOptions>): PageResult[] {
  return [...within.querySelectorAll('script.result-data')].map(
    (data) => new PageResult(data.parentElement!, JSON.parse(data.textContent), options),
  );
}

function reveal(cell: Element | null): void {
  for (let fold = cell?.closest('details'); fold; fold = fold.parentElement?.closest('details')) fold.open = true;
  cell?.scrollIntoView({ block: 'center' });
}
