// `pred/totalOrder[set, first, next]` has two meanings in the Analyzer, which agree where `set` is not empty and holds
// every atom of `next`.
// Strict: `next` chains all of `set` and nothing else, starting at the one atom `first`.
// Lax: all of `set` is reached from `first`, which nothing precedes, and each of its atoms is on no cycle, has one
// predecessor unless it is `first`, and has one successor unless it alone has none in `set`.
import type { Formula, Relation } from './terms.js';

export type TotalOrder = Formula & { readonly kind: 'totalOrder' };

/** A signature, with the label of what it extends. */
interface Lineage {
  readonly label: string;
  readonly abstract?: boolean;
  readonly parent?: string;
}

/** It is strict where each argument is a relation that the Analyzer stores, and not one that it computes. */
export function isStrict({ set, first, next }: TotalOrder, sigs: readonly Lineage[]): boolean {
  // An abstract signature with one extension is stored as that extension.
  function isStoredSig({ label, abstract }: Omit<Lineage, 'parent'>): boolean {
    const extensions = sigs.filter(({ parent }) => parent === label);
    return extensions.length === 0 || (abstract === true && extensions.length === 1 && isStoredSig(extensions[0]));
  }

  function isStored(relation: Relation): boolean {
    if (relation.kind === 'sig') return !relation.sig.builtin && isStoredSig(relation.sig);
    const stored = relation.kind === 'join' ? relation.right : relation;
    if (stored.kind !== 'field' || stored.field.value.kind !== 'bounded') return false;
    // The field of a `one sig` is stored without its owner's column.
    const { owner } = stored.field;
    if (owner.multiplicity !== 'one' || owner.variable) return relation === stored;
    if (relation.kind !== 'join') return false;
    const { left } = relation;
    return left.kind === 'sig' ? left.sig === owner : left.kind === 'variable' && left.variable.name === 'this';
  }
  return [set, first, next].every(isStored);
}
