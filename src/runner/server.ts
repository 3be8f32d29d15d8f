// Does the jobs. It runs in a worker, or on the interpreter's own thread.
import { Stopped, type Control, type Engine } from '../engine/contract.js';
import { explainFormula, explainOutcome } from '../explain/index.js';
import { Evaluator, Interrupted } from '../instance/evaluator.js';
import { Mismatch } from '../instance/verify.js';
import type { JobPort } from './worker.js';
import { Refusal } from '../syntax/diagnostic.js';
import { diagramBundle, resultBundle } from '../view/index.js';
import { derive } from './derive.js';
import type { FromWorker, JobError, JobKind, Jobs, Task, ToWorker } from './jobs.js';
import { Searches } from './searches.js';

type Handlers = {
  [Kind in JobKind]: (
    input: Jobs[Kind]['input'],
    engine: Engine,
  ) => Jobs[Kind]['output'] | Promise<Jobs[Kind]['output']>;
};

/** The whole of a worker's entry point. */
export function serveJobs(port: JobPort, engine: () => Promise<Engine>): void {
  const server = new JobServer((message) => port.post(message), engine);
  port.listen((message) => void server.receive(message));
}

export class JobServer {
  private readonly engine: Promise<Engine>;
  private readonly problems = new Map<number, Task>();
  private flag: Int32Array = new Int32Array(1);
  private deadline = Infinity;
  private hasToldScopes = false;

  private readonly shouldStop = (): boolean => Atomics.load(this.flag, 0) !== 0 || performance.now() > this.deadline;
  /** One for all jobs, since a search outlives the job that began it. */
  private readonly control: Control = {
    shouldStop: this.shouldStop,
    onProgress: (progress) => {
      // The scopes are for a result whose worker had to be ended, and are sent once.
      const scopes = this.hasToldScopes ? undefined : this.searches.current?.scopes;
      if (scopes) this.hasToldScopes = true;
      this.post({ type: 'progress', progress: { ...progress, ...(scopes && { scopes }) } });
    },
  };
  private readonly searches = new Searches(this.control);

  private readonly handlers: Handlers = {
    enumerate: (input, engine) => this.searches.enumerate(engine, input),
    count: ({ problem: { model, command, options }, limit }, engine) =>
      engine.count(model, command, limit, options, this.control),
    explain: ({ problem, scopes, instance, effort }, engine) =>
      explainOutcome({ engine, ...problem, scopes, instance }, effort, this.control),
    explainFormula: (question) => [explainFormula(question, this.control)],
    evaluate: ({ instance, options, term, state }) => {
      let wrapped = false;
      const settings = { ...options, shouldStop: this.shouldStop, onOverflow: () => (wrapped = true) };
      return { value: new Evaluator(instance, settings).evaluate(term, state), wrapped };
    },
    derive: (input) => derive(input, this.shouldStop),
    draw: ({ result }) => resultBundle(result),
    diagram: ({ model, theme }) => diagramBundle(model, theme),
  };

  constructor(
    private readonly post: (message: FromWorker) => void,
    loadEngine: () => Promise<Engine>,
  ) {
    this.engine = loadEngine();
    // The first job reports a failure to load.
    this.engine.catch(() => undefined);
  }

  async receive(received: unknown): Promise<void> {
    const message = received as ToWorker;
    if (message.type === 'keep') this.problems.set(message.key, message.problem);
    else if (message.type === 'drop') this.problems.delete(message.key);
    else await this.serve(message);
  }

  close(): void {
    this.searches.close();
  }

  private async serve({ kind, input, problemKey, seconds, flag }: ToWorker & { type: 'job' }): Promise<void> {
    try {
      const problem = problemKey === undefined ? undefined : this.problems.get(problemKey);
      const engine = await this.engine;
      this.flag = flag;
      this.deadline = seconds ? performance.now() + seconds * 1000 : Infinity;
      this.searches.current = undefined;
      this.hasToldScopes = false;
      this.post({ type: 'done', output: await this.handlers[kind]({ ...input, problem } as never, engine) });
    } catch (error) {
      this.post({ type: 'failed', failure: this.failureOf(error) });
    }
  }

  private failureOf(error: unknown): JobError {
    if (error instanceof Stopped || error instanceof Interrupted) {
      const kind = Atomics.load(this.flag, 0) !== 0 ? 'interrupted' : 'timeout';
      const covered = error instanceof Stopped ? error.covered : undefined;
      return { kind, covered, scopes: this.searches.current?.scopes };
    }
    if (error instanceof Refusal) return { kind: 'refused', diagnostic: error.diagnostic };
    if (error instanceof Mismatch) {
      return { kind: 'internal', message: `The solver found an instance that the evaluator rejects. ${error.message}` };
    }
    const message = error instanceof Error ? error.message : String(error);
    const isExhausted = /memory|\bOOM\b|allocation failed|invalid (typed )?array length|call stack|recursion/i;
    return isExhausted.test(message) ? { kind: 'memory' } : { kind: 'internal', message };
  }
}
