// Moves through an enumeration, for `%next`, `%shrink` and the extension's buttons alike.
import type { Instance } from '../../instance/instance.js';
import type { JobOptions } from '../../runner/jobs.js';
import { Refusal } from '../../syntax/diagnostic.js';
import { textOf, type Span } from '../../syntax/source.js';
import type { MagicSegment } from '../document/cell.js';
import { refuseArgument, wholeNumber, wordsOf } from '../document/words.js';
import type { Direction } from '../protocol.js';
import { isCommandQuery, type Cursor, type Position } from '../queries/query.js';
import type { Answer, ResultCache } from './cache.js';

/** `stay` keeps the instance. `state` is the one to fork at, to take the action in, or to show. */
export interface Navigation {
  readonly direction: Direction | 'stay';
  readonly state?: number;
  readonly action?: string;
}

export const VARIATIONS = ['config', 'trace', 'init', 'fork', 'witness', 'smallest', 'action'] as const;

const MAX_STATE = 1_000_000;

export function navigationOf(segment: MagicSegment): Navigation {
  if (segment.name === '%previous' || segment.name === '%shrink') {
    refuseArgument(segment);
    return { direction: segment.name === '%shrink' ? 'smallest' : 'previous' };
  }
  const [first, second, ...extra] = wordsOf(segment.argument);
  if (segment.name === '%next' && first?.text === 'action') return actionNavigation(segment.argument, first.span.end);
  const state = second && wholeNumber(second, 'A state', 0, MAX_STATE);
  if (segment.name === '%show') {
    if (!first || (first.text === 'state' && second && extra.length === 0)) return { direction: 'stay', state };
    throw new Refusal('bad-magic', '`%show` stands alone, or takes a state, as in `%show state 2`.', segment.argument);
  }
  if (!first) return { direction: 'next' };
  const direction = VARIATIONS.find((each) => each === first.text && each !== 'smallest');
  if (direction && extra.length === 0 && (!second || direction === 'fork')) return { direction, state };
  const choices = '`config`, `trace`, `init`, `fork STATE`, `action NAME[ARGUMENTS]` or `witness`';
  throw new Refusal(
    'bad-magic',
    `\`%next\` takes ${choices}, and not \`${textOf(segment.argument)}\`.`,
    segment.argument,
  );
}

/** `action CALL`, or `action CALL at STATE` */
function actionNavigation(argument: Span, start: number): Navigation {
  const [, action, state] = /^\s*(.*?)(?:\s+at\s+(?:state\s+)?(\d{1,6}))?\s*$/s.exec(textOf({ ...argument, start }))!;
  if (action) return { direction: 'action', action, state: state === undefined ? undefined : Number(state) };
  const message = '`%next action` takes an action, and perhaps a state, as in `%next action send[Node$0] at 2`.';
  throw new Refusal('bad-magic', message, argument);
}

export interface Arrival {
  /** Where the navigation led; or where it began, if there is no instance there. */
  readonly cursor: Cursor;
  readonly answer: Answer;
  /** Why there is no instance. */
  readonly exhausted?: string;
}

/** `from` has an instance, which is given. */
export async function navigate(
  cache: ResultCache,
  from: Cursor & { readonly instance: Instance },
  navigation: Navigation,
  span: Span,
  how: JobOptions,
): Promise<Arrival> {
  const { query, instance } = from;
  const to = { query, position: advance(from.position, instance, navigation, span) };
  const answer = await cache.answer(to, how);
  if (answer.instance) {
    const { trace } = answer.instance;
    const state = trace && to.position.state >= trace.length ? trace.loop : to.position.state;
    return { cursor: { query, position: { ...to.position, state, saved: answer.saved ?? to.position.saved } }, answer };
  }
  return { cursor: { query, position: from.position }, answer, exhausted: exhaustedText(cache, to, instance, answer) };
}

/** It may lead past the end of the enumeration. */
function advance(position: Position, instance: Instance, navigation: Navigation, span: Span): Position {
  const { direction, state, action } = navigation;
  const { moves, index, reached, saved } = position;
  const states = instance.trace?.length ?? 1;
  if (
    state !== undefined &&
    state >= states &&
    (direction === 'fork' || direction === 'stay' || direction === 'action')
  ) {
    const range = states === 1 ? 'only state 0' : `states 0 to ${states - 1}`;
    throw new Refusal('bad-state', `This ${instance.trace ? 'trace' : 'instance'} has ${range}.`, span);
  }
  if (direction === 'stay') return state === undefined ? position : { ...position, state, isChosen: true };
  if (direction === 'previous') {
    if (index === 0) throw new Refusal('no-previous', 'This is the first instance, so none comes before it.', span);
    return { ...position, index: index - 1, state: 0, isChosen: false };
  }
  // With no time in it, an instance is all configuration.
  if (direction === 'next' || (direction === 'config' && !instance.trace)) {
    return { moves, saved, index: index + 1, reached: Math.max(reached, index + 1), state: 0 };
  }
  if (!instance.trace && direction !== 'witness' && direction !== 'smallest') {
    const message = `\`${direction}\` varies a trace, and this command has no \`var\` or temporal operator. Use \`%next\`.`;
    throw new Refusal('not-temporal', message, span);
  }
  const at = direction === 'fork' || direction === 'action' ? { state: state ?? position.state } : undefined;
  const move = { index: reached + 1, from: index, kind: direction, ...at, ...(action !== undefined && { action }) };
  // After an action, the state that it led to is the one to go on from.
  const shownState = at ? at.state + (direction === 'action' ? 1 : 0) : 0;
  return {
    moves: [...moves, move],
    saved,
    index: move.index,
    reached: move.index,
    state: shownState,
    isChosen: at !== undefined,
  };
}

function exhaustedText(cache: ResultCache, to: Cursor, instance: Instance, { alreadyShown, reason }: Answer): string {
  if (reason) return reason;
  if (!isCommandQuery(to.query)) return 'No more instances: a file holds only one.';
  if (to.query.problem.options.objective) return 'No other instance of this kind is as good, within these scopes.';
  const { moves, index } = to.position;
  const move = moves.find((each) => each.index === index);
  const noOther = (thing: string): string =>
    alreadyShown
      ? `Every other ${thing} within these scopes has been shown already.`
      : `There is no other ${thing} within these scopes.`;
  switch (move?.kind) {
    case 'config':
      return noOther('configuration');
    case 'trace':
      return noOther('trace of this configuration');
    case 'init':
      return noOther('first state of this configuration');
    case 'fork':
      return noOther(`way to go on at state ${move.state}`);
    case 'witness':
      return instance.witnesses.length > 0
        ? noOther('choice of parameters and witnesses for this instance')
        : 'This instance has no parameters or witnesses to vary.';
    case 'action':
    case 'smallest':
    case undefined: {
      const things = instance.trace ? 'traces' : 'instances';
      // These moves may repeat an instance, or leave the scope.
      if (moves.some(({ kind }) => kind === 'smallest' || kind === 'action' || kind === 'witness')) {
        return `No more ${things}: up to renaming of atoms, all within these scopes have been shown.`;
      }
      const { instances, repeats } = cache.tally(to);
      const shown = instances === 1 ? 'it is the only one' : `there are ${instances}`;
      const choices = repeats > 0 ? ', and every choice of parameters and witnesses has been shown' : '';
      return `No more ${things}: up to renaming of atoms, ${shown} within these scopes${choices}.`;
    }
  }
}
