// Runs the SAT solver that `--solver` names.
//
//   engine's thread ── relay thread ── supervisor process ── the program
//
// The engine is synchronous, so it waits while a relay thread does the talking. The supervisor owns the program and its
// temporary file, and removes both as soon as its channel closes. That happens even if Pewter is killed.
import { resolve } from 'node:path';
import { MessageChannel, receiveMessageOnPort, type MessagePort } from 'node:worker_threads';
import type { CnfProblem, ProgramOutput, SolverProgram } from '../../engine/sat/external.js';
import { startThread } from './threads.js';

const POLL_MS = 10;
/** Less than an interrupted worker is given. The supervisor goes on with its cleaning if this runs out. */
const ENDING_MS = 250;
const STARTING_MS = 60_000;

export interface ProgramJob {
  readonly path: string;
  readonly problem: CnfProblem;
}

/** The relay answers each job once, on the job's own port, and then sets the flag. Any message on that port ends the job. */
export interface RelayJob extends ProgramJob {
  readonly port: MessagePort;
  readonly flag: Int32Array;
}

export const RELAY = { waiting: 0, running: 1, done: 2 } as const;

/** `script` is the path of pewter.js, for a caller that is built into another folder. */
export function solverProgram(path: string, script?: string): SolverProgram {
  let relay: ReturnType<typeof startThread> | undefined;
  return {
    name: path,
    run(problem, shouldStop) {
      if (!relay) {
        relay = startThread('relay', { script }).on('error', () => (relay = undefined));
        relay.unref();
      }
      const { port1: port, port2 } = new MessageChannel();
      const flag = new Int32Array(new SharedArrayBuffer(4));
      const job: RelayJob = { path: resolve(path), problem, port: port2, flag };
      const deadline = performance.now() + STARTING_MS;
      relay.postMessage(job, [port2]);
      try {
        for (let state; (state = Atomics.load(flag, 0)) !== RELAY.done; Atomics.wait(flag, 0, state, POLL_MS)) {
          if (state === RELAY.waiting && performance.now() > deadline)
            return { fault: 'could not be started, because no thread could be made for it', lines: [] };
          if (!shouldStop()) continue;
          port.postMessage('stop');
          Atomics.wait(flag, 0, RELAY.running, ENDING_MS);
          return undefined;
        }
        return receiveMessageOnPort(port)!.message as ProgramOutput;
      } finally {
        port.close();
      }
    },
  };
}
