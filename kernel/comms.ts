// The comms that front ends have opened.
import type { Comm, CommHandler, Language } from './language.js';
import { textField, type Request, type Session } from './session.js';
import { isJsonObject, type JsonObject } from './wire.js';

export class Comms {
  private readonly byId = new Map<string, { readonly target: string; readonly handler: CommHandler }>();

  constructor(
    private readonly session: Session,
    private readonly language: Language,
  ) {}

  open(request: Request): void {
    const id = textField(request, 'comm_id');
    const target = textField(request, 'target_name');
    this.close(request);
    const handler = this.language.openComm(target, this.comm(id, request), dataOf(request));
    if (handler) this.byId.set(id, { target, handler });
    else this.refuse(id, request);
  }

  async deliver(request: Request): Promise<void> {
    const id = textField(request, 'comm_id');
    const handler = this.byId.get(id)?.handler;
    if (handler) await handler.onMessage(dataOf(request), this.comm(id, request));
    // The front end has outlived a restart, and would otherwise wait for an answer for ever.
    else this.refuse(id, request);
  }

  close(request: Request): void {
    const id = textField(request, 'comm_id');
    const handler = this.byId.get(id)?.handler;
    this.byId.delete(id);
    handler?.onClose?.();
  }

  info({ content: { target_name: wanted } }: Request): JsonObject {
    const listed = [...this.byId].filter(([, { target }]) => !wanted || target === wanted);
    return { comms: Object.fromEntries(listed.map(([id, { target }]) => [id, { target_name: target }])) };
  }

  private comm(id: string, cause: Request): Comm {
    return { send: (data) => this.session.publish(cause, 'comm_msg', { comm_id: id, data }) };
  }

  private refuse(id: string, cause: Request): void {
    this.session.publish(cause, 'comm_close', { comm_id: id, data: {} });
  }
}

function dataOf({ content: { data } }: Request): JsonObject {
  return isJsonObject(data) ? data : {};
}
