// A command as one SAT problem in the DIMACS format, for any other solver.
import { Refusal } from '../syntax/diagnostic.js';
import type { Monitor } from './monitor.js';
import type { Problem } from './problem/problem.js';
import type { Solver } from './sat/solver.js';
import { searchOptionsFor } from './search/enumerator.js';
import { HardProblem } from './search/hard.js';

/** It is satisfiable exactly if the command has an instance. A shorter trace can be unrolled, so the longest is enough. */
export function dimacsOf(problem: Problem, monitor: Monitor): string {
  const options = searchOptionsFor(problem);
  if (options.longest === Infinity || problem.higherOrder.length > 0) {
    const cause = options.longest === Infinity ? 'has no bound on its steps' : 'has a quantifier over all sets';
    throw new Refusal('no-cnf', `This command ${cause}, so it is not one SAT problem.`, problem.command.span);
  }
  const lines: string[] = [];
  let clause: number[] = [];
  let variables = 0;
  const add = (literal: number): void => {
    clause.push(literal);
    variables = Math.max(variables, Math.abs(literal));
    if (literal !== 0) return;
    lines.push(clause.join(' '));
    clause = [];
  };
  // Translation only adds clauses.
  const recorder = { add } as Solver;
  // Whoever exports a problem has found it hard.
  const encoding = new HardProblem(problem).encode(recorder, monitor.poll);
  if (problem.scopes.steps) encoding.growTo(options.longest);
  encoding.addLemmas();
  encoding.cnf.require(encoding.lengthGuard);
  return [`p cnf ${variables} ${lines.length}`, ...lines, ''].join('\n');
}
