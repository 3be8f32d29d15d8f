// Keeps the kernel told of one notebook as it stands, and holds what the kernel makes of it.
import type { DocumentRegistry } from '@jupyterlab/docregistry';
import type { INotebookModel } from '@jupyterlab/notebook';
import { Signal } from '@lumino/signaling';
import type { CellAnalysis, DocumentCell, KernelMessage, MoveOffer, ValueBasis } from '../../src/notebook/protocol.js';
import { Channel } from './channel.js';
import { documentOf, showingsOf } from './document.js';
import { Requester } from './requests.js';

/** Edits that come closer together than this travel as one. */
const GATHER_MS = 40;

interface Analysis {
  readonly cells: Readonly<Record<string, CellAnalysis>>;
  readonly values: Readonly<Record<string, ValueBasis | undefined>>;
  /** The text of each cell that it speaks of, by id. */
  readonly sources: ReadonlyMap<string, string>;
}

export class NotebookLink {
  /** There is a new analysis, or the kernel came or went. */
  readonly changed = new Signal<this, void>(this);
  readonly offered = new Signal<this, MoveOffer>(this);
  /** Undefined from the sending of a document until its answer. */
  analysis?: Analysis;
  readonly requester = new Requester((message) => {
    this.flush();
    this.channel.send(message);
  });

  private readonly channel: Channel;
  private version = 0;
  private told?: { readonly cells: readonly DocumentCell[]; readonly json: string };
  private toldShowings = new Map<string, string>();
  private timer?: number;

  constructor(readonly context: DocumentRegistry.IContext<INotebookModel>) {
    this.channel = new Channel(context.sessionContext, {
      message: (message) => this.receive(message),
      closed: () => this.requester.abandon('The kernel went away before it answered.'),
      reset: () => {
        this.toldShowings.clear();
        this.refresh();
        this.changed.emit();
      },
    });
    context.model.contentChanged.connect(this.flushSoon, this);
    context.disposed.connect(this.dispose, this);
    void context.ready.then(() => this.flushSoon());
  }

  get connected(): boolean {
    return this.channel.connected;
  }

  /** Sends what has changed, ahead of anything that is sent to the kernel after this call. */
  flush(): void {
    if (!this.connected || !this.context.isReady || this.context.isDisposed) return;
    this.tellDocument();
    this.tellShowings();
  }

  /** Asks for a new analysis even of the same document, since a file that it opens may have changed. */
  refresh(): void {
    this.told = undefined;
    this.flushSoon();
  }

  private flushSoon(): void {
    this.timer ??= window.setTimeout(() => {
      this.timer = undefined;
      this.flush();
    }, GATHER_MS);
  }

  private tellDocument(): void {
    const cells = documentOf(this.context.model);
    const json = JSON.stringify(cells);
    if (json === this.told?.json) return;
    this.told = { cells, json };
    this.analysis = undefined;
    this.channel.send({ type: 'document', version: ++this.version, cells });
  }

  private tellShowings(): void {
    const before = this.toldShowings;
    this.toldShowings = new Map();
    for (const [place, showing] of showingsOf(this.context.model)) {
      const json = JSON.stringify(showing);
      this.toldShowings.set(place, json);
      if (json !== before.get(place)) this.channel.send(showing);
    }
  }

  private receive(message: KernelMessage): void {
    if (message.type === 'reply') return this.requester.settle(message);
    if (message.offer) this.offered.emit(message.offer);
    if (message.type !== 'analysis' || message.version !== this.version || !this.told) return;
    this.analysis = {
      cells: message.cells,
      values: message.values,
      sources: new Map(this.told.cells.map(({ id, source }) => [id, source])),
    };
    this.changed.emit();
  }

  private dispose(): void {
    clearTimeout(this.timer);
    this.channel.dispose();
    Signal.clearData(this);
  }
}
