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
  const args = over === p ? ours : theirs;
  const call = (callee: Predicate): Formula => ({ sort: 'formula', kind: 'call', callee, args, span });
  const operands: Formula[] = [call(p), { sort: 'formula', kind: 'not', operand: call(q), span }];
  const body: Formula = { sort: 'formula', kind: 'and', operands, span };
  const declarations = over.parameters;
  const formula: Formula =
    args.length === 0 ? body : { sort: 'formula', kind: 'quantified', quantifier: 'some', declarations, body, span };
  return { kind: 'run', label: 'run$1', anonymous: true, span, formula, scope };
}

function argumentsFor(parameters: readonly Declaration[], span: Span): Relation[] {
  return parameters.flatMap(({ variables, bound }) => {
    const type: Type = relationsOf(bound)
      .map((set) => set.type)
      .reduce(product);
    return variables.map((variable): Relation => ({ sort: 'relation', kind: 'variable', variable, type, span }));
  });
}
