import { readFileSync } from 'node:fs';
import { setFlagsFromString } from 'node:v8';
import { builtPath } from '../package.js';

/** How much of a WebAssembly function V8 runs before it optimises it: in Node.js 20, and in later versions of V8. */
const TIERING_BUDGET = { v11: 1_800_000, later: 13_000_000 };

/**
 * The embedded solver, compiled. With Node.js 20's budget, even the smallest command has V8 optimise one of CaDiCaL's
 * largest functions. That takes as long as all the rest of a short run, and the process cannot end until it is done.
 */
export function compileSolver(): WebAssembly.Module {
  const bytes = readFileSync(builtPath('cadical.wasm'));
  if (!process.versions.v8.startsWith('11.')) return new WebAssembly.Module(bytes);
  // The module keeps the budget that it was made with. The flag is put back, since code caches depend on it.
  setFlagsFromString(`--wasm-tiering-budget=${TIERING_BUDGET.later}`);
  try {
    return new WebAssembly.Module(bytes);
  } finally {
    setFlagsFromString(`--wasm-tiering-budget=${TIERING_BUDGET.v11}`);
  }
}
