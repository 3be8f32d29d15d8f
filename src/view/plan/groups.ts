// Which atoms are drawn inside boxes: by a functional field, by sets that divide a signature, or as a pool of messages.
import type { Atom, Tuple } from '../../instance/instance.js';
import { groupBy, keyOf, largest } from '../collections.js';
import type { Frame } from '../result/result.js';
import { namesColour } from './looks.js';
import type { Relation } from './relations.js';
import {
  isAcyclic,
  isKey,
  isReflexive,
  isReversedIn,
  withoutLoops,
  type Column,
  type Profile,
  type Survey,
} from './survey.js';

/** An atom that moves has a place kept for it in each box, which bounds the size of such a picture. */
const MOVING = { groups: 5, members: 8 };
const FEWEST_UNLINKED_MEMBERS = 6;

export interface Group {
  readonly id: string;
  /** The atom that the box stands for. Its node is the heading of the box. */
  readonly header?: Atom;
  /** The heading of a box that stands for no atom. */
  readonly title?: string;
}

/** Boxes that stand side by side. */
export interface Grouping {
  /** The boxes show all of these, so they have no arrows or badges. */
  readonly relations: readonly Relation[];
  readonly groups: readonly Group[];
  /** Every atom that is ever in a box, in the order to draw them in. */
  readonly members: readonly Atom[];
  /** The id of each member's group. */
  placesAt(frame: Frame): Map<Atom, string>;
}

/** Atoms that wait outside the story until a changing relation takes them in, as messages do. */
export interface Pool {
  readonly sig: string;
  /** The index of the frame in which each atom first plays a part, in that order. Infinity if it never does. */
  readonly entries: ReadonlyMap<Atom, number>;
  /** No arrow leads to them, so they can be listed apart, with their fields as text. */
  readonly listed: boolean;
}

/** `busy` has the atoms that are on a board, and `taken` the relations that are grids. */
export function groupingsOf(
  survey: Survey,
  pools: readonly Pool[],
  busy: Set<Atom>,
  taken: ReadonlySet<Relation>,
): Grouping[] {
  const free = survey.profiles.filter(({ relation }) => !taken.has(relation));
  const asked = free.filter(({ relation }) => relation.style.group);
  const open = free.filter(
    (each) => survey.allows('groups') && survey.isOpen(each) && each.relation.style.group !== false,
  );
  const candidates = [
    ...asked.flatMap((profile) => askedGrouping(profile, survey) ?? []),
    ...bySets(
      asked.filter(({ arity }) => arity === 1),
      survey,
    ),
    ...pools.filter(({ listed }) => listed).map((pool) => poolGrouping(pool, survey)),
    ...partitions(open, survey),
    ...sharedPlaces(open, survey),
    ...plainFields(open, survey),
    ...open.filter((profile) => isEquivalence(profile, survey, 3)).map((profile) => byClasses(profile)),
  ];
  return candidates.filter(({ members, groups }) => {
    const headers = groups.flatMap(({ header }) => header ?? []);
    const atoms = [...members, ...headers];
    if (members.length === 0 || atoms.some((atom) => busy.has(atom))) return false;
    if (headers.some((header) => members.includes(header))) return false;
    for (const atom of atoms) busy.add(atom);
    return true;
  });
}

function askedGrouping(profile: Profile, survey: Survey): Grouping | undefined {
  if (profile.arity !== 2) return undefined;
  if (isEquivalence(profile, survey, 1)) return byClasses(profile);
  const member = [0, 1].find((column) => profile.isKey(column) && !survey.isValue(profile.columns[column]));
  return member === undefined ? undefined : byField(profile, member, survey);
}

/** `member` is the column of the members. */
function byField(profile: Profile, member: number, survey: Survey): Grouping {
  const inOrder = (column: number): Atom[] => [
    ...new Set([
      ...survey.atomsIn(profile.columns[column]),
      ...profile.used(column).sort((a, b) => Number(a) - Number(b)),
    ]),
  ];
  const placed = new Set(profile.used(member));
  return {
    relations: [profile.relation],
    groups: inOrder(1 - member).map((header) => ({ id: header, header })),
    members: inOrder(member).filter((atom) => placed.has(atom)),
    placesAt: (frame) => new Map(profile.at(frame).map((pair) => [pair[member], pair[1 - member]])),
  };
}

