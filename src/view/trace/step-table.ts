// A trace as a table: a row for each state, with the action that led to it and a column for each thing that changes.
import type { Atom } from '../../instance/instance.js';
import { groupBy, largest } from '../collections.js';
import { compared, itemOf, type Compared, type Item } from '../tables/tables.js';
import { changingRelations, titleOf } from '../tables/timeline.js';
import type { Story } from './story.js';

/** In characters. A field gets a column for each of its owners only while the table stays this narrow. */
const WIDEST_TABLE = 100;
/** In characters. A column with a longer value gives just the changes, after its first row. */
const LONGEST_VALUE = 36;

export interface StepTable {
  /** Such as "RM0.st" and "sent". */
  readonly columns: readonly string[];
  readonly rows: readonly StepRow[];
  /** How many states there are beyond these. */
  readonly leftOut: number;
}

export interface StepRow {
  readonly state: number;
  /** "3", or the name of an ordered state. */
  readonly title: string;
  /** The names of the step that led here. */
  readonly actions: readonly string[];
  /** It is the step that closes the loop, so its state is also in an earlier row. */
  readonly closesLoop: boolean;
  readonly fails: boolean;
  readonly cells: readonly StepCell[];
}

export interface StepCell {
  /** What is there now, and then what was removed. */
  readonly items: readonly Item[];
  /** The whole value, for copying. */
  readonly text: string;
  /** The column never has more than one tuple, so a new one replaces the old. */
  readonly isScalar: boolean;
  readonly changed: boolean;
  /** How many unchanged tuples are not listed. */
  readonly others: number;
}

interface Column {
  readonly title: string;
  /** For each row. */
  readonly values: readonly (readonly Compared[])[];
  /** The tuples start with this atom, which the title names. */
  readonly owner?: Atom;
}

export function stepTableOf(story: Story, limit: number): StepTable {
  const { plan, loop, length } = story;
  const visits = Array.from({ length: Math.min(length, limit) }, (_, state) => ({ state, from: state - 1 }));
  if (loop !== undefined && length <= limit) visits.push({ state: loop, from: length - 1 });
  const frames = visits.map(({ state, from }) =>
    plan.frames(story.frameAt(state), from < 0 ? null : story.frameAt(from)),
  );
  const relations = changingRelations(plan);
  const whole = relations
    .map((relation) => ({
      title: titleOf(relation, relations),
      values: frames.map((pair) => compared(relation, pair)),
      isField: relation.kind === 'field',
    }))
    .filter(changes);

  const widthOf = (column: Column): number => {
    const heading = largest(column.title.split('.').map((part) => part.length));
    return 3 + Math.max(heading, Math.min(longestValue(column, story), LONGEST_VALUE));
  };
  const total = (some: readonly Column[]): number => some.reduce((sum, column) => sum + widthOf(column), 0);
  let room = WIDEST_TABLE - total(whole);
  const columns = whole.flatMap((column): Column[] => {
    const split = column.isField ? byOwner(column, story) : [];
    const growth = total(split) - widthOf(column);
    if (split.length === 0 || (split.length > 1 && growth > Math.max(room, 0))) return [column];
    room -= growth;
    return split;
  });
  const cells = columns.map((column) => cellsOf(column, story));

  return {
    columns: columns.map(({ title }) => title),
    rows: visits.map(({ state, from }, row) => ({
      state,
      title: story.over === undefined ? String(state) : story.title(state),
      actions: from < 0 ? [] : story.labels(from),
      closesLoop: row === length,
      fails: state === story.failsAt && row < length,
      cells: cells.map((column) => column[row]),
    })),
    leftOut: Math.max(0, length - limit),
  };
}

function changes({ values }: Column): boolean {
  return values.some((rows) => rows.some(({ change }) => change));
}

/** Empty where a tuple has nothing besides its first atom. */
function byOwner({ title, values }: Column, { plan: { catalogue } }: Story): Column[] {
  if (values.some((rows) => rows.some(({ rest }) => rest.length < 2))) return [];
  const grouped = values.map((rows) => groupBy(rows, ({ rest }) => rest[0]));
  const owners = new Set(grouped.flatMap((groups) => [...groups.keys()]));
  if ([...owners].some((owner) => !catalogue.homes.has(owner))) return [];
  return [...catalogue.homes.keys()]
    .filter((owner) => owners.has(owner))
    .map((owner) => ({
      title: `${catalogue.atomName(owner)}.${title}`,
      values: grouped.map((groups) => groups.get(owner) ?? []),
      owner,
    }))
    .filter(changes);
}

function itemsOf({ owner }: Column, rows: readonly Compared[], { plan }: Story): Item[] {
  return rows.map(({ rest, tuple, change }) =>
    itemOf(plan, rest.length === 0 ? tuple : rest.slice(owner ? 1 : 0), change),
  );
}

function textOf(items: readonly Item[]): string {
  return items.map(({ text }) => text).join(', ');
}

function isPresent({ change }: Pick<Item, 'change'>): boolean {
  return change !== 'removed';
}

function longestValue(column: Column, story: Story): number {
  return largest(column.values.map((rows) => textOf(itemsOf(column, rows.filter(isPresent), story)).length));
}

function cellsOf(column: Column, story: Story): StepCell[] {
  const hasOneTuple = column.values.every((rows) => rows.filter(isPresent).length <= 1);
  const isLong = !hasOneTuple && longestValue(column, story) > LONGEST_VALUE;
  return column.values.map((rows, row) => {
    const items = itemsOf(column, rows, story);
    const now = items.filter(isPresent);
    const changed = items.filter(({ change }) => change);
    const isAbridged = isLong && row > 0;
    // The old value of a scalar is in the row above.
    const isScalar = hasOneTuple && now.length === 1;
    return {
      items: isAbridged ? changed : isScalar ? now : items,
      text: textOf(now),
      isScalar,
      changed: changed.length > 0,
      others: isAbridged ? items.length - changed.length : 0,
    };
  });
}
