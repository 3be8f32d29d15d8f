// The check of a proof. It encodes the step again, for another solver than the one that found the proof.
import type { Lit } from '../circuit/circuit.js';
import { Stopped } from '../contract.js';
import type { Monitor } from '../monitor.js';
import type { Solver, SolverFactory } from '../sat/solver.js';
import { encodeStep, type Cube, type SafetyProblem, type TransitionSystem } from './system.js';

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
  try {
    const { cnf, first, current, next } = encodeStep(problem, solver, monitor.poll);
    const bad = cnf.assumption(problem.bad);
    for (const cube of invariant)
      for (const literal of [first, ...cube.map((entry) => -current[entry]), 0]) solver.add(literal);
    refute(solver, [bad], monitor, 'The invariant of a proof allows a bad step.');
    for (const cube of invariant)
      refute(
        solver,
        cube.map((entry) => next[entry]),
        monitor,
        'The invariant of a proof is broken by a step.',
      );
  } finally {
    solver.release();
  }
}

/** Throws if some step satisfies all literals of one of the claims. */
export function checkImpossible(
  system: TransitionSystem,
  claims: readonly (readonly Lit[])[],
  newSolver: SolverFactory,
  monitor: Monitor,
): void {
  const solver = newSolver();
  try {
    const { cnf } = encodeStep(system, solver, monitor.poll);
    for (const lits of claims)
      refute(
        solver,
        lits.map((lit) => cnf.assumption(lit)),
        monitor,
        'A proof rules out a step that is possible.',
      );
  } finally {
    solver.release();
  }
}

function refute(solver: Solver, assumptions: readonly number[], monitor: Monitor, fault: string): void {
  const answer = solver.solve(assumptions, monitor.shouldStop);
  if (answer === 'unknown') throw new Stopped(monitor.covered);
  if (answer === 'satisfiable') throw new Error(fault);
}
