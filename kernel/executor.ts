// execute_request: the counter, the outputs, and what an error does to the requests behind it.
import type { Display, Failure, Language, Output } from './language.js';
import { isJsonObject, type JsonObject } from './message.js';
import { BadRequest, textField, type Session } from './session.js';
import type { Request } from './transport.js';

/** The requests of Run All trickle in, and a cell can fail before the last has come. A pause this long ends the burst. */
const BURST_GAP_MS = 40;
const LONGEST_BURST_MS = 600;

const ABORTED: Failure = {
  name: 'ExecutionAborted',
  message: 'Not run, because an earlier cell failed.',
  traceback: ['Not run, because an earlier cell failed.'],
};

export class Executor {
  private count = 0;
  private readonly waiting = new Set<Request>();
  private readonly aborted = new WeakSet<Request>();
  private lastArrival = 0;

  constructor(
    private readonly session: Session,
    private readonly language: Language,
  ) {}

  /** Notes a request on arrival, before its turn. */
  expect(request: Request): void {
    this.waiting.add(request);
    this.lastArrival = performance.now();
  }

  async execute(request: Request): Promise<JsonObject> {
    this.waiting.delete(request);
    // With no count, front ends leave the prompt empty.
    if (this.aborted.has(request)) return { ...errorContent(ABORTED), status: 'error', execution_count: null };

    const silent = request.content.silent === true;
    const stored = !silent && request.content.store_history !== false;
    if (stored) this.count++;
    const publish = (type: string, content: JsonObject): void => {
      if (!silent) this.session.publish(request, type, content);
    };
    const failure = await this.run(request, publish, stored);
    if (!failure) {
      const values = await this.evaluate(request.content.user_expressions);
      return { status: 'ok', execution_count: this.count, payload: [], user_expressions: values };
    }

    if (!silent && request.content.stop_on_error !== false) await this.abortWaiting();
    return { ...errorContent(failure), status: 'error', execution_count: this.count };
  }

  private async run(request: Request, publish: Publish, stored: boolean): Promise<Failure | undefined> {
    const { count } = this;
    const output = outputTo(publish, count);
    try {
      const code = textField(request, 'code');
      publish('execute_input', { code, execution_count: count });
      return await this.language.execute(
        { code, metadata: request.metadata, count: stored ? count : undefined },
        output,
      );
    } catch (error) {
      const failure = failureOf(error);
      output.error(failure);
      return failure;
    }
  }

  /** An error in one expression fails neither the others nor the request. */
  private async evaluate(expressions: unknown): Promise<JsonObject> {
    const values: [string, JsonObject][] = [];
    for (const [name, code] of Object.entries(isJsonObject(expressions) ? expressions : {})) {
      const value =
        typeof code === 'string'
          ? await this.language.evaluate(code)
          : { failure: failureOf(new BadRequest('Each of "user_expressions" must be a string.')) };
      if ('data' in value) values.push([name, { status: 'ok', data: value.data, metadata: {} }]);
      else values.push([name, { status: 'error', ...errorContent(value.failure) }]);
    }
    return Object.fromEntries(values);
  }

  /** Runs before the reply is sent, so it never aborts a request that was sent in answer to the error. */
  private async abortWaiting(): Promise<void> {
    const deadline = performance.now() + LONGEST_BURST_MS;
    do await new Promise((wake) => setTimeout(wake, BURST_GAP_MS / 4));
    while (performance.now() < Math.min(deadline, this.lastArrival + BURST_GAP_MS));
    for (const request of this.waiting) this.aborted.add(request);
  }
}

type Publish = (type: string, content: JsonObject) => void;

function outputTo(publish: Publish, count: number): Output {
  const contentOf = ({ data, id }: Display): JsonObject => ({
    data,
    metadata: {},
    transient: id === undefined ? {} : { display_id: id },
  });
  return {
    display: (display) => publish('display_data', contentOf(display)),
    update: (display) => publish('update_display_data', contentOf(display)),
    result: ({ data }) => publish('execute_result', { data, metadata: {}, execution_count: count }),
    error: (failure) => publish('error', errorContent(failure)),
  };
}

export function errorContent({ name, message, traceback }: Failure): JsonObject {
  return { ename: name, evalue: message, traceback };
}

/** What to tell the client when a handler throws. The stack goes to the server's log. */
export function failureOf(error: unknown): Failure {
  const bad = error instanceof BadRequest;
  if (!bad) console.error(error);
  const name = bad ? 'BadRequest' : 'InternalError';
  const message = error instanceof Error ? error.message : String(error);
  return { name, message, traceback: [`${name}: ${message}`] };
}
