// The magics that go on from the command above.
import { capitalised } from '../../../util/wording.js';
import { Refusal } from '../../../syntax/diagnostic.js';
import { makeResult } from '../../../view/result/make.js';
import type { MagicSegment } from '../../document/cell.js';
import { wholeNumber, wordsOf } from '../../document/words.js';
import { followUpOf } from '../../queries/asked.js';
import { isCommandQuery, titleOf, type Cursor } from '../../queries/query.js';
import { currentInstance, instanceOf, nearestResult } from '../../results/current.js';
import { navigate, navigationOf } from '../../results/navigation.js';
import { noticesOf } from '../../results/notices.js';
import { commonParts, present, presentingStop, makeCurrent } from '../../results/results.js';
import { limitsAt, type ExecutionContext } from '../../results/session.js';
import { attempt } from '../commands.js';

const COUNT_LIMIT = 1000;
const MAX_COUNT_LIMIT = 1_000_000;

export async function resultAbove(run: ExecutionContext, { name, span }: MagicSegment): Promise<Cursor> {
  run.display.expectWork();
  const nearest = await nearestResult(run);
  if (nearest) return { query: nearest.query, position: nearest.position };
  throw new Refusal('no-command', `\`${name}\` needs a command above it, such as \`run {}\`.`, span);
}

export async function move(run: ExecutionContext, magic: MagicSegment): Promise<void> {
  const navigation = navigationOf(magic);
  const { direction } = navigation;
  const above = direction === 'stay' ? await currentInstance(run) : await resultAbove(run, magic);
  const { query } = above;
  // Running the cell again goes on from where it got to, unless the result above has gone further.
  const isRepeatable = direction !== 'stay' && direction !== 'smallest' && direction !== 'action';
  const own = run.inDocument && isRepeatable && run.session.shown.get(run.resolved.cell.id, query);
  const goesOn = own && own.stepped && (direction === 'previous' || own.position.reached >= above.position.reached);
  const from = { query, position: goesOn ? own.position : above.position };
  const instance = await instanceOf(run, from);
  if (!instance) throw new Refusal('no-instance', 'The command above has no instance, so it has no other.', magic.span);

  run.display.expectWork();
  const how = { ...limitsAt(run), onProgress: run.display.onProgress };
  const going = navigate(run.session.solver, { ...from, instance }, navigation, magic.span, how);
  const { cursor, answer, exhausted } = await going.catch(presentingStop(run, from));
  makeCurrent(run, cursor, true);
  if (!exhausted) return void (await present(run, cursor, answer));
  const result = makeResult({
    ...commonParts(run, from),
    outcome: 'exhausted',
    headline: exhausted.replace(/\.$/, ''),
    scopes: answer.scopes,
    shown: { index: from.position.index, state: 0, projection: {} },
  });
  run.display.show(await run.session.solver.draw(result));
}

/** `%prove`, `%minimize` and `%maximize` */
export async function followUp(run: ExecutionContext, magic: MagicSegment): Promise<void> {
  const above = await resultAbove(run, magic);
  const { failure } = await attempt(run, followUpOf(above.query, magic, run.resolved));
  if (failure) throw failure;
}

export async function count(run: ExecutionContext, magic: MagicSegment): Promise<void> {
  const [word, extra] = wordsOf(magic.argument);
  if (extra) throw new Refusal('bad-magic', '`%count` takes at most a limit, as in `%count 5000`.', extra.span);
  const limit = word ? wholeNumber(word, 'The limit', 1, MAX_COUNT_LIMIT) : COUNT_LIMIT;
  const { query } = await resultAbove(run, magic);
  if (!isCommandQuery(query))
    throw new Refusal('no-command', 'The instance above is from a file, not a command.', magic.span);
  const { problem } = query;
  const how = { ...limitsAt(run), onProgress: run.display.onProgress };
  const found = await run.session.solver.run('count', { problem, limit }, how);
  const thing = problem.command.kind === 'run' ? 'instance' : 'counterexample';
  const amount = found === null ? `more than ${limit} ${thing}` : `${found} ${thing}`;
  const subject = titleOf(problem.command).replace(/^this (.*)/, 'the $1 above');
  const text = `${capitalised(subject)} has ${amount}${(found ?? limit) === 1 ? '' : 's'} ${problem.options.objective ? 'with that best value ' : ''}within its scopes, up to renaming of atoms.`;
  run.display.line([text, ...noticesOf(run, query)].join(' '), 'plain');
}
