// Answers questions through the worker, and remembers the answers by fingerprint.
import type { UsedScopes } from '../../engine/contract.js';
import type { Explanation } from '../../explain/explanation.js';
import type { Instance } from '../../instance/instance.js';
import { JobClient } from '../../runner/client.js';
import { JobFailed, type JobKind, type JobOptions, type Jobs } from '../../runner/jobs.js';
import type { Source } from '../../syntax/source.js';
import { LruCache } from '../../util/lru-cache.js';
import type { Bundle, Move, Result } from '../../view/index.js';
import type { Host } from '../host.js';
import { isCommandQuery, type CommandQuery, type Cursor, type Position } from '../queries/query.js';

const KEPT_ENUMERATIONS = 256;
const KEPT_PICTURES = 32;

export interface Answer {
  readonly scopes?: UsedScopes;
  /** Absent where the enumeration ends before the position. */
  readonly instance?: Instance;
}

interface Enumeration {
  /** The worker's name for the search. */
  readonly search: number;
  readonly moves: readonly Move[];
  readonly instances: Instance[];
  scopes?: UsedScopes;
  /** The move, as a key, that gave nothing after the last instance. */
  deadEnd?: string;
  /** The short explanations of the first result. */
  explanations?: readonly Explanation[];
}

export class ResultCache {
  private readonly jobs: JobClient;
  private readonly enumerations = new LruCache<string, Enumeration>(KEPT_ENUMERATIONS);
  private readonly pictures = new LruCache<string, Bundle>(KEPT_PICTURES);
  private searches = 0;
  private queue: Promise<unknown> = Promise.resolve();
  private interrupted = false;

  constructor(host: Host) {
    this.jobs = new JobClient(host.solving);
  }

  /** Waits for earlier turns. Jobs may be run only within a turn. */
  inTurn<T>(work: () => Promise<T>): Promise<T> {
    const turn = this.queue.then(() => {
      this.interrupted = false;
      return work();
    });
    this.queue = turn.catch(() => undefined);
    return turn;
  }

  /** Stops the job in hand, and each later one of this turn. */
  interrupt(): void {
    this.interrupted = true;
    this.jobs.interrupt();
  }

  dispose(): void {
    this.queue = this.queue.finally(() => this.jobs.dispose());
    this.interrupted = true;
    this.jobs.dispose();
  }

  async run<Kind extends JobKind>(
    kind: Kind,
    job: Jobs[Kind]['input'],
    how?: JobOptions,
  ): Promise<Jobs[Kind]['output']> {
    if (this.interrupted) throw new JobFailed({ kind: 'interrupted' });
    return this.jobs.run(kind, job, how);
  }

  async answer({ query, position }: Cursor, how: JobOptions): Promise<Answer> {
    const { index } = position;
    if (!isCommandQuery(query)) return index === 0 ? { instance: query.loaded } : {};
    const enumeration = this.enumerationFor(query, position);
    const { search, moves, instances } = enumeration;
    if (index >= instances.length && enumeration.deadEnd !== moveKey(moves, instances.length)) {
      const job = { problem: query.problem, search, moves, from: instances.length, to: index };
      const found = await this.run('enumerate', job, how);
      for (const instance of found.instances) instances.push(instance);
      enumeration.scopes = found.scopes;
      enumeration.deadEnd = index < instances.length ? undefined : moveKey(moves, instances.length);
    }
    return { scopes: enumeration.scopes, instance: instances[index] };
  }

  known({ query, position }: Cursor): Instance | undefined {
    return isCommandQuery(query) ? this.enumerations.get(query.fingerprint)?.instances[position.index] : query.loaded;
  }

  /** Explanations point into the text, so they hold only while the sources that they quote are as they were. */
  knownExplanations({ query, position }: Cursor, sources: readonly Source[]): readonly Explanation[] | undefined {
    const known = position.index === 0 ? this.enumerations.get(query.fingerprint)?.explanations : undefined;
    const quoted = known?.flatMap(({ span, steps }) => [span, ...steps.flatMap((segment) => segment.span ?? [])]);
    const stands = ({ name, text, cellId, library }: Source): boolean =>
      library || sources.some((source) => source.name === name && source.cellId === cellId && source.text === text);
    return quoted?.every(({ source }) => stands(source)) ? known : undefined;
  }

  async explain(showing: Cursor, effort: 'short' | 'full', how: JobOptions): Promise<readonly Explanation[]> {
    const { query, position } = showing;
    const { scopes, instance } = await this.answer(showing, how);
    if (!isCommandQuery(query) || !scopes) return [];
    const explanations = await this.run('explain', { problem: query.problem, scopes, instance, effort }, how);
    const enumeration = this.enumerations.get(query.fingerprint);
    if (enumeration && effort === 'short' && position.index === 0) enumeration.explanations = explanations;
    return explanations;
  }

  async draw(result: Result): Promise<Bundle> {
    // With nothing to lay out it is quick, and needs no worker: there may be none just after an interrupt.
    if (!result.instance && !result.explanations.some(({ example }) => example)) {
      return (await import('../../view/index.js')).resultBundle(result);
    }
    const key = JSON.stringify(result);
    return this.pictures.get(key) ?? this.pictures.set(key, await this.run('draw', { result }));
  }

  /** Keeps the instances that were found by the same moves as the position's. */
  private enumerationFor({ fingerprint }: CommandQuery, { moves, index }: Position): Enumeration {
    const known = this.enumerations.get(fingerprint);
    if (!known) return this.enumerations.set(fingerprint, { search: this.searches++, moves, instances: [] });
    const differences = [...moves, ...known.moves]
      .map((move) => move.index)
      .filter((at) => moveKey(moves, at) !== moveKey(known.moves, at));
    const shared = Math.min(known.instances.length, ...differences);
    if (index < shared) return known;
    if (shared === known.instances.length) return this.enumerations.set(fingerprint, { ...known, moves });
    const instances = known.instances.slice(0, shared);
    return this.enumerations.set(fingerprint, {
      ...known,
      search: this.searches++,
      moves,
      instances,
      deadEnd: undefined,
    });
  }
}

function moveKey(moves: readonly Move[], index: number): string {
  const move = moves.find((each) => each.index === index);
  return move ? `${move.kind} ${move.from} ${move.state}` : 'next';
}
