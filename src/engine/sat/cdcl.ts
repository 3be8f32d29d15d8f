// A small CDCL solver for the queries of PDR: hundreds of thousands of them, each over in a few conflicts. CaDiCaL
// spends longer on entering and leaving a call than such a query takes. No verdict rests on this solver, since CaDiCaL
// checks every invariant. It follows MiniSat (Eén and Sörensson, 2003), with the move-to-front decision queue of
// Biere and Fröhlich (2015).
import type { ClauseSink, SatAnswer } from './solver.js';

/** Twice a variable, plus one when negated. Variables count from 1. */
export type Literal = number;

export function literalOf(dimacs: number): Literal {
  return dimacs > 0 ? 2 * dimacs : 1 - 2 * dimacs;
}

/** Variable 0 switches on the temporary clause of a query. What is learned from that clause has its negation too. */
const TEMPORARY: Literal = 0;

// A clause in the arena: its size, its state, then its literals, of which the first two are watched.
const HEADER = 2;
const KEPT = 0;
const DELETED = -1;
const NO_REASON = 0;

const RESTART_INTERVAL = 100;
const FEWEST_LEARNED = 2000;

export class Cdcl {
  /** The watches visited and the variables assigned so far, as a repeatable measure of time. */
  work = 0;

  private variables = 0;
  private isInconsistent = false;
  private arena = new Int32Array(1 << 12);
  private arenaSize = HEADER;
  private learned: number[] = [];
  private temporary: number[] = [];
  private garbage = 0;
  private mostLearned = FEWEST_LEARNED;

  /** For each literal, pairs of a clause (negated if it is binary) and a literal that satisfies it, in one pool. */
  private pool = new Int32Array(1 << 12);
  private poolSize = 0;
  private watchStart = new Int32Array(2);
  private watchSize = new Int32Array(2);
  private watchRoom = new Int32Array(2);

  /** For each literal: 1 if true, -1 if false. */
  private values = new Int8Array(2);
  private levels = new Int32Array(1);
  private reasons = new Int32Array(1);
  private phases = new Uint8Array(1);
  private seen = new Uint8Array(1);
  private trail = new Int32Array(1);
  private assigned = 0;
  private propagated = 0;
  private readonly levelStarts: number[] = [];

  // The decision queue. Every variable that was moved to the front later than `cursor` is assigned.
  private earlier = new Int32Array(1);
  private later = new Int32Array(1);
  private stamps = new Float64Array(1);
  private front = 0;
  private cursor = 0;
  private stamp = 0;

  private readonly core = new Set<Literal>();

  newVariable(): number {
    const variable = ++this.variables;
    if (variable >= this.levels.length) this.grow(2 * variable);
    this.phases[variable] = 1;
    this.enqueue(variable);
    this.cursor = variable;
    return variable;
  }

  reserve(variables: number): void {
    while (this.variables < variables) this.newVariable();
  }

  /** Takes clauses in DIMACS form. */
  asSink(): ClauseSink {
    const clause: Literal[] = [];
    return {
      add: (dimacs) => {
        this.reserve(Math.abs(dimacs));
        if (dimacs === 0) this.add(clause.splice(0));
        else clause.push(literalOf(dimacs));
      },
      holds: (dimacs) => this.holds(literalOf(dimacs)),
    };
  }

  add(clause: readonly Literal[]): void {
    this.reset();
    const distinct = new Set(clause);
    if (clause.some((literal) => this.values[literal] > 0 || distinct.has(literal ^ 1))) return;
    const open = [...distinct].filter((literal) => this.values[literal] === 0);
    this.work += 20 * clause.length;
    if (open.length > 1) return void this.attach(open, KEPT);
    if (open.length === 1) this.assign(open[0], NO_REASON);
    if (open.length === 0 || this.propagate() !== NO_REASON) this.isInconsistent = true;
  }

  /** `clause` holds for this call only. Gives `unknown` once `work` has grown by `budget`. */
  solve(assumptions: readonly Literal[], clause?: readonly Literal[], budget = Infinity): SatAnswer {
    this.reset();
    this.core.clear();
    if (this.learned.length > this.mostLearned || this.garbage > this.arenaSize / 2) this.collect();
    if (this.isInconsistent) return 'unsatisfiable';
    if (!clause || clause.some((literal) => this.values[literal] > 0)) return this.search(assumptions, budget);
    const open = clause.filter((literal) => this.values[literal] === 0);
    if (open.length === 0) return 'unsatisfiable';
    this.temporary.push(this.attach([...open, TEMPORARY ^ 1], KEPT));
    return this.search([TEMPORARY, ...assumptions], budget);
  }

