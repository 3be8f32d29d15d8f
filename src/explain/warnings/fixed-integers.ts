import { largestInteger } from '../../instance/integers.js';
import type { Command, Model } from '../../model/model.js';
import type { Formula, Numeric, Relation, Term } from '../../model/terms.js';
import { termsOf } from '../terms.js';

/**
 * A copy of a problem in which `Int`, `min` and `max` keep the meaning that they have at this bit width. Read at a
 * larger one, it differs only in that its arithmetic does not wrap. Library arithmetic takes the place of its call.
 */
export function withFixedIntegers(
  model: Model,
  command: Command,
  bitwidth: number,
): { model: Model; command: Command } {
  const copy = structuredClone({ model, command });
  const max = largestInteger(bitwidth);
  const min = -max - 1;
  for (const term of termsOf(copy.model, copy.command)) {
    if (term.kind === 'min' || term.kind === 'max') become(term, literal(term, term.kind === 'min' ? min : max));
    else if (term.kind === 'sig' && term.sig.builtin === 'Int') become(term, between({ ...term }, min, max));
    else if (term.kind === 'call' && term.sort === 'relation' && !term.span.source.library) {
      const { callee, span } = term;
      if (!callee.span.source.library || callee.body.kind !== 'singleton') continue;
      const body = { ...callee.body, operand: { ...callee.body.operand, span } };
      become(term, { ...term, callee: { ...callee, body } });
    }
  }
  return copy;
}

function become(term: Term, replacement: Term): void {
  Object.assign(term, replacement);
}

function literal({ span }: Term, value: number): Numeric {
  return { sort: 'number', kind: 'literal', value, span };
}

/** `{ i: Int | min <= i and i <= max }` */
function between(integers: Relation, min: number, max: number): Relation {
  const { span, type } = integers;
  const variable = { name: 'i', span };
  const operand: Relation = { sort: 'relation', kind: 'variable', variable, type, span };
  const value: Numeric = { sort: 'number', kind: 'total', operand, span };
  const atMost = (left: Numeric, right: Numeric): Formula => ({
    sort: 'formula',
    kind: 'compare',
    op: '<=',
    left,
    right,
    span,
  });
  const operands = [atMost(literal(integers, min), value), atMost(value, literal(integers, max))];
  const bound = { kind: 'within', multiplicity: 'one', set: integers, span } as const;
  return {
    sort: 'relation',
    kind: 'comprehension',
    declarations: [{ variables: [variable], disjoint: false, bound, span }],
    body: { sort: 'formula', kind: 'and', operands, span },
    type,
    span,
  };
}
