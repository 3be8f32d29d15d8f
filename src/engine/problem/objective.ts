// An expression to minimise or maximise -> the formulas that compare it with a constant.
import type { Term } from '../../model/terms.js';
import { isTemporalOperator, someTerm } from '../../model/walk.js';
import { Refusal } from '../../syntax/diagnostic.js';
import type { Node } from '../logic/node.js';
import { Frame } from './frame.js';
import type { Problem } from './problem.js';
import { witnessLabel } from './quantifiers.js';

export interface LoweredObjective {
  /** What the evaluator computes: a number, or the set whose size is meant. */
  readonly term: Term;
  /** No value is outside these. */
  readonly least: number;
  readonly greatest: number;
  /** That a number in it overflows. */
  readonly overflows: Node;
  /** True, but in a way that makes the grounder read the whole expression. */
  readonly tautology: Node;
  /** For a limit from `least` to `greatest`. */
  atMost(limit: number): Node;
}

export function lowerObjective(problem: Problem, written: Term): LoweredObjective {
  const { logic, lowerer, universe, scopes, witnesses } = problem;
  const refuse = (message: string, { span } = written): never => {
    throw new Refusal('bad-objective', message, span);
  };
  const term = isIntegerSet(written)
    ? ({ sort: 'number', kind: 'total', operand: written, span: written.span } as Term)
    : written;
  if (term.sort === 'formula') return refuse('This is a formula. Give a number, or a set whose size is meant.');
  if (scopes.steps?.max === null)
    refuse(
      'The best trace can be found only among traces of a bounded length.\nGive the command a bound, such as `10 steps`.',
    );

  const named = new Map<string, Node>();
  for (const witness of witnesses) {
    const label = witnessLabel(witness, (earlier) => named.has(earlier));
    if (witness.shown === 'always') named.set(label, witness.node);
  }
  const check = (part: Term): boolean => {
    if (part.kind === 'witness' && named.get(part.name)?.arity !== part.type.arity)
      refuse(`Not every instance has \`${part.name}\`.`, part);
    if (part.kind === 'string' && !universe.strings.includes(part.value))
      refuse('The command does not have this string.', part);
    if (isTemporalOperator(part) && !scopes.steps) refuse('Nothing changes over time in this command.', part);
    return false;
  };
  someTerm([term], check, { throughCalls: true });
  lowerer.instanceNames = named;

  const frame = new Frame(undefined);
  if (term.sort === 'relation') {
    const set = lowerer.relation(term, frame);
    const atMost = (limit: number): Node => logic.atMost(set, limit);
    const greatest = universe.size ** set.arity;
    return { term, least: 0, greatest, overflows: lowerer.overflow.in(set), tautology: atMost(greatest), atMost };
  }
  const number = lowerer.number(term, frame);
  const least = -(2 ** (universe.numberWidth - 1));
  const atMost = (limit: number): Node => logic.not(logic.less(logic.literal(limit), number));
  const tautology = logic.not(logic.less(number, number));
  return { term, least, greatest: -least - 1, overflows: lowerer.overflow.in(number), tautology, atMost };
}

/** As everywhere in Alloy, a set of integers where a number may be is its sum. */
function isIntegerSet(term: Term): boolean {
  if (term.sort !== 'relation' || term.type.arity !== 1 || term.type.products.length === 0) return false;
  return term.type.products.every(([{ builtin }]) => builtin === 'Int' || builtin === 'seq/Int');
}
