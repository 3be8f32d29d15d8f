// The second solver thread: see src/engine/rival.ts.
import { parentPort } from 'node:worker_threads';
import { Stopped } from '../../engine/contract.js';
import { createEngine } from '../../engine/engine.js';
import { type RivalJob, Standing } from '../host/rival.js';

const loading = createEngine();

parentPort!.on('message', async ({ challenge: { model, command, options }, standing }: RivalJob) => {
  const engine = await loading;
  const shouldStop = (): boolean => Atomics.load(standing, 0) === Standing.Cancelled;
  try {
    if (engine.refute(model, command, options, { shouldStop })) Atomics.store(standing, 0, Standing.Refuted);
  } catch (error) {
    // Any other failure ends this thread. The first thread meets it too, and reports it.
    if (!(error instanceof Stopped)) throw error;
  }
});
