// %prove: the command above, for traces of any length.
import { isTemporalOperator, someTerm } from '../../model/walk.js';
import type { Task } from '../../runner/jobs.js';
import { Refusal } from '../../syntax/diagnostic.js';
import type { MagicSegment } from '../document/cell.js';
import type { ResolvedSegment } from '../document/context.js';
import { wordsOf } from '../document/words.js';
import { queryOf, type CommandQuery } from './query.js';

export function proveQuery(above: CommandQuery, magic: MagicSegment, resolved: ResolvedSegment): CommandQuery {
  const [extra] = wordsOf(magic.argument);
  if (extra)
    throw new Refusal('bad-magic', '`%prove` takes no argument. It works on the command above it.', extra.span);
  if (!isTemporal(above.problem)) {
    const message =
      '`%prove` checks traces of every length, but nothing in the command above changes over time.\n' +
      'Its result already covers every instance within its scopes.';
    throw new Refusal('not-temporal', message, magic.span);
  }
  const { command } = above.problem;
  const steps = { min: 1, max: Infinity, span: magic.span };
  // The `expect` was written for the bounded command.
  const unbounded = { ...command, scope: { ...command.scope, steps }, expect: undefined };
  const { headline, hiddenWitnesses } = above;
  return { ...queryOf(above.module, unbounded, resolved.effect.context), headline, hiddenWitnesses };
}

function isTemporal({ model, command }: Task): boolean {
  const formulas = [command.formula, ...model.facts.map(({ formula }) => formula)];
  const isVariable = [...model.sigs, ...model.fields].some(({ variable }) => variable);
  return isVariable || someTerm(formulas, isTemporalOperator, { throughCalls: true });
}
