// `*r` and `iden` hold a pair for every atom there is, which few expect.
import type { Formula, Relation } from '../model/terms.js';
import { INT_PAIRS, overlaps, printType, project } from '../model/types.js';
import type { ExplanationLine } from './explanation.js';
import { quoted } from './wording.js';

/** Where an `in` or `=` must be false because only one side pairs the integers with themselves, says so. */
export function idenTrap(formula: Formula, bitwidth: number): ExplanationLine | undefined {
  if (bitwidth === 0 || (formula.kind !== 'in' && formula.kind !== 'equal')) return undefined;
  const { left, right } = formula;
  return trapIn(left, right) ?? (formula.kind === 'equal' ? trapIn(right, left) : undefined);
}

function trapIn(inner: Relation, outer: Relation): ExplanationLine | undefined {
  const culprit = identityIn(inner);
  if (!culprit || outer.type.products.length === 0 || overlaps(outer.type, INT_PAIRS)) return undefined;
  const code = quoted(culprit.span);
  const type = `\`${printType(outer.type)}\``;
  const owners = printType(project(outer.type, 0));
  const restricted = `${owners.includes('+') ? `(${owners})` : owners} <: ${code.slice(1, -1)}`;
  return {
    text:
      `${code} ${culprit.kind === 'iden' ? 'pairs' : 'contains `iden`, which pairs'} every atom with itself, integers included. ` +
      `${quoted(outer.span)} ${quoted(outer.span) === type ? '' : `has the type ${type}, so it `}cannot hold \`0->0\`. ` +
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
