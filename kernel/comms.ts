// The comms that front ends have opened.
import type { CommHandler, Language } from './language.js';
import { isJsonObject, type JsonObject } from './message.js';
import { textField, type Session } from './session.js';
import type { Request } from './transport.js';

interface OpenComm {
  readonly target: string;
  readonly handler: CommHandler;
  readonly causes: Causes;
}

/** The messages that an answer can name as its parent. */
interface Causes {
  readonly inHand: Set<Request>;
  latest: Request;
}

export class Comms {
  private readonly byId = new Map<string, OpenComm>();

  constructor(
    private readonly session: Session,
    private readonly language: Language,
  ) {}

  open(request: Request): void {
    const id = textField(request, 'comm_id');
    const target = textField(request, 'target_name');
    this.close(request);
    const causes: Causes = { inHand: new Set(), latest: request };
    const handler = this.language.openComm(target, {
      send: (data) => {
        const [cause = causes.latest] = causes.inHand;
        this.session.publish(cause, 'comm_msg', { comm_id: id, data });
      },
    });
    if (handler) this.byId.set(id, { target, handler, causes });
    else this.refuse(id, request);
  }

  async deliver(request: Request): Promise<void> {
    const id = textField(request, 'comm_id');
    const comm = this.byId.get(id);
    // The front end has outlived a restart, and would otherwise wait for an answer for ever.
    if (!comm) return this.refuse(id, request);
    const { data } = request.content;
    comm.causes.latest = request;
    comm.causes.inHand.add(request);
    try {
      await comm.handler.onMessage(isJsonObject(data) ? data : {});
    } finally {
      comm.causes.inHand.delete(request);
    }
  }

  close(request: Request): void {
    const id = textField(request, 'comm_id');
    const handler = this.byId.get(id)?.handler;
    this.byId.delete(id);
    handler?.onClose();
  }

  info({ content: { target_name: wanted } }: Request): JsonObject {
    const listed = [...this.byId].filter(([, { target }]) => !wanted || target === wanted);
    return { comms: Object.fromEntries(listed.map(([id, { target }]) => [id, { target_name: target }])) };
  }

  private refuse(id: string, cause: Request): void {
    this.session.publish(cause, 'comm_close', { comm_id: id, data: {} });
  }
}
