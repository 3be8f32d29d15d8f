import type { Atom, Instance } from '../../instance/instance.js';
import type { Frame } from '../result/result.js';
import type { Axis } from '../scene/scene.js';
import type { Colour, Theme } from '../theme/theme.js';
import { axesOf, frameBefore, settle } from './axes.js';
import { Catalogue } from './catalogue.js';
import { formOf } from './forms.js';
import { looksOf, type Look } from './looks.js';
import { marksOf, type Mark } from './marks.js';
import { relationsOf, type Relation } from './relations.js';

const PALETTES: Record<'edge' | 'badge', readonly Colour[]> = {
  edge: ['blue', 'red', 'green', 'purple', 'orange', 'cyan', 'yellow'],
  badge: ['purple', 'green', 'red', 'blue', 'orange', 'cyan', 'yellow'],
};

export interface Marked extends Relation {
  readonly colour: Colour;
  /** For each state, or one entry for all. They are made for a hidden relation too, for its entry in the legend. */
  readonly marks: readonly (readonly Mark[])[];
}

/** All that is decided about drawing an instance with a theme, short of geometry. */
export class Plan {
  readonly catalogue: Catalogue;
  /** Those that are projected over. */
  readonly axes: readonly Axis[];
  readonly relations: readonly Relation[];
  readonly looks: ReadonlyMap<string, Look>;
  private markedOnce?: readonly Marked[];

  constructor(
    readonly instance: Instance,
    readonly theme: Theme,
  ) {
    this.catalogue = new Catalogue(instance, theme);
    this.axes = axesOf(instance, theme).filter((axis) => axis.projected);
    this.relations = relationsOf(this.catalogue, theme, this.axes);
    this.looks = looksOf(this.catalogue, theme, this.axes, this.relations);
  }

  /** Tables and text do without marks, so they are made on demand. */
  get marked(): readonly Marked[] {
    const counts = { edge: 0, badge: 0 };
    return (this.markedOnce ??= this.relations.map((relation) => {
      const marks = marksOf(relation, formOf(relation, this.relations, this.catalogue), this.catalogue, (atom) =>
        this.lookOf(atom),
      );
      const form = this.paletteOf(relation);
      const automatic = form ? PALETTES[form][counts[form]++ % PALETTES[form].length] : 'gray';
      return { ...relation, marks, colour: relation.style.colour ?? automatic };
    }));
  }

  get hasFrames(): boolean {
    return !!this.instance.trace || this.axes.length > 0;
  }

  sigOf(atom: Atom): string {
    return this.catalogue.homes.get(atom)?.label ?? (atom.startsWith('"') ? 'String' : 'Int');
  }

  lookOf(atom: Atom): Look {
    return this.looks.get(this.sigOf(atom)) as Look;
  }

  /** The frame to show, and the one that changes are marked against. */
  frames(frame: Frame, since?: Frame | null): [now: Frame, before: Frame | null] {
    const now = settle(frame, this.instance, this.axes);
    if (since === undefined) return [now, frameBefore(now, this.instance, this.axes)];
    return [now, since && settle(since, this.instance, this.axes)];
  }

  /** What its declaration makes it, whether or not it has tuples, so that it keeps its colour in each instance. */
  private paletteOf({ kind, columns, rows }: Relation): 'edge' | 'badge' | undefined {
    if (kind === 'order') return undefined;
    if (kind === 'subset' || columns.length === 1) return 'badge';
    if (kind !== 'field') {
      if (rows.some((inState) => inState.some((row) => row.rest.length > 1))) return 'edge';
      return kind === 'derived' ? 'badge' : undefined;
    }
    const holdsNodes = (column: readonly string[]): boolean =>
      this.catalogue.roots(column).some((root) => root === 'univ' || this.looks.get(root)?.value === false);
    return columns.filter(holdsNodes).length > 1 ? 'edge' : undefined;
  }
}

const latest = new WeakMap<Instance, Plan>();

/** Stepping and dragging ask for the same plan again and again. */
export function planOf(instance: Instance, theme: Theme): Plan {
  let plan = latest.get(instance);
  if (plan?.theme !== theme) latest.set(instance, (plan = new Plan(instance, theme)));
  return plan;
}
