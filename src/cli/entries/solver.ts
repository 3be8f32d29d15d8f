import { parentPort, workerData } from 'node:worker_threads';
import { serveJobs } from '../../runner/server.js';
import { hostSharedEngine, sharedEngine } from '../../runner/runner.js';
import { shrinkHeapWhenIdle } from '../host/idle.js';
import { engineHostFor, type Resources } from '../host/resources.js';

hostSharedEngine(engineHostFor(workerData as Resources | undefined));
const port = parentPort!;
serveJobs(
  { post: (message) => port.postMessage(message), listen: (receive) => port.on('message', receive) },
  sharedEngine,
);
shrinkHeapWhenIdle();
