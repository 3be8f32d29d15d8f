// The transport on zeromq.
import { setTimeout as sleep } from 'node:timers/promises';
import { capability, Router, XPublisher, type Socket } from 'zeromq';
import { CHANNELS, SetupError, type Connection } from './connection.js';
import type { Message } from './message.js';
import type { RequestChannel, Transport } from './transport.js';
import { Wire } from './wire.js';

/** After a restart, the old kernel may hold its ports a little longer. */
const BIND_PATIENCE_MS = 3000;
/** How long after the start the shell waits for a first subscriber to iopub. A client need not have one. */
const SUBSCRIBER_PATIENCE_MS = 2000;
const SUBSCRIBE = 1;
const MAX_LOGGED = 20;

export async function openSockets({ addresses, key, digest, curveSecretKey }: Connection): Promise<Transport> {
  if (curveSecretKey && !capability.curve) throw new SetupError('The zeromq for this system has no CURVE encryption.');
  const options = {
    // By default zeromq drops messages to a slow reader, and waits for a stalled one for ever at exit.
    sendHighWaterMark: 0,
    linger: 500,
    ipv6: addresses.shell.startsWith('tcp://['),
    ...(curveSecretKey && { curveServer: true, curveSecretKey }),
  };
  // A client that reconnects keeps its identity, and must take it over from its dead connection.
  const router = (): Router => new Router({ ...options, handover: true });
  const iopub = new XPublisher({ ...options, verbosity: 'allSubs' });
  const sockets = { shell: router(), control: router(), stdin: router(), hb: router(), iopub };
  const closeAll = (): void => CHANNELS.forEach((channel) => sockets[channel].close());

  // iopub comes first, so that no client can get a reply before it could subscribe.
  try {
    for (const channel of ['iopub', 'hb', 'stdin', 'control', 'shell'] as const) {
      await bind(sockets[channel], addresses[channel]);
    }
  } catch (error) {
    closeAll();
    throw error;
  }

  const wire = new Wire(key, digest);
  const outboxes = { shell: new Outbox(sockets.shell), control: new Outbox(sockets.control), iopub: new Outbox(iopub) };
  const echo = new Outbox(sockets.hb);
  void receive(sockets.hb, (frames) => echo.send(frames));
  let welcomed = false;
  return {
    listen(listener) {
      const serve = (channel: RequestChannel): Promise<void> =>
        receive(sockets[channel], (frames) => {
          const decoded = wire.decode(frames);
          if ('ignored' in decoded) return logIgnored(channel, decoded.ignored);
          const respond = (reply: Message): void => outboxes[channel].send(wire.encode(decoded.identities, reply));
          listener.onRequest({ ...decoded.message, channel, respond });
        });
      // A client's sockets connect in any order, and zeromq drops what is published before the subscription arrives.
      // `jupyter console` does not wait for its own, and would hang on a lost "idle". Until then, requests stay queued.
      let shell: Promise<void> | undefined;
      const serveShell = (): void => void (shell ??= serve('shell'));
      setTimeout(serveShell, SUBSCRIBER_PATIENCE_MS).unref();
      void serve('control');
      void receive(iopub, ([event]) => {
        if (event[0] !== SUBSCRIBE) return;
        const topic = event.subarray(1);
        listener.onSubscription(topic.toString(), (welcome) => outboxes.iopub.send(wire.encode([topic], welcome)));
        welcomed = true;
        serveShell();
      });
    },
    publish(message) {
      // A client can subscribe while the other sockets are being bound, and its first message must be the welcome.
      if (welcomed) outboxes.iopub.send(wire.encode([Buffer.from(message.header.msg_type)], message));
    },
    async close() {
      await Promise.all(Object.values(outboxes).map((outbox) => outbox.drained));
      closeAll();
    },
  };
}

let ignored = 0;

function logIgnored(channel: string, reason: string): void {
  if (++ignored > MAX_LOGGED) return;
  const last = ignored === MAX_LOGGED ? ' Further ones will not be logged.' : '';
  console.error(`Ignored a message on ${channel}: ${reason}.${last}`);
}

async function bind(socket: Socket, address: string): Promise<void> {
  const deadline = performance.now() + BIND_PATIENCE_MS;
  for (;;) {
    try {
      return await socket.bind(address);
    } catch (error) {
      const { code, message } = error as NodeJS.ErrnoException;
      if (code !== 'EADDRINUSE') throw new SetupError(`Cannot listen on ${address}: ${message}.`);
      if (performance.now() > deadline) {
        throw new SetupError(`Cannot listen on ${address}: another program is using it. Start the kernel again.`);
      }
      await sleep(100);
    }
  }
}

async function receive(socket: Router | XPublisher, handle: (frames: Buffer[]) => void): Promise<void> {
  for await (const frames of socket) handle(frames);
}

/** zeromq allows one send at a time on a socket. */
class Outbox {
  drained: Promise<void> = Promise.resolve();

  constructor(private readonly socket: Router | XPublisher) {}

  send(frames: readonly Buffer[]): void {
    this.drained = this.drained
      .then(() => this.socket.send([...frames]))
      .catch((error: unknown) => {
        if (!this.socket.closed) console.error(`A message could not be sent: ${String(error)}`);
      });
  }
}
