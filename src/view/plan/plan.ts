import { tuplesAt, type Atom, type Instance } from '../../instance/instance.js';
import { groupBy, keyOf } from '../collections.js';
import type { Frame } from '../result/result.js';
import { isExpression, type Colour, type Theme } from '../theme/theme.js';
import { axesOf, frameBefore, framesOf, settle, type Axis } from './axes.js';
import { Catalogue } from './catalogue.js';
import { looksOf, type Look } from './looks.js';
import { marksOf, type Mark } from './marks.js';
import { relationsOf, rowsAt, type Relation } from './relations.js';
import { lookInSets, setsOf, type AtomSet } from './sets.js';
import { structureOf, type Structure } from './structure.js';
import { Survey } from './survey.js';

/** With more frames than this, no structure is looked for. */
const MOST_FRAMES = 400;

const PALETTES: Record<'edge' | 'badge', readonly Colour[]> = {
  edge: ['blue', 'red', 'green', 'purple', 'orange', 'cyan', 'yellow'],
  badge: ['purple', 'green', 'red', 'blue', 'orange', 'cyan', 'yellow'],
};

export interface Marked extends Relation {
  /** The same relation in `Plan.relations`, by which the structure knows it. */
  readonly source: Relation;
  readonly colour: Colour;
  /** For each state, or one entry for all. They are made for a hidden relation too, for its entry in the legend. */
  readonly marks: readonly (readonly Mark[])[];
}

/** All that is decided about drawing an instance with a theme, short of geometry. Tables and text need only its fields, so the rest is made on demand. */
export class Plan {
  readonly catalogue: Catalogue;
  /** Those that are projected over. */
  readonly axes: readonly Axis[];
  readonly relations: readonly Relation[];
  /** Every frame, or none where there are too many. */
  readonly allFrames: readonly Frame[];
  private readonly declaredLooks: ReadonlyMap<string, Look>;
  /** The sets that may change how their members look. */
  private readonly sets: readonly AtomSet[];
  private readonly looksByAtom = new Map<Atom, Look>();
  private readonly setsByFrame = new Map<Frame, Map<Atom, { set: AtomSet }[]>>();
  private readonly atomsByState: Set<Atom>[] = [];
  private placedOnce?: ReadonlySet<Atom>;
  private structureOnce?: Structure;
  private markedOnce?: readonly Marked[];

  constructor(
    readonly instance: Instance,
    readonly theme: Theme,
  ) {
    this.catalogue = new Catalogue(instance, theme);
    this.axes = axesOf(instance, theme).filter((axis) => axis.projected);
    this.relations = relationsOf(this.catalogue, theme, this.axes);
    this.declaredLooks = looksOf(this.catalogue, theme, this.axes, this.relations);
    this.sets = setsOf(this.relations, this.catalogue, theme);
    const { frames, total } = framesOf(instance, this.axes, MOST_FRAMES);
    this.allFrames = total > MOST_FRAMES ? [] : frames;
  }

  get structure(): Structure {
    const { catalogue, theme, declaredLooks, relations, allFrames } = this;
    return (this.structureOnce ??= structureOf(new Survey(catalogue, theme, declaredLooks, relations, allFrames)));
  }

  /** By signature. */
  get looks(): ReadonlyMap<string, Look> {
    return this.structure.looks;
  }

  get marked(): readonly Marked[] {
    const counts = { edge: 0, badge: 0 };
    return (this.markedOnce ??= this.relations.map((relation) => {
      const form = this.paletteOf(relation);
      const automatic = form ? PALETTES[form][counts[form]++ % PALETTES[form].length] : 'gray';
      const colour = relation.style.colour ?? automatic;
      return { ...relation, source: relation, marks: marksOf(relation, this), colour };
    }));
  }

  get hasFrames(): boolean {
    return !!this.instance.trace || this.axes.length > 0;
  }

  sigOf(atom: Atom): string {
    return this.catalogue.sigOf(atom);
  }

  /** Integers and strings always do. */
  exists(atom: Atom, { state }: Frame): boolean {
    this.atomsByState[state] ??= new Set(this.instance.sigs.flatMap((sig) => tuplesAt(sig, state).flat()));
    return this.atomsByState[state].has(atom) || !this.catalogue.homes.has(atom);
  }

  /** Its signature's look, but shown, and shown with no arrow, if that is so in any frame. */
  lookOf(atom: Atom): Look {
    let look = this.looksByAtom.get(atom);
    if (look) return look;
    look = this.ownLook(atom);
    if (this.sets.length > 0) {
      const looks =
        this.allFrames.length > 0 ? this.looksOver(atom) : [{ ...look, shown: true, hideUnconnected: false }];
      const shown = looks.filter((each) => each.shown);
      look = { ...look, shown: shown.length > 0, hideUnconnected: shown.every((each) => each.hideUnconnected) };
    }
    this.looksByAtom.set(atom, look);
    return look;
  }

  /** Each look that it has in some frame. */
  looksOver(atom: Atom): Look[] {
    if (this.sets.length === 0 || this.allFrames.length === 0) return [this.ownLook(atom)];
    return this.allFrames.map((frame) => this.lookAt(atom, frame));
  }

