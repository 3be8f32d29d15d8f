// Which relations are drawn as grids. In a matrix the cells hold text; on a board they hold the nodes of atoms.
import type { Atom, Tuple } from '../../instance/instance.js';
import { keyOf } from '../collections.js';
import type { Frame } from '../result/result.js';
import { entryOf } from '../theme/theme.js';
import type { Relation } from './relations.js';
import type { Column, Profile, Survey } from './survey.js';

const MOST_CELLS = 1600;
/** A longer range of integers has only those that occur. */
const LONGEST_RANGE = 24;
const MOST_OWNERS = 8;
/** With fewer tuples or atoms than these, arrows are as easy to read. */
const FEWEST = { values: 4, atoms: 6, dense: 12, pieces: 4 };

export interface Axes {
  readonly rows: readonly Atom[];
  readonly columns: readonly Atom[];
}

export interface Matrix extends Axes {
  readonly id: string;
  readonly relation: Relation;
  /** Where each atom of the first column has a matrix of its own. */
  readonly owner?: Atom;
  /** Undefined for a tuple of another owner. The value is empty where the relation is binary. */
  cellOf(rest: Tuple): { row: Atom; column: Atom; value: Tuple } | undefined;
}

export interface Board extends Axes {
  readonly id: string;
  readonly sig: string;
  /** They give the row and the column. */
  readonly relations: readonly [Relation, Relation];
  /** The only other field, whose value says more than the atom's name. */
  readonly content?: Relation;
  placesAt(frame: Frame): Map<Atom, readonly [row: Atom, column: Atom]>;
}

export function matricesOf(survey: Survey): Matrix[] {
  return survey.profiles.flatMap((profile) => {
    const { relation, arity, columns, skipped } = profile;
    const wanted =
      relation.style.grid ?? (survey.allows('grids') && survey.isOpen(profile) && isMatrix(profile, survey));
    if (!wanted || arity < 2 || !columns.every((column) => survey.isShown(column))) return [];
    const first = Number(hasOwners(profile, survey));
    // A value reads best in the cell: roles by resources, with the actions that are allowed.
    const swapped = arity === 3 && !first && survey.isValue(columns[1]) && !survey.isValue(columns[2]);
    const [row, column] = [first, swapped && !survey.isValue(columns[0]) ? 2 : first + 1];
    const axes = axesOf(survey, [profile, row], [profile, column]);
    const owners = first ? [...new Set([...survey.atomsIn(columns[0]), ...profile.used(0)])] : [undefined];
    if (!axes || owners.length * axes.rows.length * axes.columns.length > MOST_CELLS) return [];
    return owners.map((owner): Matrix => {
      const cellOf: Matrix['cellOf'] = (rest) => {
        const tuple = rest.slice(skipped);
        if (first && tuple[0] !== owner) return undefined;
        return { row: tuple[row], column: tuple[column], value: tuple.filter((_, at) => at > row && at !== column) };
      };
      return { id: keyOf([relation.label, owner ?? '']), relation, owner, ...axes, cellOf };
    });
  });
}

function hasOwners({ arity, columns }: Profile, survey: Survey): boolean {
  return arity > 3 || (arity === 3 && !survey.isValue(columns[0]) && columns.slice(1).every(isInteger));
}

function isInteger(column: Column): boolean {
  return column.length === 1 && column[0] === 'Int';
}

