// Projection: which signatures can be stepped through, and the frames that result.
import type { Instance, InstanceSig } from '../../instance/instance.js';
import type { Frame } from '../result/result.js';
import type { Axis } from '../scene/scene.js';
import { entryOf, type Theme } from '../theme/theme.js';
import { atomsOf, Catalogue, isInternal } from './catalogue.js';

const TIME_NAME = /(time|tick|state|step|moment|instant|snapshot)s?$/i;

const MOST_UNPROJECTED_TUPLES = 16;

export function axesOf(instance: Instance, theme: Theme): Axis[] {
  const catalogue = new Catalogue(instance, theme);
  const sigs = instance.sigs.filter(
    (sig) => !sig.parent && !sig.subsetOf && !isInternal(sig) && atomsOf(sig).length > 0,
  );
  const times = sigs.filter((sig) => servesAsTime(sig, catalogue));
  const ordered = times.filter((sig) => sig.order);
  const automatic =
    ordered.find((sig) => TIME_NAME.test(sig.label)) ?? ordered[0] ?? times.find((sig) => isBurdened(sig, catalogue));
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
  const wide = (field: (typeof fields)[number]): boolean => field.columns.length > 2;
  // With edges among its own atoms, it is a state machine, which is best seen whole.
  if (owned.some((field) => field.columns.slice(1).some(holds)) && !owned.some(wide)) return false;
  if (TIME_NAME.test(sig.label)) {
    const ownsNodes = owned.some((field) => catalogue.roots(field.columns[1]).some((root) => isPlain(root, catalogue)));
    return stamped.some(wide) || owned.some(wide) || (!!sig.order && ownsNodes);
  }
  if (!sig.order) return false;
  const referred = fields.some((field) => field.columns.slice(1).some(holds));
  return owned.length === 0 ? stamped.filter(wide).length > 1 : owned.some(wide) && !referred;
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
