// The interpreter's end of the line to the worker. A worker that is lost costs the job in hand and nothing else.
import type { JobWorker, JobWorkerEvents, Solving } from './worker.js';
import { LruCache } from '../util/lru-cache.js';
import { inProcess } from './in-process.js';
import type { FromWorker, JobError, JobKind, JobProgress, Jobs, Task, ToWorker } from './jobs.js';
import { JobFailed } from './jobs.js';

/** How long a job may take to notice that it should stop, before its worker is ended. */
const INTERRUPT_GRACE_MS = 400;
const TIMEOUT_GRACE_MS = 2000;
const KEPT_PROBLEMS = 4;

export interface JobOptions {
  readonly seconds?: number;
  onProgress?(progress: JobProgress): void;
}

interface PendingJob extends JobOptions {
  resolve(output: unknown): void;
  reject(error: JobFailed): void;
  readonly timers: ReturnType<typeof setTimeout>[];
  progress?: JobProgress;
}

/** Takes one job at a time. */
export class JobClient {
  private readonly start: (events: JobWorkerEvents) => JobWorker;
  private readonly sharesMemory = typeof SharedArrayBuffer === 'function';
  private readonly flag = new Int32Array(this.sharesMemory ? new SharedArrayBuffer(4) : new ArrayBuffer(4));
  private worker: JobWorker | undefined;
  private problems = this.newStore();
  private keys = 0;
  private inHand: PendingJob | undefined;

  constructor(solving: Solving) {
    this.start = 'startWorker' in solving ? solving.startWorker : inProcess(solving.engine);
    this.warm();
  }

  /** Rejects with JobFailed. */
  run<Kind extends JobKind>(
    kind: Kind,
    job: Jobs[Kind]['input'],
    options: JobOptions = {},
  ): Promise<Jobs[Kind]['output']> {
    return new Promise((resolve, reject) => {
      const { seconds } = options;
      const { problem, ...input } = job as { problem?: Task };
      this.inHand = { ...options, resolve: resolve as PendingJob['resolve'], reject, timers: [] };
      if (seconds) this.abandonAfter(seconds * 1000 + TIMEOUT_GRACE_MS, 'timeout');
      this.flag[0] = 0;
      try {
        this.post({ type: 'job', kind, input, problemKey: problem && this.keyOf(problem), seconds, flag: this.flag });
      } catch (error) {
        this.lose({ kind: 'internal', message: `The solver could not be given its work: ${String(error)}` });
      }
    });
  }

  interrupt(): void {
    if (!this.inHand) return;
    Atomics.store(this.flag, 0, 1);
    this.abandonAfter(this.sharesMemory ? INTERRUPT_GRACE_MS : 0, 'interrupted');
  }

  dispose(): void {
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
    if (!this.inHand) return;
    if (message.type === 'progress') {
      this.inHand.progress = { ...this.inHand.progress, ...message.progress };
      this.inHand.onProgress?.(message.progress);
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
      this.lose({ kind, covered: this.inHand?.progress?.covered, scopes: this.inHand?.progress?.scopes });
      this.warm();
    };
    this.inHand?.timers.push(setTimeout(abandon, milliseconds));
  }

  private lose(failure: JobError): void {
    const { worker } = this;
    this.worker = undefined;
    this.problems = this.newStore();
    worker?.terminate();
    this.finish()?.reject(new JobFailed(failure));
  }

  private finish(): PendingJob | undefined {
    const { inHand } = this;
    this.inHand = undefined;
    inHand?.timers.forEach((timer) => clearTimeout(timer));
    return inHand;
  }
}
