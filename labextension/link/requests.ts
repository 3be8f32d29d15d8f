// Pairs the requests of the comm protocol with their replies. It knows nothing of Jupyter, so a live page uses it too.
import type { ClientMessage, KernelMessage, Requests, ResultRef } from '../../src/notebook/protocol.js';
import type { Result } from '../../src/view/result/result.js';

type Reply = Extract<KernelMessage, { type: 'reply' }>;

export class RequestError extends Error {
  constructor(
    readonly code: 'stale' | 'stopped' | 'failed',
    message: string,
  ) {
    super(message);
  }
}

export class Requester {
  private readonly pending = new Map<number, (reply: Reply) => void>();
  private lastId = 0;

  constructor(private readonly send: (message: ClientMessage) => void) {}

  /** Rejects with a RequestError, whose message is for the user. */
  request<M extends keyof Requests>(type: M, params: Requests[M]['params']): Promise<Requests[M]['value']> {
    const id = ++this.lastId;
    return new Promise((resolve, reject) => {
      this.pending.set(id, (reply) => {
        if ('error' in reply) reject(new RequestError(reply.error.code, reply.error.message));
        else resolve(reply.value as Requests[M]['value']);
      });
      this.send({ type, id, ...params } as ClientMessage);
    });
  }

  stop(): void {
    this.send({ type: 'stop' });
  }

  settle(reply: Reply): void {
    this.pending.get(reply.id)?.(reply);
    this.pending.delete(reply.id);
  }

  /** For when no reply can come any more. */
  abandon(message: string): void {
    for (const id of this.pending.keys()) this.settle({ type: 'reply', id, error: { code: 'failed', message } });
  }
}

export function refOf(cellId: string, { resume, shown, instance, scopes, walked }: Result): ResultRef {
  if (!resume) throw new RequestError('failed', 'This instance does not come from a command of the notebook.');
  return { cellId, resume, index: shown.index, instance, scopes, walked };
}

/** Tells the kernel which instance and state the cells below are to use. */
export function showingOf(cellId: string, result: Result): Extract<ClientMessage, { type: 'showing' }> {
  const { opening, state } = result.shown;
  return { type: 'showing', ...refOf(cellId, result), ...(!opening && { state }) };
}
