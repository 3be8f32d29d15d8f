// IC3 (Bradley, 2011), in the form of Eén, Mishchenko and Brayton's property directed reachability (2011).
//
// Frame 0 is the first state. Frame k holds it too, and at least the states that k steps reach. A lemma is a cube that
// is excluded from a frame and from all before it; it says nothing of the first state, so no cube needs testing against
// that. A step is a relation and not a function, so predecessors are whole states.
import { Cdcl, literalOf, type Literal } from '../sat/cdcl.js';
import type { Invariant } from './invariant.js';
import { KnownSteps } from './known-steps.js';
import { encodeStep, type Cube, type SafetyProblem } from './system.js';

/** Work that pauses now and then, so that the caller can do something else or stop. */
export type Pausing<T> = Generator<void, T, void>;

interface Lemma {
  cube: Cube;
  /** A state of its frame with a step into the cube. While that stays in the frame, the lemma cannot move on. */
  obstacle?: Cube;
}

interface Frame {
  /** Switches on the lemmas of this frame and of all later ones. */
  readonly selector: Literal;
  /** Those that hold here, and are not known to hold in the next frame. */
  lemmas: Lemma[];
}

const WORK_BETWEEN_PAUSES = 4_000_000;
const ACTIVITY_DECAY = 0.99;

export class Pdr {
  private readonly solver = new Cdcl();
  private readonly first: Literal;
  private readonly bad: Literal;
  private readonly current: readonly Literal[];
  private readonly next: readonly Literal[];
  private readonly frames: Frame[];
  /** For each latch, how much recent lemmas have used it. */
  private readonly activity: Float64Array;
  private increment = 1;
  private readonly marks: Uint8Array;
  private readonly known: KnownSteps;

  /** With `coversFirst`, every lemma holds in the first state too. */
  constructor(
    problem: SafetyProblem,
    poll: () => void,
    private readonly coversFirst = false,
  ) {
    const { cnf, first, current, next } = encodeStep(problem, this.solver.asSink(), poll);
    this.first = literalOf(first);
    this.bad = literalOf(cnf.assumption(problem.bad));
    this.current = current.map(literalOf);
    this.next = next.map(literalOf);
    this.solver.reserve(cnf.variables);
    this.frames = [{ selector: this.first, lemmas: [] }];
    this.activity = new Float64Array(problem.latches.length);
    this.known = new KnownSteps(problem.latches.length);
    this.marks = new Uint8Array(2 * problem.latches.length);
  }

  get work(): number {
    return this.solver.work + this.known.work;
  }

  get depth(): number {
    return this.frames.length - 1;
  }

  get lemmas(): number {
    return this.frames.reduce((sum, { lemmas }) => sum + lemmas.length, 0);
  }

  /** Gives undefined where a bad step can be reached. */
  *run(): Pausing<Invariant | undefined> {
    const { frames, solver } = this;
    for (;;) {
      while (yield* this.isSatisfiable(this.depth, [this.bad]))
        if (solver.holds(this.first) || !(yield* this.block(this.state()))) return undefined;
      const selector = 2 * solver.newVariable();
      if (this.depth > 0) solver.add([frames[this.depth].selector ^ 1, selector]);
      frames.push({ selector, lemmas: [] });
      for (let level = 1; level < this.depth; level++) {
        yield* this.propagate(level);
        if (frames[level].lemmas.length === 0)
          return frames.slice(level).flatMap(({ lemmas }) => lemmas.map(({ cube }) => cube));
      }
    }
  }

  /** Excludes a state from the last frame, and its predecessors from the frames before. False if it is reachable. */
  private *block(state: Cube): Pausing<boolean> {
    const { depth } = this;
    const obligations = this.frames.map((): Cube[] => []);
    obligations[depth].push(state);
    for (let level = depth; level <= depth;) {
      const cube = obligations[level].at(-1);
      if (!cube) {
        level++;
        continue;
      }
      let excludedUpTo = this.lastExcluding(cube, level);
      if (excludedUpTo < level) {
        const core = yield* this.unreachablePart(cube, level);
        if (!core) {
          if (this.solver.holds(this.first)) return false;
          obligations[--level].push(this.state());
          continue;
        }
        excludedUpTo = yield* this.learn(yield* this.generalise(core, level), level);
      }
      obligations[level].pop();
      if (excludedUpTo < depth) obligations[excludedUpTo + 1].push(cube);
    }
    return true;
  }

  /** Drops entries from a cube while it stays unreachable: the least used first, and last those of an earlier lemma. */
  private *generalise(start: Cube, level: number): Pausing<Cube> {
    const { activity } = this;
    const earlier = this.lemmaWithin(start, level - 1) ?? [];
    const rank = (entry: number): number => Number(earlier.includes(entry));
    const kept = new Set<number>();
    let cube = start;
    for (const entry of start.toSorted((a, b) => rank(a) - rank(b) || activity[a >> 1] - activity[b >> 1])) {
      if (!cube.includes(entry)) continue;
      const smaller = yield* this.down(cube.toSpliced(cube.indexOf(entry), 1), level, kept);
      if (smaller) cube = smaller;
      else kept.add(entry);
    }
    return cube;
  }

