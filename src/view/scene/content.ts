// The words of a picture: what marks say once they are gathered by node and by edge.
import type { Atom, Tuple } from '../../instance/instance.js';
import { groupBy, keyOf } from '../collections.js';
import type { Mark, MarkOf } from '../plan/marks.js';
import type { Marked, Plan } from '../plan/plan.js';
import { isSequence, rowsAt } from '../plan/relations.js';
import type { Frame } from '../result/result.js';
import type { Change } from './scene.js';

export const MOST_LABEL_LINES = 6;

export function changeOf(now: boolean, before: boolean): { change?: Change } {
  return now === before ? {} : { change: now ? 'added' : 'removed' };
}

/** `from` and `to` are the ids of nodes. */
export function edgeId(relation: Marked, from: string, to: string): string {
  return JSON.stringify([relation.label, from, to]);
}

/** The atoms that a mark keeps from being hidden as unconnected. In the Analyzer only an arrow does. */
export function touched(mark: Mark, { theme }: Plan): Atom[] {
  if (mark.kind === 'edge') return [mark.from, mark.to];
  return mark.node === undefined || theme.defaults === 'analyzer' ? [] : [mark.node];
}

/** Such as `age: 3`, `keys: Key$0, Key$1` or `queue: [Job$1, Job$0]`. With no frame, it is as long as in any. */
export function attributeText(
  relation: Marked,
  marks: readonly MarkOf<'attribute'>[],
  plan: Plan,
  frame?: Frame,
): string {
  const text = valuesText(relation, marks, plan, frame);
  return relation.name || marks[0].value.length === 0 ? `${relation.name}: ${text}` : text;
}

export function valuesText(relation: Marked, marks: readonly MarkOf<'attribute'>[], plan: Plan, frame?: Frame): string {
  const noted = plan.relations.filter(({ style }) => style.inAttributes);
  const nameOf = (atom: Atom): string => {
    const sets = noted.filter(({ rows }) =>
      (frame ? rowsAt(rows, frame) : rows.flat()).some(({ rest }) => keyOf(rest) === keyOf([atom])),
    );
    return plan.nameOf(atom, frame) + (sets.length > 0 ? ` (${sets.map(({ name }) => name).join(', ')})` : '');
  };
  const names = (tuple: Tuple): string => tuple.map(nameOf).join('→');
  const values = marks.map((mark) => mark.value);
  // Where every column is projected, nothing is left but the tuples themselves.
  if (values[0].length === 0) return marks.map((mark) => names(mark.tuple)).join(', ');
  const items =
    isSequence(relation) && values.every((value) => value.length > 1)
      ? [...groupBy(values, (value) => keyOf(value.slice(0, -2))).values()].map((entries) => {
          const inOrder = entries.toSorted((a, b) => Number(a.at(-2)) - Number(b.at(-2)));
          const list = `[${inOrder.map((entry) => names(entry.slice(-1))).join(', ')}]`;
          return entries[0].length > 2 ? `${names(entries[0].slice(0, -2))}→${list}` : list;
        })
      : values.map(names);
  return items.join(', ');
}
