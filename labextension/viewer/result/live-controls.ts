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
  readonly prove: (() => void) | undefined;
  stop(): void;
  say(message: string): void;
}

/** A control that cannot work says why, in its tooltip and when it is pressed. */
function moveButton(
  live: LiveState,
  move: Move | { readonly kind: 'prove' },
  attributes: Attributes,
  content: Child,
  limit?: string,
): HTMLElement {
  const reason = live.obstacle ?? limit;
  const state = {
    ...attributes,
    'data-focus': move.kind,
    'aria-disabled': reason !== undefined || live.busy,
    title: reason ?? attributes.title,
  };
  const element = button(state, () => (move.kind === 'prove' ? live.prove?.() : live.move(move)), content);
  if (reason) element.addEventListener('click', () => live.say(reason));
  return element;
}

export function enumerationControls(live: LiveState): Child[] {
  const { instance, shown } = live.result;
  // When Stop goes, the focus passes to Next.
  const stop =
    live.slow && button({ class: 'pv-button pv-halt', 'data-focus': 'next' }, live.stop, icon('stop'), 'Stop');
  if (!instance) {
    const title = 'Add a cell with %prove, which covers traces of every length within the same scopes';
    return [
      !!live.prove &&
        canBeProved(live.result) &&
        moveButton(live, { kind: 'prove' }, { title }, 'Prove for all lengths'),
    ];
  }
  const previous = { class: 'pv-button pv-quiet pv-square', 'aria-label': 'Previous', title: 'The instance before' };
  const limit = shown.index === 0 ? 'This is the first instance.' : undefined;
  return [
    moveButton(live, { kind: 'previous' }, previous, icon('left'), limit),
    html('span', { class: 'pv-count', title: 'The number of this instance' }, `${shown.index + 1}`),
    moveButton(live, { kind: 'next' }, { class: 'pv-button pv-primary', title: 'Another instance' }, 'Next'),
    stop,
  ];
}

function canBeProved({ outcome, scopes, proved, headline }: Result): boolean {
  return outcome === 'none' && headline === undefined && !proved && typeof scopes?.steps?.max === 'number';
}

/** The ways to another instance that keep something of this one. */
export function variationControls(live: LiveState): Child[] {
  const { instance, shown, command, smallest, walked, headline } = live.result;
  const variation = (move: Move, text: string, title: string): Child =>
    moveButton(live, move, { class: 'pv-button pv-quiet', title }, text);
  const ofTrace = [
    variation({ kind: 'config' }, 'New configuration', 'A trace in which something static differs'),
    variation({ kind: 'trace' }, 'New trace', 'Another trace with the same static part'),
    variation({ kind: 'init' }, 'New first state', 'The same static part, and another first state'),
    variation(
      { kind: 'fork', state: shown.state + 1 },
      `Fork at state ${shown.state + 1}`,
      `The same up to state ${shown.state}, then different`,
    ),
  ];
  if (!instance || walked) return [];
  const canShrink = command?.kind === 'check' && !smallest && headline === undefined;
  return [
    ...(instance.trace ? ofTrace : []),
    instance.witnesses.length > 0 &&
      variation({ kind: 'witness' }, 'Next witness', 'The same instance, with other values of its witnesses'),
    canShrink && variation({ kind: 'smallest' }, 'Shrink', 'A counterexample with as few atoms and tuples as possible'),
  ];
}
