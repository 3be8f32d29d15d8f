// Answers queries through the worker, and remembers the answers by fingerprint.
import type { Effort, Explanation } from '../../explain/index.js';
import type { Instance } from '../../instance/instance.js';
import { JobClient } from '../../runner/client.js';
import { jobsOf, type CommandJobs } from '../../runner/command.js';
import { JobFailed, type JobKind, type JobOptions, type JobRunner, type Jobs } from '../../runner/jobs.js';
import type { Answer as SearchAnswer } from '../../runner/searches.js';
import { Refusal } from '../../syntax/diagnostic.js';
import type { Source } from '../../syntax/source.js';
import { LruCache } from '../../util/lru-cache.js';
import type { Bundle, Move, Result } from '../../view/index.js';
import type { Host } from '../host.js';
import { isCommandQuery, type CommandQuery, type Cursor, type Position } from '../queries/query.js';

const KEPT_ENUMERATIONS = 256;
const KEPT_PICTURES = 32;

/** An instance from a file has no scopes. */
export interface Answer extends Partial<SearchAnswer> {
  /** Where it follows from saved instances: those, and itself. */
  readonly saved?: Position['saved'];
}

interface Enumeration {
  /** The worker's name for the search. */
  readonly search: number;
  readonly moves: readonly Move[];
  readonly found: SearchAnswer[];
  /** The move, as a key, that gave nothing after the last instance. */
  deadEnd?: { readonly move: string; readonly answer: SearchAnswer };
  /** The short explanations of the first result. */
  explanations?: readonly Explanation[];
}

export class ResultCache implements JobRunner {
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

  /** Stops the current job, and each later one of this turn. */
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

  /**
   * A saved instance is taken as it is. What follows it comes from the usual enumeration only if that has the same
   * instances in the same places, and otherwise from a search that leaves out those that were shown.
   */
  async answer({ query, position }: Cursor, how: JobOptions): Promise<Answer> {
    const { index, moves, saved } = position;
    if (!isCommandQuery(query)) return index === 0 ? { instance: query.loaded } : {};
    const own = saved?.get(index);
    if (own) return own;
    if (!saved || (await this.findsAgain(query, moves, saved, how))) return this.enumerated(query, moves, index, how);
    if (![...saved.keys()].some((at) => at < index)) {
      const message = 'The earlier instances were not saved, and this version of Pewter finds them in another order.';
      throw new Refusal('no-previous', `${message}\nRun the command again to start from the first.`, query.span);
    }
    const move = moves.find((each) => each.index === index);
    const from = move && saved.get(move.from);
    const shown = [...saved.values()];
    const answer = await this.run('resume', { problem: query.problem, shown, varying: from && { move, from } }, how);
    return { ...answer, saved: answer.instance ? new Map(saved).set(index, answer) : saved };
  }

  /** The answer, where it takes no solving. */
  known({ query, position }: { query: { fingerprint: string }; position: Position }): SearchAnswer | undefined {
    const { saved, moves, index } = position;
    const enumeration = this.enumerations.get(query.fingerprint);
    const isShared = enumeration && index < sharedLength(enumeration, moves);
    return saved?.get(index) ?? (isShared ? enumeration.found[index] : undefined);
  }

  /** The next answer to the query is solved afresh. */
  forget({ fingerprint }: CommandQuery): void {
    this.enumerations.forget(fingerprint);
  }

  /** How many instances came before the position, and how many of those had only other witnesses. */
  tally({ query, position }: Cursor): { instances: number; repeats: number } {
    const { saved, index } = position;
    const found = this.enumerations.get(query.fingerprint)?.found ?? [];
    const follows = [...(saved ?? [])].every(([at, answer]) => isSame(answer, found[at]));
    const answers = follows ? found.slice(0, index) : [...saved!.values()];
    const repeats = answers.filter(({ otherWitnesses }) => otherWitnesses).length;
    return { instances: answers.length - repeats, repeats };
  }

  /** Explanations point into the text, so they are reused only while the sources that they quote are as they were. */
  knownExplanations({ query, position }: Cursor, sources: readonly Source[]): readonly Explanation[] | undefined {
    const known = isFirst(position) ? this.enumerations.get(query.fingerprint)?.explanations : undefined;
    const quoted = known?.flatMap(({ span, steps }) => [span, ...steps.flatMap((line) => line.span ?? [])]);
    const isUnchanged = ({ name, text, cellId, library }: Source): boolean =>
      library || sources.some((source) => source.name === name && source.cellId === cellId && source.text === text);
    return quoted?.every(({ source }) => isUnchanged(source)) ? known : undefined;
  }

