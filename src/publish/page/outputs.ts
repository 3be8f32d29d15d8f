// A cell's outputs as HTML. All of them were made by this run, so none needs sanitising. A live page uses this too.
import type { NotebookOutput } from '../../notebook/document/ipynb.js';
import { RESULT_MIME, resultHtml, type Result } from '../../view/index.js';
import { escape, jsonScript } from './html.js';

// eslint-disable-next-line no-control-regex
const COLOUR_CODE = /\x1b\[[\d;]*m/g;

export function withoutColours(text: string): string {
  return text.replace(COLOUR_CODE, '');
}

export function resultIn(output: NotebookOutput): Result | undefined {
  return 'data' in output ? (output.data[RESULT_MIME] as Result | undefined) : undefined;
}

/** A result is there twice: set for reading and printing, and as data for the viewer. */
export async function outputHtml(output: NotebookOutput): Promise<string> {
  const result = resultIn(output);
  // An instance that is too large to store is only in the output's own HTML.
  if (!result || (result.outcome === 'found' && !result.instance)) return plainOutputHtml(output);
  const still = `<div class="still">${await resultHtml(result, { inline: true })}</div>`;
  return `<div class="output result">${still}${jsonScript('result-data', result)}</div>`;
}

export function plainOutputHtml(output: NotebookOutput): string {
  if (output.output_type === 'error') return preformatted('error', withoutColours(output.traceback.join('\n')));
  if (output.output_type === 'stream') return preformatted('value', output.text);
  const html = output.data['text/html'];
  if (typeof html === 'string') return `<div class="output">${html}</div>`;
  return preformatted('value', String(output.data['text/plain']));
}

function preformatted(className: string, text: string): string {
  return `<pre class="output ${className}">${escape(text)}</pre>`;
}