  lookAt(atom: Atom, frame: Frame): Look {
    return lookInSets(this.ownLook(atom), this.setsAt(atom, frame), this.theme, this.looks);
  }

  setsAt(atom: Atom, frame: Frame): AtomSet[] {
    if (this.sets.length === 0) return [];
    const known = this.allFrames[this.indexOf(frame)];
    let members = known && this.setsByFrame.get(known);
    if (!members) {
      const all = this.sets.flatMap((set) => rowsAt(set.relation.rows, frame).map(({ rest }) => ({ set, rest })));
      members = groupBy(
        all.filter(({ rest }) => rest.length === 1),
        ({ rest }) => rest[0],
      );
      if (known) this.setsByFrame.set(known, members);
    }
    return members.get(atom)?.map(({ set }) => set) ?? [];
  }

  /** Its place in `allFrames`, or -1. */
  indexOf({ state, projection }: Frame): number {
    return this.allFrames.findIndex(
      (frame) => frame.state === state && this.axes.every(({ sig }) => frame.projection[sig] === projection[sig]),
    );
  }

  /** As the picture writes it, with its emoji. With no frame, only what holds in all frames counts. */
  nameOf(atom: Atom, frame?: Frame): string {
    const names = (frame ? [this.lookAt(atom, frame)] : this.looksOver(atom)).map((look) => this.nameIn(atom, look));
    return names.every((name) => name === names[0]) ? names[0] : this.nameIn(atom, this.ownLook(atom));
  }

  /** An emoji replaces a name that the theme has emptied, number and all. */
  nameIn(atom: Atom, { emoji, name }: Look): string {
    const text = name ?? this.catalogue.atomName(atom);
    if (!emoji) return text;
    return name === undefined && this.catalogue.sigName(this.sigOf(atom)) === '' ? emoji : `${emoji} ${text}`.trim();
  }

  /** The atoms on boards and in boxes, and those that head boxes. Their places connect them, as arrows would. */
  get placedAtoms(): ReadonlySet<Atom> {
    const { boards, groupings } = this.structure;
    return (this.placedOnce ??= new Set([
      ...boards.flatMap((board) => this.allFrames.flatMap((frame) => [...board.placesAt(frame).keys()])),
      ...groupings.flatMap(({ members, groups }) => [...members, ...groups.flatMap(({ header }) => header ?? [])]),
    ]));
  }

  /** It is on a board that shows one field of each atom in place of its name. */
  isPiece(atom: Atom): boolean {
    const { labelBy } = this.lookOf(atom);
    return (
      this.placedAtoms.has(atom) && this.structure.boards.some(({ content }) => content && content.label === labelBy)
    );
  }

  /** Its rows, without the tuples that the theme hides. */
  visibleRows(relation: Relation): Relation['rows'] {
    const hiders = this.relations.filter(
      ({ style, rows }) => style.members === false && rows.flat().some(({ tuple }) => tuple.length > 1),
    );
    const others = hiders.filter((hider) => hider !== relation && hider.kind === 'derived');
    if (others.length === 0) return relation.rows;
    const states = Math.max(...[relation, ...others].map(({ rows }) => rows.length));
    return Array.from({ length: states }, (_, state) => {
      const inState = ({ rows }: Relation): Relation['rows'][number] => rows[rows.length === 1 ? 0 : state];
      const hidden = new Set(others.flatMap(inState).map(({ tuple }) => keyOf(tuple)));
      return inState(relation).filter(({ tuple }) => !hidden.has(keyOf(tuple)));
    });
  }

  private ownLook(atom: Atom): Look {
    const look = this.looks.get(this.catalogue.sigOf(atom)) as Look;
    if (this.placedAtoms.has(atom)) return { ...look, hideUnconnected: false };
    return this.structure.named.has(atom) ? { ...look, hideUnconnected: true } : look;
  }

  /** The frame to show, and the one that changes are marked against. */
  frames(frame: Frame, since?: Frame | null): [now: Frame, before: Frame | null] {
    const now = settle(frame, this.instance, this.axes);
    if (since === undefined) return [now, frameBefore(now, this.instance, this.axes)];
    return [now, since && settle(since, this.instance, this.axes)];
  }

  /** What its declaration makes it, whether or not it has tuples, so that it keeps its colour in each instance. */
  private paletteOf({ kind, label, shown, columns, rows }: Relation): 'edge' | 'badge' | undefined {
    if (kind === 'order' || (kind === 'derived' && !shown && isExpression(label))) return undefined;
    if (kind === 'subset' || columns.length === 1) return 'badge';
    if (kind !== 'field') {
      if (rows.some((inState) => inState.some((row) => row.rest.length > 1))) return 'edge';
      return kind === 'derived' ? 'badge' : undefined;
    }
    const holdsNodes = (column: readonly string[]): boolean =>
      this.catalogue.roots(column).some((root) => root === 'univ' || this.declaredLooks.get(root)?.value === false);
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