  /** The jobs of the command at this position, with their answers remembered. */
  jobsAt(query: CommandQuery, position: Position, sources: readonly Source[]): CommandJobs {
    const jobs = jobsOf(this, query.problem);
    const cursor = { query, position };
    return {
      count: jobs.count,
      answer: (how) => this.answer(cursor, how) as Promise<SearchAnswer>,
      explain: async (answer: SearchAnswer, effort: Effort, how: JobOptions) => {
        if (effort === 'full') return jobs.explain(answer, effort, how);
        const explanations = this.knownExplanations(cursor, sources) ?? (await jobs.explain(answer, effort, how));
        const enumeration = this.enumerations.get(query.fingerprint);
        if (enumeration && isFirst(position)) enumeration.explanations = explanations;
        return explanations;
      },
    };
  }

  async draw(result: Result): Promise<Bundle> {
    // With nothing to lay out it is quick, and needs no worker: there may be none just after an interrupt.
    if (!result.instance && !result.explanations.some(({ example }) => example)) {
      return (await import('../../view/index.js')).resultBundle(result);
    }
    const key = JSON.stringify(result);
    return this.pictures.get(key) ?? this.pictures.set(key, await this.run('draw', { result }));
  }

  private async enumerated(
    query: CommandQuery,
    moves: readonly Move[],
    index: number,
    how: JobOptions,
  ): Promise<SearchAnswer> {
    const enumeration = this.enumerationFor(query, moves, index);
    const { search, found } = enumeration;
    if (index >= found.length && enumeration.deadEnd?.move !== moveKey(moves, found.length)) {
      const job = { problem: query.problem, search, moves: enumeration.moves, from: found.length, to: index };
      for (const answer of await this.run('enumerate', job, how)) {
        if (answer.instance) found.push(answer);
        enumeration.deadEnd = answer.instance ? undefined : { move: moveKey(moves, found.length), answer };
      }
    }
    return found[index] ?? enumeration.deadEnd!.answer;
  }

  private async findsAgain(
    query: CommandQuery,
    moves: readonly Move[],
    saved: ReadonlyMap<number, SearchAnswer>,
    how: JobOptions,
  ): Promise<boolean> {
    try {
      for (const [index, answer] of [...saved].sort(([a], [b]) => a - b)) {
        if (!isSame(answer, await this.enumerated(query, moves, index, how))) return false;
      }
      return true;
    } catch (error) {
      // A saved move may make no sense for the instance that now comes before it.
      if (error instanceof JobFailed && error.failure.kind === 'refused') return false;
      throw error;
    }
  }

  /** Keeps the instances that were found by the same moves as these. */
  private enumerationFor({ fingerprint }: CommandQuery, moves: readonly Move[], index: number): Enumeration {
    const known = this.enumerations.get(fingerprint);
    if (!known) return this.enumerations.set(fingerprint, { search: this.searches++, moves, found: [] });
    const shared = sharedLength(known, moves);
    if (index < shared) return known;
    if (shared === known.found.length) return this.enumerations.set(fingerprint, { ...known, moves });
    const found = known.found.slice(0, shared);
    return this.enumerations.set(fingerprint, { ...known, search: this.searches++, moves, found, deadEnd: undefined });
  }
}

const isFirst = ({ index, saved }: Position): boolean => index === 0 && !saved?.has(0);

/** How many of the enumeration's instances these moves would find too. */
function sharedLength(known: Enumeration, moves: readonly Move[]): number {
  const differences = [...moves, ...known.moves]
    .map((move) => move.index)
    .filter((at) => moveKey(moves, at) !== moveKey(known.moves, at));
  return Math.min(known.found.length, ...differences);
}

function moveKey(moves: readonly Move[], index: number): string {
  const move = moves.find((each) => each.index === index);
  return move ? `${move.kind} ${move.from} ${move.state} ${move.action}` : 'next';
}

/** With the same names for its atoms. A saved instance may lack witnesses that are not shown. */
export function isSame({ instance: saved }: SearchAnswer, other: SearchAnswer | undefined): boolean {
  const found = other?.instance;
  if (!saved || !found) return false;
  const labels = new Set(saved.witnesses.map(({ label }) => label));
  const text = ({ sigs, fields, witnesses, trace }: Instance): string => {
    const relations = [...sigs, ...fields, ...witnesses.filter(({ label }) => labels.has(label))];
    return JSON.stringify([trace?.length, trace?.loop, relations.map(({ label, values }) => [label, values])]);
  };
  return text(saved) === text(found);
}
