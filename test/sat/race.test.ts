import { expect, test } from 'vitest';
import { coreCounter, spareCores } from '../../src/cli/host/resources.js';
import { loadCadical } from '../../src/engine/sat/cadical.js';
import { DEFAULT_RACE_PLAN, RacingSolver, runRacer, type Racer } from '../../src/engine/sat/race.js';
import type { Solver, SolverFactory } from '../../src/engine/sat/solver.js';
import { PEWTER } from '../support/pewter.js';
import { pigeonhole } from './support.js';

const newEmbedded = await loadCadical();
const plan = { ...DEFAULT_RACE_PLAN, afterMs: 0 };
const never = () => false;

function loaded(solver: Solver, literals: number[]) {
  for (const literal of literals) solver.add(literal);
  return solver;
}

/** Each racer runs to its end as soon as it is started, so it always wins. */
const otherModule = await loadCadical();
function instantCores(started: Racer[] = []) {
  return { plan, start: (racer: Racer) => (started.push(racer), runRacer(racer, otherModule), () => {}) };
}

/** Random clauses of three literals, near the ratio at which half of such problems are satisfiable. */
function randomProblem(seed: number, variables = 120): number[] {
  const next = () => (seed = (seed * 48_271) % 2_147_483_647);
  const literal = () => (1 + (next() % variables)) * (next() % 2 ? 1 : -1);
  return Array.from({ length: Math.round(4.26 * variables) }, () => [literal(), literal(), literal(), 0]).flat();
}

test('answers and models are those of the main solver alone, even if racers finish first', () => {
  const outcomeOf = (solver: Solver) => {
    const answer = solver.solve([], never);
    return answer === 'satisfiable' ? Array.from({ length: 120 }, (_, at) => solver.holds(at + 1)) : answer;
  };
  const problems = Array.from({ length: 16 }, (_, at) => randomProblem(at + 1));
  const alone = problems.map((literals) => outcomeOf(loaded(newEmbedded('hard'), literals)));
  expect(new Set(alone.map((outcome) => typeof outcome)).size).toBe(2);
  const started: Racer[] = [];
  const racing = () => new RacingSolver(instantCores(started), newEmbedded, newEmbedded);
  expect(problems.map((literals) => outcomeOf(loaded(racing(), literals)))).toEqual(alone);
  expect(started.length).toBeGreaterThan(30);
});

test('each shared clause follows from the problem, even if it was learned under assumptions', () => {
  const started: Racer[] = [];
  const literals = pigeonhole(6, 6);
  const solver = loaded(new RacingSolver(instantCores(started), newEmbedded, newEmbedded), literals);
  // With one hole closed to every pigeon there is no model. Such a call is not raced.
  expect(solver.solve([-1, -7, -13, -19, -25, -31], never)).toBe('unsatisfiable');
  expect(started).toEqual([]);
  const more = randomProblem(3).map((literal) => literal + 36 * Math.sign(literal));
  loaded(solver, more).solve([], never);
  const [list] = started[0].learned;
  const clauses = ` ${list.subarray(1, list[0] + 1).join(' ')}`.split(/ 0(?= |$)/).slice(0, -1);
  const ofPigeons = clauses
    .map((text) => text.trim().split(' ').map(Number))
    .filter((clause) => clause.every((literal) => Math.abs(literal) <= 36));
  expect(ofPigeons.length).toBeGreaterThan(3);
  const judge = loaded(newEmbedded(), literals);
  for (const clause of ofPigeons)
    expect(
      judge.solve(
        clause.map((literal) => -literal),
        never,
      ),
    ).toBe('unsatisfiable');
});

test('a racer on another thread can refute the problem, and its core is given back', () => {
  const free = coreCounter(1);
  const seen = new Set<number>();
  const stuck: SolverFactory = () => ({
    ...newEmbedded(),
    solve(_assumptions, shouldStop) {
      while (!shouldStop()) seen.add(Atomics.wait(free, 0, 0, 5) && free[0]);
      return 'unknown';
    },
  });
  const solver = loaded(new RacingSolver({ ...spareCores(free, PEWTER), plan }, stuck, stuck), pigeonhole(6, 5));
  expect(solver.solve([], never)).toBe('unsatisfiable');
  expect([[...seen], free[0]]).toEqual([[0], 1]);
  expect([solver.solve([1], never), solver.failed(1)]).toEqual(['unsatisfiable', false]);
});
