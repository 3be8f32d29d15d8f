// The library: load a model, run its commands, step through instances, evaluate, explain and draw. See docs/library.md.
// In Node.js, src/cli/library.ts takes its place, and differs only in that `solve` runs on another thread.
import { load, type AlloyModel, type LoadOptions } from './api/model.js';
import { sharedEngine } from './runner/runner.js';

export { AlloyError, TimeoutError, type Message } from './api/errors.js';
export type { AlloyModel, LoadOptions, Outcome, SolveOptions } from './api/model.js';
export type { Solution, Variation } from './api/solution.js';
export type { UsedScopes } from './engine/contract.js';
export type { Value } from './instance/evaluator.js';
export type { Instance } from './instance/instance.js';
export type { Result } from './view/result/result.js';

/** Rejects with an AlloyError where the model does not parse or check, and a RangeError for a bad option. */
export function loadModel(content: string | Uint8Array, options: LoadOptions = {}): Promise<AlloyModel> {
  return load(content, options, { engine: sharedEngine });
}
