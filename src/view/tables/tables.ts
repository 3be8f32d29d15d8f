// An instance as tables. They include what the theme hides from the graph, but follow its labels and projection.
import { tuplesAt, type Atom, type Instance, type InstanceSig, type Tuple } from '../../instance/instance.js';
import { groupBy, keyOf } from '../collections.js';
import { isInternal } from '../plan/catalogue.js';
import { planOf, type Plan } from '../plan/plan.js';
import { rowsAt, type Relation, type Sliced } from '../plan/relations.js';
import type { Frame } from '../result/result.js';
import { changeOf } from '../scene/build.js';
import type { Change } from '../scene/scene.js';
import type { Theme } from '../theme/theme.js';

/**
 * `sig`: a row for each atom, with the atom first and then a column for each field.
 * `relation`: a row for each tuple of a field, witness or derived relation.
 */
export interface Table {
  readonly kind: 'sig' | 'relation';
  readonly label: string;
  readonly title: string;
  readonly columns: readonly string[];
  readonly rows: readonly Row[];
}

export interface Row {
  /** The instance's own tuple; for a signature, the atom alone. */
  readonly tuple: Tuple;
  readonly cells: readonly Cell[];
  readonly change?: Change;
}

export interface Cell {
  /** What is there now, with nothing that was removed: for sorting, filtering and copying. */
  readonly text: string;
  readonly items: readonly Item[];
}

/** One atom or tuple in a cell. */
export interface Item {
  readonly text: string;
  readonly atoms: readonly Atom[];
  readonly change?: Change;
}

type Frames = readonly [now: Frame, before: Frame | null];
export type Compared = Sliced & { readonly change?: Change };

/** One for each signature with its fields, then one for each relation. Changes are marked as in `sceneOf`. */
export function tablesOf(instance: Instance, theme: Theme, frame: Frame, since?: Frame | null): Table[] {
  const plan = planOf(instance, theme);
  const frames = plan.frames(frame, since);
  const relations = tabulated(plan);
  return [
    ...sigTables(plan, relations, frames),
    ...relations.filter((each) => each.kind !== 'subset').map((each) => relationTable(plan, each, frames)),
  ];
}

export function tabulated(plan: Plan): Relation[] {
  return plan.relations.filter(({ kind, shown }) => kind !== 'order' && (kind !== 'derived' || shown));
}

/** A relation's tuples now, and then those that it has lost. */
export function compared({ rows }: Pick<Relation, 'rows'>, [now, before]: Frames): Compared[] {
  const current = rowsAt(rows, now);
  if (!before) return current;
  const earlier = rowsAt(rows, before);
  const [has, had] = [current, earlier].map((some) => new Set(some.map((row) => keyOf(row.rest))));
  return [...current, ...earlier.filter((row) => !has.has(keyOf(row.rest)))].map((row) => ({
    ...row,
    ...changeOf(has.has(keyOf(row.rest)), had.has(keyOf(row.rest))),
  }));
}

export function itemOf(plan: Plan, atoms: Tuple, change?: Change): Item {
  return { text: atoms.map((atom) => plan.catalogue.atomName(atom)).join('→'), atoms, ...(change && { change }) };
}

function cellOf(items: readonly Item[]): Cell {
  const present = items.filter((item) => item.change !== 'removed');
  return { text: present.map((item) => item.text).join(', '), items };
}

export function relationTable(plan: Plan, relation: Relation, frames: Frames): Table {
  const rows = compared(relation, frames);
  // Where every column is projected, there is nothing to show but those.
  const shown = (row: Sliced): Tuple => (row.rest.length > 0 ? row.rest : row.tuple);
  const width = rows.reduce((most, row) => Math.max(most, shown(row).length), Math.max(relation.columns.length, 1));
  const heading = (index: number): string => {
    const atoms = rows.flatMap((row) => shown(row)[index] ?? []);
    const labels = relation.columns[index] ?? plan.catalogue.roots([...new Set(atoms.map((atom) => plan.sigOf(atom)))]);
    return [...new Set(labels)]
      .map((label) => (label === 'seq/Int' ? 'index' : plan.catalogue.sigName(label)))
      .join(' + ');
  };
  return {
    kind: 'relation',
    label: relation.label,
    title: relation.style.label || (relation.kind === 'field' ? relation.label : relation.name),
    columns: Array.from({ length: width }, (_, index) => heading(index)),
    rows: rows.map((row) => ({
      tuple: row.tuple,
      cells: Array.from({ length: width }, (_, index) =>
        cellOf(
          shown(row)
            .slice(index, index + 1)
            .map((atom) => itemOf(plan, [atom])),
        ),
      ),
      ...(row.change && { change: row.change }),
    })),
  };
}

