/** Set well above real use; docs/limits.md lists them. */
export const ENGINE_LIMITS = {
  atoms: 100_000,
  bitwidth: 16,
  columns: 30,
  tuples: 2_000_000,
  gates: 16_000_000,
  /** Terms after every call is inlined. */
  inlinedTerms: 1_000_000,
  /** Of the variables of one nest of quantifiers. */
  bindings: 200_000_000,
  steps: 10_000,
  /** All that a WebAssembly solver can have. */
  solverBytes: 2 ** 31,
} as const;

/** What a translation has got through since it last said so. */
export type WorkUnit = 'terms' | 'bindings' | 'gates' | 'clauses';

/** Throws once the work must stop. */
export type Poll = (unit?: WorkUnit, amount?: number) => void;

/** Thrown where the place is not known. Whoever knows it turns this into a Refusal. */
export class TooLarge extends Error {}

/** The solver or a typed array got no more memory. The engine that threw it must not be used again. */
export class OutOfMemory extends Error {
  constructor() {
    super('out of memory');
  }
}

export function grouped(count: number): string {
  return count < 1e21 ? count.toFixed(0).replace(/\B(?=(\d{3})+$)/g, ',') : count.toExponential(1);
}

export function checkBindings(count: number): void {
  const { bindings } = ENGINE_LIMITS;
  if (count <= bindings) return;
  throw new TooLarge(`has about ${grouped(count)} bindings of its variables, past the limit of ${grouped(bindings)}`);
}

export function checkGates(count: number): void {
  const { gates } = ENGINE_LIMITS;
  if (count > gates) throw new TooLarge(`needs a circuit past the limit of ${grouped(gates)} gates`);
}

/** The least that CaDiCaL needs before it has learned anything, so nothing that could fit is refused. */
const BYTES = { variable: 180, clause: 60 };

export function checkClauses(variables: number, clauses: number): void {
  if (BYTES.variable * variables + BYTES.clause * clauses <= ENGINE_LIMITS.solverBytes) return;
  throw new TooLarge(
    `needs more than ${grouped(variables)} variables and ${grouped(clauses)} clauses, past the limit of 2 GB on the solver's memory`,
  );
}

export function checkTuples(count: number): void {
  if (count <= ENGINE_LIMITS.tuples) return;
  throw new TooLarge(
    `can hold ${grouped(count)} tuples in this scope, past the limit of ${grouped(ENGINE_LIMITS.tuples)} tuples in a relation`,
  );
}
