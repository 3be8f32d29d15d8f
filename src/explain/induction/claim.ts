// A check -> the P of its `always P`, and the premises under which that is claimed.
import type { Command } from '../../model/model.js';
import type { Declaration, Formula, Term } from '../../model/terms.js';
import { boundsOf, isTemporalOperator, someTerm } from '../../model/walk.js';
import { textOf } from '../../syntax/source.js';
import { quoted } from '../wording.js';

export interface InvariantClaim {
  readonly invariant: Formula;
  /** The invariant, for a sentence. */
  readonly name: string;
  readonly readsPast: boolean;
  readonly hasPremises: boolean;
  /** A run that assumes the premises. */
  readonly assumptions: Command;
}

const PAST: readonly Term['kind'][] = ['before', 'once', 'historically', 'since', 'triggered'];

/** Undefined unless the check comes to `always P`, where P reads no later state and has no quantifier over sets. */
export function claimOf(command: Command, forbidsOverflow: boolean): InvariantClaim | undefined {
  const premises: Formula[] = [];
  let goal = opened(command.formula);
  for (; goal.kind === 'implies'; goal = opened(goal.right)) premises.push(goal.left);
  const found = command.kind === 'check' ? underAlways(goal) : undefined;
  if (!found) return undefined;
  const { formula: invariant, isWritten } = found;
  const has = (test: (term: Term) => boolean): boolean => someTerm([invariant], test, { throughCalls: true });
  if (has((term) => isTemporalOperator(term) && !PAST.includes(term.kind))) return undefined;
  if (has((term) => 'declarations' in term && !term.declarations.every(isOverAtoms))) return undefined;

  // A formula that overflows is then neither true nor false.
  if (forbidsOverflow && has(({ sort }) => sort === 'number')) return undefined;

  const term = { sort: 'formula', span: command.span } as const;
  const body: Formula = { ...term, kind: 'and', operands: premises };
  // The `let` demands nothing, but gives the run the strings that the invariant mentions.
  const formula: Formula = { ...term, kind: 'let', variable: { name: 'invariant', ...term }, value: invariant, body };
  const name =
    isWritten && textOf(invariant.span).trim() ? quoted(invariant.span) : 'what the assertion demands of every state';
  return {
    invariant,
    name,
    readsPast: has(isTemporalOperator),
    hasPremises: premises.length > 0,
    assumptions: { ...command, kind: 'run', formula },
  };
}

/** Without braces, and through calls that have no arguments. */
function opened(formula: Formula): Formula {
  const seen = new Set<Formula>();
  while (!seen.has(formula)) {
    seen.add(formula);
    if (formula.kind === 'and' && formula.operands.length === 1) formula = formula.operands[0];
    else if (formula.kind === 'call' && formula.args.length === 0) formula = formula.callee.body;
  }
  return formula;
}

/** `always` goes outwards through `and`, and through `all` over static sets. */
function underAlways(
  whole: Formula,
  outer: readonly Formula[] = [],
): { formula: Formula; isWritten: boolean } | undefined {
  const formula = opened(whole);
  if (outer.includes(formula)) return undefined;
  if (formula.kind === 'always') return { formula: formula.operand, isWritten: true };
  const inner = (part: Formula): Formula | undefined => underAlways(part, [...outer, formula])?.formula;
  if (formula.kind === 'and' && formula.operands.length > 0) {
    const operands = formula.operands.flatMap((operand) => inner(operand) ?? []);
    return operands.length === formula.operands.length
      ? { formula: { ...formula, operands }, isWritten: false }
      : undefined;
  }
  if (formula.kind !== 'quantified' || formula.quantifier !== 'all') return undefined;
  if (someTerm(boundsOf(formula.declarations), canChange, { throughCalls: true })) return undefined;
  const body = inner(formula.body);
  return body && { formula: { ...formula, body }, isWritten: false };
}

function canChange(term: Term): boolean {
  if (term.kind === 'sig') return term.sig.variable || term.sig.builtin === 'univ';
  return term.kind === 'field' ? term.field.variable : term.kind === 'iden' || term.kind === 'reflexiveClosure';
}

function isOverAtoms({ bound }: Declaration): boolean {
  return bound.kind === 'within' && bound.multiplicity === 'one' && bound.set.type.arity === 1;
}
