// The searches that a worker holds open, so that Next costs one more call of the solver.
import type { Control, Engine, Search, UsedScopes, Variation } from '../engine/contract.js';
import type { Instance } from '../instance/instance.js';
import { LruCache } from '../util/lru-cache.js';
import type { Move } from '../view/index.js';
import type { Task } from './jobs.js';

const OPEN_SEARCHES = 3;

export interface Enumerate {
  readonly problem: Task;
  readonly search: number;
  readonly moves: readonly Move[];
  readonly from: number;
  readonly to: number;
}

export interface Answer {
  readonly scopes: UsedScopes;
  /** Absent where there is none. */
  readonly instance?: Instance;
}

interface OpenSearch {
  readonly search: Search;
  readonly found: Instance[];
}

export class Searches {
  /** The search in hand, for its scopes. */
  current: Search | undefined;
  private readonly open = new LruCache<number, OpenSearch>(OPEN_SEARCHES, ({ search }) => search.close());

  constructor(private readonly control: Control) {}

  enumerate(engine: Engine, job: Enumerate): { scopes: UsedScopes; instances: readonly Instance[] } {
    const { problem, moves, from, to } = job;
    const { model, command, options } = problem;
    const { search, found } = this.open.get(job.search) ?? {
      search: engine.search(model, command, options, this.control),
      found: [],
    };
    this.open.set(job.search, { search, found });
    this.current = search;
    try {
      while (found.length <= to) {
        const instance = search.next(variationAt(moves, found));
        if (!instance) break;
        found.push(instance);
      }
      return { scopes: search.scopes, instances: found.slice(from, to + 1) };
    } finally {
      // A call that gave nothing has still changed the solver, and a replay would not repeat that.
      if (found.length <= to) this.open.forget(job.search);
    }
  }

  first(engine: Engine, { model, command, options }: Task): Answer {
    const search = (this.current = engine.search(model, command, options, this.control));
    try {
      return { scopes: search.scopes, instance: search.next() };
    } finally {
      search.close();
    }
  }

  close(): void {
    this.open.clear();
  }
}

function variationAt(moves: readonly Move[], found: readonly Instance[]): Variation | undefined {
  const move = moves.find(({ index }) => index === found.length);
  if (!move) return undefined;
  const from = found[move.from];
  if (move.kind === 'witness' || move.kind === 'smallest' || move.kind === 'action') return undefined;
  return move.kind === 'fork' ? { kind: 'fork', from, state: move.state ?? 0 } : { kind: move.kind, from };
}
