// What the parts of one interpreter share.
import type { JobOptions } from '../../runner/jobs.js';
import type { InterpreterOptions } from '../api.js';
import type { ResolvedSegment } from '../document/context.js';
import { FileStore } from '../document/files.js';
import { CellLists } from '../document/lists.js';
import { DEFAULT_SETTINGS } from '../document/settings.js';
import { Workspace } from '../document/workspace.js';
import type { Host } from '../host.js';
import { isCommandQuery, type Query } from '../queries/query.js';
import { ResultCache } from './cache.js';
import { CursorStore } from './cursors.js';
import type { Display } from './display.js';

/** A search by growing lengths might never end, so it has a time limit even where none was set. */
const OPEN_ENDED_SECONDS = 30;

export class Session {
  readonly lists = new CellLists();
  readonly shown = new CursorStore();
  readonly workspace: Workspace;
  readonly solver: ResultCache;

  constructor(
    readonly host: Host,
    readonly options: InterpreterOptions,
  ) {
    this.workspace = new Workspace(new FileStore(host.files), { ...DEFAULT_SETTINGS, ...options.engine });
    this.solver = new ResultCache(host);
  }
}

/** A step with all that surrounds it. */
export interface SegmentContext {
  readonly session: Session;
  readonly resolved: ResolvedSegment;
  /** Every step of the list, those below it too. */
  readonly segments: readonly ResolvedSegment[];
  readonly inDocument: boolean;
}

/** A step that is being run. */
export interface ExecutionContext extends SegmentContext {
  readonly display: Display;
}

export function limitsAt({ session, resolved }: SegmentContext, query?: Query): JobOptions {
  const isOpenEnded = query && isCommandQuery(query) && query.problem.command.scope.steps?.max === Infinity;
  const limits = [resolved.effect.context.settings.timeout, session.host.timeoutSeconds ?? 0].filter(
    (each) => each > 0,
  );
  if (limits.length > 0) return { seconds: Math.min(...limits) };
  return isOpenEnded ? { seconds: OPEN_ENDED_SECONDS } : {};
}
