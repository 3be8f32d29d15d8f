// Does jobs on this thread: the only way from a front end to the engine. It keeps their time limits, and turns
// whatever they throw into a JobFailed.
import type { Control, Engine } from '../engine/contract.js';
import { createEngine, type EngineHost, type UnmeteredControl } from '../engine/engine.js';
import { failureOf } from './failure.js';
import { JobFailed, type JobContext, type JobKind, type JobOptions, type JobProgress, type Jobs } from './jobs.js';
import { JOBS } from './jobs/table.js';
import { Searches } from './searches.js';

/** The latest progress is repeated this often, since a thread that is solving can run no timer. */
const HEARTBEAT_MS = 250;
/** News waits this long. A short job changes phase many times, and each message would wake the other thread. */
const NEWS_MS = 25;

/** After running out of memory or a crash, the solver's WebAssembly may be in any state, and is not trusted again. */
const brokenEngines = new WeakSet<Engine>();
let shared: Promise<Engine> | undefined;
let sharedHost: EngineHost = {};

/** Says what this thread's engine may use. Call it before the first job. */
export function hostSharedEngine(host: EngineHost): void {
  sharedHost = host;
  shared = undefined;
}

/** This thread's engine, or a new one where that has broken. It holds the compiled solver, and nothing of any model. */
export async function sharedEngine(): Promise<Engine> {
  const loading = (shared ??= createEngine(sharedHost));
  const engine = await loading;
  if (!brokenEngines.has(engine)) return engine;
  if (shared === loading) shared = undefined;
  return sharedEngine();
}

interface RunOptions extends JobOptions {
  isInterrupted?(): boolean;
}

type Output<Kind extends JobKind> = ReturnType<(typeof JOBS)[Kind]>;

export class Runner {
  private readonly context: JobContext;
  private options: RunOptions = {};
  private deadline = Infinity;
  private progress: JobProgress | undefined;
  private heartbeat = Infinity;
  private hasToldScopes = false;

  constructor(engine: Engine) {
    // One control for all jobs, since a search outlives the job that began it.
    const control: Required<Control> & UnmeteredControl = {
      shouldStop: () => this.shouldStop(),
      onProgress: (news: JobProgress) => this.note(news),
      isUnmetered: true,
    };
    this.context = { engine, control, searches: new Searches(engine, control) };
  }

  /** Returns at once, with a promise only where the job itself gives one. */
  run<Kind extends JobKind>(kind: Kind, input: Jobs[Kind]['input'], options: RunOptions = {}): Output<Kind> {
    if (brokenEngines.has(this.context.engine)) {
      throw new JobFailed({ kind: 'internal', message: 'The solver failed earlier. Load the model again.' });
    }
    this.options = options;
    this.deadline = options.seconds === undefined ? Infinity : performance.now() + options.seconds * 1000;
    this.progress = undefined;
    this.heartbeat = Infinity;
    this.hasToldScopes = false;
    this.context.searches.current = undefined;
    try {
      const job = JOBS[kind] as (input: Jobs[Kind]['input'], context: JobContext) => unknown;
      const output = job(input, this.context);
      return (output instanceof Promise ? output.catch((error) => this.fail(error)) : output) as Output<Kind>;
    } catch (error) {
      return this.fail(error);
    }
  }

  /** Frees the searches that are still open. */
  close(): void {
    if (!brokenEngines.has(this.context.engine)) this.context.searches.close();
  }

  private shouldStop(): boolean {
    const now = performance.now();
    if (now > this.heartbeat && this.progress) this.report(this.progress);
    return now > this.deadline || this.options.isInterrupted?.() === true;
  }

  private note(progress: JobProgress): void {
    this.progress = progress;
    const now = performance.now();
    this.heartbeat = Math.min(this.heartbeat, now + NEWS_MS);
    // The scopes go out at once, since the job may never poll again.
    if (now > this.heartbeat || (!this.hasToldScopes && this.context.searches.current)) this.report(progress);
  }

  private report(progress: JobProgress): void {
    // The scopes are for a result whose worker had to be ended, and are sent once.
    const scopes = this.hasToldScopes ? undefined : this.context.searches.current?.scopes;
    this.hasToldScopes ||= scopes !== undefined;
    this.heartbeat = performance.now() + HEARTBEAT_MS;
    this.options.onProgress?.({ ...progress, ...(scopes && { scopes }) });
  }

  private fail(error: unknown): never {
    const failure = failureOf(error);
    if (failure.kind === 'memory' || failure.kind === 'internal') brokenEngines.add(this.context.engine);
    if (failure.kind !== 'timeout') throw new JobFailed(failure);
    const kind = this.options.isInterrupted?.() ? 'interrupted' : 'timeout';
    throw new JobFailed({ ...failure, kind, scopes: this.context.searches.current?.scopes });
  }
}