/** The fields that plainly sort atoms into groups, the best first. */
function plainFields(open: readonly Profile[], survey: Survey): Grouping[] {
  const scored = open.flatMap((profile) =>
    [0, 1].flatMap((member) => {
      if (profile.relation.kind !== 'field' || profile.arity !== 2 || !sortsAll(profile, member, survey)) return [];
      const score = profile.changes ? movingScore(profile, member, survey) : fixedScore(profile, member, survey);
      return score > 0 ? [{ grouping: byField(profile, member, survey), score }] : [];
    }),
  );
  return scored.sort((a, b) => b.score - a.score).map(({ grouping }) => grouping);
}

/** Atoms of several kinds that move among the same few values, as people and their boat do between two banks. */
function sharedPlaces(open: readonly Profile[], survey: Survey): Grouping[] {
  const moving = survey.profiles.filter((each) => each.changes);
  const places = moving[0]?.columns[1] as Column | undefined;
  if (moving.length < 2 || !places || !survey.isShown(places)) return [];
  const isPlace = (each: Profile): boolean =>
    open.includes(each) &&
    each.arity === 2 &&
    each.isKey(0) &&
    keyOf(each.columns[1]) === keyOf(places) &&
    !survey.isValue(each.columns[0]) &&
    survey.frames.every((frame) => each.at(frame).length === survey.atomsIn(each.columns[0], frame).length);
  if (!moving.every(isPlace) || !survey.isLeaf(places)) return [];
  const kinds = moving.flatMap(({ columns }) => columns[0]);
  const fields = moving.map((each) => byField(each, 0, survey));
  const members = fields.flatMap((field) => field.members);
  const headers = survey.atomsIn(places);
  const links = survey.linksOf([...kinds, ...places]).filter((link) => !moving.includes(link));
  const isPlain = headers.length > 1 && !headers.some((atom) => namesColour(atom, survey.catalogue));
  if (!isPlain || new Set(members).size < members.length || !canMove(kinds, headers.length, links, survey)) return [];
  const placesAt = (frame: Frame): Map<Atom, string> => new Map(fields.flatMap((field) => [...field.placesAt(frame)]));
  return [{ relations: moving.map(({ relation }) => relation), groups: fields[0].groups, members, placesAt }];
}

/** Each member is always in just one group, some group has several, and the groups have no arrows of their own. */
function sortsAll(profile: Profile, member: number, survey: Survey): boolean {
  const [members, groups] = [profile.columns[member], profile.columns[1 - member]];
  if (survey.overlap(members, groups) || !canBeMembers(members, [profile], survey) || survey.atomsIn(groups).length < 2)
    return false;
  if (!survey.isShown(members) || !survey.isShown(groups) || !profile.isKey(member) || profile.isKey(1 - member))
    return false;
  const others = survey.isValue(groups)
    ? survey.profiles.filter(({ columns }) => columns.some((column) => survey.overlap(column, groups)))
    : survey.linksOf(groups);
  return (
    others.every((other) => other === profile || other.arity === 1) &&
    survey.frames.every((frame) => profile.at(frame).length === survey.atomsIn(members, frame).length)
  );
}

/** Named atoms with no fields are values, unless all that they do is move from one node's set to another's. */
function canBeMembers(members: Column, holders: readonly Profile[], survey: Survey): boolean {
  if (!survey.isValue(members)) return true;
  const { catalogue, profiles } = survey;
  const isOwn = members.every(
    (label) =>
      catalogue.sigs.get(label)?.library !== true &&
      catalogue.sigs.has(label) &&
      !catalogue.inherited(label, 'attribute'),
  );
  const isHeld = ({ arity, columns, changes }: Profile): boolean =>
    changes && (arity === 1 || !survey.isValue(columns[0]));
  const others = profiles.filter(
    (each) =>
      each.arity > 1 && !holders.includes(each) && each.columns.some((column) => survey.overlap(column, members)),
  );
  const isProjected = survey
    .atomsIn(members)
    .some((atom) => survey.frames.some(({ projection }) => Object.values(projection).includes(atom)));
  return isOwn && !isProjected && holders.every(isHeld) && others.length === 0;
}