/** Each atom has one row, under its most specific signature. The `one` extensions of a signature share its table. */
export function sigTables(plan: Plan, relations: readonly Relation[], frames: Frames): Table[] {
  const { catalogue, instance } = plan;
  const owners = new Map(instance.fields.map((field) => [field.label, field.owner]));
  const sets = relations.filter(
    ({ kind, rows }) => kind !== 'field' && rows.every((some) => some.every((row) => row.rest.length < 2)),
  );
  const memberships = groupBy(
    sets.flatMap((set) => compared(set, frames).map((row) => ({ set, row }))),
    ({ row }) => row.rest[0] ?? row.tuple[0],
  );
  const kindOf = (sig: InstanceSig): string => (sig.multiplicity === 'one' && sig.parent) || sig.label;
  const homes = [...catalogue.homes].filter(([, sig]) => !isInternal(sig) && !sig.library);
  return [...groupBy(homes, ([, sig]) => kindOf(sig))].map(([label, members]) => {
    const kin = new Set(members.flatMap(([, sig]) => catalogue.lineage(sig.label).map((each) => each.label)));
    const fields = relations
      .filter((relation) => relation.kind === 'field')
      .map((field) => ({ field, values: groupBy(compared(field, frames), (row) => row.tuple[0]) }))
      .filter(
        ({ field, values }) => kin.has(owners.get(field.label) ?? '') || members.some(([atom]) => values.has(atom)),
      );
    const atoms = shownAtoms(
      plan,
      label,
      members.map(([atom]) => atom),
      frames,
    );
    const hasSets = atoms.some(({ atom }) => memberships.has(atom));
    const rows = atoms.map(({ atom, ...change }): Row => {
      const values = fields.map((each) => (each.values.get(atom) ?? []).map((row) => valueOf(plan, row)));
      const within = (memberships.get(atom) ?? []).map(({ set, row }) => ({
        ...itemOf(plan, [], row.change),
        text: set.name,
      }));
      const cells = [[itemOf(plan, [atom])], ...values, ...(hasSets ? [within] : [])].map(cellOf);
      return { tuple: [atom], cells, ...change };
    });
    const title = catalogue.sigName(label) || label;
    const columns = [title, ...fields.map(({ field }) => field.name || field.label), ...(hasSets ? ['in'] : [])];
    return { kind: 'sig', label, title, columns, rows };
  });
}

/** A field's tuple without its owner, or the projected atom where nothing else is left. */
function valueOf(plan: Plan, { tuple, when, rest, change }: Compared): Item {
  const ownerProjected = when.some(([, atom]) => atom === tuple[0]);
  const value = ownerProjected ? rest : rest.slice(1);
  return itemOf(plan, value.length > 0 ? value : tuple.slice(1), change);
}

function shownAtoms(
  plan: Plan,
  label: string,
  atoms: readonly Atom[],
  [now, before]: Frames,
): { atom: Atom; change?: Change }[] {
  const sig = plan.catalogue.lineage(label).at(-1) as InstanceSig;
  const [has, had] = [now, before ?? now].map(({ state }) => new Set(tuplesAt(sig, state).map(([atom]) => atom)));
  const projected = plan.axes.some((axis) => axis.sig === sig.label);
  return atoms
    .filter((atom) => (projected ? now.projection[sig.label] === atom : has.has(atom) || had.has(atom)))
    .map((atom) => ({ atom, ...changeOf(has.has(atom), had.has(atom)) }));
}
