// The work that can take long, as plain data that crosses to a worker and back. The jobs themselves are in jobs/.
import type { Control, Engine, Lengths, Progress, SettledScope, UsedScopes } from '../engine/contract.js';
import type { EngineOptions } from '../engine/options.js';
import type { Command, Model } from '../model/model.js';
import type { Diagnostic } from '../syntax/diagnostic.js';
import type { Span } from '../syntax/source.js';
import type { JOBS } from './jobs/table.js';
import type { Searches } from './searches.js';

/** A command in its model. A job takes it under the key `problem`, which a worker stores so that it is copied once. */
export interface Task {
  readonly model: Model;
  readonly command: Command;
  readonly options: EngineOptions;
}

/** What a job works with. */
export interface JobContext {
  readonly engine: Engine;
  /** Stops at the time limit or an interrupt, and passes progress on. */
  readonly control: Required<Control>;
  readonly searches: Searches;
}

export type JobKind = keyof typeof JOBS;

export type Jobs = {
  [Kind in JobKind]: {
    input: Parameters<(typeof JOBS)[Kind]>[0];
    output: Awaited<ReturnType<(typeof JOBS)[Kind]>>;
  };
};

export interface JobOptions {
  readonly seconds?: number;
  onProgress?(progress: JobProgress): void;
}

/** Runs one job at a time, on this thread or another. */
export interface JobRunner {
  /** Rejects with JobFailed. */
  run<Kind extends JobKind>(kind: Kind, job: Jobs[Kind]['input'], options?: JobOptions): Promise<Jobs[Kind]['output']>;
}

export interface JobProgress extends Progress {
  readonly scopes?: UsedScopes;
}

/** A job that was stopped, with what it had ruled out by then. */
export interface EarlyEnd {
  readonly kind: 'timeout' | 'interrupted';
  readonly covered?: Lengths;
  readonly settled?: SettledScope;
  readonly scopes?: UsedScopes;
}

export type JobError =
  | EarlyEnd
  | { readonly kind: 'refused'; readonly diagnostic: Diagnostic }
  | { readonly kind: 'memory' }
  /** The program that `--solver` names gave no answer that can be used. */
  | { readonly kind: 'solver'; readonly message: string }
  /** A fault of Pewter's own, such as an instance that the evaluator rejects, with the constraint that it breaks. */
  | { readonly kind: 'internal'; readonly message: string; readonly broken?: Span };

export class JobFailed extends Error {
  constructor(readonly failure: JobError) {
    super(failure.kind);
  }
}
