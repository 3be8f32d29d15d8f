// What `pewter run` finds, as it finds it.
import type { Lengths, UsedScopes } from '../../engine/contract.js';
import type { EngineOptions } from '../../engine/options.js';
import type { Explanation } from '../../explain/explanation.js';
import type { Instance } from '../../instance/instance.js';
import type { ExerciseReport } from '../../notebook/api.js';
import type { Notebook, NotebookCell } from '../../notebook/document/ipynb.js';
import type { Diagnostic } from '../../syntax/diagnostic.js';
import { EXIT } from '../command.js';

export interface Settings {
  readonly json: boolean;
  readonly colour: boolean;
  /** Whether a long command shows a line of progress. */
  readonly progress: boolean;
  /** A submission is being marked. */
  readonly marking?: { readonly memoryMb: number };
  readonly explain: boolean;
  readonly timeoutSeconds?: number;
  readonly count?: number;
  readonly engine: Partial<EngineOptions>;
}

/** A command, and what came of it. A count can run out of time after the verdict is known. */
export interface Answer {
  readonly index: number;
  readonly label: string;
  readonly kind: 'run' | 'check';
  readonly anonymous?: boolean;
  readonly expect?: boolean;
  readonly satisfiable?: boolean;
  readonly instance?: Instance;
  readonly count?: number | null;
  readonly timeout?: boolean;
  readonly covered?: Lengths;
  readonly error?: Diagnostic;
  readonly scopes?: UsedScopes;
}

/** For one file. */
export interface Reporter {
  diagnostic(diagnostic: Diagnostic): void;
  answer(answer: Answer): void;
  explanation(explanation: Explanation): void;
  exercise(report: ExerciseReport): void;
  /** An error of the file as a whole. */
  fault(message: string): void;
  /** Where present, a notebook is shown through its cells' own outputs, and not through the methods above. */
  transcript?(notebook: Notebook): (ran: NotebookCell) => void;
}

export function statusOf({ error, timeout, satisfiable, expect, kind }: Answer): number {
  if (error) return EXIT.error;
  if (timeout) return EXIT.timeout;
  return satisfiable === (expect ?? kind === 'run') ? EXIT.ok : EXIT.unmet;
}

const GRAVEST_FIRST = [EXIT.error, EXIT.timeout, EXIT.unmet];

export function graver(a: number, b: number): number {
  return GRAVEST_FIRST.find((status) => status === a || status === b) ?? EXIT.ok;
}
