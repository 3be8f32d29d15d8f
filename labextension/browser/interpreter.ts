// The interpreter for a web page. It runs in a worker, and solves in a second one, so the page never freezes,
// and a command is stopped by ending the second thread: no SharedArrayBuffer is needed.
import { expose, wrap } from 'comlink';
import type { Completeness, ExecuteListener, Interpreter, InterpreterOptions } from '../../src/notebook/api.js';
import type { Files } from '../../src/notebook/host.js';
import type { KernelMessage } from '../../src/notebook/protocol.js';
import type { PageSide, Setup, ThreadSide } from './line.js';
import { scriptOf, startWorker } from './scripts.js';
import threadScript from './thread.ts?script';

interface BrowserHost {
  readonly files: Files;
  /** The bytes of cadical.wasm. Without them, the interpreter checks models and runs no command. */
  readonly wasm?: BufferSource;
  readonly options?: InterpreterOptions;
}

/** Its listeners get outputs, and no reports. */
export interface BrowserInterpreter extends Omit<Interpreter, 'isComplete'> {
  isComplete(code: string): Promise<Completeness>;
}

export function startInterpreter({ files, wasm, options }: BrowserHost): BrowserInterpreter {
  const script = scriptOf(threadScript);
  const worker = startWorker(script, 'pewter-interpreter');
  const listeners = new Map<number, ExecuteListener>();
  const comms = new Map<number, (message: KernelMessage) => void>();
  let lastId = 0;

  const page: PageSide = {
    read: (path) => files.read(path),
    write: (path, text) => files.write?.(path, text),
    output: (turn, output) => listeners.get(turn)?.output(output),
    send: (comm, message) => comms.get(comm)?.(message),
  };
  worker.postMessage({ script, wasm, options, writable: files.write !== undefined } satisfies Setup);
  expose(page, worker);
  const thread = wrap<ThreadSide>(worker);

  return {
    execute(request, listener) {
      const turn = ++lastId;
      listeners.set(turn, listener);
      return thread.execute(turn, request).finally(() => listeners.delete(turn));
    },
    complete: (request) => thread.complete(request),
    inspect: (request) => thread.inspect(request),
    isComplete: async (code) => thread.isComplete(code),
    interrupt: () => void thread.interrupt(),
    setDocument: (cells) => void thread.setDocument(cells),
    openComm(send) {
      const comm = ++lastId;
      comms.set(comm, send);
      void thread.openComm(comm);
      return {
        receive: (message) => thread.receive(comm, message),
        close() {
          comms.delete(comm);
          void thread.closeComm(comm);
        },
      };
    },
    // The solver's thread is its child, and ends with it.
    dispose: () => worker.terminate(),
  };
}
