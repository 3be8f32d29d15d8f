// A notebook checks one root after another, each much like the last. This tells how two of them differ.
import type { Contribution, Module } from './names/module.js';

export interface Difference {
  readonly removed: readonly Contribution[];
  readonly added: readonly Contribution[];
}

/** Undefined unless the two differ only in the paragraphs at the end of their roots. */
export function differenceOf(before: readonly Module[], after: readonly Module[]): Difference | undefined {
  if (before.length !== after.length || before[0].text.header !== after[0].text.header) return undefined;
  const { opens } = after[0].text;
  if (before[0].text.opens.length !== opens.length || before[0].text.opens.some((open, at) => open !== opens[at]))
    return undefined;
  if (!before.every((module, index) => isAlike(module, after[index], index === 0))) return undefined;
  const [old, now] = [before[0].text.paragraphs, after[0].text.paragraphs];
  let shared = 0;
  while (shared < old.length && old[shared] === now[shared]) shared++;
  const rest = ({ text, contributions }: Module): Contribution[] =>
    text.paragraphs.slice(shared).map((part) => contributions.get(part) as Contribution);
  return { removed: rest(before[0]), added: rest(after[0]) };
}

function isAlike(a: Module, b: Module, isRoot: boolean): boolean {
  if (a.key !== b.key || a.via !== b.via || a.missing || b.missing) return false;
  if (!isRoot && a.contributions !== b.contributions) return false;
  const isSameLink = (index: number): boolean => {
    const [x, y] = [a.links[index], b.links[index]];
    return x.alias === y.alias && x.private === y.private && x.target.key === y.target.key;
  };
  return (
    a.links.length === b.links.length &&
    a.links.every((_, index) => isSameLink(index)) &&
    a.arguments.size === b.arguments.size &&
    [...a.arguments].every(([parameter, sig]) => b.arguments.get(parameter) === sig)
  );
}
