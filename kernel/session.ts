// Builds and sends messages, each tied to the request that caused it.
import { PROTOCOL_VERSION, type JsonObject, type Message } from './message.js';
import type { Request, Transport } from './transport.js';

export class Session {
  private sent = 0;

  /** The id is one for the life of the kernel: clients take a change for a restart. */
  constructor(
    private readonly transport: Transport,
    private readonly id: string,
  ) {}

  reply(request: Request, content: JsonObject): void {
    request.respond(this.message(request, request.header.msg_type.replace(/_request$/, '_reply'), content));
  }

  publish(cause: Request | undefined, type: string, content: JsonObject): void {
    this.transport.publish(this.message(cause, type, content));
  }

  message(cause: Request | undefined, type: string, content: JsonObject): Message {
    const header = {
      msg_id: `${this.id}_${this.sent++}`,
      msg_type: type,
      session: this.id,
      username: 'kernel',
      date: new Date().toISOString(),
      version: PROTOCOL_VERSION,
    };
    return { header, parent: cause?.header ?? {}, metadata: {}, content };
  }
}

/** A field of the request that must be a string. */
export function textField(request: Request, name: string): string {
  const value = request.content[name];
  if (typeof value !== 'string') throw new BadRequest(`${request.header.msg_type} needs a string "${name}".`);
  return value;
}

export class BadRequest extends Error {}
