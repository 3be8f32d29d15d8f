// %deepen: the command above, in larger scopes. A query's depth is how much its scopes were raised.
import { DEFAULT_OVERALL, deriveScopes } from '../../engine/problem/scopes.js';
import type { Command, SigScope } from '../../model/model.js';
import { OPTION_LIMITS } from '../../runner/options.js';
import { Refusal } from '../../syntax/diagnostic.js';
import type { MagicSegment } from '../document/cell.js';
import { secondsIn, wordsOf } from '../document/words.js';
import type { Workspace } from '../document/workspace.js';
import type { CommandQuery } from './query.js';

export function secondsOf({ argument, span }: MagicSegment): number {
  const [word, extra] = wordsOf(argument);
  const seconds = word && !extra && secondsIn(word);
  if (seconds && seconds <= OPTION_LIMITS.timeout) return seconds;
  const message = '`%deepen` takes the number of seconds that it may use, as in `%deepen 30`.';
  throw new Refusal('bad-magic', message, (extra ?? word)?.span ?? span);
}

/** A scope of 0 leaves a signature out on purpose, and `one` and `lone` allow no more. */
function canGrow({ sig, count, exact }: SigScope): boolean {
  return !exact && count > 0 && sig.multiplicity !== 'one' && sig.multiplicity !== 'lone';
}

export function raised(command: Command, depth: number): Command {
  const { scope, span } = command;
  const overall = scope.overall ?? (scope.sigs.length === 0 ? { count: DEFAULT_OVERALL, span } : undefined);
  const sigs = scope.sigs.map((each) => (canGrow(each) ? { ...each, count: each.count + depth } : each));
  // The `expect` was written for the command's own scopes.
  return {
    ...command,
    scope: { ...scope, sigs, overall: overall && { ...overall, count: overall.count + depth } },
    expect: undefined,
  };
}

/** Its fingerprint is that of the command above, then "+" and the depth, so that a saved result says what it answers. */
export function deepened(above: CommandQuery, depth: number): CommandQuery {
  if (depth === 0) return above;
  const problem = { ...above.problem, command: raised(above.problem.command, depth) };
  const fingerprint = `${above.fingerprint}+${depth}`;
  return { ...above, problem, fingerprint, ordinal: 0, paragraph: undefined, deepens: above };
}

/** The next depth at which a bound really grows. A signature with many `one` extensions is larger than its scope says. */
export function nextDepth({ problem }: CommandQuery, depth: number, usesSequences: boolean): number | undefined {
  const boundsAt = (at: number): number[] => {
    const { sigs, maxSeq } = deriveScopes(problem.model, at === 0 ? problem.command : raised(problem.command, at));
    return [usesSequences ? maxSeq : 0, ...[...sigs.values()].map(({ count }) => count)];
  };
  const now = boundsAt(depth);
  const last = depth + now.reduce((most, count) => Math.max(most, count)) + 1;
  for (let next = depth + 1; next <= last; next++) {
    if (boundsAt(next).some((count, at) => count > now[at])) return next;
  }
  return undefined;
}

/** The number that grows with the depth: the overall scope, or else the first written one that does. */
export function leadingScope({ problem }: CommandQuery, depth: number): { name: string; count: number } {
  const { overall, sigs } = raised(problem.command, depth).scope;
  const first = sigs.find(canGrow);
  if (overall || !first) return { name: 'Overall scope', count: overall?.count ?? 0 };
  return { name: `Scope of ${first.sig.label}`, count: first.count };
}

/** How far a `%deepen` got depends on the clock, so it must be remembered where it found an instance. 0 forgets. */
export function setDepth({ depths }: Workspace, cellId: string | undefined, above: CommandQuery, depth: number): void {
  depths.set(`${cellId} ${above.fingerprint}`, depth);
}

export function depthOf({ depths }: Workspace, cellId: string | undefined, above: CommandQuery): number {
  return depths.get(`${cellId} ${above.fingerprint}`) ?? 0;
}

/** After a restart, the saved result is the only record of its depth. */
export function recallDepth({ depths }: Workspace, cellId: string, fingerprint: string): void {
  const [, above, depth] = /^(\w+)\+(\d{1,6})$/.exec(fingerprint) ?? [];
  if (above && depths.get(`${cellId} ${above}`) === undefined) depths.set(`${cellId} ${above}`, Number(depth));
}
