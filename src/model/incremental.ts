// Checking on demand, with reuse. A unit is one piece of a declaration: a signature, a field, a function's head or body.
// Checking it leaves a version, which records the questions that it asked of the names and the versions that it used.
// A later session adopts that version if the answers are the same for it and for all that it used, cycles included.
import { chainTooLong } from './advice/limit-errors.js';
import type { Part } from './api.js';
import { MAX_CHAIN } from './limits.js';
import { Log } from './log.js';

/** A notebook sees a paragraph in a few settings at once, as later cells replace what it uses. */
const VERSIONS_KEPT = 8;

export class Unit<Names, Value = unknown> {
  /** The latest first. */
  readonly versions: Version<Names, Value>[] = [];

  /** `build` must learn about other declarations through its job alone. It gives nothing where it fails. */
  constructor(
    readonly part: Part | undefined,
    readonly build: (job: Job<Names>) => Value | undefined,
    /** Read only to choose among overloads, so that to use it is not to depend on its paragraph. */
    readonly consulted = false,
  ) {}
}

interface Observation<Names> {
  readonly question: (names: Names) => readonly unknown[];
  readonly answer: readonly unknown[];
}

export class Version<Names, Value = unknown> {
  value?: Value;
  building = true;
  readonly log = new Log();
  readonly observations: Observation<Names>[] = [];
  readonly uses = new Set<Version<Names>>();

  constructor(readonly unit: Unit<Names, Value>) {}
}

/** The versions given, and all that they use. */
export function reachable<Names>(roots: Iterable<Version<Names>>): Set<Version<Names>> {
  const found = new Set(roots);
  for (const version of found) for (const used of version.uses) found.add(used);
  return found;
}

/** The making of one version. */
export class Job<Names> {
  log: Log;
  /** Nodes added by expansion so far; infinite once a limit has been reported. */
  expansion = 0;

  constructor(
    readonly session: Session<Names>,
    readonly version: Version<Names>,
  ) {
    this.log = version.log;
  }

  observe<Answer>(question: (names: Names) => readonly Answer[]): readonly Answer[] {
    const answer = question(this.session.names);
    this.version.observations.push({ question, answer });
    return answer;
  }

  use<Value>(unit: Unit<Names, Value>): Value | undefined {
    const { part } = this.version.unit;
    if (part && this.session.chain > MAX_CHAIN) return this.log.error(chainTooLong(part.span));
    const version = this.session.demand(unit);
    this.version.uses.add(version);
    return version.value;
  }

  /** Whether the unit is waiting, directly or not, for this job. */
  isWaiting(unit: Unit<Names>): boolean {
    return this.session.isBuilding(unit);
  }

  /** Runs a step whose messages may not be wanted, and returns them in place of logging them. */
  aside<Result>(step: () => Result): [Result, Log] {
    const outer = this.log;
    const log = (this.log = new Log());
    const result = step();
    this.log = outer;
    return [result, log];
  }
}

/** Chooses one version of each unit for one set of names. */
export class Session<Names> {
  /** How many units are being built, each for the one before. */
  chain = 0;
  /** How many expressions are being checked, each within the one before. */
  nesting = 0;
  /** The greatest nesting since this was last set. */
  deepest = 0;
  /** How many names have been searched for near spellings. */
  spellingsTried = 0;
  readonly #chosen = new Map<Unit<Names>, Version<Names>>();
  readonly #stale = new Set<Version<Names>>();
  readonly #deferred: (() => void)[] = [];
  readonly #unpublished: Version<Names>[] = [];

  constructor(public names: Names) {}

  /** The choices so far stay unexamined, so `names` must give every answer that was given before. */
  proceedWith(names: Names): void {
    this.names = names;
    this.spellingsTried = 0;
    this.#stale.clear();
  }

  /** False only after a check has thrown. */
  get isAtRest(): boolean {
    return this.#unpublished.length === 0;
  }

  /** For a unit that nothing uses, and that will not be asked for again. */
  forget(unit: Unit<Names>): void {
    this.#chosen.delete(unit);
  }

  /** The finished version. */
  get<Value>(unit: Unit<Names, Value>): Version<Names, Value> {
    const version = this.demand(unit);
    this.runDeferred();
    for (const made of this.#unpublished.splice(0)) {
      made.unit.versions.unshift(made);
      made.unit.versions.splice(VERSIONS_KEPT);
    }
    return version;
  }

  demand<Value>(unit: Unit<Names, Value>): Version<Names, Value> {
    const known = this.#chosen.get(unit) ?? unit.versions.find((version) => this.#adopt(version));
    if (known) return known as Version<Names, Value>;
    const version = new Version(unit);
    this.#chosen.set(unit, version);
    this.#unpublished.push(version);
    this.chain++;
    version.value = unit.build(new Job(this, version));
    this.chain--;
    version.building = false;
    return version;
  }

  isBuilding(unit: Unit<Names>): boolean {
    return this.#chosen.get(unit)?.building ?? false;
  }

  /** Bodies are checked after the unit that asked for them, so that recursion and long chains of calls use no stack. */
  defer(step: () => void): void {
    this.#deferred.push(step);
  }

  runDeferred(): void {
    for (let step; (step = this.#deferred.pop());) step();
  }

  #adopt(root: Version<Names>): boolean {
    const users = new Map<Version<Names>, Version<Names> | undefined>([[root, undefined]]);
    for (const version of users.keys()) {
      if (this.#chosen.has(version.unit) || this.#stale.has(version) || !this.#answersHold(version)) {
        for (let user: typeof root | undefined = version; user; user = users.get(user)) this.#stale.add(user);
        return false;
      }
      for (const used of version.uses) {
        if (this.#chosen.get(used.unit) !== used && !users.has(used)) users.set(used, version);
      }
    }
    for (const version of users.keys()) this.#chosen.set(version.unit, version);
    return true;
  }

  #answersHold(version: Version<Names>): boolean {
    return version.observations.every(({ question, answer }) => {
      const now = question(this.names);
      return now.length === answer.length && now.every((item, index) => item === answer[index]);
    });
  }
}
