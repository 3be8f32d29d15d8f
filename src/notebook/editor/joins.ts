// After `x.`, which names could come next. It compares top-level signatures only, so it errs on the side of offering.
import type { CheckedModule, Declared } from '../../model/api.js';
import { topOf } from '../../model/types.js';
import { relationsOf } from '../../model/walk.js';

/** Given the printed type of what stands before the dot. */
export function joinsWith(module: CheckedModule, leftType: string): (candidate: Declared) => boolean {
  const tops = new Map(module.model().sigs.map((sig) => [sig.label, topOf(sig).label]));
  const topsOf = (labels: readonly string[]): string[] =>
    labels.map((label) => tops.get(label) ?? label.replace('seq/', ''));
  const left = productsOf(leftType);
  const ends = topsOf(left.flatMap((columns) => columns.slice(-1)));
  const meets = (labels: readonly string[]): boolean =>
    ends.includes('univ') || topsOf(labels).some((label) => label === 'univ' || ends.includes(label));

  return ({ kind, name, type }) => {
    if (kind === 'macro') return true;
    const callables = kind === 'pred' || kind === 'fun' ? module.callables(name) : [];
    // A call takes all that stands before the dot as its first argument.
    const firsts = callables.flatMap(({ parameters }) => parameters.slice(0, 1).map(({ bound }) => relationsOf(bound)));
    if (firsts.some((sets) => meets(sets.at(-1)!.type.products.map((product) => product.at(-1)!.label)))) return true;
    if (firsts.length > 0 && firsts.length === callables.length) return false;
    const right = productsOf(type ?? '').filter((columns) => columns.length + left[0].length > 2);
    return right.length > 0 && meets(right.map(([first]) => first));
  };
}

function productsOf(type: string): string[][] {
  return type.split(' + ').map((product) => product.split(' -> '));
}
