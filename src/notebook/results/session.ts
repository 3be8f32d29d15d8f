// What the parts of one interpreter share.
import type { JobOptions } from '../../runner/jobs.js';
import type { InterpreterOptions } from '../api.js';
import type { ResolvedSegment } from '../document/context.js';
import { FileStore } from '../document/files.js';
import { CellLists } from '../document/lists.js';
import { DEFAULT_SETTINGS } from '../document/settings.js';
import { Workspace } from '../document/workspace.js';
import type { Host } from '../host.js';
import type { MoveOffer } from '../protocol.js';
import { ResultCache } from './cache.js';
import { CursorStore } from './cursors.js';
import type { Display } from './display.js';

export class Session {
  readonly lists = new CellLists();
  readonly shown = new CursorStore();
  /** By cell id: the text of each fact that was below the cell's commands when they last ran. */
  readonly factsBelow = new Map<string, ReadonlySet<string>>();
  readonly workspace: Workspace;
  readonly solver: ResultCache;

  constructor(
    readonly host: Host,
    readonly options: InterpreterOptions,
    /** Tells the front ends that have a comm. */
    readonly offer: (offer: MoveOffer) => void = () => undefined,
  ) {
    this.workspace = new Workspace(new FileStore(host.files), { ...DEFAULT_SETTINGS, ...options.engine });
    this.solver = new ResultCache(host);
  }
}

/** A segment of a cell, with all that surrounds it. */
export interface SegmentContext {
  readonly session: Session;
  readonly resolved: ResolvedSegment;
  /** Every segment of the list, those below it too. */
  readonly segments: readonly ResolvedSegment[];
  readonly inDocument: boolean;
}

/** A segment that is being run. */
export interface ExecutionContext extends SegmentContext {
  readonly display: Display;
}

export function limitsAt({ session, resolved }: SegmentContext): JobOptions {
  const limits = [resolved.effect.context.settings.timeout, session.host.timeoutSeconds ?? 0].filter(
    (each) => each > 0,
  );
  return limits.length > 0 ? { seconds: Math.min(...limits) } : {};
}
