// What `pewter run` finds, as it finds it.
import type { EngineOptions } from '../../engine/options.js';
import type { Explanation } from '../../explain/explanation.js';
import type { CheckedModule } from '../../model/api.js';
import type { ExerciseReport } from '../../notebook/api.js';
import type { Notebook, NotebookCell } from '../../notebook/document/ipynb.js';
import type { CommandOutcome, Verdict } from '../../runner/command.js';
import type { Task } from '../../runner/jobs.js';
import { Refusal, type Diagnostic } from '../../syntax/diagnostic.js';
import type { Result } from '../../view/index.js';
import { EXIT } from '../command.js';
import { FileError } from '../host/files.js';

export interface Settings {
  readonly json: boolean;
  /** A command's line of JSON has its whole result. */
  readonly instance?: boolean;
  readonly colour: boolean;
  /** Whether a long command shows a line of progress. */
  readonly progress: boolean;
  /** A submission is being marked. */
  readonly marking?: { readonly memoryMb: number };
  readonly explain: boolean;
  readonly why?: boolean;
  readonly timeoutSeconds?: number;
  readonly count?: number;
  readonly engine: EngineOptions;
  /** The full path of a SAT solver for hard problems. */
  readonly solver?: string;
}

/** Says how long it took, where it is reported later than it was found. */
interface Timed {
  readonly seconds?: number;
}

/** A command, and what came of it. */
export interface Answer extends Timed {
  readonly index: number;
  readonly label: string;
  readonly kind: 'run' | 'check';
  readonly expect?: boolean;
  readonly outcome: CommandOutcome | Verdict;
  readonly task?: Task;
  readonly module?: CheckedModule;
  /** Present where the reporter `reads` it, unless the command was refused. */
  readonly result?: Result;
}

/** For one file. */
export interface Reporter {
  /** Whether an answer needs its result: as soon as the verdict is known, or once it is explained. */
  readonly reads?: 'verdict' | 'explained';
  diagnostic(diagnostic: Diagnostic): void;
  answer(answer: Answer): void;
  explanation(explanation: Explanation): void;
  exercise(report: ExerciseReport & Timed): void;
  /** An error of the file as a whole. */
  fault(message: string): void;
  /** Where present, a notebook is shown through its cells' own outputs, and the methods above are then silent. */
  transcript?(notebook: Notebook): (ran: NotebookCell) => void;
}

/** Reports to both. The first alone shows a transcript. */
export function both(first: Reporter, second: Reporter): Reporter {
  const each =
    <Name extends 'diagnostic' | 'answer' | 'explanation' | 'exercise' | 'fault'>(name: Name) =>
    (news: Parameters<Reporter[Name]>[0]): void => {
      for (const reporter of [first, second]) reporter[name](news as never);
    };
  return {
    reads: [first, second].some(({ reads }) => reads === 'explained') ? 'explained' : (first.reads ?? second.reads),
    diagnostic: each('diagnostic'),
    answer: each('answer'),
    explanation: each('explanation'),
    exercise: each('exercise'),
    fault: each('fault'),
    transcript: first.transcript,
  };
}

/** Reports what ended a file or a command early, and gives the exit status. */
export function reportError(error: unknown, reporter: Reporter): number {
  if (error instanceof Refusal) reporter.diagnostic(error.diagnostic);
  else if (error instanceof FileError) reporter.fault(error.message);
  else reporter.fault(`Internal error. Please report it with this file.\n${(error as Error)?.stack ?? error}`);
  return EXIT.error;
}

/** A count can run out of time after the verdict is known. */
export function hasTimedOut({ outcome }: Answer): boolean {
  const { kind } = outcome.kind === 'verdict' ? (outcome.countFailure ?? outcome) : outcome;
  return kind === 'timeout' || kind === 'interrupted';
}

export function statusOf(answer: Answer): number {
  const { outcome, expect, kind } = answer;
  if (hasTimedOut(answer)) return EXIT.timeout;
  if (outcome.kind !== 'verdict') return EXIT.error;
  return outcome.satisfiable === (expect ?? kind === 'run') ? EXIT.ok : EXIT.unmet;
}

const GRAVEST_FIRST = [EXIT.error, EXIT.timeout, EXIT.unmet];

export function graver(a: number, b: number): number {
  return GRAVEST_FIRST.find((status) => status === a || status === b) ?? EXIT.ok;
}
