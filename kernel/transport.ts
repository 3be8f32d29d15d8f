// Kernel and all that it imports use no API of Node's, so a transport can also be a browser's.
import type { Message } from './message.js';

export type RequestChannel = 'shell' | 'control';

export interface Request extends Message {
  readonly channel: RequestChannel;
  /** Sends a message back to the client that made this request. */
  respond(reply: Message): void;
}

export interface Listener {
  onRequest(request: Request): void;
  /** A client has subscribed to iopub. `greet` reaches it whatever its filter is. */
  onSubscription(topic: string, greet: (welcome: Message) => void): void;
}

/** Delivers only genuine, well-formed requests. It keeps the order of each channel, and drops nothing that it sends. */
export interface Transport {
  listen(listener: Listener): void;
  /** Sends on iopub, to the clients that have subscribed. */
  publish(message: Message): void;
  /** Sends what is queued first. */
  close(): Promise<void>;
}
