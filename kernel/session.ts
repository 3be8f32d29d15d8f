// Builds and sends messages, each tied to the request that caused it.
import { randomUUID } from 'node:crypto';
import type { RequestChannel, Transport } from './transport.js';
import type { JsonObject, Message, Wire } from './wire.js';

export const PROTOCOL_VERSION = '5.5';

export interface Request extends Message {
  readonly channel: RequestChannel;
}

export class Session {
  /** One for the life of the process: clients take a change for a restart. */
  private readonly id = randomUUID();
  private sent = 0;

  constructor(
    private readonly transport: Transport,
    private readonly wire: Wire,
  ) {}

  reply(request: Request, content: JsonObject): void {
    const type = request.header.msg_type.replace(/_request$/, '_reply');
    this.send(request.channel, request.identities, type, request.header, content);
  }

  publish(cause: Request | undefined, type: string, content: JsonObject): void {
    this.send('iopub', [Buffer.from(`kernel.${this.id}.${type}`)], type, cause?.header ?? {}, content);
  }

  /** Sent under the subscriber's own topic, so that it gets through whatever filter was asked for. */
  welcome(topic: Buffer): void {
    this.send('iopub', topic.length ? [topic] : [], 'iopub_welcome', {}, { subscription: topic.toString() });
  }

  private send(
    channel: RequestChannel | 'iopub',
    identities: readonly Buffer[],
    type: string,
    parent: JsonObject,
    content: JsonObject,
  ): void {
    const header = {
      msg_id: `${this.id}_${this.sent++}`,
      msg_type: type,
      session: this.id,
      username: 'kernel',
      date: new Date().toISOString(),
      version: PROTOCOL_VERSION,
    };
    this.transport.send(channel, this.wire.encode({ identities, header, parent, metadata: {}, content }));
  }
}

/** A field of the request that must be a string. */
export function textField(request: Request, name: string): string {
  const value = request.content[name];
  if (typeof value !== 'string') throw new BadRequest(`${request.header.msg_type} needs a string "${name}".`);
  return value;
}

export class BadRequest extends Error {}
