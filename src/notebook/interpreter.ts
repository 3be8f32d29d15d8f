// The interpreter that every host runs: the Jupyter kernel, JupyterLite, the command line and published pages.
import type { Interpreter, InterpreterOptions } from './api.js';
import { KernelComm } from './comm/comm.js';
import { complete } from './editor/complete.js';
import { completenessOf } from './editor/completeness.js';
import { inspect } from './editor/inspect.js';
import { execute } from './execute/execute.js';
import type { Host } from './host.js';
import { Session } from './results/session.js';

export function createInterpreter(host: Host, options: InterpreterOptions = {}): Interpreter {
  const comms = new Set<KernelComm>();
  const session = new Session(host, options, (offer) => comms.forEach((comm) => comm.offer(offer)));
  const interpreter: Interpreter = {
    execute: (request, listener) =>
      session.solver.inTurn(async () => {
        const { version } = session.workspace.files;
        const reply = await execute(session, request, listener);
        // A file that changed may have made other results stale.
        if (version !== session.workspace.files.version) for (const comm of comms) void comm.analyse();
        return reply;
      }),
    // Help with typing is worth no error message.
    complete: (request) =>
      complete(session, request).catch(() => ({ start: request.cursor, end: request.cursor, matches: [] })),
    inspect: (request) => inspect(session, request).catch(() => undefined),
    isComplete: completenessOf,
    interrupt: () => session.solver.interrupt(),
    openComm(send) {
      const comm: KernelComm = new KernelComm(session, send, () => comms.delete(comm));
      comms.add(comm);
      return comm;
    },
    setDocument: (cells) => session.lists.setDocument(interpreter, cells),
    dispose() {
      for (const comm of comms) comm.close();
      session.solver.dispose();
    },
  };
  return interpreter;
}
