// The steps that the solver found lately. Most attempts to shrink a lemma fail, and many fail for an earlier reason.
import type { Cube } from './system.js';

const CAPACITY = 8192;
const WORDS = CAPACITY / 32;

export class KnownSteps {
  /** In the units of Cdcl. */
  work = 0;
  private count = 0;
  /** For each latch, one bit for each step: whether the latch is true before it, and after it. */
  private readonly before: Int32Array;
  private readonly after: Int32Array;
  /** The first frame that is known to hold each step's source. It is 0 only for a first state. */
  private readonly levels = new Int32Array(CAPACITY);

  constructor(private readonly latches: number) {
    this.before = new Int32Array(latches * WORDS);
    this.after = new Int32Array(latches * WORDS);
  }

  /** The oldest step makes room. */
  add(level: number, isTrueBefore: (latch: number) => boolean, isTrueAfter: (latch: number) => boolean): void {
    const { before, after } = this;
    const step = this.count++ % CAPACITY;
    const bit = 1 << (step % 32);
    this.levels[step] = level;
    for (let latch = 0, at = step >> 5; latch < this.latches; latch++, at += WORDS) {
      before[at] = isTrueBefore(latch) ? before[at] | bit : before[at] & ~bit;
      after[at] = isTrueAfter(latch) ? after[at] | bit : after[at] & ~bit;
    }
    this.work += 2 * this.latches;
  }

  /** Takes note of a lemma. */
  exclude(cube: Cube, level: number): void {
    const { levels } = this;
    this.find(this.before, cube, (step) => {
      if (levels[step] > 0) levels[step] = Math.max(levels[step], level + 1);
      return false;
    });
  }

  /** A step into the cube from outside it in the frame `level`, or from a first state. */
  into(cube: Cube, level: number): Predecessor | undefined {
    const { levels, before } = this;
    const has = (step: number, entry: number): boolean =>
      ((before[(entry >> 1) * WORDS + (step >> 5)] >> (step % 32)) & 1) !== (entry & 1);
    const fits = (step: number): boolean =>
      levels[step] === 0 || (levels[step] <= level && !cube.every((entry) => has(step, entry)));
    const step = this.find(this.after, cube, fits);
    return step === undefined ? undefined : { isFirst: levels[step] === 0, has: (entry) => has(step, entry) };
  }

  private find(side: Int32Array, cube: Cube, test: (step: number) => boolean): number | undefined {
    const steps = Math.min(this.count, CAPACITY);
    for (let word = 0; 32 * word < steps; word++) {
      let matches = 32 * (word + 1) <= steps ? -1 : ~(-1 << (steps % 32));
      for (let i = 0; i < cube.length && matches !== 0; i++)
        matches &= side[(cube[i] >> 1) * WORDS + word] ^ -(cube[i] & 1);
      this.work += 2;
      for (; matches !== 0; matches &= matches - 1) {
        const step = 32 * word + 31 - Math.clz32(matches & -matches);
        this.work++;
        if (test(step)) return step;
      }
    }
    return undefined;
  }
}

export interface Predecessor {
  readonly isFirst: boolean;
  readonly has: (entry: number) => boolean;
}
