import { mergeThemes, type Axis, type Frame, type Layout, type Theme } from '../../../src/view/index.js';
import type { Chart } from '../../../src/view/trace/chart.js';
import type { Story, Traced } from '../../../src/view/trace/story.js';

/** What an explorer shows. */
export interface Subject extends Traced {
  readonly frame: Frame;
  /** For downloads. */
  readonly name: string;
}

/** A subject with the layout that was made for it. */
export interface Placed extends Subject {
  readonly layout: Layout;
  readonly axes: readonly Axis[];
  readonly story?: Story;
  readonly chart?: Chart;
}

/** Colours take no room, so a change of colour keeps the layout, and with it the nodes that the user has dragged. */
export function sameGeometry(a: Subject, b: Subject): boolean {
  return a.instance === b.instance && (a.theme === b.theme || geometryOf(a.theme) === geometryOf(b.theme));
}

function geometryOf({ sigs = {}, relations = {}, ...rest }: Theme): string {
  const blank = (styles: object): Record<string, { colour: undefined }> =>
    Object.fromEntries(Object.keys(styles).map((label) => [label, { colour: undefined }]));
  return JSON.stringify(
    mergeThemes({ ...rest, view: undefined, sigs, relations }, { sigs: blank(sigs), relations: blank(relations) }),
  );
}
