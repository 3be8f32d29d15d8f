// The worker's end of the messages: it passes each job to a runner, and sends back what came of it.
import type { Engine } from '../engine/contract.js';
import { failureOf } from './failure.js';
import type { Task } from './jobs.js';
import { Runner } from './runner.js';
import type { FromWorker, JobPort, ToWorker } from './worker.js';

/** The whole of a worker's entry point. */
export function serveJobs(port: JobPort, engine: () => Promise<Engine>): void {
  const server = new JobServer((message) => port.post(message), engine);
  port.listen((message) => void server.receive(message));
}

export class JobServer {
  private readonly runner: Promise<Runner>;
  private readonly problems = new Map<number, Task>();

  constructor(
    private readonly post: (message: FromWorker) => void,
    loadEngine: () => Promise<Engine>,
  ) {
    this.runner = loadEngine().then((engine) => new Runner(engine));
    // The first job reports a failure to load.
    this.runner.catch(() => undefined);
  }

  async receive(received: unknown): Promise<void> {
    const message = received as ToWorker;
    if (message.type === 'keep') this.problems.set(message.key, message.problem);
    else if (message.type === 'drop') this.problems.delete(message.key);
    else await this.serve(message);
  }

  async close(): Promise<void> {
    (await this.runner).close();
  }

  private async serve({ kind, input, problemKey, seconds, flag }: ToWorker & { type: 'job' }): Promise<void> {
    try {
      const problem = problemKey === undefined ? undefined : this.problems.get(problemKey);
      const output: unknown = await (
        await this.runner
      ).run(kind, { ...input, problem } as never, {
        seconds,
        isInterrupted: () => Atomics.load(flag, 0) !== 0,
        onProgress: (progress) => this.post({ type: 'progress', progress }),
      });
      this.post({ type: 'done', output });
    } catch (error) {
      this.post({ type: 'failed', failure: failureOf(error) });
    }
  }
}
