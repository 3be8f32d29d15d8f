// Projection: which signatures can be stepped through, and the frames that result.
import type { Atom, Instance, InstanceField, InstanceSig } from '../../instance/instance.js';
import { groupBy, keyOf } from '../collections.js';
import type { Frame } from '../result/result.js';
import { entryOf, type Theme } from '../theme/theme.js';
import { atomsOf, Catalogue, isInternal } from './catalogue.js';

const MOST_UNPROJECTED_TUPLES = 16;

/** A signature that can be projected over. */
export interface Axis {
  readonly sig: string;
  /** In the signature's order, where it has one. */
  readonly atoms: readonly Atom[];
  /** It serves as time in the older style. */
  readonly time: boolean;
  /** The theme, or the default, projects over it. */
  readonly projected: boolean;
}

export function axesOf(instance: Instance, theme: Theme): Axis[] {
  const catalogue = new Catalogue(instance, theme);
  const sigs = instance.sigs.filter(
    (sig) => !sig.parent && !sig.subsetOf && !isInternal(sig) && atomsOf(sig).length > 0,
  );
  const times = sigs.filter((sig) => servesAsTime(sig, catalogue));
  const ordered = times.filter((sig) => sig.order);
  // Of two candidates, time is the one in more fields. With equal numbers it is the owner: a state holds locks.
  const weight = ({ label }: InstanceSig): number =>
    instance.fields.reduce(
      (sum, { owner, columns }) =>
        sum + (owner === label ? 1.01 : Number(catalogue.roots(columns.flat()).includes(label))),
      0,
    );
  const automatic =
    ordered.toSorted((a, b) => weight(b) - weight(a))[0] ?? times.find((sig) => isBurdened(sig, catalogue));
  const projected = theme.project ? catalogue.roots(theme.project) : [automatic?.label];
  return sigs.map((sig) => ({
    sig: sig.label,
    atoms: atomsOf(sig),
    time: times.includes(sig),
    projected: projected.includes(sig.label),
  }));
}

/** Before `var`, time was either the last column of each changing field, or the owner of all of them. */
function servesAsTime(sig: InstanceSig, catalogue: Catalogue): boolean {
  if (catalogue.instance.trace || sig.enum || atomsOf(sig).length < 2) return false;
  const holds = (column: readonly string[]): boolean => catalogue.roots(column).includes(sig.label);
  const fields = catalogue.instance.fields.filter((field) => !isInternal(catalogue.sigs.get(field.owner)));
  const owned = fields.filter((field) => holds(field.columns[0]));
  const stamped = fields.filter((field) => !owned.includes(field) && holds(field.columns.at(-1) ?? []));
  const isWide = (field: InstanceField): boolean => field.columns.length > 2;
  if (owned.length === 0) {
    const wide = stamped.filter((field) => isWide(field) && !field.columns.slice(1, -1).some(holds));
    return wide.length > 1 || (!!sig.order && wide.some((field) => !isTotalFunction(field, catalogue)));
  }
  // An event refers to two states, before and after. What refers to just one takes it for a thing.
  const referrers = groupBy(
    fields.filter((field) => !owned.includes(field) && field.columns.slice(1).some(holds)),
    (field) => field.owner,
  );
  if ([...referrers].some(([owner, its]) => its.length !== 2 && !catalogue.isSingleton([owner]))) return false;
  // With arrows among its own atoms, it is a state machine or a network, which is best seen whole.
  if (owned.some((field) => field.columns.slice(1).some(holds))) return false;
  if (!sig.order) return owned.filter(isWide).length > 1;
  const toNodes = owned.filter((field) => catalogue.roots(field.columns[1]).some((root) => isPlain(root, catalogue)));
  const isSetValued = ({ values: [tuples] }: InstanceField): boolean =>
    new Set(tuples.map(([owner]) => owner)).size < tuples.length;
  return owned.some(isWide) || toNodes.some(isSetValued);
}

/** Like a grade for each student and course, it has one last atom for each choice of the others. Time is not used so. */
function isTotalFunction({ columns, values: [tuples] }: InstanceField, catalogue: Catalogue): boolean {
  const count = (column: readonly string[]): number =>
    column.reduce((sum, label) => sum + (catalogue.sigs.get(label)?.values[0].length ?? 0), 0);
  const choices = columns.slice(0, -1).reduce((product, column) => product * count(column), 1);
  return tuples.length === choices && new Set(tuples.map((tuple) => keyOf(tuple.slice(0, -1)))).size === choices;
}

/** Unprojected, the labels of its wide relations would cover the picture. */
function isBurdened(sig: InstanceSig, catalogue: Catalogue): boolean {
  const wide = catalogue.instance.fields.filter(
    ({ columns }) => columns.length > 2 && catalogue.roots(columns.flat()).includes(sig.label),
  );
  return wide.reduce((sum, field) => sum + field.values[0].length, 0) > MOST_UNPROJECTED_TUPLES;
}

function isPlain(label: string, catalogue: Catalogue): boolean {
  const sig = catalogue.sigs.get(label);
  return !!sig && !sig.enum && !sig.library;
}

/** The frame with a state and atoms that the instance has. */
export function settle(frame: Frame, instance: Instance, axes: readonly Axis[]): Frame {
  const atomOf = (axis: Axis): string => {
    const wanted = entryOf(frame.projection, axis.sig);
    return wanted !== undefined && axis.atoms.includes(wanted) ? wanted : axis.atoms[0];
  };
  return {
    state: Math.max(0, Math.min(frame.state, (instance.trace?.length ?? 1) - 1)),
    projection: Object.fromEntries(axes.map((axis) => [axis.sig, atomOf(axis)])),
  };
}

/** The state before or, with no trace, the step before in time. Other signatures have no "before". */
export function frameBefore(frame: Frame, instance: Instance, axes: readonly Axis[]): Frame | null {
  if (instance.trace) return frame.state > 0 ? { ...frame, state: frame.state - 1 } : null;
  const isOrdered = (axis: Axis): boolean => instance.sigs.some((sig) => sig.label === axis.sig && sig.order);
  const axis = axes.find((each) => each.time) ?? axes.find(isOrdered);
  const atom = axis?.atoms[axis.atoms.indexOf(frame.projection[axis.sig]) - 1];
  return axis && atom !== undefined ? { ...frame, projection: { ...frame.projection, [axis.sig]: atom } } : null;
}

/** The first `limit` frames, with time running fastest, and how many there are in all. */
export function framesOf(instance: Instance, axes: readonly Axis[], limit: number): { frames: Frame[]; total: number } {
  const states = instance.trace?.length ?? 1;
  const fastestFirst = axes.toSorted((a, b) => Number(b.time) - Number(a.time));
  const total = axes.reduce((product, axis) => product * axis.atoms.length, states);
  const frames = Array.from({ length: Math.min(total, limit) }, (_, index) => {
    let rest = Math.floor(index / states);
    const entries = fastestFirst.map((axis) => {
      const atom = axis.atoms[rest % axis.atoms.length];
      rest = Math.floor(rest / axis.atoms.length);
      return [axis.sig, atom] as const;
    });
    return { state: index % states, projection: Object.fromEntries(entries) };
  });
  return { frames, total };
}
