// Sends jobs to a worker. A worker that is lost costs the current job and nothing else.
import type { FromWorker, JobWorker, JobWorkerEvents, Solving, ToWorker } from './worker.js';
import type { Engine } from '../engine/contract.js';
import { LruCache } from '../util/lru-cache.js';
import type { JobError, JobKind, JobOptions, JobProgress, JobRunner, Jobs, Task } from './jobs.js';
import { JobFailed } from './jobs.js';

/** How long a job may take to notice that it should stop, before its worker is ended. */
const INTERRUPT_GRACE_MS = 400;
const TIMEOUT_GRACE_MS = 2000;
const KEPT_PROBLEMS = 4;

interface PendingJob extends JobOptions {
  resolve(output: unknown): void;
  reject(error: JobFailed): void;
  readonly timers: ReturnType<typeof setTimeout>[];
  progress?: JobProgress;
}

/** Takes one job at a time. */
export class JobClient implements JobRunner {
  private readonly start: (events: JobWorkerEvents) => JobWorker;
  private readonly sharesMemory = typeof SharedArrayBuffer === 'function';
  private readonly flag = new Int32Array(this.sharesMemory ? new SharedArrayBuffer(4) : new ArrayBuffer(4));
  private worker: JobWorker | undefined;
  private problems = this.newStore();
  private keys = 0;
  private isDisposed = false;
  private pending: PendingJob | undefined;

  constructor(solving: Solving) {
    this.start = 'startWorker' in solving ? solving.startWorker : inProcess(solving.engine);
    this.warm();
  }

  run<Kind extends JobKind>(
    kind: Kind,
    job: Jobs[Kind]['input'],
    options: JobOptions = {},
  ): Promise<Jobs[Kind]['output']> {
    return new Promise((resolve, reject) => {
      if (this.isDisposed) return reject(new JobFailed({ kind: 'interrupted' }));
      const { seconds } = options;
      const { problem, ...input } = job as { problem?: Task };
      this.pending = { ...options, resolve: resolve as PendingJob['resolve'], reject, timers: [] };
      if (seconds !== undefined) this.abandonAfter(seconds * 1000 + TIMEOUT_GRACE_MS, 'timeout');
      this.flag[0] = 0;
      try {
        this.post({ type: 'job', kind, input, problemKey: problem && this.keyOf(problem), seconds, flag: this.flag });
      } catch (error) {
        this.lose({ kind: 'internal', message: `The solver could not be given its work: ${String(error)}` });
      }
    });
  }

  interrupt(): void {
    if (!this.pending) return;
    Atomics.store(this.flag, 0, 1);
    this.abandonAfter(this.sharesMemory ? INTERRUPT_GRACE_MS : 0, 'interrupted');
  }

  dispose(): void {
    this.isDisposed = true;
    this.lose({ kind: 'interrupted' });
  }

  private warm(): void {
    try {
      this.connect();
    } catch {
      // The next job tries again, and reports the cause.
    }
  }

  private connect(): JobWorker {
    if (this.worker) return this.worker;
    const worker: JobWorker = this.start({
      message: (message) => {
        if (this.worker === worker) this.receive(message as FromWorker);
      },
      died: (cause, detail = 'no cause was given') => {
        if (this.worker !== worker) return;
        this.lose(cause === 'memory' ? { kind: cause } : { kind: 'internal', message: `The solver ended: ${detail}` });
      },
    });
    return (this.worker = worker);
  }

  private post(message: ToWorker): void {
    this.connect().post(message);
  }

  private newStore(): LruCache<Task, number> {
    return new LruCache(KEPT_PROBLEMS, (key) => this.post({ type: 'drop', key }));
  }

  private keyOf(problem: Task): number {
    const known = this.problems.get(problem);
    if (known !== undefined) return known;
    const key = this.keys++;
    this.post({ type: 'keep', key, problem });
    return this.problems.set(problem, key);
  }

  private receive(message: FromWorker): void {
    if (!this.pending) return;
    if (message.type === 'progress') {
      this.pending.progress = { ...this.pending.progress, ...message.progress };
      this.pending.onProgress?.(message.progress);
    } else if (message.type === 'done') {
      this.finish()?.resolve(message.output);
    } else if (message.failure.kind === 'memory' || message.failure.kind === 'internal') {
      // The solver's WebAssembly may be left in any state.
      this.lose(message.failure);
    } else {
      this.finish()?.reject(new JobFailed(message.failure));
    }
  }

  private abandonAfter(milliseconds: number, kind: 'timeout' | 'interrupted'): void {
    const abandon = (): void => {
      const { covered, settled, scopes } = this.pending?.progress ?? {};
      this.lose({ kind, covered, settled, scopes });
      this.warm();
    };
    const timers = this.pending?.timers;
    // If this thread was busy, the answer may be waiting. The second timer lets it in first.
    timers?.push(setTimeout(() => timers.push(setTimeout(abandon, 1)), milliseconds));
  }

  private lose(failure: JobError): void {
    const { worker } = this;
    this.worker = undefined;
    this.problems = this.newStore();
    worker?.terminate();
    this.finish()?.reject(new JobFailed(failure));
  }

  private finish(): PendingJob | undefined {
    const { pending } = this;
    this.pending = undefined;
    pending?.timers.forEach((timer) => clearTimeout(timer));
    return pending;
  }
}

/** Serves jobs on this thread, behind a worker's interface. The server is loaded only by hosts that ask for this. */
function inProcess(engine: () => Promise<Engine>): (events: JobWorkerEvents) => JobWorker {
  return (events) => {
    const server = import('./server.js').then(({ JobServer }) => new JobServer(events.message, engine));
    const crash = (error: unknown): void => events.died('crash', String(error));
    return {
      post: (message) => void server.then((ready) => ready.receive(message)).catch(crash),
      terminate: () => void server.then((ready) => ready.close()).catch(crash),
    };
  };
}
