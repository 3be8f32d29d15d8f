// An instance as one picture that needs no controls: every state or projection step, side by side.
import type { Instance } from '../../instance/instance.js';
import { serialise, type Element } from '../draw/element.js';
import { drawPanels } from '../draw/figure.js';
import type { Scheme } from '../draw/palette.js';
import type { Panel } from '../draw/panels.js';
import { layOut } from '../layout/layout.js';
import { planOf } from '../plan/plan.js';
import { sceneOf } from '../scene/build.js';
import type { Layout } from '../scene/scene.js';
import { timelineOf } from '../tables/timeline.js';
import type { Theme } from '../theme/theme.js';

/** In all panels together. */
const LIMITS = { panels: 40, nodesAndEdges: 1600 };

export interface Picture {
  /** Absent where there is no graph. */
  readonly svg?: Element;
  /** Why there is none, where it was left out. */
  readonly notes: readonly string[];
}

/** A result is drawn again when its explanations arrive. By then it is a copy, so it is known by its text. */
let latest: { readonly key: string; readonly layout: Layout } | undefined;

async function layoutOf(instance: Instance, theme: Theme): Promise<Layout> {
  const key = JSON.stringify([instance, theme]);
  if (latest?.key !== key) latest = { key, layout: await layOut(instance, theme) };
  return latest.layout;
}

export async function pictureOf(instance: Instance, theme: Theme, scheme: Scheme): Promise<Picture> {
  const layout = await layoutOf(instance, theme);
  const plan = planOf(instance, theme);
  if (layout.nodes.length === 0) return { notes: layout.notes };
  const room = Math.floor(LIMITS.nodesAndEdges / (layout.nodes.length + layout.edges.length));
  const { steps, leftOut } = timelineOf(plan, Math.max(1, Math.min(room, LIMITS.panels)));
  const panels = steps.map(({ frame, heading, remark, looping }): Panel => {
    const scene = sceneOf(instance, theme, layout, frame);
    return plan.hasFrames
      ? { scene, heading, looping, remark: remark && `${looping ? '↻ ' : ''}${remark}` }
      : { scene };
  });
  const noun = plan.axes.length > 0 ? 'projection steps' : 'states';
  const cut = `The picture has the first ${steps.length} of ${steps.length + leftOut} ${noun}, to keep its size down.`;
  return { svg: drawPanels(panels, leftOut > 0 ? [...layout.notes, cut] : layout.notes, scheme), notes: [] };
}

/** A file of its own, with a legend and every state. Undefined where there is no graph. */
export async function instanceSvg(
  instance: Instance,
  theme: Theme = {},
  scheme: Scheme = 'light',
): Promise<string | undefined> {
  const { svg } = await pictureOf(instance, theme, scheme);
  return svg && serialise(svg);
}
