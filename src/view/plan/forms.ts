// How a field is best drawn, going by its declaration.
import { atomsOf, type Catalogue } from './catalogue.js';
import { varies, type Relation } from './relations.js';

export interface Form {
  readonly attribute: boolean;
  /**
   * Its edges start at its second column. The owner is `named` in their labels, as in `Book$0.addr`, unless it is the
   * `sole` atom of its signature. That of a `one` signature is `implied` in attributes too.
   */
  readonly owner?: 'named' | 'sole' | 'implied';
}

export function formOf(relation: Relation, all: readonly Relation[], catalogue: Catalogue): Form {
  const attribute = relation.style.attribute ?? (isSequence(relation) || carriesIdentifiers(relation, all, catalogue));
  return { attribute, owner: ownerForm(relation, all, catalogue) };
}

export function isSequence({ columns }: Relation): boolean {
  return columns.length > 1 && columns.at(-2)?.[0] === 'seq/Int';
}

/**
 * Where ordered atoms have a fixed network, what changes among them is messages that hold the atoms as identifiers,
 * as in a leader election. As edges those would hide the network.
 */
function carriesIdentifiers(relation: Relation, all: readonly Relation[], catalogue: Catalogue): boolean {
  const sig = catalogue.sigs.get(relation.columns[0]?.[0]);
  const isAmong = ({ columns }: Relation): boolean =>
    columns.length === 2 && columns.flat().every((label) => label === sig?.label);
  return !!sig?.order && isAmong(relation) && varies(relation) && all.some((other) => isAmong(other) && !varies(other));
}

/** `sig Net { link: Host -> Host }` is a graph of hosts, whereas `sig State { on: Symbol -> State }` is one of its owners. */
function ownerForm({ columns }: Relation, all: readonly Relation[], catalogue: Catalogue): Form['owner'] {
  const owner = columns.length > 2 && columns[0].length === 1 ? catalogue.sigs.get(columns[0][0]) : undefined;
  if (!owner) return undefined;
  if (owner.multiplicity === 'one') return 'implied';
  const [root] = catalogue.roots([owner.label]);
  const holdsOwner = (column: readonly string[]): boolean => catalogue.roots(column).includes(root);
  if (columns.slice(1).some(holdsOwner)) return undefined;
  const isGraph =
    columns.length === 3 && catalogue.roots(columns[1]).some((each) => catalogue.roots(columns[2]).includes(each));
  const referred = all.some((other) => other.columns.slice(1).some(holdsOwner));
  if (!isGraph && referred) return undefined;
  return atomsOf(owner).length === 1 ? 'sole' : 'named';
}
