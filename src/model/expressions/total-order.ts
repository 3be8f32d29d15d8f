// `pred/totalOrder[set, first, next]`. As in the Analyzer, it is strict only on relations that are stored as they are.
// On any other it is a laxer formula, which an empty set passes and which lets `next` have pairs outside the set.
import type { Span } from '../../syntax/source.js';
import type { Field } from '../model.js';
import type { Job } from '../names/symbols.js';
import type { BinaryRelational, Formula, Relation, Type } from '../terms.js';
import { ALL_PAIRS, closure } from '../types.js';
import { BINARY_RULES } from './relevance.js';

const isPlainField = ({ value, variable }: Field): boolean => value.kind === 'bounded' && !variable;
const hasOneOwner = ({ owner }: Field): boolean => owner.multiplicity === 'one' && !owner.variable;

function isStored(job: Job, term: Relation): boolean {
  if (term.kind === 'field') return isPlainField(term.field) && !hasOneOwner(term.field);
  if (term.kind === 'sig') {
    const { sig } = term;
    return !sig.builtin && job.observe((names) => names.sigs()).every(({ unit }) => job.use(unit)?.parent !== sig);
  }
  if (term.kind !== 'join' || term.right.kind !== 'field') return false;
  const { left, right } = term;
  const isOwner =
    left.kind === 'sig' ? left.sig === right.field.owner : left.kind === 'variable' && left.variable.name === 'this';
  return isOwner && isPlainField(right.field) && hasOneOwner(right.field);
}

function laxOrder(set: Relation, first: Relation, next: Relation, span: Span): Formula {
  const relation = { sort: 'relation', span } as const;
  const formula = { sort: 'formula', span } as const;
  const op = (kind: BinaryRelational, left: Relation, right: Relation): Relation => ({
    ...relation,
    kind,
    left,
    right,
    type: BINARY_RULES[kind](left.type, right.type) as Type,
  });
  const compare = (kind: 'in' | 'equal', left: Relation, right: Relation): Formula => ({
    ...formula,
    kind,
    left,
    right,
  });
  const count = (test: 'no' | 'one', operand: Relation): Formula => ({ ...formula, kind: 'count', test, operand });
  const connect = (kind: 'and' | 'or', ...operands: Formula[]): Formula => ({ ...formula, kind, operands });

  const variable = { name: 'atom', span };
  const atom: Relation = { ...relation, kind: 'variable', variable, type: set.type };
  const onwards: Relation = { ...relation, kind: 'reflexiveClosure', operand: next, type: ALL_PAIRS };
  const later: Relation = { ...relation, kind: 'closure', operand: next, type: closure(next.type) };
  const last = op('difference', set, op('join', next, set));
  const body = connect(
    'and',
    connect('or', compare('equal', atom, first), count('one', op('join', next, atom))),
    connect('or', compare('equal', atom, last), count('one', op('join', atom, next))),
    { ...formula, kind: 'not', operand: compare('in', atom, op('join', atom, later)) },
  );
  const bound = { kind: 'within', multiplicity: 'one', set, span } as const;
  const declarations = [{ variables: [variable], disjoint: false, bound, span }];
  return connect('and', compare('in', set, op('join', first, onwards)), count('no', op('join', next, first)), {
    ...formula,
    kind: 'quantified',
    quantifier: 'all',
    declarations,
    body,
  });
}

export function totalOrder(job: Job, set: Relation, first: Relation, next: Relation, span: Span): Formula {
  const isStrict = span.source.library || [first, next, set].every((term) => isStored(job, term));
  return isStrict ? { sort: 'formula', kind: 'totalOrder', set, first, next, span } : laxOrder(set, first, next, span);
}
