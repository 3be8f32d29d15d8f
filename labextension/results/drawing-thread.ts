// The worker that lays instances out, which for a big one takes long enough to freeze a page.
import { expose } from 'comlink';
import { layOut, resultBundle } from '../../src/view/index.js';

const drawing = { layOut, resultBundle };
export type Drawing = typeof drawing;

expose(drawing);
postMessage('ready');
