// The commands that Pewter writes to compare predicates.
import type { Command, Predicate, Scope } from '../../model/model.js';
import type { Declaration, Formula, Relation, Type } from '../../model/terms.js';
import { overlaps, printType, product } from '../../model/types.js';
import { relationsOf } from '../../model/walk.js';
import { Refusal } from '../../syntax/diagnostic.js';
import type { Span } from '../../syntax/source.js';

/**
 * `run { some PARAMETERS | p[…] and not q[…] }`, over the parameters of `over`, which is `p` or `q`.
 * Throws a Refusal where the two do not take the same arguments.
 */
export function differenceCommand(p: Predicate, q: Predicate, over: Predicate, scope: Scope, span: Span): Command {
  const [ours, theirs] = [p, q].map(({ parameters }) => argumentsFor(parameters, span));
  if (ours.length !== theirs.length || ours.some(({ type }, at) => !overlaps(type, theirs[at].type))) {
    const [first, second] = [ours, theirs].map((args) => `[${args.map(({ type }) => printType(type)).join(', ')}]`);
    const message = `The parameters differ: ${p.name} takes \`${first}\`, and ${q.name} takes \`${second}\`.`;
    throw new Refusal('different-parameters', message, span);
  }
  return runOver(
    over,
    (call) => ({ sort: 'formula', kind: 'and', operands: [call(p), not(call(q))], span }),
    scope,
    span,
  );
}

/** `run { some PARAMETERS | not p[…] }` */
export function denialCommand(p: Predicate, scope: Scope, span: Span): Command {
  return runOver(p, (call) => not(call(p)), scope, span);
}

/** `bodyOf` is given the means to call a predicate with the parameters of `over`. */
function runOver(
  { parameters: declarations }: Predicate,
  bodyOf: (call: (callee: Predicate) => Formula) => Formula,
  scope: Scope,
  span: Span,
): Command {
  const args = argumentsFor(declarations, span);
  const body = bodyOf((callee) => ({ sort: 'formula', kind: 'call', callee, args, span }));
  const formula: Formula =
    args.length === 0 ? body : { sort: 'formula', kind: 'quantified', quantifier: 'some', declarations, body, span };
  return { kind: 'run', label: 'run$1', anonymous: true, span, formula, scope };
}

function not(operand: Formula): Formula {
  return { sort: 'formula', kind: 'not', operand, span: operand.span };
}

function argumentsFor(parameters: readonly Declaration[], span: Span): Relation[] {
  return parameters.flatMap(({ variables, bound }) => {
    const type: Type = relationsOf(bound)
      .map((set) => set.type)
      .reduce(product);
    return variables.map((variable): Relation => ({ sort: 'relation', kind: 'variable', variable, type, span }));
  });
}