function isMatrix(profile: Profile, survey: Survey): boolean {
  const { arity, columns, size, relation } = profile;
  const [a, b, c] = columns;
  const isValue = (column: Column): boolean => survey.isValue(column);
  // It only numbers the rows or columns of this relation.
  const isIndex = (column: Column): boolean =>
    isValue(column) ||
    ((survey.isOrdered(column) || survey.isNamed(column)) && survey.linksOf(column).every((link) => link === profile));
  const fills = (share: number): boolean =>
    size >= FEWEST.dense && size >= share * survey.atomsIn(a).length * survey.atomsIn(b).length;
  if (relation.kind !== 'field' || arity < 2) return false;
  if (hasOwners(profile, survey)) {
    const isArray = arity === 3 && profile.frames.every((tuples) => isFunction(tuples, 2));
    return arity <= 4 && isIndex(b) && isIndex(c) && !isArray && survey.atomsIn(a).length <= MOST_OWNERS;
  }
  if (arity === 2) {
    // A set of points. A function is an array, unless it is a permutation such as the queens' columns.
    const isPermutation = size >= FEWEST.pieces && profile.isKey(1) && !profile.changes && sameAtoms(profile);
    if (columns.every(isInteger)) return !profile.isKey(0) || isPermutation;
    const isManyToMany = !profile.isKey(0) && !profile.isKey(1) && !survey.overlap(a, b);
    return isManyToMany && (columns.every(isIndex) ? size >= FEWEST.values : !columns.some(isValue) && fills(0.4));
  }
  if (isValue(a) && isValue(b)) return true;
  const isTable = profile.frames.every((tuples) => isFunction(tuples, 2));
  const isHeld = profile.skipped > 0 || relation.rows[0].some(({ when }) => when.length > 0);
  const leadsBack = survey.overlap(a, c) || (survey.overlap(a, b) && isValue(c) && !survey.isOrdered(a));
  if (isTable && isHeld && !leadsBack && isIndex(a) && isIndex(b)) return true;
  // Weights on a complete graph are a table of distances, and a binary operation has its table too. A sparser graph is best seen as one.
  if (survey.overlap(a, b))
    return isValue(c) ? fills(0.6) : isTable && size > 4 && size === survey.atomsIn(a).length ** 2;
  if (survey.overlap(a, c) || (survey.overlap(b, c) && !isValue(b))) return false;
  if (isValue(b) || isValue(c)) return size >= FEWEST.values;
  return size >= FEWEST.atoms && survey.isLeaf(b) && survey.isLeaf(c);
}

function isFunction(tuples: readonly Tuple[], keys: number): boolean {
  return new Set(tuples.map((tuple) => keyOf(tuple.slice(0, keys)))).size === tuples.length;
}

function sameAtoms(profile: Profile): boolean {
  return keyOf(profile.used(0).sort()) === keyOf(profile.used(1).sort());
}

type Source = readonly [profile: Profile, column: number];

/** Two axes of integers have the same range where `square`, so that a board stays whole when its last row is empty. */
function axesOf(survey: Survey, rows: Source, columns: Source, square = true): Axes | undefined {
  const isNumeric = ([profile, at]: Source): boolean => profile.used(at).every((atom) => /^-?\d+$/.test(atom));
  const shared = square && [rows, columns].every(([profile, at]) => isInteger(profile.columns[at]));
  const atomsAlong = (source: Source): Atom[] => {
    const [profile, at] = source;
    const declared = survey.atomsIn(profile.columns[at]);
    if (declared.length > 0 || !isNumeric(source)) return [...new Set([...declared, ...profile.used(at)])];
    const own = profile.used(at);
    const both = [rows, columns].flatMap(([each, column]) => each.used(column));
    return (shared && rangeOf(both)) || (rangeOf(own) ?? own.sort((a, b) => Number(a) - Number(b)));
  };
  const axes = { rows: atomsAlong(rows), columns: atomsAlong(columns) };
  const cells = axes.rows.length * axes.columns.length;
  return cells > 0 && cells <= MOST_CELLS ? axes : undefined;
}

function rangeOf(integers: readonly Atom[]): Atom[] | undefined {
  const numbers = [...new Set(integers)].map(Number);
  const [least, most] = [Math.min(...numbers), Math.max(...numbers)];
  if (numbers.length === 0 || most - least >= LONGEST_RANGE) return undefined;
  return Array.from({ length: most - least + 1 }, (_, index) => String(least + index));
}

