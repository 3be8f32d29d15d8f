import type { Engine } from '../../engine/contract.js';
import { createEngine } from '../../engine/engine.js';

let engine: Promise<Engine> | undefined;

/** This thread's engine. It holds the compiled solver, and nothing of any model. */
export function sharedEngine(): Promise<Engine> {
  return (engine ??= createEngine());
}

/** The next caller gets a new one. */
export function discardEngine(): void {
  engine = undefined;
}
