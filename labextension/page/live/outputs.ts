// The outputs of a live cell: at first those that were published, and then those of each run.
import type { Output } from '../../../src/notebook/api.js';
import { VALUE_MIME, type CellAnalysis, type ValueBasis } from '../../../src/notebook/protocol.js';
import { isErrorStale, isStale, isValueStale } from '../../../src/notebook/staleness.js';
import { plainOutputHtml } from '../../../src/publish/page/outputs.js';
import { RESULT_MIME, type Result } from '../../../src/view/index.js';
import type { ViewerOptions } from '../../viewer/api.js';
import { html } from '../../viewer/dom.js';
import { PageResult, publishedResults } from '../results.js';

export class LiveOutputs {
  private results: PageResult[];
  private readonly displays = new Map<string, HTMLElement>();
  private readonly note = html('p', { class: 'stale-note', role: 'status' });
  private value?: Partial<ValueBasis>;
  /** With the analysis's `error` from when the cell failed. */
  private error?: { readonly was: string | undefined };
  private latest?: CellAnalysis;

  constructor(
    private readonly element: HTMLElement,
    private readonly options: Partial<ViewerOptions>,
  ) {
    this.results = publishedResults(element, options);
    this.value = element.dataset.basis && JSON.parse(element.dataset.basis);
  }

  clear(): void {
    for (const result of this.results) result.dispose();
    this.results = [];
    this.displays.clear();
    this.value = this.error = undefined;
    this.note.remove();
    this.element.replaceChildren();
  }

  show(output: Output): void {
    const id = 'displayId' in output ? output.displayId : undefined;
    const place = (id && this.displays.get(id)) || this.element.appendChild(html('div'));
    if (id) this.displays.set(id, place);
    const result = 'data' in output ? (output.data[RESULT_MIME] as Result | undefined) : undefined;
    if (output.type !== 'error') this.value ??= output.data[VALUE_MIME] as ValueBasis | undefined;
    else if (output.ename === 'AlloyError') this.error = { was: this.latest?.error };
    const viewed = this.results.find(({ element }) => element === place);
    if (result && viewed) return viewed.update({ result });
    viewed?.dispose();
    place.className = result ? 'output result' : '';
    place.innerHTML = result ? '' : plainOutputHtml(asSaved(output));
    this.results = this.results.filter((each) => each !== viewed);
    if (result) this.results.push(new PageResult(place, result, this.options));
  }

  markStale(analysis: CellAnalysis, value: ValueBasis | undefined): void {
    this.latest = analysis;
    for (const each of this.results) each.update({ stale: isStale(each.result, analysis) });
    const isMended = this.error && isErrorStale(this.error.was, analysis);
    if (!isMended && !isValueStale(this.value, value)) return this.note.remove();
    const reason = isMended
      ? 'the model has changed since this error.'
      : 'the model or the instance has changed since this value.';
    this.note.replaceChildren(html('strong', {}, 'Stale: '), reason);
    this.element.before(this.note);
  }
}

function asSaved(output: Output): Parameters<typeof plainOutputHtml>[0] {
  if (output.type === 'error') return { ...output, output_type: 'error' };
  return { output_type: 'display_data', data: output.data, metadata: {} };
}