/** `taken` has the relations that are drawn in another way. */
export function boardsOf(survey: Survey, taken: ReadonlySet<Relation>): Board[] {
  const boards: Board[] = [];
  for (const { label } of survey.catalogue.instance.sigs) {
    if (survey.isValue([label]) || boards.some(({ sig }) => survey.overlap([sig], [label]))) continue;
    const own = survey.profiles.filter(
      ({ relation, columns }) =>
        relation.kind === 'field' && columns.length > 1 && keyOf(columns[0]) === keyOf([label]),
    );
    const asked = entryOf(survey.theme.sigs, label)?.gridBy;
    const free = own.filter(({ relation }) => !taken.has(relation));
    const [row, column] = asked
      ? asked.map((name) =>
          survey.all.find((each) => each.relation.label === name && each.arity === 2 && each.isKey(0)),
        )
      : coordinatesOf(label, free, survey);
    const axes = row && column && axesOf(survey, [row, 1], [column, 1], false);
    if (!axes) continue;
    const [other, ...more] = own.filter((each) => each !== row && each !== column);
    const isContent = other?.arity === 2 && more.length === 0 && survey.isValue(other.columns[1]) && other.isKey(0);
    boards.push({
      id: keyOf([label]),
      sig: label,
      relations: [row.relation, column.relation],
      content: isContent && survey.isOpen(other) && survey.linksOf([label]).length === 0 ? other.relation : undefined,
      ...axes,
      placesAt: (frame) => {
        const [rows, columns] = [row, column].map((each) => new Map(each.at(frame).map(([atom, at]) => [atom, at])));
        return new Map(
          survey.atomsIn([label], frame).flatMap((atom) => {
            const [r, c] = [rows.get(atom), columns.get(atom)];
            return r !== undefined && c !== undefined ? [[atom, [r, c]] as const] : [];
          }),
        );
      },
    });
  }
  return boards;
}

/** The first two total functions that together tell the atoms apart, and leave few cells empty. */
function coordinatesOf(sig: string, own: readonly Profile[], survey: Survey): Profile[] {
  const count = survey.atomsIn([sig]).length;
  if (!survey.allows('grids') || count < FEWEST.pieces) return [];
  const candidates = own.filter((profile) => {
    const [, target] = profile.columns;
    const isTotal = profile.arity === 2 && profile.isKey(0) && profile.frames.every(({ length }) => length === count);
    if (!isTotal || !survey.isOpen(profile) || profile.relation.style.grid === false) return false;
    const used = profile.used(1);
    if (isInteger(target)) return used.length > 1 && (rangeOf(used)?.length ?? Infinity) <= used.length + 1;
    return used.length > 1 && !survey.overlap([sig], target) && survey.isLeaf(target) && survey.isShown(target);
  });
  for (const [index, row] of candidates.entries()) {
    for (const column of candidates.slice(index + 1)) {
      const [across, down] = [row, column].map((each) => new Map(each.frames[0].map(([atom, at]) => [atom, at])));
      const cells = new Set([...across].map(([atom, at]) => keyOf([at, down.get(atom) ?? ''])));
      const targets = [row.columns[1], column.columns[1]];
      // Two unordered atoms of one kind, such as a left and a right fork, are neighbours and not coordinates.
      const isOrdered = (target: Column): boolean => isInteger(target) || survey.isOrdered(target);
      const isPair = survey.overlap(targets[0], targets[1]) && !survey.isValue(targets[0]) && !isOrdered(targets[0]);
      // Where one field alone tells the atoms apart, it is a board only if they are mere points on a square, like queens.
      const arePoints = own.length === 2 && targets.every(isOrdered) && survey.overlap(targets[0], targets[1]);
      const isPlain = arePoints || !(row.isKey(1) || column.isKey(1));
      const isSparse = !targets.every(isOrdered) && 2 * count <= row.used(1).length * column.used(1).length;
      // Events that are linked, each with a thread and a location, are in groups rather than on a board.
      const isLinked = !targets.every(isOrdered) && own.some((each) => each.size > 0 && survey.isHomogeneous(each));
      if (cells.size === count && !isLinked && !isPair && isPlain && !isSparse) return [row, column];
    }
  }
  return [];
}
