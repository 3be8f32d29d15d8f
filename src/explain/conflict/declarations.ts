// What the declaration of a field demands, in words.
import type { Field } from '../../model/model.js';
import { textOf } from '../../syntax/source.js';
import { listed, quoted } from '../wording.js';

export const AMOUNTS = { one: 'exactly one', lone: 'at most one', some: 'at least one', set: 'any number of' };

export function multiplicityText({ name, owner, value, span }: Field): string {
  if (value.kind === 'defined') return `The declaration of \`${name}\` fixes its value.`;
  const { bound } = value;
  if (bound.kind === 'within') {
    const isImplicit = bound.multiplicity === 'one' && !/\bone\b/.test(textOf(span));
    const reason = isImplicit ? ': a field with no multiplicity is `one`' : '';
    return `Each \`${owner.label}\` has ${AMOUNTS[bound.multiplicity]} \`${name}\`${reason}.`;
  }
  const { left, right, leftMultiplicity, rightMultiplicity, sequence } = bound;
  if (sequence) return `\`${name}\` is a sequence: its indices start at 0, have no gap and hold one element each.`;
  if (left.kind === 'arrow' || right.kind === 'arrow')
    return `The multiplicities in the declaration of \`${name}\` must hold.`;
  const [from, to] = [left, right].map((side) => quoted(side.set.span));
  const demands = [
    ...(rightMultiplicity === 'set' ? [] : [`each ${from} to ${AMOUNTS[rightMultiplicity]} ${to}`]),
    ...(leftMultiplicity === 'set' ? [] : [`${AMOUNTS[leftMultiplicity]} ${from} to each ${to}`]),
  ];
  const words = [...new Set([leftMultiplicity, rightMultiplicity])].filter((word) => word !== 'set');
  return `By its multiplicity ${listed(words.map((word) => `\`${word}\``))}, the \`${name}\` of each \`${owner.label}\` maps ${listed(demands)}.`;
}

export function disjointText({ owner, disjointFrom, disjointValues }: Field): string {
  return listed([
    ...(disjointFrom.length > 0
      ? [`it shares no tuple with ${listed(disjointFrom.map(({ name }) => `\`${name}\``))}`]
      : []),
    ...(disjointValues ? [`no two atoms of \`${owner.label}\` share a value of it`] : []),
  ]);
}
