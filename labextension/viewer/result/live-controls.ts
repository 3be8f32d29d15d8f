import type { Result } from '../../../src/view/index.js';
import type { Move } from '../api.js';
import { button, icon } from '../controls.js';
import { html, type Attributes, type Child } from '../dom.js';

export interface LiveState {
  readonly result: Result;
  /** Why the engine cannot be asked now, as a sentence. */
  readonly obstacle: string | undefined;
  readonly busy: boolean;
  /** The search has gone on long enough to be worth stopping. */
  readonly slow: boolean;
  move(move: Move): void;
  stop(): void;
  say(message: string): void;
}

/** A control that cannot work says why, in its tooltip and when it is pressed. */
function moveButton(live: LiveState, move: Move, attributes: Attributes, content: Child, limit?: string): HTMLElement {
  const reason = live.obstacle ?? limit;
  const state = {
    ...attributes,
    'data-focus': move.kind,
    'aria-disabled': reason !== undefined || live.busy,
    title: reason ?? attributes.title,
  };
  const element = button(state, () => live.move(move), content);
  if (reason) element.addEventListener('click', () => live.say(reason));
  return element;
}

export function enumerationControls(live: LiveState): Child[] {
  const { index, last } = live.result.shown;
  const previous = { class: 'pv-button pv-quiet pv-square', 'aria-label': 'Previous', title: 'The instance before' };
  const next = { class: 'pv-button pv-primary', title: 'Another instance' };
  return [
    moveButton(
      live,
      { kind: 'previous' },
      previous,
      icon('left'),
      index === 0 ? 'This is the first instance.' : undefined,
    ),
    html(
      'span',
      { class: 'pv-count', title: 'The instance on show' },
      last ? `${index + 1} of ${index + 1}` : `${index + 1}`,
    ),
    moveButton(live, { kind: 'next' }, next, 'Next', last ? 'There are no more instances.' : undefined),
    // When it goes, the focus passes to Next.
    live.slow && button({ class: 'pv-button pv-halt', 'data-focus': 'next' }, live.stop, icon('stop'), 'Stop'),
  ];
}

export function traceControls(live: LiveState): Child[] {
  const { state } = live.result.shown;
  const variation = (move: Move, text: string, title: string): Child =>
    moveButton(live, move, { class: 'pv-button pv-quiet', title }, text);
  return [
    variation({ kind: 'config' }, 'New configuration', 'A trace in which something static differs'),
    variation({ kind: 'trace' }, 'New trace', 'Another trace with the same static part'),
    variation({ kind: 'init' }, 'New first state', 'The same static part, and another first state'),
    variation({ kind: 'fork', state: state + 1 }, 'Fork from here', `The same up to state ${state}, then different`),
  ];
}
