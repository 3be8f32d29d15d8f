// A command as one SAT problem in the DIMACS format, for any other solver.
import { Refusal } from '../syntax/diagnostic.js';
import type { Monitor } from './monitor.js';
import type { Problem } from './problem/problem.js';
import { ClauseLog } from './sat/clause-log.js';
import { dimacsText } from './sat/external.js';
import type { Solver } from './sat/solver.js';
import { Enumerator, searchOptionsFor } from './search/enumerator.js';
import { encodeAsHard } from './search/hard.js';

/** It is satisfiable exactly if the command has an instance. A shorter trace can be unrolled, so the longest is enough. */
export function dimacsOf(problem: Problem, monitor: Monitor): string {
  const options = searchOptionsFor(problem);
  if (options.longest === Infinity || problem.higherOrder.length > 0) {
    const cause = options.longest === Infinity ? 'has no bound on its steps' : 'has a quantifier over all sets';
    throw new Refusal('no-cnf', `This command ${cause}, so it is not one SAT problem.`, problem.command.span);
  }
  // Translation only adds clauses.
  let clauses = new ClauseLog();
  const newRecorder = (): Solver => {
    clauses = new ClauseLog();
    return { add: (literal) => clauses.add(literal) } as Solver;
  };
  const usual = new Enumerator(problem, newRecorder(), monitor, { ...options, shortest: options.longest }).encoding;
  // Whoever exports a problem has found it hard.
  const { encoding } = encodeAsHard(usual, newRecorder, monitor.poll);
  encoding.addLemmas();
  encoding.cnf.require(encoding.lengthGuard);
  return [...dimacsText(clauses)].join('');
}
