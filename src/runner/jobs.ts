// The work that can take long, as plain data that crosses to a worker and back.
import type { Lengths, Progress, UsedScopes } from '../engine/contract.js';
import type { EngineOptions } from '../engine/options.js';
import type { Explanation } from '../explain/explanation.js';
import type { Value } from '../instance/evaluator.js';
import type { Instance, InstanceValue } from '../instance/instance.js';
import type { Command, Fun, Model } from '../model/model.js';
import type { Formula, Term } from '../model/terms.js';
import type { Diagnostic } from '../syntax/diagnostic.js';
import type { Bundle, Move, Result, Theme } from '../view/index.js';

export interface Task {
  readonly model: Model;
  readonly command: Command;
  readonly options: EngineOptions;
}

interface InInstance {
  readonly instance: Instance;
  readonly options: EngineOptions;
}

/** A job with a `problem` has it from the worker's own store, so that a large model is copied once. */
export interface Jobs {
  /**
   * Instances `from` to `to` of an enumeration, or fewer where it ends. The worker goes on with the search of that
   * number if it still has it, and otherwise repeats it from the start.
   */
  enumerate: {
    input: { problem: Task; search: number; moves: readonly Move[]; from: number; to: number };
    output: { scopes: UsedScopes; instances: readonly Instance[] };
  };
  count: { input: { problem: Task; limit: number }; output: number | null };
  explain: {
    input: { problem: Task; scopes: UsedScopes; instance?: Instance; effort: 'short' | 'full' };
    output: readonly Explanation[];
  };
  explainFormula: { input: InInstance & { formula: Formula; state: number }; output: readonly Explanation[] };
  evaluate: { input: InInstance & { term: Term; state: number }; output: { value: Value; wrapped: boolean } };
  /** A function that is not `wanted` is left out where it takes long. */
  derive: { input: InInstance & { funs: readonly Fun[]; wanted: readonly string[] }; output: InstanceValue[] };
  draw: { input: { result: Result }; output: Bundle };
  diagram: { input: { model: Model; theme: Theme }; output: Bundle };
}

export type JobKind = keyof Jobs;

export type ToWorker =
  | { readonly type: 'keep'; readonly key: number; readonly problem: Task }
  | { readonly type: 'drop'; readonly key: number }
  | {
      readonly type: 'job';
      readonly kind: JobKind;
      readonly input: object;
      readonly problemKey?: number;
      readonly seconds?: number;
      /** Not zero once the job should stop. */
      readonly flag: Int32Array;
    };

export interface JobProgress extends Progress {
  readonly scopes?: UsedScopes;
}

export type JobError =
  | { readonly kind: 'timeout' | 'interrupted'; readonly covered?: Lengths; readonly scopes?: UsedScopes }
  | { readonly kind: 'refused'; readonly diagnostic: Diagnostic }
  | { readonly kind: 'memory' }
  /** A fault of Pewter's own, such as an instance that the evaluator rejects. */
  | { readonly kind: 'internal'; readonly message: string };

export type FromWorker =
  | { readonly type: 'progress'; readonly progress: JobProgress }
  | { readonly type: 'done'; readonly output: unknown }
  | { readonly type: 'failed'; readonly failure: JobError };

export class JobFailed extends Error {
  constructor(readonly failure: JobError) {
    super(failure.kind);
  }
}
