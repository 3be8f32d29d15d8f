// Terms that seldom mean what their author expects.
import type { Formula, Relation, Term } from '../../model/terms.js';
import { INT_PAIRS, overlaps, printType, project } from '../../model/types.js';
import type { ExplanationLine } from '../explanation.js';
import type { Of } from '../terms.js';
import { quoted } from '../wording.js';

/** The `Item.price` in a sum of the prices of several items, as opposed to those of one. */
export function summedField(term: Term): { owners: Relation; field: Of<'field', Relation> } | undefined {
  if (term.kind !== 'total' || term.operand.kind !== 'join') return undefined;
  const { left: owners, right: field } = term.operand;
  return field.kind === 'field' && field.type.arity === 2 ? { owners, field } : undefined;
}

export function sumAdvice(owners: Relation, { field }: Of<'field', Relation>): string {
  return `To add one value for each atom, write \`sum x: ${quoted(owners.span).slice(1, -1)} | x.${field.name}\`.`;
}

/** Where a field's values over a whole signature are added up, says that equal values count once. */
export function sumTrap(term: Term): ExplanationLine | undefined {
  const { owners, field } = summedField(term) ?? {};
  if (term.kind !== 'total' || !field || owners?.kind !== 'sig') return undefined;
  if (owners.sig.multiplicity === 'one' || owners.sig.multiplicity === 'lone') return undefined;
  const text = `${quoted(term.operand.span)} is a set, so its sum adds each distinct value once. ${sumAdvice(owners, field)}`;
  return { text };
}

/** `*r` and `iden` pair every atom with itself. Where an `in` or `=` must be false because only one side pairs the integers, says so. */
export function idenTrap(formula: Formula, bitwidth: number): ExplanationLine | undefined {
  if (bitwidth === 0 || (formula.kind !== 'in' && formula.kind !== 'equal')) return undefined;
  const { left, right } = formula;
  return trapIn(left, right) ?? (formula.kind === 'equal' ? trapIn(right, left) : undefined);
}

function trapIn(inner: Relation, outer: Relation): ExplanationLine | undefined {
  const culprit = identityIn(inner);
  if (!culprit || outer.type.products.length === 0 || overlaps(outer.type, INT_PAIRS)) return undefined;
  // A call or a parameter may exceed its type.
  if (outer.kind === 'variable' || identityIn(outer)) return undefined;
  const code = quoted(culprit.span);
  const type = `\`${printType(outer.type)}\``;
  const owners = printType(project(outer.type, 0));
  const restricted = `${owners.includes('+') ? `(${owners})` : owners} <: ${code.slice(1, -1)}`;
  return {
    text:
      `${code} ${culprit.kind === 'iden' ? 'pairs' : 'contains `iden`, which pairs'} every atom with itself, integers included. ` +
      `${quoted(outer.span)} ${quoted(outer.span) === type ? '' : `has the type ${type}, so it `}cannot contain \`0->0\`. ` +
      `\`${restricted}\` keeps only the pairs that start in \`${owners}\`.`,
  };
}

/** The part that puts all of `iden` into a relation, whatever the instance. */
function identityIn(relation: Relation, calls = 0): Relation | undefined {
  switch (relation.kind) {
    case 'iden':
    case 'reflexiveClosure':
      return relation;
    case 'union':
      return identityIn(relation.left, calls) ?? identityIn(relation.right, calls);
    case 'transpose':
    case 'closure':
    case 'prime':
      return identityIn(relation.operand, calls);
    case 'call':
      return calls === 0 ? identityIn(relation.callee.body, 1) : undefined;
    default:
      return undefined;
  }
}
