import type { Instance } from '../../../src/instance/instance.js';
import type { Axis, Frame } from '../../../src/view/index.js';
import { movedTo, positionOn } from './steppers.js';
import { stateAfter } from './timeline.js';

/** The frame on show and the one that follows it. */
export interface Succession {
  readonly title: string;
  /** Absent at the last atom of a projection. A trace has no end. */
  readonly after?: Frame;
  readonly afterTitle: string;
}

/** Along the trace or, where there is none, along the projected signature that serves as time. */
export function successionOf({ trace }: Instance, axes: readonly Axis[], frame: Frame): Succession | undefined {
  if (trace && trace.length > 1) {
    const state = stateAfter(trace, frame.state);
    const afterTitle = state > frame.state ? `then state ${state}` : `then state ${state} again`;
    return { title: `State ${frame.state}`, after: { ...frame, state }, afterTitle };
  }
  const time = axes.find((axis) => axis.time && axis.projected && axis.atoms.length > 1);
  if (!time) return undefined;
  const position = positionOn(time, frame);
  const title = time.atoms[position];
  if (position + 1 === time.atoms.length) return { title, afterTitle: `No ${time.sig} follows` };
  return { title, after: movedTo(time, frame, position + 1), afterTitle: `then ${time.atoms[position + 1]}` };
}
