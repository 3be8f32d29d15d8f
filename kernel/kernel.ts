// Joins a transport to a language through a table of handlers. It opens no sockets.
import { Comms } from './comms.js';
import { errorContent, Executor, failureOf } from './executor.js';
import type { Language } from './language.js';
import { PROTOCOL_VERSION, type JsonObject } from './message.js';
import { toCodePoints, toUnits } from './offsets.js';
import { Session, textField } from './session.js';
import type { Request, RequestChannel, Transport } from './transport.js';
import { Turns } from './turns.js';

/** Gives the content of the reply, where the message has one. */
type Handler = (request: Request) => JsonObject | void | Promise<JsonObject | void>;

/** Completion, help and comms keep their place behind quick cells, and overtake a slow one after this long. */
const PATIENCE_MS = 25;

export class Kernel {
  /** Settles once the kernel has shut down and its last message has been handed over. */
  readonly closed: Promise<void>;
  private markClosed!: () => void;
  private closing = false;
  private readonly session: Session;
  private readonly executor: Executor;
  private readonly turns = new Turns();
  private readonly handlers: Readonly<Record<RequestChannel, ReadonlyMap<string, Handler>>>;
  private executing?: Request;

  constructor(
    private readonly transport: Transport,
    private readonly language: Language,
    sessionId: string,
  ) {
    this.closed = new Promise((resolve) => (this.markClosed = resolve));
    this.session = new Session(transport, sessionId);
    this.executor = new Executor(this.session, language);
    this.handlers = this.createHandlers();
    this.session.publish(undefined, 'status', { execution_state: 'starting' });
    transport.listen({
      onRequest: (request) => this.receive(request),
      onSubscription: (subscription, greet) =>
        greet(this.session.message(undefined, 'iopub_welcome', { subscription })),
    });
  }

  async close(): Promise<void> {
    if (this.closing) return this.closed;
    this.closing = true;
    await this.transport.close();
    try {
      await this.language.close();
    } finally {
      this.markClosed();
    }
  }

  private createHandlers(): Kernel['handlers'] {
    const { language } = this;
    const comms = new Comms(this.session, language);
    const either: Record<string, Handler> = {
      kernel_info_request: () => ({
        ...language.info,
        protocol_version: PROTOCOL_VERSION,
        debugger: false,
        supported_features: [],
      }),
      interrupt_request: () => language.interrupt(),
      shutdown_request: ({ content }) => ({ restart: content.restart === true }),
    };
    const shell: Record<string, Handler> = {
      ...either,
      execute_request: (request) => this.executor.execute(request),
      complete_request: (request) => this.complete(request),
      inspect_request: (request) => this.inspect(request),
      is_complete_request: (request) => language.isComplete(textField(request, 'code')),
      history_request: () => ({ history: [] }),
      comm_info_request: (request) => comms.info(request),
      comm_open: (request) => comms.open(request),
      comm_msg: (request) => comms.deliver(request),
      comm_close: (request) => comms.close(request),
    };
    return { shell: new Map(Object.entries(shell)), control: new Map(Object.entries(either)) };
  }

  private receive(request: Request): void {
    const task = (): Promise<void> => this.handle(request);
    if (request.channel === 'control') {
      void task();
    } else if (isExecution(request)) {
      this.executor.expect(request);
      this.turns.take(task);
    } else {
      this.turns.take(task, PATIENCE_MS);
    }
  }

  private async handle(request: Request): Promise<void> {
    if (this.closing) return;
    if (isExecution(request)) this.executing = request;
    this.session.publish(request, 'status', { execution_state: 'busy' });
    await this.answer(request);
    this.session.publish(request, 'status', { execution_state: 'idle' });

    if (this.executing === request) this.executing = undefined;
    if (request.header.msg_type === 'shutdown_request') return this.close().catch(console.error);
    // Front ends show the last status that they saw, and a server may cull a kernel that looks idle.
    const overtook = this.executing && request.channel === 'shell';
    if (overtook) this.session.publish(this.executing, 'status', { execution_state: 'busy' });
  }

  private async answer(request: Request): Promise<void> {
    const type = request.header.msg_type;
    const handler = this.handlers[request.channel].get(type);
    if (!handler) return;
    const reply = (content: JsonObject): void => {
      if (type.endsWith('_request')) this.session.reply(request, content);
    };
    try {
      reply({ status: 'ok', ...(await handler(request)) });
    } catch (error) {
      reply({ status: 'error', ...errorContent(failureOf(error)) });
    }
  }

  private async complete(request: Request): Promise<JsonObject> {
    const code = textField(request, 'code');
    const found = await this.language.complete(code, toUnits(code, request.content.cursor_pos));
    const start = toCodePoints(code, found.start);
    const end = toCodePoints(code, found.end);
    return {
      matches: found.matches.map(({ text }) => text),
      cursor_start: start,
      cursor_end: end,
      metadata: { _jupyter_types_experimental: found.matches.map((match) => ({ ...match, start, end })) },
    };
  }

  private async inspect(request: Request): Promise<JsonObject> {
    const code = textField(request, 'code');
    const data = await this.language.inspect(code, toUnits(code, request.content.cursor_pos));
    return { found: data !== undefined, data: data ?? {}, metadata: {} };
  }
}

function isExecution({ channel, header }: Request): boolean {
  return channel === 'shell' && header.msg_type === 'execute_request';
}
