// An instance as one picture that needs no controls: every state or projection step, side by side.
import type { Instance } from '../../instance/instance.js';
import { serialise, type Element } from '../draw/element.js';
import { drawPanels } from '../draw/figure.js';
import type { Scheme } from '../draw/palette.js';
import type { Panel } from '../draw/panels.js';
import { weightOf } from '../layout/layout.js';
import { planOf } from '../plan/plan.js';
import { isBlank, layOut, sceneOf } from '../scene/build.js';
import type { Layout } from '../scene/scene.js';
import { timelineOf } from '../tables/timeline.js';
import type { Theme } from '../theme/theme.js';
import { chartOf } from '../trace/chart.js';
import { drawChart } from '../trace/draw-chart.js';
import { storyOf, type Story, type Traced } from '../trace/story.js';

/** In all panels together. */
const LIMITS = { panels: 40, nodesAndEdges: 1600 };

export interface Picture {
  /** Absent where there is no graph. */
  readonly svg?: Element;
  /** Why there is none, where it was left out. */
  readonly notes: readonly string[];
  /** Of one frame. */
  readonly width: number;
}

/** A result is drawn again when its explanations arrive. By then it is a copy, so it is known by its text. */
let latest: { readonly key: string; readonly layout: Layout } | undefined;

async function layoutOf(instance: Instance, theme: Theme): Promise<Layout> {
  const key = JSON.stringify([instance, theme]);
  if (latest?.key !== key) latest = { key, layout: await layOut(instance, theme) };
  return latest.layout;
}

export async function pictureOf(traced: Traced, scheme: Scheme): Promise<Picture> {
  const { instance, theme } = traced;
  const layout = await layoutOf(instance, theme);
  const plan = planOf(instance, theme);
  const story = storyOf(traced);
  const { width } = layout.bounds;
  if (isBlank(layout)) return { notes: layout.notes, width };
  const room = Math.floor(LIMITS.nodesAndEdges / weightOf(layout));
  const { entries, leftOut } = timelineOf(plan, Math.max(1, Math.min(room, LIMITS.panels)), !traced.step);
  const panels = entries.map(({ frame, heading, remark, looping }): Panel => {
    const scene = sceneOf(instance, theme, layout, frame);
    if (!plan.hasFrames) return { scene };
    if (!story?.isShownBy(plan)) return { scene, heading };
    const state = story.stateOf(frame);
    const failing = state === story.failsAt;
    const loop = state === story.length - 1 ? story.ending() : remark;
    const subheading = story.arrival(state);
    return {
      scene,
      heading: heading + (failing ? ': the assertion fails' : ''),
      subheading,
      looping,
      failing,
      remark: loop && `↻ ${loop}`,
    };
  });
  const noun = plan.axes.length > 0 ? 'projection steps' : 'states';
  const cut = `The picture has the first ${entries.length} of ${entries.length + leftOut} ${noun}, to keep its size down.`;
  return { svg: drawPanels(panels, leftOut > 0 ? [...layout.notes, cut] : layout.notes, scheme), notes: [], width };
}

/** Undefined where the trace has no sequence chart. */
export function chartPicture(story: Story, scheme: Scheme): Element | undefined {
  const chart = chartOf(story);
  return chart && drawChart(chart, story, scheme);
}

/** A file of its own, with a legend and every state. Undefined where there is no graph. */
export async function instanceSvg(
  instance: Instance,
  theme: Theme = {},
  scheme: Scheme = 'light',
  steps: Pick<Traced, 'transitions' | 'failsAt' | 'step'> = {},
): Promise<string | undefined> {
  const { svg } = await pictureOf({ ...steps, instance, theme }, scheme);
  return svg && serialise(svg);
}
