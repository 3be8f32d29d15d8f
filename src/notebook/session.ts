// What the parts of one interpreter share.
import type { InterpreterOptions } from './api.js';
import type { Placed } from './cells/context.js';
import { CellLists } from './cells/lists.js';
import { DEFAULT_SETTINGS } from './cells/settings.js';
import { Workspace } from './cells/workspace.js';
import { FileStore } from './files/store.js';
import type { Host } from './host.js';
import type { JobOptions } from './jobs/client.js';
import type { Display } from './running/display.js';
import { isSolved, type Question } from './solving/question.js';
import { Shown } from './solving/shown.js';
import { Solver } from './solving/solver.js';

/** A search by growing lengths might never end, so it has a time limit even where none was set. */
const OPEN_ENDED_SECONDS = 30;

export class Session {
  readonly lists = new CellLists();
  readonly shown = new Shown();
  readonly workspace: Workspace;
  readonly solver: Solver;

  constructor(
    readonly host: Host,
    readonly options: InterpreterOptions,
  ) {
    this.workspace = new Workspace(new FileStore(host.files), { ...DEFAULT_SETTINGS, ...options.engine });
    this.solver = new Solver(host);
  }
}

/** A step with all that surrounds it. */
export interface Site {
  readonly session: Session;
  readonly placed: Placed;
  /** Every step of the list, those below it too. */
  readonly steps: readonly Placed[];
  readonly inDocument: boolean;
}

/** A step that is being run. */
export interface Run extends Site {
  readonly display: Display;
}

export function limitsAt({ session, placed }: Site, question?: Question): JobOptions {
  const isOpenEnded = question && isSolved(question) && question.problem.command.scope.steps?.max === Infinity;
  const limits = [placed.effect.context.settings.timeout, session.host.timeoutSeconds ?? 0].filter((each) => each > 0);
  if (limits.length > 0) return { seconds: Math.min(...limits) };
  return isOpenEnded ? { seconds: OPEN_ENDED_SECONDS } : {};
}
