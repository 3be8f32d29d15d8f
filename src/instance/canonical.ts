// A text that two instances share exactly when one is a renaming of the other.
import { leastLabelling } from './labelling.js';
import { tuplesAt, type Atom, type Instance, type InstanceRelation } from './instance.js';

/**
 * Witnesses and derived relations are ignored, and integers and strings keep their names. A trace has one renaming
 * for all of its states, and lassos that unroll to the same infinite trace are equal.
 */
export function canonicalForm(instance: Instance): string {
  const relations = [...instance.sigs, ...instance.fields].sort((a, b) =>
    a.label < b.label ? -1 : +(a.label > b.label),
  );
  const { length, loop } = shortestLasso(instance, relations);
  const movable = new Map<Atom, number>();
  // A row is a kind, which spells the relation, the state and the fixed atoms, and then the atoms that can be renamed.
  const rowsByKind = new Map<string, number[][]>();
  for (const relation of relations) {
    const states = relation.values.length > 1 && varies(relation, length) ? length : 1;
    for (let state = 0; state < states; state++) {
      const prefix = states === 1 ? relation.label : `${relation.label}@${state}`;
      for (const tuple of tuplesAt(relation, state)) {
        let kind = prefix;
        const row: number[] = [];
        for (const atom of tuple) {
          if (isFixed(atom)) {
            kind += ` ${atom.length}:${atom}`;
            continue;
          }
          kind += ' _';
          if (!movable.has(atom)) movable.set(atom, movable.size);
          row.push(movable.get(atom) as number);
        }
        const rows = rowsByKind.get(kind);
        if (rows) rows.push(row);
        else rowsByKind.set(kind, [row]);
      }
    }
  }
  const kinds = [...rowsByKind.keys()].sort();
  const tables = kinds.map((kind) => rowsByKind.get(kind) as number[][]);
  return `${length}/${loop}\n${kinds.join('\n')}\n${leastLabelling(movable.size, tables)}`;
}

/** A string starts with a quote and an integer with a digit or a minus, as no name does. */
function isFixed(atom: Atom): boolean {
  const first = atom[0];
  return first === '"' || first === '-' || (first >= '0' && first <= '9');
}

function spell(relation: InstanceRelation, state: number): string {
  return JSON.stringify(
    tuplesAt(relation, state)
      .map((tuple) => JSON.stringify(tuple))
      .sort(),
  );
}

function varies(relation: InstanceRelation, length: number): boolean {
  const first = spell(relation, 0);
  for (let state = 1; state < length; state++) if (spell(relation, state) !== first) return true;
  return false;
}

/** The shortest period, entered as early as it can be. */
function shortestLasso(instance: Instance, relations: readonly InstanceRelation[]): { length: number; loop: number } {
  if (!instance.trace) return { length: 1, loop: 0 };
  const changing = relations.filter(({ values }) => values.length > 1);
  const states = Array.from({ length: instance.trace.length }, (_, state) =>
    changing.map((relation) => spell(relation, state)).join(),
  );
  let { loop } = instance.trace;
  const cycle = states.slice(loop);
  let period = 1;
  while (!cycle.every((state, i) => state === cycle[(i + period) % cycle.length])) period++;
  while (loop > 0 && states[loop - 1] === states[loop - 1 + period]) loop--;
  return { length: loop + period, loop };
}
