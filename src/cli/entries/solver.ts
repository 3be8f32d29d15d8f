import { parentPort } from 'node:worker_threads';
import { serveJobs } from '../../runner/server.js';
import { sharedEngine } from '../../runner/runner.js';
import { shrinkHeapWhenIdle } from '../host/idle.js';

const port = parentPort!;
serveJobs(
  { post: (message) => port.postMessage(message), listen: (receive) => port.on('message', receive) },
  sharedEngine,
);
shrinkHeapWhenIdle();
