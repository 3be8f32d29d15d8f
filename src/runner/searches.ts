// The searches that a runner holds open, so that Next costs one more call of the solver.
import type { Control, Engine, Found, Search, UsedScopes, Variation } from '../engine/contract.js';
import { Walk } from '../explain/actions/walking.js';
import type { Instance } from '../instance/instance.js';
import type { Diagnostic } from '../syntax/diagnostic.js';
import { LruCache } from '../util/lru-cache.js';
import type { Move } from '../view/index.js';
import type { Task } from './jobs.js';

const OPEN_SEARCHES = 3;

/** One call of a search: an instance, or that there is none. */
export interface Answer {
  readonly scopes: UsedScopes;
  readonly instance?: Instance;
  /** There is no trace of any length. */
  readonly proved?: true;
  /** There is no instance, but only because each one that fits was given before. */
  readonly alreadyShown?: boolean;
  /** Why the move that was asked for gives no instance, where the scopes are not the reason. */
  readonly reason?: string;
  /** It differs from an earlier instance only in its parameters and witnesses. */
  readonly otherWitnesses?: true;
  /** The trace was walked by hand. It obeys the facts, but is not an instance of the command. */
  readonly walked?: true;
  /** It is proved that the command has no smaller instance. */
  readonly smallest?: true;
  /** The value of the objective, where the task has one. */
  readonly objective?: Found['objective'];
  /** What the engine has to say of the command, such as that the Analyzer would refuse it. */
  readonly warnings?: readonly Diagnostic[];
  /** The higher-order variables whose values the solver checked, since the evaluator could not try them all. */
  readonly solverChecked?: readonly string[];
}

export interface Enumerate {
  readonly problem: Task;
  /** The caller's name for the search. */
  readonly search: number;
  readonly moves: readonly Move[];
  readonly from: number;
  readonly to: number;
  /** Ends with the last instance, and does not go on to other values of parameters and witnesses. */
  readonly instancesOnly?: boolean;
}

export interface Resume {
  readonly problem: Task;
  /** None of these is given again. They may come from another version of the engine. */
  readonly shown: readonly Answer[];
  readonly varying?: { readonly move: Pick<Move, 'kind' | 'state' | 'action'>; readonly from: Answer };
}

interface OpenSearch {
  readonly search: Search;
  readonly found: Answer[];
}

export class Searches {
  /** The search of the current job, for its scopes. */
  current: Search | undefined;
  private readonly open = new LruCache<number, OpenSearch>(OPEN_SEARCHES, ({ search }) => search.close());

  constructor(
    private readonly engine: Engine,
    private readonly control: Control,
  ) {}

  /** Where the enumeration ends early, the last answer has no instance. */
  enumerate(job: Enumerate): Answer[] {
    const { problem, moves, from, to } = job;
    const { search, found } = this.open.get(job.search) ?? { search: this.begin(problem), found: [] };
    this.open.set(job.search, { search, found });
    this.current = search;
    try {
      while (found.length <= to) {
        const move = moves.find(({ index }) => index === found.length);
        const varying = move && { move, from: found[move.from] };
        const answer = job.instancesOnly ? nextInstance(search) : this.nextAnswer(problem, search, varying);
        if (!answer.instance) return [...found.slice(from), answer];
        found.push(answer);
      }
      return found.slice(from, to + 1);
    } finally {
      // A call that gave nothing has still changed the solver, and a replay would not repeat that.
      if (found.length <= to) this.open.forget(job.search);
    }
  }

  /** One answer from a search of its own. */
  resume({ problem, shown, varying }: Resume): Answer {
    return this.withSearch(problem, (search) => {
      for (const { instance, walked } of shown) if (instance && !walked) search.exclude(instance);
      return this.nextAnswer(problem, search, varying);
    });
  }

  withSearch<T>(problem: Task, work: (search: Search) => T): T {
    const search = (this.current = this.begin(problem));
    let result: T;
    try {
      result = work(search);
    } catch (error) {
      try {
        search.close();
      } catch {
        // A solver that has crashed may fail again, and the first error is the one that says why.
      }
      throw error;
    }
    search.close();
    return result;
  }

  close(): void {
    this.open.clear();
  }

  private begin({ model, command, options }: Task): Search {
    return this.engine.search(model, command, options, this.control);
  }

  private nextAnswer(problem: Task, search: Search, varying: Resume['varying']): Answer {
    const { scopes } = search;
    if (!varying) return answerOf(search);
    const { kind, state = 0, action = '' } = varying.move;
    const from = varying.from.instance!;
    if (kind === 'action') {
      const walked = new Walk(this.engine, problem, from, state, this.control).take(action);
      if ('message' in walked) return { scopes, reason: walked.message };
      return { scopes, instance: walked.instance, ...(!walked.meetsCommand && { walked: true }) };
    }
    if (varying.from.walked) {
      return { scopes, reason: 'This trace is not an instance of the command, so only an action can vary it.' };
    }
    return answerOf(search, kind === 'fork' ? { kind, from, state } : { kind, from });
  }
}

function answerOf(search: Search, variation?: Variation): Answer {
  const { scopes } = search;
  const { kind: _kind, ...found } = search.find(variation);
  return { scopes, ...found, ...(search.warnings.length > 0 && { warnings: search.warnings }) };
}

function nextInstance(search: Search): Answer {
  return { scopes: search.scopes, instance: search.next() };
}
