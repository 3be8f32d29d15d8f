import { sceneOf, type Frame, type Scene } from '../../../src/view/index.js';
import type { Picture } from '../graph/graph.js';
import { movedTo, positionOn } from './steppers.js';
import type { Placed } from './subject.js';
import { stateAfter } from './timeline.js';

/** The frame on show alone, beside the next, or among all the states of its trace. */
export type Arrangement = 'one' | 'pair' | 'all';

/** Two pictures wider than this would be too small to read side by side. */
const WIDEST_PAIRED = 640;
/** For all the states together. */
const LIMITS = { states: 40, statesUnasked: 12, nodesAndEdges: 1600 };

/** The frame on show and the one that follows it. */
interface Succession {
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

/** A trace of two states is shown whole by a pair. */
export function canShowAll({ instance, layout }: Placed): boolean {
  const states = instance.trace?.length ?? 0;
  const size = states * (layout.nodes.length + layout.edges.length);
  return layout.method !== 'tables' && states > 2 && states <= LIMITS.states && size <= LIMITS.nodesAndEdges;
}

/** What the user chose, where the subject allows it, and otherwise what suits its size. */
export function arrangementOf(placed: Placed, chosen: Arrangement | undefined, prefersAll: boolean): Arrangement {
  const { instance, layout } = placed;
  if (layout.method === 'tables') return 'one';
  if (chosen && (chosen !== 'all' || canShowAll(placed))) return chosen;
  if (layout.bounds.width > WIDEST_PAIRED) return 'one';
  const short = (instance.trace?.length ?? 0) <= LIMITS.statesUnasked;
  return prefersAll && short && canShowAll(placed) ? 'all' : 'pair';
}

/** Alone, a picture has the changes that led to it. Of a pair, the left is drawn as it stands and the right has them. */
export function picturesOf(placed: Placed, arrangement: Arrangement): Picture[] {
  const { instance, theme, layout, frame } = placed;
  if (arrangement === 'all' && instance.trace) {
    const { length, loop } = instance.trace;
    const ending = loop === length - 1 ? ' ↻ forever' : ` ↻ back to ${loop}`;
    return Array.from({ length }, (_, state) => ({
      scene: sceneOf(instance, theme, layout, { ...frame, state }),
      title: `State ${state}${state === length - 1 ? ending : ''}`,
      current: state === frame.state,
    }));
  }
  const succession = arrangement === 'pair' && successionOf(placed);
  if (!succession) return [{ scene: sceneOf(instance, theme, layout, frame), title: '', current: true }];
  const { title, after, afterTitle } = succession;
  const scene = after && sceneOf(instance, theme, layout, after, frame);
  return [
    { scene: sceneOf(instance, theme, layout, frame, null), title, current: true },
    { scene, title: scene && !showsChange(scene) ? `${afterTitle}, which looks the same` : afterTitle },
  ];
}

function showsChange({ nodes, edges, captions }: Scene): boolean {
  const parts = nodes.flatMap((node) => [node, ...node.badges, ...node.attributes]);
  return [...parts, ...edges, ...edges.flatMap((edge) => edge.lines), ...captions].some((part) => part.change);
}
