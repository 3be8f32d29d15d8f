// Moves through an enumeration, for `%next` and for the extension's buttons alike.
import type { Instance } from '../../instance/instance.js';
import { Refusal } from '../../syntax/diagnostic.js';
import { textOf, type Span } from '../../syntax/source.js';
import type { MagicSegment } from '../document/cell.js';
import { refuseArgument, wholeNumber, wordsOf } from '../document/words.js';
import type { Direction } from '../protocol.js';
import { isCommandQuery, type Cursor, type Position } from '../queries/query.js';

/** `stay` keeps the instance. `state` is the one to fork at, or to put on show. */
interface Navigation {
  readonly direction: Direction | 'stay';
  readonly state?: number;
}

export const VARIATIONS = ['config', 'trace', 'init', 'fork'] as const;
export const STEPPING_MAGICS = new Set(['%next', '%previous', '%show']);

const MAX_STATE = 1_000_000;

export function navigationOf(segment: MagicSegment): Navigation {
  if (segment.name === '%previous') {
    refuseArgument(segment);
    return { direction: 'previous' };
  }
  const [first, second, ...extra] = wordsOf(segment.argument);
  const state = second && wholeNumber(second, 'A state', 0, MAX_STATE);
  if (segment.name === '%show') {
    if (!first || (first.text === 'state' && second && extra.length === 0)) return { direction: 'stay', state };
    throw new Refusal('bad-magic', '`%show` stands alone, or takes a state, as in `%show state 2`.', segment.argument);
  }
  if (!first) return { direction: 'next' };
  const direction = VARIATIONS.find((each) => each === first.text);
  if (direction && extra.length === 0 && (!second || direction === 'fork')) return { direction, state };
  const message = `\`%next\` takes \`config\`, \`trace\`, \`init\` or \`fork STATE\`, and not \`${textOf(segment.argument)}\`.`;
  throw new Refusal('bad-magic', message, segment.argument);
}

/** Where the stride leads from `position`, whose instance is given. It may lead past the end of the enumeration. */
export function advance(
  position: Position,
  instance: Instance,
  { direction, state }: Navigation,
  span: Span,
): Position {
  const { moves, index, reached } = position;
  const states = instance.trace?.length ?? 1;
  if (state !== undefined && state >= states && (direction === 'fork' || direction === 'stay')) {
    const range = states === 1 ? 'only state 0' : `states 0 to ${states - 1}`;
    throw new Refusal('bad-state', `This ${instance.trace ? 'trace' : 'instance'} has ${range}.`, span);
  }
  if (direction === 'stay') return { ...position, state: state ?? position.state };
  if (direction === 'previous') {
    if (index === 0) throw new Refusal('no-previous', 'This is the first instance, so none comes before it.', span);
    return { ...position, index: index - 1, state: 0 };
  }
  // With no time in it, an instance is all configuration.
  if (direction === 'next' || (direction === 'config' && !instance.trace)) {
    return { moves, index: index + 1, reached: Math.max(reached, index + 1), state: 0 };
  }
  if (!instance.trace) {
    const message = `\`${direction}\` varies a trace, and this command has no \`var\` or temporal operator. Use \`%next\`.`;
    throw new Refusal('not-temporal', message, span);
  }
  const fork = direction === 'fork' ? { state: state ?? position.state } : undefined;
  const move = { index: reached + 1, from: index, kind: direction, ...fork };
  return { moves: [...moves, move], index: move.index, reached: move.index, state: fork?.state ?? 0 };
}

/** For a stride that led past the end. */
export function exhaustedText({ query, position }: Cursor, instance: Instance): string {
  if (!isCommandQuery(query)) return 'No more instances: a file holds only one.';
  const { moves, index } = position;
  const move = moves.find((each) => each.index === index);
  switch (move?.kind) {
    case 'config':
      return 'There is no other configuration within these scopes.';
    case 'trace':
      return 'There is no other trace of this configuration within these scopes.';
    case 'init':
      return 'There is no other first state of this configuration within these scopes.';
    case 'fork':
      return `There is no other way to go on at state ${move.state} within these scopes.`;
    default: {
      const shown = index === 1 ? 'it is the only one' : `there are ${index}`;
      return `No more ${instance.trace ? 'traces' : 'instances'}: up to renaming of atoms, ${shown} within these scopes.`;
    }
  }
}
