// The structure of each relation, over all frames. Grids, groups and directions are chosen from it, and never from names.
import { tuplesAt, type Atom, type Tuple } from '../../instance/instance.js';
import { groupBy, keyOf, largest } from '../collections.js';
import type { Frame } from '../result/result.js';
import type { Automatic, Theme } from '../theme/theme.js';
import { atomsOf, type Catalogue } from './catalogue.js';
import type { Look } from './looks.js';
import { isSequence, rowsAt, varies, type Relation } from './relations.js';

/** The labels of the signatures that a column may hold. */
export type Column = readonly string[];

/** A relation without its projected columns, and without an owner that is a `one` signature and only holds it. */
export class Profile {
  readonly columns: readonly Column[];
  /** How many leading columns are left out: 0 or 1. */
  readonly skipped: number;
  /** The tuples of each frame, or one entry for all. */
  readonly frames: readonly (readonly Tuple[])[];

  constructor(
    readonly relation: Relation,
    catalogue: Catalogue,
    frames: readonly Frame[],
  ) {
    const columns = relation.kind === 'field' ? relation.columns : observedColumns(relation, catalogue);
    this.skipped = Number(relation.kind === 'field' && columns.length > 2 && catalogue.isSingleton(columns[0]));
    this.columns = columns.slice(this.skipped);
    this.frames = (varies(relation) ? frames : frames.slice(0, 1)).map((frame) => this.at(frame));
  }

  at(frame: Frame): Tuple[] {
    return rowsAt(this.relation.rows, frame).map(({ rest }) => (this.skipped ? rest.slice(1) : rest));
  }

  get arity(): number {
    return this.columns.length;
  }

  /** The most tuples in one frame. */
  get size(): number {
    return largest(this.frames.map((tuples) => tuples.length));
  }

  get changes(): boolean {
    return this.frames.length > 1 && new Set(this.frames.map((tuples) => keyOf(tuples.flat()))).size > 1;
  }

  /** No frame has an atom twice in this column. For a binary relation, 0 means functional and 1 injective. */
  isKey(column: number): boolean {
    return this.frames.every((tuples) => isKey(tuples, column));
  }

  used(column: number): Atom[] {
    return [...new Set(this.frames.flatMap((tuples) => tuples.map((tuple) => tuple[column])))];
  }
}

/** Only a field has declared columns. */
function observedColumns({ rows }: Relation, catalogue: Catalogue): Column[] {
  const rests = rows.flat().map(({ rest }) => rest);
  return (rests[0] ?? []).map((_, at) =>
    [...new Set(catalogue.roots([...new Set(rests.map((rest) => catalogue.sigOf(rest[at] ?? '')))]))].sort(),
  );
}

export class Survey {
  /** Of the relations that are shown, orders apart. */
  readonly profiles: readonly Profile[];
  /** Of every relation, since a hidden one may still give rows or columns. */
  readonly all: readonly Profile[];
  private readonly knownAtoms = new Map<string, readonly Atom[]>();

  constructor(
    readonly catalogue: Catalogue,
    readonly theme: Theme,
    readonly looks: ReadonlyMap<string, Look>,
    relations: readonly Relation[],
    /** Empty where there are too many to look at, and then no structure is found. */
    readonly frames: readonly Frame[],
  ) {
    this.all = (frames.length > 0 ? relations : [])
      .filter((relation) => relation.kind !== 'order' && !isSequence(relation))
      .map((relation) => new Profile(relation, catalogue, frames))
      // A column of a union type may be projected in some tuples and not in others.
      .filter(({ frames, arity }) => frames.every((tuples) => tuples.every((tuple) => tuple.length === arity)));
    this.profiles = this.all.filter(({ relation }) => relation.shown);
  }

  allows(choice: Automatic): boolean {
    return allows(this.theme, choice);
  }

  /** The theme does not say how it is drawn. */
  isOpen({ relation: { style } }: Profile): boolean {
    return style.attribute === undefined && !style.direction && !style.grid && !style.group;
  }

  /** Its atoms are written as text. */
  isValue(column: Column): boolean {
    return this.catalogue.roots(column).every((root) => this.looks.get(root)?.value);
  }

  isShown(column: Column): boolean {
    return this.atomsIn(column).every((atom) => this.looks.get(this.catalogue.sigOf(atom))?.shown);
  }