  /** After `satisfiable`. */
  holds(literal: Literal): boolean {
    return this.values[literal] > 0;
  }

  /** After `unsatisfiable`: whether the refutation used this assumption. */
  failed(assumption: Literal): boolean {
    return this.core.has(assumption);
  }

  private search(assumptions: readonly Literal[], budget: number): SatAnswer {
    const { values, levelStarts } = this;
    const limit = this.work + budget;
    for (let conflicts = 0; ;) {
      const conflict = this.propagate();
      if (conflict !== NO_REASON) {
        if (levelStarts.length === 0) {
          this.isInconsistent = true;
          return 'unsatisfiable';
        }
        this.learn(conflict);
        if (++conflicts % RESTART_INTERVAL === 0) {
          if (this.work > limit) return 'unknown';
          this.backtrack(assumptions.length);
        }
        continue;
      }
      let decision: Literal;
      if (levelStarts.length < assumptions.length) {
        decision = assumptions[levelStarts.length];
        if (values[decision] < 0) {
          this.findCore(decision);
          return 'unsatisfiable';
        }
      } else {
        const { earlier } = this;
        let variable = this.cursor;
        while (variable !== 0 && values[2 * variable] !== 0) variable = earlier[variable];
        this.cursor = variable;
        if (variable === 0) return 'satisfiable';
        decision = 2 * variable + this.phases[variable];
      }
      levelStarts.push(this.assigned);
      if (values[decision] === 0) this.assign(decision, NO_REASON);
    }
  }

  private assign(literal: Literal, reason: number): void {
    this.values[literal] = 1;
    this.values[literal ^ 1] = -1;
    this.levels[literal >> 1] = this.levelStarts.length;
    this.reasons[literal >> 1] = reason;
    this.trail[this.assigned++] = literal;
  }

  /** Returns a clause that is false, if there is one. */
  private propagate(): number {
    const { values, arena, trail, watchStart, watchSize } = this;
    let { pool } = this;
    let conflict = NO_REASON;
    let work = 0;
    while (conflict === NO_REASON && this.propagated < this.assigned) {
      const falsified = trail[this.propagated++] ^ 1;
      const start = watchStart[falsified];
      const end = start + watchSize[falsified];
      work += 4 + ((end - start) >> 1);
      let kept = start;
      for (let i = start; i < end; i += 2) {
        const clause = pool[i];
        const blocker = pool[i + 1];
        pool[kept++] = clause;
        pool[kept++] = blocker;
        if (values[blocker] > 0 || conflict !== NO_REASON) continue;
        if (clause < 0) {
          if (values[blocker] < 0) conflict = -clause;
          else this.assign(blocker, -clause);
          continue;
        }
        const first = clause + HEADER;
        const other = arena[first] ^ arena[first + 1] ^ falsified;
        pool[kept - 1] = other;
        if (values[other] > 0) continue;
        const last = first + arena[clause];
        let at = first + 2;
        while (at < last && values[arena[at]] < 0) at++;
        work += 2;
        if (at < last) {
          arena[first] = other;
          arena[first + 1] = arena[at];
          arena[at] = falsified;
          this.watch(arena[first + 1], clause, other);
          pool = this.pool;
          kept -= 2;
        } else if (values[other] < 0) conflict = clause;
        else this.assign(other, clause);
      }
      watchSize[falsified] = kept - start;
    }
    this.work += work;
    return conflict;
  }

