// Which way the arrows of each relation run, so that trees, lists and orders get the shapes that people draw them in.
import type { Tuple } from '../../instance/instance.js';
import { keyOf } from '../collections.js';
import type { Relation } from './relations.js';
import {
  impliedPairs,
  isAcyclic,
  isKey,
  isReflexive,
  isReversedIn,
  withoutLoops,
  type Profile,
  type Survey,
} from './survey.js';

/** A single triangle is often transitive by chance, and is easy to read whole. */
const FEWEST_IMPLIED = 2;

export type Flow =
  /** `free` leaves the layout to other relations. `left` and `right` lead down to a child on that side. */
  | { readonly kind: 'up' | 'free' | 'left' | 'right' }
  /** `links` has the keys of the pairs that make the row, which are those of its longest frame. */
  | { readonly kind: 'list'; readonly links: ReadonlySet<string> };

/** `arrows` are the relations that are drawn as arrows. One with no entry points down. */
export function flowsOf(
  survey: Survey,
  arrows: readonly Profile[],
  reduced: ReadonlySet<Relation>,
): Map<Relation, Flow> {
  const flows = new Map<Relation, Flow>();
  if (!survey.allows('shapes')) return flows;
  const isMirrorOf = (a: Profile, b: readonly Profile[]): boolean =>
    a.size > 0 &&
    survey.frames.every((frame) =>
      isReversedIn(
        a.at(frame),
        b.flatMap((each) => each.at(frame)),
      ),
    );
  const directed = arrows.filter((each) => survey.isHomogeneous(each) && !isMirrorOf(each, [each]));
  const leading = directed.filter((each, index) => {
    const follows = directed.slice(0, index).some((other) => isMirrorOf(each, [other]) && isMirrorOf(other, [each]));
    if (follows) flows.set(each.relation, { kind: 'free' });
    const { direction } = each.relation.style;
    return !follows && (!direction || direction === 'left' || direction === 'right');
  });
  const functions = leading.filter((each) => each.isKey(0));
  // The theme may say which side each child is on.
  const side = ({ relation }: Profile): number =>
    Number(relation.style.direction === 'right') - Number(relation.style.direction === 'left');
  const pair = childrenOf(functions, survey).sort((a, b) => side(a) - side(b));
  const children = pair.length > 0 && side(pair[0]) * side(pair[1]) > 0 ? [] : pair;
  children.forEach(({ relation }, index) => flows.set(relation, { kind: index === 0 ? 'left' : 'right' }));
  for (const profile of leading.filter((each) => !children.includes(each) && side(each) === 0)) {
    const { relation, columns, frames, size } = profile;
    const longest = frames.find(({ length }) => length === size) ?? [];
    const pairs = withoutLoops(longest);
    if (isMirrorOf(profile, children)) flows.set(relation, { kind: 'free' });
    // A partial order is drawn as in a Hasse diagram. A strict one more often means "comes before".
    else if (reduced.has(relation) && isReflexive(longest, survey.atomsIn(columns[0])))
      flows.set(relation, { kind: 'up' });
    else if (!functions.includes(profile) || pairs.length === 0 || !isAcyclic(pairs)) continue;
    else if (leadsToParent(profile, pairs, survey)) flows.set(relation, { kind: 'up' });
    else if (keyOf(columns[0]) === keyOf(columns[1]) && isKey(pairs, 1) && children.length === 0)
      flows.set(relation, { kind: 'list', links: new Set(pairs.map(keyOf)) });
  }
  return flows;
}

/** The first two functions of the same type that together are a forest in every frame: those of a binary tree. */
function childrenOf(functions: readonly Profile[], survey: Survey): Profile[] {
  for (const [index, left] of functions.entries()) {
    for (const right of functions.slice(index + 1)) {
      const forests = survey.frames.map((frame) => [...left.at(frame), ...right.at(frame)]);
      const isSameType = keyOf(left.columns.flat()) === keyOf(right.columns.flat());
      if (isSameType && forests.every((pairs) => isKey(pairs, 1) && isAcyclic(pairs))) return [left, right];
    }
  }
  return [];
}

/** Several atoms share a target, or only some of the atoms can be one, as with folders among entries. */
function leadsToParent(
  { columns: [sources, targets] }: Profile,
  pairs: readonly Tuple[],
  { catalogue }: Survey,
): boolean {
  const isWithin = targets.every((target) => catalogue.lineage(target).some(({ label }) => sources.includes(label)));
  return isWithin && (keyOf(sources) !== keyOf(targets) || !isKey(pairs, 1));
}

/** The relations that are transitive in every frame, and are drawn without the arrows that follow from that. */
export function reducedOf(survey: Survey, arrows: readonly Profile[]): Set<Relation> {
  const isReduced = (profile: Profile): boolean => {
    const { reduce } = profile.relation.style;
    if (!(reduce ?? survey.allows('reduction')) || !survey.isHomogeneous(profile)) return false;
    if (profile.size < 2) return false;
    // An arrow that is left out must follow from arrows that are drawn.
    if (!profile.columns.every((column) => survey.isShown(column))) return false;
    const implied = profile.frames.map((pairs) => impliedPairs(pairs, survey.atomsIn(profile.columns[0])));
    const isOrder = profile.frames.some((pairs) => withoutLoops(pairs).length > 0);
    return (
      isOrder && implied.every(Boolean) && implied.some((keys) => (keys?.size ?? 0) >= (reduce ? 1 : FEWEST_IMPLIED))
    );
  };
  const hidesMembers = survey.all.some(({ relation }) => relation.style.members === false);
  return new Set(hidesMembers ? [] : arrows.filter(isReduced).map(({ relation }) => relation));
}
