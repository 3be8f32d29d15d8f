// The calls between a page and its interpreter's thread. Both directions share one port, which keeps their order:
// a cell's outputs arrive before its reply.
import type { ExecuteReply, ExecuteRequest, Interpreter, InterpreterOptions, Output } from '../../src/notebook/api.js';
import type { Files } from '../../src/notebook/host.js';
import type { KernelMessage } from '../../src/notebook/protocol.js';

/** One script serves both threads, and tells them apart by this name. */
export const SOLVER_THREAD = 'pewter-solver';

export interface Setup {
  readonly script: Blob;
  readonly wasm?: BufferSource;
  readonly writable: boolean;
  readonly options?: InterpreterOptions;
}

export interface ThreadSide extends Pick<
  Interpreter,
  'complete' | 'inspect' | 'isComplete' | 'interrupt' | 'setDocument'
> {
  execute(turn: number, request: ExecuteRequest): Promise<ExecuteReply>;
  openComm(comm: number): void;
  receive(comm: number, message: unknown): Promise<void>;
  closeComm(comm: number): void;
}

export interface PageSide extends Required<Pick<Files, 'read' | 'write'>> {
  output(turn: number, output: Output): void;
  send(comm: number, message: KernelMessage): void;
}
