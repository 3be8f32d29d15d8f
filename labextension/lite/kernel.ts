// The same kernel that serves zeromq, on JupyterLite's messages.
import type { Contents, KernelMessage } from '@jupyterlab/services';
import type { IKernel } from '@jupyterlite/services';
import { Signal } from '@lumino/signaling';
import wasm from 'cadical-wasm/cadical.wasm?bytes';
import { Kernel } from '../../kernel/kernel.js';
import type { Language } from '../../kernel/language.js';
import type { Message } from '../../kernel/message.js';
import type { Listener, Request, Transport } from '../../kernel/transport.js';
import { version } from '../../package.json';
import { alloyLanguage } from '../../src/cli/jupyter/language.js';
import { contentsFiles } from '../browser/contents.js';
import { startInterpreter } from '../browser/interpreter.js';

export class LiteKernel implements IKernel {
  readonly id: string;
  readonly name: string;
  readonly location: string;
  readonly ready = Promise.resolve();
  readonly disposed = new Signal<this, void>(this);
  isDisposed = false;

  private readonly sendMessage: IKernel.SendMessage;
  private readonly language: Language;
  private readonly kernel: Kernel;
  private listener?: Listener;

  constructor({ id, name, location, sendMessage }: IKernel.IOptions, contents: Contents.IManager) {
    this.id = id;
    this.name = name;
    this.location = location;
    this.sendMessage = sendMessage;
    this.language = alloyLanguage(startInterpreter({ files: contentsFiles(contents, () => location), wasm }), version);
    const transport: Transport = {
      listen: (listener) => (this.listener = listener),
      publish: (message) => this.send('iopub', message),
      close: async () => {},
    };
    this.kernel = new Kernel(transport, this.language, id);
  }

  /** JupyterLite holds back every later message until this settles, so it does not wait for the answer. */
  async handleMessage({ channel, header, metadata, content }: KernelMessage.IMessage): Promise<void> {
    if (channel !== 'shell' && channel !== 'control') return;
    const request = { channel, header, parent: {}, metadata, content } as unknown as Omit<Request, 'respond'>;
    this.listener?.onRequest({ ...request, respond: (reply) => this.send(channel, reply) });
  }

  interrupt(): void {
    this.language.interrupt();
  }

  dispose(): void {
    if (this.isDisposed) return;
    this.isDisposed = true;
    void this.kernel.close();
    this.disposed.emit();
  }

  /** JupyterLite finds the way to a client by the header's session, and has none for a message with no parent. */
  private send(channel: KernelMessage.Channel, { header, parent, metadata, content }: Message): void {
    const { session } = parent;
    if (this.isDisposed || session === undefined) return;
    const message = { channel, header: { ...header, session }, parent_header: parent, metadata, content, buffers: [] };
    this.sendMessage(message as unknown as KernelMessage.IMessage);
  }
}
