import type { Instance } from '../../../src/instance/instance.js';
import { traceText } from '../../../src/view/index.js';
import { button, iconButton, stepByKey } from '../controls.js';
import { html, svg } from '../dom.js';

type Trace = NonNullable<Instance['trace']>;

// In pixels, as the style sheet has them.
const PITCH = 38;
const RADIUS = 11;
const HEADROOM = 14;

export function stateAfter({ length, loop }: Trace, state: number): number {
  return state + 1 < length ? state + 1 : loop;
}

/** The states in a row, with an arrow from the last back to where the loop begins. */
export function timeline(trace: Trace, state: number, paired: boolean, goTo: (state: number) => void): HTMLElement {
  const { length, loop } = trace;
  if (length === 1) return html('div', { class: 'pv-timeline pv-still' }, traceText(trace));
  const stops = Array.from({ length }, (_, index) => {
    const name = `State ${index}${index === length - 1 ? `, which loops back to state ${loop}` : ''}`;
    const attributes = {
      class: paired && index === stateAfter(trace, state) ? 'pv-stop pv-paired' : 'pv-stop',
      role: 'radio',
      'aria-checked': index === state,
      'aria-label': name,
      title: name,
      tabindex: index === state ? 0 : -1,
      'data-focus': index === state ? 'state on show' : undefined,
    };
    return button(attributes, () => goTo(index), String(index));
  });
  const track = html('div', { class: 'pv-track', role: 'radiogroup', 'aria-label': 'States' }, rails(trace), ...stops);
  // A long trace scrolls. The track is in the page by the time that this runs.
  if (state > 3) queueMicrotask(() => (track.scrollLeft = state * PITCH - track.clientWidth / 2));
  track.addEventListener('keydown', (event) => {
    const forward = event.key === 'ArrowRight' || event.key === 'ArrowDown';
    const target = forward ? stateAfter(trace, state) : stepByKey(event.key, state, length);
    if (target === undefined) return;
    event.preventDefault();
    goTo(target);
  });
  return html(
    'div',
    { class: 'pv-timeline', title: traceText(trace) },
    iconButton('left', 'Earlier state', () => goTo(state - 1), { 'aria-disabled': state === 0 }),
    track,
    iconButton('right', 'Later state', () => goTo(stateAfter(trace, state))),
  );
}

function rails({ length, loop }: Trace): SVGElement {
  const centre = (index: number): number => RADIUS + index * PITCH;
  const stutters = loop === length - 1;
  const from = centre(length - 1) + (stutters ? 7 : 0);
  const to = centre(loop) - (stutters ? 7 : 0);
  const turn = 6;
  const arc = `M${from} ${HEADROOM + 3}V${1 + turn}q0 -${turn} -${turn} -${turn}H${to + turn}q-${turn} 0 -${turn} ${turn}V${HEADROOM - 1}`;
  return svg(
    'svg',
    { width: centre(length - 1) + RADIUS, height: HEADROOM + 2 * RADIUS, 'aria-hidden': true },
    svg('path', { d: `M${RADIUS} ${HEADROOM + RADIUS}H${centre(length - 1)}` }),
    svg('path', { class: 'pv-loop', d: `${arc}m-3 -4l3 4l3 -4` }),
  );
}
