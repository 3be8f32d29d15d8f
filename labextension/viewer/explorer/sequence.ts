import { sceneOf, type Frame, type Scene } from '../../../src/view/index.js';
import type { Picture } from '../graph/graph.js';
import { movedTo, positionOn } from './steppers.js';
import type { Placed } from './subject.js';
import { stateAfter } from './timeline.js';

/** The frame on show and the one that follows it. */
export interface Succession {
  readonly title: string;
  /** Absent at the last atom of a projection. A trace has no end. */
  readonly after?: Frame;
  readonly afterTitle: string;
}

/** Along the trace or, where there is none, along the projected signature that serves as time. */
export function successionOf({ instance: { trace }, axes, frame }: Placed): Succession | undefined {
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

/** Alone, a picture has the changes that led to it. Of a pair, the left is drawn as it stands and the right has them. */
export function picturesOf(placed: Placed, paired: boolean): [Picture & { scene: Scene }, ...Picture[]] {
  const { instance, theme, layout, frame } = placed;
  const succession = paired && successionOf(placed);
  if (!succession) return [{ scene: sceneOf(instance, theme, layout, frame), title: '' }];
  const { title, after, afterTitle } = succession;
  const scene = after && sceneOf(instance, theme, layout, after, frame);
  return [
    { scene: sceneOf(instance, theme, layout, frame, null), title },
    { scene, title: scene && !showsChange(scene) ? `${afterTitle}, which looks the same` : afterTitle },
  ];
}

function showsChange({ nodes, edges, captions }: Scene): boolean {
  const parts = nodes.flatMap((node) => [node, ...node.badges, ...node.attributes]);
  return [...parts, ...edges, ...edges.flatMap((edge) => edge.lines), ...captions].some((part) => part.change);
}
