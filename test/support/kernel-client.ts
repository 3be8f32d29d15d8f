// A Jupyter client on bare zeromq. It shares no code with the kernel, so each checks the other's signatures.
import { createHmac, randomUUID } from 'node:crypto';
import { Dealer, Subscriber } from 'zeromq';
import { until } from './pewter.js';
import { freePorts } from './processes.js';

// eslint-disable-next-line @typescript-eslint/no-explicit-any
export type Json = Record<string, any>;

export interface Received {
  channel: 'shell' | 'control' | 'iopub';
  type: string;
  header: Json;
  parent: Json;
  content: Json;
}

export interface Exchange {
  /** The content of the reply; empty for a comm message. */
  reply: Json;
  /** Everything on iopub that has the request as its parent. */
  published: Received[];
}

export type ConnectionInfo = Awaited<ReturnType<typeof newConnection>>;

export async function newConnection() {
  const [shell_port, control_port, stdin_port, iopub_port, hb_port] = await freePorts(5);
  const signing = { key: randomUUID() as string, signature_scheme: 'hmac-sha256' };
  return { transport: 'tcp', ip: '127.0.0.1', ...signing, shell_port, control_port, stdin_port, iopub_port, hb_port };
}

export function signedFrames(key: string, parts: (Json | string)[]): string[] {
  const texts = parts.map((part) => (typeof part === 'string' ? part : JSON.stringify(part)));
  return ['<IDS|MSG>', key && createHmac('sha256', key).update(texts.join('')).digest('hex'), ...texts];
}

export class KernelClient {
  /** Every message so far. A long-running user may empty it. */
  readonly received: Received[] = [];
  private readonly sockets;
  private readonly exchanges = new Map<string, (message: Received) => void>();
  private sending = Promise.resolve();

  /** With `slowMs`, iopub is read in fits and starts, through small buffers. */
  constructor(
    readonly connection: ConnectionInfo,
    private readonly options: { session?: string; slowMs?: number } = {},
  ) {
    const settings = { linger: 0, reconnectInterval: 5 };
    const dealer = () => new Dealer({ ...settings, sendHighWaterMark: 0, routingId: options.session ?? randomUUID() });
    const buffers = options.slowMs ? { receiveHighWaterMark: 10, receiveBufferSize: 65_536 } : {};
    this.sockets = { shell: dealer(), control: dealer(), iopub: new Subscriber({ ...settings, ...buffers }) };
    this.sockets.iopub.subscribe();
    for (const channel of ['iopub', 'shell', 'control'] as const) {
      this.sockets[channel].connect(this.address(channel));
      void this.read(channel);
    }
  }

  async ready(): Promise<this> {
    await until('the kernel to welcome its client', () => this.received.some(({ type }) => type === 'iopub_welcome'));
    return this;
  }

  /** Builds a request. `send` may be given other frames, and `done` settles at its reply and its idle status. */
  prepare(type: string, content: Json = {}, metadata: Json = {}) {
    const header = { msg_id: randomUUID(), msg_type: type, session: 'test', username: 'test', version: '5.4' };
    const done = new Promise<Exchange>((settle) => {
      const published: Received[] = [];
      let reply = type.endsWith('_request') ? undefined : {};
      this.exchanges.set(header.msg_id, (message) => {
        if (message.channel === 'iopub') published.push(message);
        else reply = message.content;
        if (!reply || published.at(-1)?.content.execution_state !== 'idle') return;
        this.exchanges.delete(header.msg_id);
        settle({ reply, published });
      });
    });
    return { id: header.msg_id, frames: signedFrames(this.connection.key, [header, {}, metadata, content]), done };
  }

  send(frames: (string | Buffer)[], channel: 'shell' | 'control' = 'shell'): void {
    this.sending = this.sending.then(() => this.sockets[channel].send(frames));
  }

  request(type: string, content: Json = {}, metadata: Json = {}): Promise<Exchange> {
    const { frames, done } = this.prepare(type, content, metadata);
    this.send(frames);
    return done;
  }

  control(type: string, content: Json = {}): Promise<Exchange> {
    const { frames, done } = this.prepare(type, content);
    this.send(frames, 'control');
    return done;
  }

  execute(code: string, metadata: Json = {}, content: Json = {}): Promise<Exchange> {
    return this.request('execute_request', { code, ...content }, metadata);
  }

  async heartbeat(ping: string): Promise<string> {
    const socket = new Dealer({ linger: 0 });
    socket.connect(this.address('hb'));
    await socket.send(['', ping]);
    const [, pong] = await socket.receive();
    socket.close();
    return pong.toString();
  }

  close(): void {
    for (const socket of Object.values(this.sockets)) socket.close();
  }

  private address(channel: string): string {
    const { transport, ip, [`${channel}_port`]: port } = this.connection as Json;
    return transport === 'ipc' ? `ipc://${ip}-${port}` : `tcp://${ip}:${port}`;
  }

  private async read(channel: Received['channel']): Promise<void> {
    let count = 0;
    for await (const frames of this.sockets[channel]) {
      const texts = frames.map(String);
      const [, signature, ...parts] = texts.slice(texts.indexOf('<IDS|MSG>'));
      if (signedFrames(this.connection.key, parts)[1] !== signature) throw new Error('The kernel signed wrongly');
      const [header, parent, , content] = parts.map((part) => JSON.parse(part));
      const message = { channel, type: header.msg_type, header, parent, content };
      this.received.push(message);
      this.exchanges.get(parent.msg_id)?.(message);
      const { slowMs } = this.options;
      if (slowMs && channel === 'iopub' && count++ % 1000 === 1) await new Promise((wake) => setTimeout(wake, slowMs));
    }
  }
}

/** The cell's outputs as a front end would hold them in the end: each update replaces its display. */
export function outputsOf(published: Pick<Received, 'type' | 'content'>[]): Json[] {
  const outputs: Json[] = [];
  for (const { type, content } of published) {
    if (['display_data', 'execute_result', 'error'].includes(type)) outputs.push(content);
    if (type !== 'update_display_data') continue;
    outputs[outputs.findIndex((shown) => shown.transient?.display_id === content.transient.display_id)] = content;
  }
  return outputs;
}