  /** An unreachable part of the cube that has all of `kept`. Each predecessor that is found is taken into the cube. */
  private *down(start: Cube, level: number, kept: ReadonlySet<number>): Pausing<Cube | undefined> {
    const { solver, current } = this;
    for (let cube = start; ;) {
      let predecessor = this.known.into(cube, level - 1);
      if (!predecessor) {
        const core = yield* this.unreachablePart(cube, level);
        if (core) return core;
        predecessor = { isFirst: solver.holds(this.first), has: (entry) => solver.holds(current[entry]) };
      }
      const { isFirst, has } = predecessor;
      if (isFirst || cube.some((entry) => kept.has(entry) && !has(entry))) return undefined;
      cube = cube.filter(has);
    }
  }

  /** Adds a lemma that holds at `level` to the last frame in which it holds, and returns that. */
  private *learn(start: Cube, level: number): Pausing<number> {
    const lemma: Lemma = { cube: start };
    while (level < this.depth) {
      const core = yield* this.unreachablePart(lemma.cube, level + 1);
      if (!core) {
        lemma.obstacle = this.obstacle();
        break;
      }
      lemma.cube = core;
      level++;
    }
    for (const entry of lemma.cube) this.activity[entry >> 1] += this.increment;
    if ((this.increment /= ACTIVITY_DECAY) > 1e100) {
      this.activity.forEach((value, latch) => (this.activity[latch] = value / this.increment));
      this.increment = 1;
    }
    this.add(lemma, level);
    return level;
  }

  private *propagate(level: number): Pausing<void> {
    const frame = this.frames[level];
    for (const lemma of frame.lemmas.toSorted((a, b) => a.cube.length - b.cube.length)) {
      if (!frame.lemmas.includes(lemma)) continue;
      if (lemma.obstacle && this.lastExcluding(lemma.obstacle, level) < level) continue;
      const cube = yield* this.unreachablePart(lemma.cube, level + 1);
      if (cube) this.add({ cube }, level + 1);
      else lemma.obstacle = this.obstacle();
    }
  }

  private add(lemma: Lemma, level: number): void {
    const { cube } = lemma;
    for (const frame of this.frames.slice(1, level + 1)) {
      this.solver.work += frame.lemmas.length;
      frame.lemmas = frame.lemmas.filter((other) => !isWithin(cube, other.cube));
    }
    this.frames[level].lemmas.push(lemma);
    this.known.exclude(cube, level);
    this.solver.add([this.frames[level].selector ^ 1, ...this.outside(cube)]);
  }

  /**
   * Where no step leads into the cube from a state outside it in the frame before `level`: the entries that this rests
   * on. Otherwise undefined, and the solver has such a step.
   */
  private *unreachablePart(cube: Cube, level: number): Pausing<Cube | undefined> {
    const { activity, current, next, solver } = this;
    const ordered = cube.toSorted((a, b) => activity[b >> 1] - activity[a >> 1]);
    const assumed = ordered.map((entry) => next[entry]);
    if (yield* this.isSatisfiable(level - 1, assumed, this.outside(cube))) return undefined;
    const core = cube.filter((entry) => solver.failed(next[entry]));
    if (!this.coversFirst) return core;
    const coreFirst = [...new Set([...core, ...ordered])].map((entry) => current[entry]);
    if (yield* this.isSatisfiable(0, coreFirst)) return undefined;
    return cube.filter((entry) => core.includes(entry) || solver.failed(current[entry]));
  }

  private *isSatisfiable(level: number, assumed: readonly Literal[], clause?: readonly Literal[]): Pausing<boolean> {
    const { frames, solver } = this;
    const selectors = [frames[level].selector];
    if (level !== 1 && this.depth > 0) selectors.push(frames[level === 0 ? this.depth : level - 1].selector ^ 1);
    for (;;) {
      yield;
      const answer = solver.solve([...selectors, ...assumed], clause, WORK_BETWEEN_PAUSES);
      if (answer === 'satisfiable') this.remember(level);
      if (answer !== 'unknown') return answer === 'satisfiable';
    }
  }

  private remember(level: number): void {
    const { solver, current, next } = this;
    const isTrueIn = (side: readonly Literal[]) => (latch: number) => solver.holds(side[2 * latch]);
    this.known.add(solver.holds(this.first) ? 0 : level, isTrueIn(current), isTrueIn(next));
  }

  private outside(cube: Cube): Literal[] {
    return [...cube.map((entry) => this.current[entry] ^ 1), this.first];
  }

  /** The current state of the step that the solver has found. */
  private state(): Cube {
    const entries: number[] = [];
    for (let entry = 0; entry < this.current.length; entry += 2)
      entries.push(this.solver.holds(this.current[entry]) ? entry : entry + 1);
    return entries;
  }

  private obstacle(): Cube | undefined {
    return this.solver.holds(this.first) ? undefined : this.state();
  }

  /** The last frame from `level` on that has a lemma within the cube, or else the frame before `level`. */
  private lastExcluding(cube: Cube, level: number): number {
    let last = this.depth;
    while (last >= level && !this.lemmaWithin(cube, last)) last--;
    return last;
  }

  private lemmaWithin(cube: Cube, level: number): Cube | undefined {
    const { marks } = this;
    const { lemmas } = this.frames[level];
    for (const entry of cube) marks[entry] = 1;
    const found = lemmas.find((lemma) => lemma.cube.every((entry) => marks[entry] === 1));
    for (const entry of cube) marks[entry] = 0;
    this.solver.work += cube.length + 2 * lemmas.length;
    return found?.cube;
  }
}

/** Whether every entry of `small` is in `large`. */
function isWithin(small: Cube, large: Cube): boolean {
  if (small.length > large.length) return false;
  let at = 0;
  for (const entry of small) {
    while (large[at] < entry) at++;
    if (large[at] !== entry) return false;
  }
  return true;
}
