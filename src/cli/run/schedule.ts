// Where and when the commands of a run are solved: one after another on this thread, or side by side on others.
import { JobClient } from '../../runner/client.js';
import { sharedEngine } from '../../runner/runner.js';
import type { Solving } from '../../runner/worker.js';
import { EXIT } from '../command.js';
import { coreCounter } from '../host/resources.js';
import { workerSolving } from '../host/threads.js';
import { graver, reportError, type Reporter } from './reporter.js';

/** A core, for as long as one piece of work has it. */
export interface Lane {
  /** For a notebook, which keeps a solver of its own. */
  readonly solving: Solving;
  jobs(): JobClient;
  /** Whether all that comes before this work has been printed. */
  isFirst(): boolean;
}

/** Gives its exit status. */
type Work = (reporter: Reporter, lane: Lane) => Promise<number>;

export interface Schedule {
  /** What this reporter is told comes after the reports of all work that was started before. */
  inOrder(reporter: Reporter): Reporter;
  /** Resolves when more work may be started. It gives the work's exit status, unless that is left for `finish`. */
  start(reporter: Reporter, work: Work): Promise<number>;
  /** Resolves when all that was started has been reported. */
  drain(): Promise<void>;
  /** As `drain`, when no more work will come. Gives the gravest status that `start` did not give. */
  finish(): Promise<number>;
}

let ownJobs: JobClient | undefined;
const THIS_THREAD: Lane = {
  solving: { engine: sharedEngine },
  jobs: () => (ownJobs ??= new JobClient(THIS_THREAD.solving)),
  isFirst: () => true,
};

export const SERIAL: Schedule = {
  inOrder: (reporter) => reporter,
  start: (reporter, work) => work(reporter, THIS_THREAD),
  drain: async () => undefined,
  finish: async () => EXIT.ok,
};

/** The reports of one piece of work, which wait until all earlier ones are out. */
interface Turn {
  readonly waiting: (() => void)[];
  isOver: boolean;
}

export class SideBySide implements Schedule {
  private readonly turns: Turn[] = [];
  private readonly running = new Set<Promise<void>>();
  private readonly idleJobs: JobClient[] = [];
  /** None is free for racers while more commands may come. */
  private readonly freeCores = coreCounter(0);
  private readonly solving: Solving;
  private isFinishing = false;
  private status: number = EXIT.ok;

  constructor(
    private readonly lanes: number,
    /** How many the lanes and their racers may use together. */
    private readonly cores: number,
    solver?: string,
  ) {
    this.solving = workerSolving(undefined, () => ({ solver, freeCores: this.freeCores }));
  }

  inOrder(reporter: Reporter): Reporter {
    return deferred(reporter, (report) => {
      this.turns.push({ waiting: [report], isOver: true });
      this.flush();
    });
  }

  async start(reporter: Reporter, work: Work): Promise<number> {
    while (this.running.size >= this.lanes) await Promise.race(this.running);
    const turn: Turn = { waiting: [], isOver: false };
    this.turns.push(turn);
    const own = deferred(reporter, (report) => {
      turn.waiting.push(report);
      this.flush();
    });
    let jobs: JobClient | undefined;
    const lane: Lane = {
      solving: this.solving,
      jobs: () => (jobs ??= this.idleJobs.pop() ?? new JobClient(this.solving)),
      isFirst: () => this.turns[0] === turn,
    };
    const done: Promise<void> = work(own, lane)
      .catch((error: unknown) => reportError(error, own))
      .then((status) => {
        this.status = graver(this.status, status);
        if (jobs) this.idleJobs.push(jobs);
        if (this.isFinishing) Atomics.add(this.freeCores, 0, 1);
        this.running.delete(done);
        turn.isOver = true;
        this.flush();
      });
    this.running.add(done);
    return EXIT.ok;
  }

  async drain(): Promise<void> {
    await Promise.all(this.running);
  }

  async finish(): Promise<number> {
    this.isFinishing = true;
    Atomics.add(this.freeCores, 0, this.cores - this.running.size);
    await this.drain();
    for (const jobs of this.idleJobs.splice(0)) jobs.dispose();
    return this.status;
  }

  private flush(): void {
    for (const { turns } = this; turns.length > 0; turns.shift()) {
      for (const report of turns[0].waiting.splice(0)) report();
      if (!turns[0].isOver) return;
    }
  }
}

/** Hands each report to `defer`. Answers and exercises are timed as they come, and not when they are passed on. */
function deferred(reporter: Reporter, defer: (report: () => void) => void): Reporter {
  let since = performance.now();
  const lap = (): number => (-since + (since = performance.now())) / 1000;
  const later =
    <News>(tell: (news: News) => void) =>
    (news: News): void =>
      defer(() => tell(news));
  return {
    reads: reporter.reads,
    diagnostic: later(reporter.diagnostic),
    answer: (answer) => later(reporter.answer)({ ...answer, seconds: lap() }),
    explanation: later(reporter.explanation),
    exercise: (report) => later(reporter.exercise)({ ...report, seconds: lap() }),
    fault: later(reporter.fault),
    transcript:
      reporter.transcript &&
      ((notebook) => {
        let show: ReturnType<NonNullable<Reporter['transcript']>>;
        defer(() => (show = reporter.transcript!(notebook)));
        return later((cell) => show(cell));
      }),
  };
}
