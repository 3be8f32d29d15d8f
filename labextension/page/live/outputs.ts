// The outputs of a live cell: at first those that were published, and then those of each run.
import type { Output } from '../../../src/notebook/api.js';
import type { CellAnalysis } from '../../../src/notebook/protocol.js';
import { isStale } from '../../../src/notebook/staleness.js';
import { plainOutputHtml } from '../../../src/publish/page/outputs.js';
import { RESULT_MIME, type Result } from '../../../src/view/index.js';
import type { ViewerOptions } from '../../viewer/api.js';
import { html } from '../../viewer/dom.js';
import { PageResult, publishedResults } from '../results.js';

export class LiveOutputs {
  private results: PageResult[];
  private readonly displays = new Map<string, HTMLElement>();

  constructor(
    private readonly element: HTMLElement,
    private readonly options: Partial<ViewerOptions>,
  ) {
    this.results = publishedResults(element, options);
  }

  clear(): void {
    for (const result of this.results) result.dispose();
    this.results = [];
    this.displays.clear();
    this.element.replaceChildren();
  }

  show(output: Output): void {
    const id = 'displayId' in output ? output.displayId : undefined;
    const place = (id && this.displays.get(id)) || this.element.appendChild(html('div'));
    if (id) this.displays.set(id, place);
    const result = 'data' in output ? (output.data[RESULT_MIME] as Result | undefined) : undefined;
    const viewed = this.results.find(({ element }) => element === place);
    if (result && viewed) return viewed.update({ result });
    viewed?.dispose();
    place.className = result ? 'output result' : '';
    place.innerHTML = result ? '' : plainOutputHtml(asSaved(output));
    this.results = this.results.filter((each) => each !== viewed);
    if (result) this.results.push(new PageResult(place, result, this.options));
  }

  markStale(analysis: CellAnalysis): void {
    for (const each of this.results) each.update({ stale: isStale(each.result, analysis) });
  }
}

function asSaved(output: Output): Parameters<typeof plainOutputHtml>[0] {
  if (output.type === 'error') return { ...output, output_type: 'error' };
  return { output_type: 'display_data', data: output.data, metadata: {} };
}
