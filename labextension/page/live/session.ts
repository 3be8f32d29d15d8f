// The engine of a live page, which starts when it is first needed, and the document that it sees.
import wasm from 'cadical-wasm/cadical.wasm?bytes';
import type { ExecuteListener } from '../../../src/notebook/api.js';
import type {
  CellAnalysis,
  ClientMessage,
  Comm,
  DocumentCell,
  KernelMessage,
  ValueBasis,
} from '../../../src/notebook/protocol.js';
import type { PageData } from '../../../src/publish/page/data.js';
import { startInterpreter, type BrowserInterpreter } from '../../browser/interpreter.js';
import { Requester } from '../../link/requests.js';

export interface Watcher {
  analysed(analysis: CellAnalysis, value: ValueBasis | undefined): void;
}

export class PageSession {
  readonly requester = new Requester((message) => this.send(message));
  private cells: readonly DocumentCell[];
  private readonly files: Map<string, string>;
  private readonly watchers = new Map<string, Watcher>();
  private version = 0;
  private engine?: { interpreter: BrowserInterpreter; comm: Comm };
  private turn: Promise<unknown> = Promise.resolve();

  constructor(data: PageData) {
    this.cells = data.cells;
    this.files = new Map(Object.entries(data.files));
  }

  watch(cellId: string, watcher: Watcher): void {
    this.watchers.set(cellId, watcher);
  }

  edit(cellId: string, source: string): void {
    this.cells = this.cells.map((cell) => (cell.id === cellId ? { ...cell, source } : cell));
    this.version++;
    if (this.engine) this.sendDocument();
    else this.start();
  }

  /** Cells take turns here, so that stopping one that waits does not stop the one that runs. */
  execute(cellId: string, listener: ExecuteListener, signal: AbortSignal): Promise<unknown> {
    const { interpreter } = this.start();
    const run = async (): Promise<unknown> => {
      if (signal.aborted) return undefined;
      signal.addEventListener('abort', () => interpreter.interrupt());
      return interpreter.execute({ code: this.cells.find(({ id }) => id === cellId)!.source, cellId }, listener);
    };
    return (this.turn = this.turn.then(run, run));
  }

  send(message: ClientMessage): void {
    void this.start().comm.receive(message);
  }

  private start(): NonNullable<PageSession['engine']> {
    if (this.engine) return this.engine;
    const files = {
      read: (path: string) => (this.files.has(path) ? new TextEncoder().encode(this.files.get(path)) : undefined),
      write: (path: string, text: string) => void this.files.set(path, text),
    };
    const interpreter = startInterpreter({ files, wasm });
    this.engine = { interpreter, comm: interpreter.openComm((message) => this.receive(message)) };
    this.sendDocument();
    return this.engine;
  }

  private sendDocument(): void {
    this.send({ type: 'document', version: this.version, cells: this.cells });
  }

  private receive(message: KernelMessage): void {
    if (message.type === 'reply') return this.requester.settle(message);
    if (message.version !== this.version) return;
    for (const [id, analysis] of Object.entries(message.cells))
      this.watchers.get(id)?.analysed(analysis, message.values[id]);
  }
}
