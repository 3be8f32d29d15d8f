// The check of a proof. It encodes the step again, for another solver than the one that found the proof.
import { Stopped } from '../contract.js';
import type { Monitor } from '../monitor.js';
import type { SolverFactory } from '../sat/solver.js';
import { encodeStep, type Cube, type SafetyProblem } from './system.js';

/** Sets of states that are claimed to be unreachable after the first step. */
export type Invariant = readonly Cube[];

/** Throws unless the first step leads into the invariant, no step leads out of it, and none of those steps is bad. */
export function checkInvariant(
  problem: SafetyProblem,
  invariant: Invariant,
  newSolver: SolverFactory,
  monitor: Monitor,
): void {
  const solver = newSolver();
  const refute = (assumptions: readonly number[], fault: string): void => {
    const answer = solver.solve(assumptions, monitor.shouldStop);
    if (answer === 'unknown') throw new Stopped(monitor.covered);
    if (answer === 'satisfiable') throw new Error(`The invariant of a proof ${fault}.`);
  };
  try {
    const { cnf, first, current, next } = encodeStep(problem, solver, monitor.poll);
    const bad = cnf.assumption(problem.bad);
    for (const cube of invariant)
      for (const literal of [first, ...cube.map((entry) => -current[entry]), 0]) solver.add(literal);
    refute([bad], 'allows a bad step');
    for (const cube of invariant)
      refute(
        cube.map((entry) => next[entry]),
        'is broken by a step',
      );
  } finally {
    solver.release();
  }
}
