// The heavy half of showing results, which is loaded only once an Alloy notebook is open.
import { wrap } from 'comlink';
import { scriptOf, startWorker } from '../browser/scripts.js';
import type { Drawing } from './drawing-thread.js';
import threadScript from './drawing-thread.ts?script';

export { mountViewer } from '../viewer/index.js';

/** Does the work in a thread, or here where the page's security policy allows none. */
async function startDrawing(): Promise<Drawing> {
  try {
    const worker = startWorker(scriptOf(threadScript), 'pewter-drawing');
    await new Promise((resolve, reject) => {
      worker.onmessage = resolve;
      worker.onerror = reject;
    });
    const thread = wrap<Drawing>(worker);
    return { layOut: thread.layOut, resultBundle: thread.resultBundle };
  } catch {
    return import('../../src/view/index.js');
  }
}

const drawing = startDrawing();

export const layOut: Drawing['layOut'] = async (instance, theme) => (await drawing).layOut(instance, theme);
export const resultBundle: Drawing['resultBundle'] = async (result) => (await drawing).resultBundle(result);
