// %pin
import { isCommandName, pinnedCommand } from '../../../instance/pin.js';
import { Refusal } from '../../../syntax/diagnostic.js';
import { textOf } from '../../../syntax/source.js';
import type { MagicSegment } from '../../document/cell.js';
import { isCommandQuery } from '../../queries/query.js';
import { textBundle } from '../../results/bundles.js';
import type { ExecutionContext } from '../../results/session.js';
import { instanceFor } from '../expressions.js';

export async function pin(run: ExecutionContext, { argument }: MagicSegment): Promise<void> {
  const name = textOf(argument) || undefined;
  if (name && !isCommandName(name)) {
    const message = '`%pin` takes one name for the new command, as in `%pin twoCycles`. It cannot be a keyword.';
    throw new Refusal('bad-magic', message, argument);
  }
  const current = await instanceFor(run);
  const { instance, query } = current;
  const { scopes } = await run.session.solver.answer(current, {});
  const command = isCommandQuery(query) ? query.problem.command : undefined;
  run.display.value(textBundle(pinnedCommand({ instance, command, scopes }, name).trimEnd()));
}
