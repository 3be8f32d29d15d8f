// The words of a picture: what marks say once they are gathered by node and by edge.
import type { Atom, Tuple } from '../../instance/instance.js';
import { groupBy, keyOf } from '../collections.js';
import { isSequence } from '../plan/forms.js';
import type { Mark } from '../plan/marks.js';
import type { Marked, Plan } from '../plan/plan.js';

export type MarkOf<K extends Mark['kind']> = Extract<Mark, { kind: K }>;

export const MOST_LABEL_LINES = 6;

export function ofKind<K extends Mark['kind']>(marks: readonly Mark[], kind: K): MarkOf<K>[] {
  return marks.filter((mark): mark is MarkOf<K> => mark.kind === kind);
}

export function edgeId(relation: Marked, { from, to }: MarkOf<'edge'>): string {
  return JSON.stringify([relation.label, from, to]);
}

/** The atoms that a mark attaches to. */
export function touched(mark: Mark): Atom[] {
  if (mark.kind === 'edge') return [mark.from, mark.to];
  return mark.node === undefined ? [] : [mark.node];
}

/** Such as `age: 3`, `keys: Key$0, Key$1` or `queue: [Job$1, Job$0]`. */
export function attributeText(relation: Marked, marks: readonly MarkOf<'attribute'>[], plan: Plan): string {
  const names = (tuple: Tuple): string => tuple.map((atom) => plan.catalogue.atomName(atom)).join('→');
  const values = marks.map((mark) => mark.value);
  // Where every column is projected, nothing is left but the tuples themselves.
  if (values[0].length === 0) return `${relation.name}: ${marks.map((mark) => names(mark.tuple)).join(', ')}`;
  const items =
    isSequence(relation) && values.every((value) => value.length > 1)
      ? [...groupBy(values, (value) => keyOf(value.slice(0, -2))).values()].map((entries) => {
          const inOrder = entries.toSorted((a, b) => Number(a.at(-2)) - Number(b.at(-2)));
          const list = `[${inOrder.map((entry) => names(entry.slice(-1))).join(', ')}]`;
          return entries[0].length > 2 ? `${names(entries[0].slice(0, -2))}→${list}` : list;
        })
      : values.map(names);
  return (relation.name && `${relation.name}: `) + items.join(', ');
}
