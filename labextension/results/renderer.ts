// One output on the page: mounts the viewer, and writes what the user does with it back into the notebook.
import type { IRenderMime } from '@jupyterlab/rendermime';
import type { ReadonlyPartialJSONObject } from '@lumino/coreutils';
import { Widget } from '@lumino/widgets';
import { isStale } from '../../src/notebook/staleness.js';
import { RESULT_MIME, type Result } from '../../src/view/result/result.js';
import { revealExcerpt } from '../editor/cells.js';
import { restyleCell } from '../link/document.js';
import type { Place } from '../link/notebooks.js';
import type { Viewer, ViewerOptions } from '../viewer/api.js';
import { liveControls } from './live.js';
import { themeChange } from './theme-change.js';

/** What the application gives every renderer. */
export interface Surroundings {
  placeOf(output: IRenderMime.IMimeModel): Place | undefined;
  runAgain(place: Place): void;
  /** Runs the source in the cell below, which is added unless it has that source already. */
  runBelow(place: Place, source: string): void;
  /** Lab's own, sanitised, rendering of the output without its result JSON. */
  renderFallback(output: IRenderMime.IMimeModel): Promise<Node>;
  isDark(): boolean;
  /** Calls back until the owner is disposed of. */
  onThemeChange(callback: () => void, owner: Widget): void;
}

export const loadDrawing = (): Promise<typeof import('./drawing.js')> => import('./drawing.js');

export class ResultRenderer extends Widget implements IRenderMime.IRenderer {
  private output!: IRenderMime.IMimeModel;
  private place?: Place;
  private viewer?: Viewer;
  private stale = false;
  /** The JSON that the viewer has. Lab calls `renderModel` again for each write of ours. */
  private json?: string;
  private redrawing = false;

  constructor(private readonly surroundings: Surroundings) {
    super();
    this.addClass('pw-output');
    surroundings.onThemeChange(() => this.viewer?.update({ dark: surroundings.isDark() }), this);
  }

  async renderModel(output: IRenderMime.IMimeModel): Promise<void> {
    this.output = output;
    const { mountViewer, layOut } = await loadDrawing();
    const result = this.result;
    const json = JSON.stringify(result);
    if (this.isDisposed || json === this.json) return;
    this.json = json;
    if (this.viewer) return this.viewer.update({ result, ...this.status() });

    const place = (this.place = this.surroundings.placeOf(this.output));
    place?.link.changed.connect(this.onLinkChanged, this);
    this.viewer = mountViewer(this.node, {
      result,
      ...this.status(),
      dark: this.surroundings.isDark(),
      layout: layOut,
      fallback: () => this.surroundings.renderFallback(this.output),
      live:
        place &&
        liveControls(place.link.requester, {
          id: place.cell.id,
          runAgain: () => this.surroundings.runAgain(place),
          prove: () => this.surroundings.runBelow(place, '%prove'),
        }),
      onReveal: place && ((excerpt) => void revealExcerpt(place.panel, excerpt)),
      onChange: (changed) => this.save(changed),
    });
  }

  override dispose(): void {
    this.viewer?.dispose();
    super.dispose();
  }

  /** As stored, and so possibly damaged. */
  private get result(): Partial<Result> | null | undefined {
    return this.output.data[RESULT_MIME] as Partial<Result> | null | undefined;
  }

  private onLinkChanged(): void {
    this.viewer?.update(this.status());
  }

  /** While an analysis is awaited, the previous one says whether the result is stale. */
  private status(): Pick<ViewerOptions, 'connected' | 'stale'> {
    const analysis = this.place?.link.analysis?.cells[this.place.cell.id];
    if (analysis) this.stale = isStale(this.result, analysis);
    return { connected: this.place?.link.connected, stale: this.stale };
  }

  private save(result: Result): void {
    const change = themeChange(this.result?.theme ?? {}, result.theme);
    if (change && this.place) restyleCell(this.place.cell, change);
    this.json = JSON.stringify(result);
    this.output.setData({ data: { ...this.output.data, [RESULT_MIME]: JSON.parse(this.json) } });
    if (!this.redrawing) void this.redrawFallbacks();
  }

  /** Brings the HTML, SVG and text into line with the result, which may change again meanwhile. */
  private async redrawFallbacks(): Promise<void> {
    this.redrawing = true;
    try {
      const { resultBundle } = await loadDrawing();
      for (let drawn: string | undefined; drawn !== this.json && !this.isDisposed;) {
        drawn = this.json;
        const bundle = await resultBundle(this.result as Result);
        if (drawn !== this.json || this.isDisposed) continue;
        this.output.setData({ data: { ...bundle, [RESULT_MIME]: this.result } as ReadonlyPartialJSONObject });
      }
    } finally {
      this.redrawing = false;
    }
  }
}