  /** Learns the clause of the first unique implication point, and jumps back to where it propagates. */
  private learn(conflict: number): void {
    const { arena, seen, levels, reasons, trail, stamps } = this;
    const level = this.levelStarts.length;
    const met: number[] = [];
    const rest: Literal[] = [];
    let pivot: Literal;
    for (let clause = conflict, open = 0, at = this.assigned; ; clause = reasons[pivot >> 1]) {
      if (arena[clause + 1] > KEPT) arena[clause + 1] = this.stamp % 0x3fffffff || 1;
      for (let i = clause + HEADER, end = i + arena[clause]; i < end; i++) {
        const variable = arena[i] >> 1;
        if (seen[variable] || levels[variable] === 0) continue;
        seen[variable] = 1;
        met.push(variable);
        if (levels[variable] === level) open++;
        else rest.push(arena[i]);
      }
      do pivot = trail[--at];
      while (!seen[pivot >> 1]);
      if (--open === 0) break;
    }
    const clause = [pivot ^ 1];
    for (const literal of rest) if (!this.isImplied(literal >> 1)) clause.push(literal);
    let highest = 1;
    for (let i = 2; i < clause.length; i++) if (levels[clause[i] >> 1] > levels[clause[highest] >> 1]) highest = i;
    if (highest > 1) [clause[1], clause[highest]] = [clause[highest], clause[1]];

    met.sort((a, b) => stamps[a] - stamps[b]);
    for (const variable of met) {
      seen[variable] = 0;
      if (variable !== 0) this.moveToFront(variable);
    }
    this.work += 8 * met.length;
    this.backtrack(clause.length > 1 ? levels[clause[1] >> 1] : 0);
    if (clause.length === 1) return this.assign(clause[0], NO_REASON);
    const reason = this.attach(clause, this.stamp % 0x3fffffff || 1);
    (clause.includes(TEMPORARY ^ 1) ? this.temporary : this.learned).push(reason);
    this.assign(clause[0], reason);
  }

  /** Whether the other literals of the clause being learned imply this one. */
  private isImplied(variable: number): boolean {
    const { arena, seen, levels } = this;
    const reason = this.reasons[variable];
    if (reason === NO_REASON) return false;
    for (let i = reason + HEADER, end = i + arena[reason]; i < end; i++)
      if (!seen[arena[i] >> 1] && levels[arena[i] >> 1] > 0) return false;
    return true;
  }

  private findCore(assumption: Literal): void {
    const { arena, seen, levels, reasons, trail, core } = this;
    core.add(assumption);
    if (levels[assumption >> 1] === 0) return;
    seen[assumption >> 1] = 1;
    for (let at = this.assigned - 1; at >= this.levelStarts[0]; at--) {
      const variable = trail[at] >> 1;
      if (!seen[variable]) continue;
      const reason = reasons[variable];
      if (reason === NO_REASON) core.add(trail[at]);
      else
        for (let i = reason + HEADER, end = i + arena[reason]; i < end; i++)
          if (levels[arena[i] >> 1] > 0) seen[arena[i] >> 1] = 1;
      seen[variable] = 0;
    }
  }

  private backtrack(level: number): void {
    const { levelStarts, trail, values, phases, stamps } = this;
    if (levelStarts.length <= level) return;
    const start = levelStarts[level];
    let { cursor } = this;
    for (let at = this.assigned - 1; at >= start; at--) {
      const literal = trail[at];
      const variable = literal >> 1;
      values[literal] = values[literal ^ 1] = 0;
      phases[variable] = literal & 1;
      if (stamps[variable] > stamps[cursor]) cursor = variable;
    }
    this.cursor = cursor;
    this.assigned = this.propagated = start;
    levelStarts.length = level;
  }

  /** Undoes the last query. */
  private reset(): void {
    this.backtrack(0);
    for (const clause of this.temporary) this.detach(clause);
    this.temporary.length = 0;
    if (this.values[TEMPORARY] !== 0) {
      // No clause has TEMPORARY itself, so nothing has followed from its negation.
      const at = this.trail.lastIndexOf(TEMPORARY ^ 1, this.assigned - 1);
      this.trail.copyWithin(at, at + 1, this.assigned--);
      if (at < this.propagated) this.propagated--;
      this.values[TEMPORARY] = this.values[TEMPORARY ^ 1] = 0;
    }
    if (this.propagate() !== NO_REASON) this.isInconsistent = true;
  }

  /** `state` is KEPT, or for a learned clause the time at which it was last used. */
  private attach(literals: readonly Literal[], state: number): number {
    const clause = this.arenaSize;
    this.arenaSize += HEADER + literals.length;
    if (this.arenaSize > this.arena.length) this.arena = resized(this.arena, 2 * this.arenaSize);
    const { arena } = this;
    arena[clause] = literals.length;
    arena[clause + 1] = state;
    for (let i = 0; i < literals.length; i++) arena[clause + HEADER + i] = literals[i];
    const watched = literals.length === 2 ? -clause : clause;
    this.watch(literals[0], watched, literals[1]);
    this.watch(literals[1], watched, literals[0]);
    return clause;
  }

