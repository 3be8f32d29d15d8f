// A batch of commands is mostly over before V8 has optimised it, and V8's four compiler threads can take half of the
// time of a two-core machine meanwhile. docs/performance.md has the figures.
import { readdirSync } from 'node:fs';
import { getPriority, setPriority } from 'node:os';
import { setFlagsFromString } from 'node:v8';

const LOWEST_PRIORITY = 19;
const HELPER_HANDICAP = 10;

/** Smaller compiler jobs, and fewer. They are not a stable interface, so only the V8 of Node.js 20 gets them. */
const V8_11_FLAGS = '--max-inlined-bytecode-size-cumulative=100 --wasm-tiering-budget=18000000';

/** V8 takes no code cache after this. */
export function lightenCompiler(): void {
  if (process.versions.v8.startsWith('11.')) setFlagsFromString(V8_11_FLAGS);
}

/** On Linux, each thread has a priority of its own, under an id like a process's. Call it before any worker starts. */
export function demoteHelperThreads(): void {
  if (process.platform !== 'linux') return;
  try {
    const priority = Math.min(getPriority() + HELPER_HANDICAP, LOWEST_PRIORITY);
    for (const thread of readdirSync('/proc/self/task').map(Number))
      if (thread !== process.pid) setPriority(thread, priority);
  } catch {
    // A sandbox may forbid it, which costs only time.
  }
}
