// Fields, subsets, witnesses, derived relations and orders in one form, with projected columns taken out.
import type { Atom, InstanceField, InstanceSig, InstanceValue, Tuple } from '../../instance/instance.js';
import type { Frame } from '../result/result.js';
import {
  entryOf,
  isExpression,
  ORDER_FUNCTIONS,
  orderLabel,
  type RelationStyle,
  type SigStyle,
  type Theme,
} from '../theme/theme.js';
import type { Axis } from './axes.js';
import { isInternal, type Catalogue } from './catalogue.js';

export interface Relation {
  readonly kind: 'field' | 'subset' | 'witness' | 'derived' | 'order';
  readonly label: string;
  readonly name: string;
  readonly style: RelationStyle & SigStyle;
  readonly shown: boolean;
  /** A field's columns, less the projected ones. */
  readonly columns: readonly (readonly string[])[];
  /** For each state, or one entry for all. */
  readonly rows: readonly (readonly Sliced[])[];
}

/** A tuple, split into the projection steps at which it holds and what is left of it. */
export interface Sliced {
  readonly tuple: Tuple;
  readonly when: readonly (readonly [sig: string, atom: Atom])[];
  readonly rest: Tuple;
}

export function isSequence({ columns }: Relation): boolean {
  return columns.length > 1 && columns.at(-2)?.[0] === 'seq/Int';
}

/** Whether frames may differ in it. */
export function varies({ rows }: Pick<Relation, 'rows'>): boolean {
  return rows.length > 1 || rows[0].some((row) => row.when.length > 0);
}

export function rowsAt<T extends Pick<Sliced, 'when'>>(rows: readonly (readonly T[])[], frame: Frame): T[] {
  const inState = rows[rows.length === 1 ? 0 : frame.state];
  return inState.filter((row) => row.when.every(([sig, atom]) => frame.projection[sig] === atom));
}

export function relationsOf(catalogue: Catalogue, theme: Theme, axes: readonly Axis[]): Relation[] {
  const { instance } = catalogue;
  const analyzer = theme.defaults === 'analyzer';
  const axisOf = new Map(axes.flatMap((axis) => axis.atoms.map((atom) => [atom, axis.sig] as const)));
  const make = (
    kind: Relation['kind'],
    source: Pick<InstanceValue, 'label' | 'values'>,
    name: string,
    shown: boolean,
    columns: Relation['columns'] = [],
  ): Relation => {
    const style = entryOf(kind === 'subset' ? theme.sigs : theme.relations, source.label) ?? {};
    const rows = source.values.map((tuples) => tuples.map((tuple) => slice(tuple, axisOf, analyzer)));
    return { kind, label: source.label, name: style.label ?? name, style, shown: style.show ?? shown, columns, rows };
  };
  const sigs = instance.sigs.filter((sig) => !isInternal(sig));
  const isProjected = (sig: InstanceSig): boolean => axes.some((axis) => catalogue.roots([sig.label])[0] === axis.sig);
  return [
    ...instance.fields
      .filter((field) => !field.meta && !isInternal(catalogue.sigs.get(field.owner)))
      .map((field) =>
        make('field', field, field.name, !(analyzer && field.private), remainingColumns(field, catalogue, axes)),
      ),
    ...sigs
      .filter((sig) => sig.subsetOf || (sig.variable && sig.parent))
      .map((sig) =>
        make(
          'subset',
          sig.subsetOf ? sig : changingMembers(sig, catalogue),
          catalogue.sigName(sig.label),
          !(analyzer && (sig.private || !sig.subsetOf)),
        ),
      ),
    ...instance.witnesses.map((witness) =>
      make('witness', witness, witnessName(witness, instance.witnesses), theme.witnesses ?? true),
    ),
    ...(instance.derived ?? []).map((derived) =>
      make(
        'derived',
        derived,
        isExpression(derived.label) ? derived.label.slice(1, -1) : derived.label.replace(/.*\//, ''),
        false,
      ),
    ),
    ...sigs
      .filter((sig) => sig.order && !sig.enum && !isProjected(sig) && !analyzer)
      .map((sig) => make('order', orderFunction(sig, 'next'), `${catalogue.sigName(sig.label)} order`, true)),
    ...sigs
      .filter((sig) => sig.order && !isProjected(sig) && analyzer)
      .flatMap((sig) =>
        ORDER_FUNCTIONS.map((name) => make('derived', orderFunction(sig, name), name, theme.witnesses ?? true)),
      ),
  ];
}

/**
 * Only a signature's first atom in the tuple is projected away, so `next: State` still says which state is next.
 * With `every`, as in the Analyzer, all of them are.
 * A set of projected atoms is kept whole, so that every step says where the witness is.
 */
function slice(tuple: Tuple, axisOf: ReadonlyMap<Atom, string>, every: boolean): Sliced {
  if (axisOf.size === 0 || tuple.length === 1) return { tuple, when: [], rest: tuple };
  const when: [string, Atom][] = [];
  const rest: Atom[] = [];
  for (const atom of tuple) {
    const sig = axisOf.get(atom);
    if (sig === undefined || (!every && when.some(([taken]) => taken === sig))) rest.push(atom);
    else when.push([sig, atom]);
  }
  return { tuple, when, rest };
}

function remainingColumns(field: InstanceField, catalogue: Catalogue, axes: readonly Axis[]): Relation['columns'] {
  const taken = axes.map((axis) =>
    field.columns.findIndex((column) => catalogue.roots(column).every((root) => root === axis.sig)),
  );
  return field.columns.filter((_, index) => !taken.includes(index));
}

/** A `var` extension is a badge on the atoms whose name does not already say that they are in it. */
function changingMembers(sig: InstanceSig, catalogue: Catalogue): Pick<InstanceSig, 'label' | 'values'> {
  const root = catalogue.lineage(sig.label).at(-1) ?? sig;
  const statesWith = (each: InstanceSig, atom: Atom): number =>
    each.values.filter((tuples) => tuples.some((tuple) => tuple[0] === atom)).length / each.values.length;
  const goesWithoutSaying = ([atom]: Tuple): boolean =>
    catalogue.lineage(catalogue.homes.get(atom)?.label).includes(sig) &&
    statesWith(sig, atom) === statesWith(root, atom);
  return { label: sig.label, values: sig.values.map((tuples) => tuples.filter((tuple) => !goesWithoutSaying(tuple))) };
}

function witnessName(witness: InstanceValue, all: readonly InstanceValue[]): string {
  const unique = witness.name !== undefined && all.filter((other) => other.name === witness.name).length === 1;
  return unique ? `$${witness.name}` : witness.label;
}

function orderFunction(
  { label, order = [] }: InstanceSig,
  name: (typeof ORDER_FUNCTIONS)[number],
): Pick<InstanceSig, 'label' | 'values'> {
  const next = order.slice(1).map((atom, index) => [order[index], atom]);
  const ends = { first: order.slice(0, 1), last: order.slice(-1) };
  const tuples =
    name === 'next' ? next : name === 'prev' ? next.map((pair) => pair.toReversed()) : ends[name].map((atom) => [atom]);
  return { label: orderLabel(label, name), values: [tuples] };
}
