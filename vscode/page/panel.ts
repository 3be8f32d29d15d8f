// The page beside a model file, with the outputs of the command that was run.
import { html } from '../../labextension/viewer/dom.js';
import type { FromPanel, ToPanel } from '../messages.js';
import { Viewers } from './viewers.js';

declare function acquireVsCodeApi(): { postMessage(message: FromPanel): void };

const extension = acquireVsCodeApi();
const viewers = new Viewers((message) => extension.postMessage(message), false);
const places = new Map<string, { element: HTMLElement; json?: string }>();
const stop = html('button', { type: 'button' }, 'Stop');
const status = html('p', { role: 'status' }, 'Running… ', stop);
stop.addEventListener('click', () => extension.postMessage({ type: 'stop' }));
document.body.append(status);

window.addEventListener('message', ({ data: message }: MessageEvent<ToPanel>) => {
  if (message.type !== 'outputs') return viewers.receive(message);
  status.hidden = !message.running;
  const outputs = new Map(message.outputs);
  for (const [id, { element }] of places) {
    if (outputs.has(id)) continue;
    viewers.remove(id);
    element.remove();
    places.delete(id);
  }
  for (const [id, output] of outputs) {
    const { element, json: shown } = places.get(id) ?? { element: document.body.insertBefore(html('div'), status) };
    const json = JSON.stringify(output);
    places.set(id, { element, json });
    if (json === shown) continue;
    if ('result' in output) viewers.show(id, element, output.result);
    else {
      viewers.remove(id);
      element.replaceChildren(html('pre', {}, output.text));
    }
  }
});
extension.postMessage({ type: 'ready' });
