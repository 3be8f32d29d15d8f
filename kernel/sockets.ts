// The transport on zeromq.
import { setTimeout as sleep } from 'node:timers/promises';
import { Router, XPublisher, type Socket } from 'zeromq';
import { CHANNELS, SetupError, type Connection } from './connection.js';
import type { Transport } from './transport.js';

/** After a restart, the old kernel may hold its ports a little longer. */
const BIND_PATIENCE_MS = 3000;
const SUBSCRIBE = 1;

export async function openSockets({ addresses }: Connection): Promise<Transport> {
  const options = {
    // By default zeromq drops messages to a slow reader, and waits for a stalled one for ever at exit.
    sendHighWaterMark: 0,
    linger: 500,
    ipv6: addresses.shell.startsWith('tcp://['),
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

  const outboxes = { shell: new Outbox(sockets.shell), control: new Outbox(sockets.control), iopub: new Outbox(iopub) };
  const echo = new Outbox(sockets.hb);
  void receive(sockets.hb, (frames) => echo.send(frames));
  return {
    listen(listener) {
      void receive(iopub, ([event]) => event[0] === SUBSCRIBE && listener.onSubscription(event.subarray(1)));
      void receive(sockets.control, (frames) => listener.onFrames('control', frames));
      void receive(sockets.shell, (frames) => listener.onFrames('shell', frames));
    },
    send: (channel, frames) => outboxes[channel].send(frames),
    async close() {
      await Promise.all(Object.values(outboxes).map((outbox) => outbox.drained));
      closeAll();
    },
  };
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