function movingScore(profile: Profile, member: number, survey: Survey): number {
  const [members, groups] = [profile.columns[member], profile.columns[1 - member]];
  const links = survey.linksOf(members).filter((other) => other !== profile);
  if (!canMove(members, survey.atomsIn(groups).length, links, survey)) return 0;
  if (!survey.isValue(groups)) return Infinity;
  // A named value is more often a status than a place, and a status is best written in the node.
  if (survey.atomsIn(groups).some((atom) => namesColour(atom, survey.catalogue))) return 0;
  const areRelated = survey.isOrdered(members) || survey.isNamed(members) || links.length > 0;
  const isAllThatChanges = survey.profiles.every((other) => other === profile || !other.changes);
  return areRelated && isAllThatChanges ? Infinity : 0;
}

/** Boxes take over the layout, so the members must have no shape of their own to lose, such as a ring. */
function canMove(members: Column, groups: number, links: readonly Profile[], survey: Survey): boolean {
  const count = survey.atomsIn(members).length;
  const isSlight = (link: Profile): boolean =>
    survey.isHomogeneous(link) && link.size < count && isAcyclic(link.frames.flat());
  return count > 1 && count <= MOVING.members && groups <= MOVING.groups && links.every(isSlight);
}

/** A group whose members another relation puts in a line, as program order does a thread's events, counts most. */
function fixedScore(profile: Profile, member: number, survey: Survey): number {
  const members = profile.columns[member];
  const [pairs] = profile.frames;
  if (survey.isValue(profile.columns[1 - member]) || profile.used(1 - member).length < 2) return 0;
  const groupOf = new Map(pairs.map((pair) => [pair[member], pair[1 - member]]));
  const links = survey.linksOf(members).filter((other) => survey.isHomogeneous(other));
  const within = links.filter(
    ({ size, frames }) => size > 0 && frames.flat().every(([a, b]) => groupOf.get(a) === groupOf.get(b)),
  );
  const covered = largest(within.map((link) => new Set(withoutLoops(link.frames.flat()).flat()).size));
  // Arrows into the boxes from other nodes would cross their headings.
  const staysInside = (link: Profile): boolean =>
    link.arity === 2 &&
    ((survey.isLeaf(link.columns[1]) && link.isKey(0)) || link.frames.flat(2).every((atom) => groupOf.has(atom)));
  if (!survey.linksOf(members).every((link) => link === profile || staysInside(link))) return 0;
  if (covered > 2) return 1 + covered;
  // One structure that spans the groups, such as a list or a tree, matters more than they do.
  const spans = links.some(({ size }) => size >= pairs.length - 1);
  const sorters = survey.linksOf(members).filter((other) => !survey.isHomogeneous(other));
  return Number(pairs.length >= FEWEST_UNLINKED_MEMBERS && !spans && sorters.length === 1);
}

/** The atoms of a set, or of a field of a `one` signature. */
function membersOf(tuples: readonly Tuple[]): Atom[] {
  return tuples.map((tuple) => tuple[tuple.length - 1]);
}

/** An atom that is in several of the sets would be in only one box, so there are then none. */
function bySets(sets: readonly Profile[], survey: Survey): Grouping[] {
  const placed = (frame: Frame): [Atom, string][] =>
    sets.flatMap((set) => membersOf(set.at(frame)).map((atom): [Atom, string] => [atom, set.relation.label]));
  if (sets.length === 0 || !survey.frames.every((frame) => isKey(placed(frame), 0))) return [];
  const used = new Set(sets.flatMap((set) => membersOf(set.frames.flat())));
  return [
    {
      relations: sets.map(({ relation }) => relation),
      groups: sets.map(({ relation }) => ({ id: relation.label, title: relation.name })),
      members: [...survey.catalogue.homes.keys()].filter((atom) => used.has(atom)),
      placesAt: (frame) => new Map(placed(frame)),
    },
  ];
}

/** Changing sets that divide a signature among them in every frame, such as the two banks of a river. */
function partitions(open: readonly Profile[], survey: Survey): Grouping[] {
  const { catalogue } = survey;
  const sets = open.filter(
    (each) => each.changes && (each.arity === 1 || (each.arity === 2 && catalogue.isSingleton(each.columns[0]))),
  );
  const kinds = groupBy(sets, ({ columns }) => keyOf(catalogue.roots(columns[columns.length - 1])));
  return [...kinds.values()].flatMap((kind) => {
    const members = kind[0].columns[kind[0].arity - 1];
    const links = survey.linksOf(members).filter((link) => !kind.includes(link));
    const covers = (frame: Frame): boolean =>
      kind.flatMap((set) => set.at(frame)).length === survey.atomsIn(members, frame).length;
    const isPlain =
      kind.length > 1 && canBeMembers(members, kind, survey) && canMove(members, kind.length, links, survey);
    return isPlain && survey.frames.every(covers) ? bySets(kind, survey) : [];
  });
}

