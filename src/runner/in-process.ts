import type { Engine } from '../engine/contract.js';
import type { JobWorker, JobWorkerEvents } from './worker.js';

/** Serves jobs on this thread, behind a worker's interface. The server is loaded only by hosts that ask for this. */
export function inProcess(engine: () => Promise<Engine>): (events: JobWorkerEvents) => JobWorker {
  return (events) => {
    const server = import('./server.js').then(({ JobServer }) => new JobServer(events.message, engine));
    const crash = (error: unknown): void => events.died('crash', String(error));
    return {
      post: (message) => void server.then((ready) => ready.receive(message)).catch(crash),
      terminate: () => void server.then((ready) => ready.close()).catch(crash),
    };
  };
}
