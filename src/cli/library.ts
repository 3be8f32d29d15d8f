// The library's entry in Node.js. It is built into dist/library/.
import { load, type AlloyModel, type LoadOptions } from '../api/model.js';
import { startCappedThread } from './host/threads.js';
import { builtPath } from './package.js';

export * from '../index.js';

export function loadModel(content: string | Uint8Array, options: LoadOptions = {}): Promise<AlloyModel> {
  // The calling program's own flags, such as `--input-type`, may not suit a thread.
  const thread = { script: builtPath('../pewter.js'), execArgv: [] };
  return load(content, options, { startWorker: (events) => startCappedThread('solver', undefined, events, thread) });
}