  private detach(clause: number): void {
    const { arena, pool, watchStart, watchSize } = this;
    for (let i = 0; i < 2; i++) {
      const literal = arena[clause + HEADER + i];
      const last = watchStart[literal] + (watchSize[literal] -= 2);
      let at = last;
      while (Math.abs(pool[at]) !== clause) at -= 2;
      pool[at] = pool[last];
      pool[at + 1] = pool[last + 1];
    }
    arena[clause + 1] = DELETED;
    this.garbage += HEADER + arena[clause];
  }

  private watch(literal: Literal, clause: number, blocker: Literal): void {
    const size = this.watchSize[literal];
    if (size === this.watchRoom[literal]) {
      const start = this.poolSize;
      this.poolSize += this.watchRoom[literal] = Math.max(8, 2 * size);
      if (this.poolSize > this.pool.length) this.pool = resized(this.pool, 2 * this.poolSize);
      this.pool.copyWithin(start, this.watchStart[literal], this.watchStart[literal] + size);
      this.watchStart[literal] = start;
    }
    const at = this.watchStart[literal] + size;
    this.pool[at] = clause;
    this.pool[at + 1] = blocker;
    this.watchSize[literal] = size + 2;
  }

  /** Compacts the arena, without satisfied clauses or, if there are too many, the less recently used learned ones. */
  private collect(): void {
    const { arena, arenaSize, values } = this;
    if (this.learned.length > this.mostLearned) {
      const long = this.learned.filter((clause) => arena[clause] > 2).sort((a, b) => arena[a + 1] - arena[b + 1]);
      for (const clause of long.slice(0, (long.length + 1) >> 1)) arena[clause + 1] = DELETED;
      this.mostLearned = Math.max(FEWEST_LEARNED, this.learned.length - (long.length >> 1) + FEWEST_LEARNED / 2);
    }
    this.arena = new Int32Array(arena.length);
    this.arenaSize = HEADER;
    this.garbage = 0;
    this.learned = [];
    this.watchSize.fill(0);
    for (let clause = HEADER; clause < arenaSize; clause += HEADER + arena[clause]) {
      const state = arena[clause + 1];
      if (state === DELETED) continue;
      const open: Literal[] = [];
      let isSatisfied = false;
      for (let i = clause + HEADER, end = i + arena[clause]; i < end && !isSatisfied; i++) {
        if (values[arena[i]] === 0) open.push(arena[i]);
        else isSatisfied = values[arena[i]] > 0;
      }
      if (isSatisfied || this.isInconsistent) continue;
      const moved = this.attach(open, state);
      if (state !== KEPT) this.learned.push(moved);
    }
    this.work += arenaSize;
  }

  private moveToFront(variable: number): void {
    const { earlier, later } = this;
    if (variable === this.front) return;
    if (variable === this.cursor) this.cursor = earlier[variable];
    earlier[later[variable]] = earlier[variable];
    later[earlier[variable]] = later[variable];
    this.enqueue(variable);
  }

  private enqueue(variable: number): void {
    this.earlier[variable] = this.front;
    this.later[this.front] = variable;
    this.front = variable;
    this.stamps[variable] = ++this.stamp;
  }

  private grow(variables: number): void {
    this.values = resized(this.values, 2 * variables);
    this.watchStart = resized(this.watchStart, 2 * variables);
    this.watchSize = resized(this.watchSize, 2 * variables);
    this.watchRoom = resized(this.watchRoom, 2 * variables);
    this.levels = resized(this.levels, variables);
    this.reasons = resized(this.reasons, variables);
    this.phases = resized(this.phases, variables);
    this.seen = resized(this.seen, variables);
    this.trail = resized(this.trail, variables);
    this.earlier = resized(this.earlier, variables);
    this.later = resized(this.later, variables);
    this.stamps = resized(this.stamps, variables);
  }
}

function resized<T extends Int8Array | Uint8Array | Int32Array | Float64Array>(array: T, length: number): T {
  const larger = new (array.constructor as new (length: number) => T)(length);
  larger.set(array);
  return larger;
}
