// %minimize and %maximize: the command above, with an objective.
import { fingerprintOf } from '../../runner/fingerprint.js';
import { checkObjective } from '../../runner/objective.js';
import { Refusal } from '../../syntax/diagnostic.js';
import { parseExpression } from '../../syntax/parser.js';
import { textOf } from '../../syntax/source.js';
import type { MagicSegment } from '../document/cell.js';
import { errorsIn, type ResolvedSegment } from '../document/context.js';
import { CellFailure } from '../document/failure.js';
import { blockedBy } from '../document/faults.js';
import type { CommandQuery } from './query.js';

export function optimiseQuery(above: CommandQuery, magic: MagicSegment, { module }: ResolvedSegment): CommandQuery {
  const { name, argument, span } = magic;
  if (textOf(argument) === '') {
    throw new Refusal('bad-magic', `\`${name}\` takes a number or a set, as in \`${name} #Node\`.`, span);
  }
  const { model, command } = above.problem;
  const { expr, diagnostics } = parseExpression(argument.source, argument);
  if (!expr) throw new CellFailure(errorsIn(diagnostics));
  const sameSignatures = (other = module.model()): boolean =>
    other.sigs.every((sig) => model.sigs.includes(sig)) && other.fields.every((field) => model.fields.includes(field));
  // A function that was declared after the command can be used, as long as it is about the same signatures.
  const checked = checkObjective(sameSignatures() ? module : above.module, command, expr);
  const errors = errorsIn(checked.diagnostics);
  if (!checked.term) throw new CellFailure(errors.length > 0 ? errors : [blockedBy(checked, 'This', argument)]);
  const objective = { term: checked.term, direction: name === '%minimize' ? 'min' : 'max' } as const;
  const problem = { ...above.problem, options: { ...above.problem.options, objective } };
  return {
    ...above,
    problem,
    paragraph: undefined,
    deepens: undefined,
    ordinal: 0,
    fingerprint: fingerprintOf(model, command, problem.options),
  };
}
