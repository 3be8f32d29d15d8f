import { createModule } from 'cadical-wasm';
import { OutOfMemory } from '../limits.js';
import { ClauseLog } from './clause-log.js';
import type { SatAnswer, Solver, SolverFactory, Tuning } from './solver.js';

/** The module's C interface. The package's own class costs several times as much for each literal. */
interface Exports {
  _ccadical_init(): number;
  _ccadical_release(solver: number): void;
  _ccadical_add(solver: number, literal: number): void;
  _ccadical_vars(solver: number): number;
  _ccadical_declare_more_variables(solver: number, count: number): number;
  _ccadical_assume(solver: number, literal: number): void;
  _ccadical_solve(solver: number): number;
  _ccadical_val(solver: number, literal: number): number;
  _ccadical_failed(solver: number, literal: number): number;
  _ccadical_set_option(solver: number, name: number, value: number): void;
  _ccadical_limit(solver: number, name: number, value: number): void;
  _ccadical_set_terminate(solver: number, state: number, callback: number): void;
  _ccadical_set_learn(solver: number, state: number, longest: number, callback: number): void;
  HEAP32: Int32Array;
  _malloc(bytes: number): number;
  stringToUTF8(text: string, address: number, bytes: number): void;
  addFunction(callback: (...values: number[]) => number | void, signature: string): number;
}

/** Most commands are over in a few thousand conflicts, too soon for these techniques to earn back their time. */
const SWITCHED_OFF = ['sweep', 'congruence', 'factor', 'lucky', 'walk', 'shrink', 'preprocesslight', 'profile'];

/** With `phase` 0, a tuple is first tried absent. `elimint` is the conflicts before variables are eliminated. */
const OPTIONS = { quiet: 1, phase: 0, elimint: 10_000, ...Object.fromEntries(SWITCHED_OFF.map((name) => [name, 0])) };

/**
 * More literals than this are held back until the next call. Tables that are sized once take a third less memory than
 * those that grow by doubling, and a problem that cannot fit is refused before the solver has spent time on it.
 */
const MOST_LITERALS_AT_ONCE = 2_000_000;

/** Loads CaDiCaL. Without `wasm`, the package finds its own binary. */
export async function loadCadical(wasm?: BufferSource): Promise<SolverFactory> {
  const quiet = { print: (): void => {}, printErr: (): void => {} };
  const module = await createModule(wasm ? { ...quiet, instantiateWasm: instantiator(wasm) } : quiet);
  const c = module as unknown as Exports;

  const addresses = new Map<string, number>();
  const addressOf = (name: string): number => {
    let address = addresses.get(name);
    if (address === undefined) {
      address = c._malloc(name.length + 1);
      c.stringToUTF8(name, address, name.length + 1);
      addresses.set(name, address);
    }
    return address;
  };

  // Solving is synchronous, so one callback serves every solver of the module.
  let stopping = (): boolean => false;
  const terminate = c.addFunction(() => (stopping() ? 1 : 0), 'ii');
  let learning: Tuning['learner'];
  let learnCallback: number | undefined;
  const learn = (_state: number, clause: number): void =>
    learning?.learn(c.HEAP32.subarray(clause >>> 2, c.HEAP32.indexOf(0, clause >>> 2)));

  // A failed allocation aborts the C++ code, which surfaces as a trap and leaves the module's heap unusable.
  let hasAborted = false;
  const trapped = (error: unknown): unknown =>
    error instanceof WebAssembly.RuntimeError ? ((hasAborted = true), new OutOfMemory()) : error;

  return function newSolver(_difficulty, { options, learner } = {}): Solver {
    if (hasAborted) throw new OutOfMemory();
    let solver = c._ccadical_init();
    for (const [name, value] of Object.entries({ ...OPTIONS, ...options }))
      c._ccadical_set_option(solver, addressOf(name), value);
    c._ccadical_set_terminate(solver, 0, terminate);
    if (learner) c._ccadical_set_learn(solver, 0, learner.longest, (learnCallback ??= c.addFunction(learn, 'vii')));
    const add = c._ccadical_add;
    let added = 0;
    let held: { readonly log: ClauseLog; sent: number } | undefined;
    /** Returns false where it was stopped. */
    const sendHeld = (shouldStop: () => boolean): boolean => {
      if (!held) return true;
      const { literals, variables } = held.log;
      const missing = variables - c._ccadical_vars(solver);
      if (missing > 0) c._ccadical_declare_more_variables(solver, missing);
      for (; held.sent < literals.length; held.sent++) {
        if ((held.sent & 0xffff) === 0 && shouldStop()) return false;
        add(solver, literals[held.sent]);
      }
      held = undefined;
      return true;
    };
    return {
      add(literal): void {
        if (held) return held.log.add(literal);
        try {
          add(solver, literal);
        } catch (error) {
          throw trapped(error);
        }
        if (++added > MOST_LITERALS_AT_ONCE && literal === 0) held = { log: new ClauseLog(), sent: 0 };
      },
      another: newSolver,
      solve(assumptions, shouldStop, conflicts): SatAnswer {
        added = 0;
        try {
          if (!sendHeld(shouldStop)) return 'unknown';
        } catch (error) {
          throw trapped(error);
        }
        for (const literal of assumptions) c._ccadical_assume(solver, literal);
        if (conflicts !== undefined) c._ccadical_limit(solver, addressOf('conflicts'), conflicts);
        // `shouldStop` may run another solver meanwhile.
        const outer = { stopping, learning };
        stopping = shouldStop;
        learning = learner;
        try {
          const status = c._ccadical_solve(solver);
          return status === 10 ? 'satisfiable' : status === 20 ? 'unsatisfiable' : 'unknown';
        } catch (error) {
          throw trapped(error);
        } finally {
          ({ stopping, learning } = outer);
        }
      },
      holds: (literal) => c._ccadical_val(solver, Math.abs(literal)) > 0 === literal > 0,
      failed: (assumption) => c._ccadical_failed(solver, assumption) !== 0,
      release(): void {
        if (solver && !hasAborted) c._ccadical_release(solver);
        solver = 0;
        held = undefined;
      },
    };
  };
}

function instantiator(wasm: BufferSource) {
  return (imports: WebAssembly.Imports, done: (instance: WebAssembly.Instance) => void): void => {
    void WebAssembly.instantiate(wasm, imports).then(({ instance }) => done(instance));
  };
}