  isOrdered(column: Column): boolean {
    return this.catalogue.roots(column).every((root) => this.catalogue.sigs.get(root)?.order);
  }

  /** Each of its atoms has a name of its own, as in an enum. */
  isNamed(column: Column): boolean {
    const atoms = this.atomsIn(column);
    return atoms.length > 0 && atoms.every((atom) => this.catalogue.isSingleton([this.catalogue.sigOf(atom)]));
  }

  overlap(a: Column, b: Column): boolean {
    const [these, those] = [this.catalogue.roots(a), this.catalogue.roots(b)];
    return these.includes('univ') || those.includes('univ') || these.some((root) => those.includes(root));
  }

  /** A binary relation among nodes of one kind. */
  isHomogeneous({ arity, columns }: Profile): boolean {
    return arity === 2 && this.overlap(columns[0], columns[1]) && !this.isValue(columns[0]);
  }

  /** Its atoms have no fields, so they only tell other atoms apart. */
  isLeaf(column: Column): boolean {
    return !this.profiles.some(({ arity, columns }) => arity > 1 && this.overlap(columns[0], column));
  }

  /** The relations that could be arrows to or from its atoms. */
  linksOf(column: Column): Profile[] {
    return this.profiles.filter(({ columns, relation }) => {
      const ends = columns.filter((each) => !this.isValue(each));
      return !relation.style.attribute && ends.length > 1 && ends.some((each) => this.overlap(each, column));
    });
  }

  /** In their order, where they have one. With a frame, only those that exist in it. */
  atomsIn(column: Column, frame?: Frame): readonly Atom[] {
    const key = `${frame?.state} ${keyOf(column)}`;
    let atoms = this.knownAtoms.get(key);
    if (!atoms) {
      const sigs = column.flatMap((label) => this.catalogue.sigs.get(label) ?? []);
      atoms = [
        ...new Set(sigs.flatMap((sig) => (frame ? tuplesAt(sig, frame.state).map(([atom]) => atom) : atomsOf(sig)))),
      ];
      this.knownAtoms.set(key, atoms);
    }
    return atoms;
  }
}

/** The Analyzer changes no arrow into anything else, so its themes keep only the shapes. */
export function allows(theme: Theme, choice: Automatic): boolean {
  return theme.automatic?.[choice] ?? (choice === 'shapes' || theme.defaults !== 'analyzer');
}

export function isKey(tuples: readonly Tuple[], column: number): boolean {
  return new Set(tuples.map((tuple) => tuple[column])).size === tuples.length;
}

export function withoutLoops(pairs: readonly Tuple[]): Tuple[] {
  return pairs.filter(([from, to]) => from !== to);
}

export function isAcyclic(pairs: readonly Tuple[]): boolean {
  for (let rest = pairs; rest.length > 0;) {
    const targets = new Set(rest.map(([, to]) => to));
    const inner = rest.filter(([from]) => targets.has(from));
    if (inner.length === rest.length) return false;
    rest = inner;
  }
  return true;
}

/** Whether each pair of `pairs` is in `others` the other way round. */
export function isReversedIn(pairs: readonly Tuple[], others: readonly Tuple[]): boolean {
  const keys = new Set(others.map(keyOf));
  return pairs.every(([from, to]) => keys.has(keyOf([to, from])));
}

/**
 * The keys of the pairs that a Hasse diagram leaves out: those that follow from two others, and the loops if every
 * atom has one. Undefined where the pairs are not transitive and antisymmetric.
 */
export function impliedPairs(pairs: readonly Tuple[], atoms: readonly Atom[]): Set<string> | undefined {
  const strict = withoutLoops(pairs);
  const keys = new Set(strict.map(keyOf));
  const after = groupBy(strict, ([from]) => from);
  const implied = new Set<string>();
  for (const [from, via] of strict) {
    for (const [, to] of after.get(via) ?? []) {
      const key = keyOf([from, to]);
      if (!keys.has(key)) return undefined;
      implied.add(key);
    }
  }
  if (isReflexive(pairs, atoms)) for (const atom of atoms) implied.add(keyOf([atom, atom]));
  return implied;
}

export function isReflexive(pairs: readonly Tuple[], atoms: readonly Atom[]): boolean {
  const looped = new Set(pairs.filter(([from, to]) => from === to).map(([atom]) => atom));
  return atoms.length > 0 && atoms.every((atom) => looped.has(atom));
}
