// The script of both workers: the interpreter's, and the solver's that it starts. The first message to either is a Setup.
import { expose, wrap, type Endpoint } from 'comlink';
import { createEngine } from '../../src/engine/engine.js';
import type { JobWorker, JobWorkerEvents, Solving } from '../../src/runner/worker.js';
import { createInterpreter } from '../../src/notebook/interpreter.js';
import type { Comm } from '../../src/notebook/protocol.js';
import { meansOutOfMemory } from '../../src/runner/failure.js';
import { serveJobs } from '../../src/runner/server.js';
import { SOLVER_THREAD, type PageSide, type Setup, type ThreadSide } from './line.js';
import { startWorker } from './scripts.js';

const serve = self.name === SOLVER_THREAD ? serveSolver : serveInterpreter;
addEventListener('message', ({ data }: MessageEvent<Setup>) => serve(data), { once: true });

function serveSolver({ wasm }: Setup): void {
  serveJobs(
    {
      post: (message) => postMessage(message),
      listen: (receive) => addEventListener('message', ({ data }) => receive(data)),
    },
    () => createEngine({ wasm }),
  );
}

function serveInterpreter(setup: Setup): void {
  const page = wrap<PageSide>(self as Endpoint);
  const files = {
    read: (path: string) => page.read(path),
    write: setup.writable ? (path: string, text: string) => page.write(path, text) : undefined,
  };
  const solving: Solving = setup.wasm
    ? { startWorker: (events) => startSolver(setup, events) }
    : { engine: () => Promise.reject(new Error('There is no solver here.')) };
  const interpreter = createInterpreter({ files, solving }, setup.options);
  const comms = new Map<number, Comm>();

  expose({
    execute: (turn, request) => interpreter.execute(request, { output: (output) => void page.output(turn, output) }),
    complete: (request) => interpreter.complete(request),
    inspect: (request) => interpreter.inspect(request),
    isComplete: (code) => interpreter.isComplete(code),
    interrupt: () => interpreter.interrupt(),
    setDocument: (cells) => interpreter.setDocument(cells),
    openComm(comm) {
      const opened = interpreter.openComm((message) => void page.send(comm, message));
      comms.set(comm, opened);
    },
    receive: async (comm, message) => comms.get(comm)?.receive(message),
    closeComm(comm) {
      comms.get(comm)?.close();
      comms.delete(comm);
    },
  } satisfies ThreadSide);
}

function startSolver(setup: Setup, events: JobWorkerEvents): JobWorker {
  const worker = startWorker(setup.script, SOLVER_THREAD);
  const terminate = (): void => {
    worker.onmessage = worker.onerror = null;
    worker.terminate();
  };
  worker.onmessage = ({ data }) => events.message(data);
  worker.onerror = (event) => {
    event.preventDefault();
    terminate();
    events.died(meansOutOfMemory(event.message) ? 'memory' : 'crash', event.message);
  };
  worker.postMessage(setup);
  return { post: (message) => worker.postMessage(message), terminate };
}