/** A fixed equivalence with a class of at least `least` atoms. */
function isEquivalence(profile: Profile, survey: Survey, least: number): boolean {
  if (!survey.isHomogeneous(profile) || profile.changes) return false;
  const [pairs] = profile.frames;
  if (!isReflexive(pairs, survey.atomsIn(profile.columns[0])) || !isReversedIn(pairs, pairs)) return false;
  const classes = classesOf(pairs);
  const isTransitive = withoutLoops(pairs).every(([a, b]) => classes.get(a) === classes.get(b));
  return isTransitive && largest([...groupBy(pairs, ([atom]) => atom).values()].map(({ length }) => length)) >= least;
}

function classesOf(pairs: readonly Tuple[]): Map<Atom, string> {
  return new Map([...groupBy(pairs, ([atom]) => atom)].map(([atom, own]) => [atom, keyOf(membersOf(own).sort())]));
}

function byClasses({ relation, frames: [pairs] }: Profile): Grouping {
  const classes = classesOf(pairs);
  const groups = [...new Set(classes.values())].map((id) => ({ id, title: relation.name }));
  return { relations: [relation], groups, members: [...classes.keys()], placesAt: () => classes };
}

function poolGrouping({ sig, entries }: Pool, { catalogue }: Survey): Grouping {
  const places = new Map([...entries.keys()].map((atom) => [atom, sig]));
  const groups = [{ id: sig, title: catalogue.sigName(sig) }];
  return { relations: [], groups, members: [...entries.keys()], placesAt: () => places };
}

/**
 * A pool's atoms have fixed fields and no state, and nothing fixed refers to them. Sets take them in: changing
 * subsets, or fields such as an inbox. The state of the model is in other atoms.
 */
export function poolsOf(survey: Survey): Pool[] {
  const { catalogue, frames, profiles } = survey;
  if (!survey.allows('fading') || frames.length < 2) return [];
  const fields = profiles.filter(({ relation }) => relation.kind === 'field' || relation.kind === 'subset');
  return catalogue.instance.sigs.flatMap((sig) => {
    if (sig.parent || sig.subsetOf || sig.variable || survey.isValue([sig.label])) return [];
    const holds = (column: Column): boolean => survey.overlap(column, [sig.label]);
    const own = fields.filter(({ arity, columns }) => arity > 1 && holds(columns[0]));
    const takers = fields.filter(({ arity, columns }) => columns.slice(Number(arity > 1)).some(holds));
    const isSet = (each: Profile): boolean =>
      each.arity !== 2 || !each.isKey(0) || catalogue.isSingleton(each.columns[0]) || isMany(own, each, survey);
    const changing = takers.filter((each) => each.changes);
    const isPool =
      own.length > 0 &&
      own.every((each) => !each.changes && !takers.includes(each)) &&
      changing.length > 0 &&
      takers.every((each) => (each.changes ? isSet(each) : each.arity === 1 || each.size === 0)) &&
      fields.some((each) => each.changes && !changing.includes(each));
    if (!isPool) return [];
    const present = frames.map((frame) => new Set(changing.flatMap((each) => each.at(frame).flat())));
    const entries = survey.atomsIn([sig.label]).map((atom): [Atom, number] => {
      const index = present.findIndex((atoms) => atoms.has(atom));
      return [atom, index < 0 ? Infinity : index];
    });
    const listed =
      survey.allows('groups') && takers.every(({ arity }) => arity === 1) && own.every((each) => survey.isOpen(each));
    return [{ sig: sig.label, entries: new Map(entries.sort((a, b) => a[1] - b[1] || 0)), listed }];
  });
}

/** An inbox may never have two messages at once. It still differs from a lock's holder, in that messages carry something. */
function isMany(own: readonly Profile[], taker: Profile, survey: Survey): boolean {
  return own.some(({ columns }) => !survey.overlap(columns[columns.length - 1], taker.columns[0]));
}
