// The comm to a session's Alloy kernel, kept open through restarts, lost connections and changes of kernel.
import type { ISessionContext } from '@jupyterlab/apputils';
import type { Kernel, KernelMessage as Jupyter } from '@jupyterlab/services';
import type { JSONObject } from '@lumino/coreutils';
import { Signal } from '@lumino/signaling';
import { COMM_TARGET, type ClientMessage, type KernelMessage } from '../../src/notebook/protocol.js';

interface ChannelEvents {
  message(message: KernelMessage): void;
  /** The kernel may have missed what it was told, or is another one, or is gone. */
  reset(): void;
  /** The comm has ended, so what was asked over it will get no answer. */
  closed(): void;
}

export class Channel {
  private comm?: Kernel.IComm;
  /** The kernel process that took the comm, once it has answered. */
  private process?: string;

  constructor(
    private readonly session: ISessionContext,
    private readonly events: ChannelEvents,
  ) {
    session.kernelChanged.connect(this.onKernel, this);
    session.statusChanged.connect(this.onStatus, this);
    session.connectionStatusChanged.connect(this.onConnection, this);
    session.iopubMessage.connect(this.onBroadcast, this);
  }

  /** True while the kernel starts or restarts too: Lab queues what is sent until then. */
  get connected(): boolean {
    return this.kernel !== undefined;
  }

  /** Opens the comm where need be. Lab keeps the order of this and later requests to execute. */
  send(message: ClientMessage): void {
    const { kernel } = this;
    if (!kernel) return this.events.closed();
    if (!this.comm || this.comm.isDisposed) this.comm = this.open(kernel);
    this.comm.send(message as unknown as JSONObject);
  }

  dispose(): void {
    Signal.clearData(this);
    if (this.kernel && this.comm?.isDisposed === false) this.comm.close();
    this.drop();
  }

  private get kernel(): Kernel.IKernelConnection | undefined {
    const kernel = this.session.session?.kernel;
    if (!kernel?.handleComms || kernel.isDisposed || kernel.status === 'dead') return undefined;
    const language = this.session.specsManager.specs?.kernelspecs[kernel.name]?.language ?? kernel.name;
    return language.toLowerCase() === 'alloy' && kernel.connectionStatus !== 'disconnected' ? kernel : undefined;
  }

  private open(kernel: Kernel.IKernelConnection): Kernel.IComm {
    const comm = kernel.createComm(COMM_TARGET);
    comm.onMsg = ({ header, content }) => {
      this.process = header.session;
      this.events.message(content.data as unknown as KernelMessage);
    };
    comm.onClose = () => {
      if (comm !== this.comm) return;
      // A kernel that never answered does not know the target, and must not be asked in a loop.
      if (this.process === undefined) this.drop();
      else this.replace();
    };
    comm.open();
    return comm;
  }

  private drop(): void {
    this.comm?.dispose();
    this.comm = this.process = undefined;
    this.events.closed();
  }

  private replace(): void {
    this.drop();
    this.events.reset();
  }

  /** Lab also announces the end of a restart in this way, when a request may already be waiting. */
  private onKernel(_: unknown, { oldValue, newValue }: { oldValue: unknown; newValue: unknown }): void {
    if (oldValue !== newValue) this.replace();
  }

  private onStatus(_: unknown, status: Kernel.Status): void {
    if (status === 'restarting' || status === 'autorestarting' || status === 'dead') this.replace();
  }

  private onConnection(): void {
    this.events.reset();
  }

  /** A restart that another client asked for shows only in the headers. JupyterLite's hold the client's own session. */
  private onBroadcast(_: unknown, { header, parent_header: parent }: Jupyter.IMessage): void {
    const fromKernel = 'session' in parent && parent.session !== header.session;
    if (fromKernel && this.process !== undefined && this.process !== header.session) this.replace();
  }
}
