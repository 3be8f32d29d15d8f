import { traceText } from '../../../src/view/index.js';
import type { Story } from '../../../src/view/trace/story.js';
import { button, iconButton, stepByKey } from '../controls.js';
import { html } from '../dom.js';

/** The states in a row, with each step's action between them, and an arrow back to where the loop begins. */
export function timeline(
  story: Story,
  shown: number,
  paired: number | undefined,
  goTo: (state: number) => void,
): HTMLElement {
  const { length, loop } = story;
  const ending = story.hasActions && loop !== undefined ? story.label(length - 1) : undefined;
  const summary = loop === undefined ? undefined : traceText({ length, loop });
  if (length === 1) {
    const action = ending && ` Its step is ${ending}.`;
    return html(
      'div',
      { class: 'pv-timeline pv-still' },
      summary,
      action,
      story.failsAt === 0 && ' The assertion fails in it.',
    );
  }

  const labels = story.steps.map(
    (_, state) => (state === length - 1 ? ending && `↻ ${ending}` : story.hasActions && story.label(state)) || '',
  );
  const parts = labels.flatMap((label, state) => {
    const attributes = { class: 'pv-gap', title: story.labels(state).join('\n'), 'aria-hidden': true };
    const gap = html('span', attributes, label && html('span', {}, label));
    return [stop(story, state, shown, paired, goTo), (state < length - 1 || label !== '') && gap];
  });
  const track = html(
    'div',
    { class: 'pv-track', role: 'radiogroup', 'aria-label': 'States' },
    loop !== undefined && loopArrow(loop, length - 1),
    ...parts,
  );
  // A long trace scrolls. The track is in the page by the time that this runs.
  if (shown > 1)
    queueMicrotask(() => (track.scrollLeft = (parts[2 * shown] as HTMLElement).offsetLeft - track.clientWidth / 2));
  const next = story.next(shown);
  track.addEventListener('keydown', (event) => {
    const forward = event.key === 'ArrowRight' || event.key === 'ArrowDown';
    const target = forward ? (next ?? shown) : stepByKey(event.key, shown, length);
    if (target === undefined) return;
    event.preventDefault();
    goTo(target);
  });
  const noun = story.over ?? 'state';
  return html(
    'div',
    { class: 'pv-timeline', title: summary },
    iconButton('left', `Earlier ${noun}`, () => goTo(shown - 1), { 'aria-disabled': shown === 0 }),
    track,
    iconButton('right', `Later ${noun}`, () => goTo(next ?? shown), { 'aria-disabled': next === undefined }),
  );
}

function stop(
  story: Story,
  state: number,
  shown: number,
  paired: number | undefined,
  goTo: (state: number) => void,
): HTMLElement {
  const fails = state === story.failsAt;
  const name = [
    story.title(state),
    story.hasActions && story.arrival(state),
    fails && 'where the assertion fails',
    state === story.length - 1 && story.loop !== undefined && `which loops back to state ${story.loop}`,
  ]
    .filter(Boolean)
    .join(', ');
  const attributes = {
    class: ['pv-stop', state === paired && 'pv-paired', fails && 'pv-failing'].filter(Boolean).join(' '),
    role: 'radio',
    'aria-checked': state === shown,
    'aria-label': name,
    title: name,
    tabindex: state === shown ? 0 : -1,
    'data-focus': state === shown ? 'shown state' : undefined,
  };
  return button(attributes, () => goTo(state), String(state));
}

/** The track is a grid, whose columns are states and steps by turns. */
function loopArrow(start: number, last: number): HTMLElement {
  const arrow = html('span', { class: start === last ? 'pv-loop pv-tight' : 'pv-loop', 'aria-hidden': true });
  arrow.style.gridColumn = `${2 * start + 1} / ${2 * last + 2}`;
  return arrow;
}
