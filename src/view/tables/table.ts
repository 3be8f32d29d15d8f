import type { Atom, Tuple } from '../../instance/instance.js';
import type { Change } from '../scene/scene.js';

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
