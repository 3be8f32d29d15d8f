// What changes in an instance, state by state. Time is either the trace of a temporal command or, in the style from
// before `var`, an ordered signature that is a column of each changing field.
import { tuplesAt, type Atom, type Instance, type InstanceField, type Tuple } from './instance.js';

export interface History {
  readonly length: number;
  /** The atom of each state, where time is an ordered signature. */
  readonly atoms?: readonly Atom[];
  readonly relations: readonly Mutable[];
  /** The state that follows; undefined after the last atom of an ordered signature. */
  next(state: number): number | undefined;
}

export interface Mutable {
  readonly kind: 'sig' | 'field';
  readonly label: string;
  /** The column that has the state, where time is an ordered signature. */
  readonly column?: number;
  /** The tuples in each state, without that column. */
  readonly states: readonly (readonly Tuple[])[];
}

export interface Change {
  readonly relation: Mutable;
  readonly added: readonly Tuple[];
  readonly removed: readonly Tuple[];
}

export function tupleKey(tuple: Tuple): string {
  return JSON.stringify(tuple);
}

/** `over` is the label of the ordered signature that serves as time, for an instance that has no trace. */
export function historyOf(instance: Instance, over?: string): History {
  const { trace, sigs, fields } = instance;
  const atoms = trace ? undefined : sigs.find(({ label }) => label === over)?.order;
  if (atoms && over !== undefined) {
    return {
      length: atoms.length,
      atoms,
      relations: fields.flatMap((field) => slices(field, timeColumn(instance, field, over), atoms)),
      next: (state) => (state + 1 < atoms.length ? state + 1 : undefined),
    };
  }
  const length = trace?.length ?? 1;
  const mutable = (kind: Mutable['kind'], relations: Instance['sigs' | 'fields']): Mutable[] =>
    relations
      .filter(({ variable, meta, values }) => !meta && (variable || values.length > 1))
      .map((it) => ({ kind, label: it.label, states: Array.from({ length }, (_, state) => tuplesAt(it, state)) }));
  return {
    length,
    relations: [...mutable('sig', sigs), ...mutable('field', fields)],
    next: (state) => (state + 1 < length ? state + 1 : trace?.loop),
  };
}

/** The owner's column or else the last, if it contains states; -1 for a field that does not depend on the state. */
function timeColumn({ sigs }: Instance, { columns, owner }: InstanceField, over: string): number {
  const sigOf = (label: string): Instance['sigs'][number] | undefined => sigs.find((sig) => sig.label === label);
  const isTime = (label: string | undefined): boolean =>
    label !== undefined && (label === over || isTime(sigOf(label)?.parent));
  if (sigOf(owner)?.library || sigOf(owner)?.meta) return -1;
  const holdsTime = (column: readonly string[]): boolean => column.length > 0 && column.every(isTime);
  return holdsTime(columns[0]) ? 0 : columns.findLastIndex(holdsTime);
}

function slices({ label, values }: InstanceField, column: number, atoms: readonly Atom[]): Mutable[] {
  if (column < 0) return [];
  const at = (atom: Atom): Tuple[] =>
    values[0].filter((tuple) => tuple[column] === atom).map((tuple) => tuple.toSpliced(column, 1));
  return [{ kind: 'field', label, column, states: atoms.map(at) }];
}

/** The relations that differ between a state and the next. */
export function changesAt(history: History, state: number): Change[] {
  const next = history.next(state) ?? state;
  return history.relations
    .map((relation) => ({
      relation,
      added: without(relation.states[next], relation.states[state]),
      removed: without(relation.states[state], relation.states[next]),
    }))
    .filter(({ added, removed }) => added.length + removed.length > 0);
}

function without(tuples: readonly Tuple[], others: readonly Tuple[]): Tuple[] {
  const keys = new Set(others.map(tupleKey));
  return tuples.filter((tuple) => !keys.has(tupleKey(tuple)));
}
