// The choices that depend on the tuples: grids, groups, directions, and what is written as text to make room for them.
import type { Atom } from '../../instance/instance.js';
import { keyOf } from '../collections.js';
import { entryOf, type SigStyle } from '../theme/theme.js';
import { flowsOf, reducedOf, type Flow } from './flows.js';
import { boardsOf, matricesOf, type Board, type Matrix } from './grids.js';
import { groupingsOf, poolsOf, type Grouping, type Pool } from './groups.js';
import type { Look } from './looks.js';
import type { Relation } from './relations.js';
import { impliedPairs, type Column, type Profile, type Survey } from './survey.js';

export interface Structure {
  readonly matrices: readonly Matrix[];
  readonly boards: readonly Board[];
  readonly groupings: readonly Grouping[];
  readonly pools: readonly Pool[];
  readonly flows: ReadonlyMap<Relation, Flow>;
  /** For each relation that is drawn as its transitive reduction, the atoms that it orders. */
  readonly reduced: ReadonlyMap<Relation, readonly Atom[]>;
  /** The relations that the places of atoms or the cells of a matrix show. */
  readonly forms: ReadonlyMap<Relation, 'grid' | 'group'>;
  /** The relations that are attributes although their atoms are nodes. */
  readonly written: ReadonlySet<Relation>;
  /** The atoms that a grid or the label of an arrow names, which need a node only to show something more. */
  readonly named: ReadonlySet<Atom>;
  /** For each grid, box or reduction that the theme asks for and the instance does not allow, a sentence that says why. */
  readonly notes: readonly string[];
  /** By signature, with these choices made. */
  readonly looks: ReadonlyMap<string, Look>;
}

export function structureOf(survey: Survey): Structure {
  const forms = new Map<Relation, 'grid' | 'group'>();
  const matrices = matricesOf(survey);
  for (const { relation } of matrices) forms.set(relation, 'grid');
  const boards = boardsOf(survey, new Set(forms.keys()));
  for (const relation of boards.flatMap(({ relations }) => relations)) forms.set(relation, 'grid');

  const placed = new Set(boards.flatMap(({ sig }) => survey.atomsIn([sig])));
  const pools = poolsOf(survey);
  const groupings = groupingsOf(survey, pools, placed, new Set(forms.keys()));
  for (const relation of groupings.flatMap(({ relations }) => relations)) forms.set(relation, 'group');

  const rest = survey.profiles.filter(({ relation }) => !forms.has(relation));
  const isListed = ({ arity, columns }: Profile): boolean =>
    arity > 1 && pools.some(({ sig, listed }) => listed && survey.overlap(columns[0], [sig]));
  const written = new Set(
    rest
      .filter((each) => survey.isOpen(each) && (isListed(each) || wouldHideNetwork(each, survey)))
      .map(({ relation }) => relation),
  );
  const arrows = rest.filter(
    ({ relation }) => !written.has(relation) && (!relation.style.attribute || relation.style.arrows),
  );
  const reduced = reducedOf(survey, arrows);
  const flows = flowsOf(survey, arrows, reduced);

  for (const { relation, frames } of arrows) {
    const kind = flows.get(relation)?.kind;
    const atoms = new Set(frames.flat(2));
    if (kind && kind !== 'free' && atoms.size > 2) for (const atom of atoms) placed.add(atom);
  }
  const cells = survey.profiles.filter(({ relation }) => matrices.some((matrix) => matrix.relation === relation));
  return {
    matrices,
    boards,
    groupings,
    pools,
    flows,
    reduced: new Map(
      arrows
        .filter(({ relation }) => reduced.has(relation))
        .map(({ relation, columns }) => [relation, survey.atomsIn(columns[0])]),
    ),
    forms,
    notes: refusals(survey, forms, reduced, boards),
    written,
    named: new Set([
      ...[...matrices, ...boards].flatMap(({ rows, columns }) => [...rows, ...columns]),
      ...matrices.flatMap(({ owner }) => owner ?? []),
      ...(survey.theme.defaults ? [] : arrows.flatMap((each) => labelsOf(each, survey))),
      ...cells.flatMap(({ frames }) => frames.flat(2)),
    ]),
    looks: adjustedLooks(survey, rest, placed, boards, groupings),
  };
}

function refusals(
  survey: Survey,
  forms: Structure['forms'],
  reduced: ReadonlySet<Relation>,
  boards: readonly Board[],
): string[] {
  const ofRelations = survey.profiles.flatMap((profile) => {
    const { relation, size, frames, columns } = profile;
    const { name, style } = relation;
    if (size === 0 || forms.has(relation)) return [];
    if (style.grid)
      return `\`${name}\` is not drawn as a grid, which needs at least two columns that are shown, and has a limit on its cells.`;
    if (style.group) return `\`${name}\` is not drawn as boxes, since that would not put each atom in at most one box.`;
    const isOrder = (): boolean =>
      survey.isHomogeneous(profile) && frames.every((pairs) => impliedPairs(pairs, survey.atomsIn(columns[0])));
    return style.reduce && !reduced.has(relation) && !isOrder()
      ? `\`${name}\` is not reduced, since it is not a transitive relation without cycles.`
      : [];
  });
  const ofSigs = survey.catalogue.instance.sigs
    .filter(({ label }) => entryOf(survey.theme.sigs, label)?.gridBy?.length && survey.atomsIn([label]).length > 0)
    .filter(({ label }) => survey.frames.length > 0 && !boards.some(({ sig }) => sig === label))
    .map(
      ({ label }) =>
        `\`${label}\` is not drawn on a grid, which needs two relations that give each atom at most one row and one column.`,
    );
  return [...ofRelations, ...ofSigs];
}

/** The atoms between the two ends of its arrows, if they have no fields. */
function labelsOf(profile: Profile, survey: Survey): Atom[] {
  const isLabel = (column: Column, at: number): boolean => at > 0 && at < profile.arity - 1 && survey.isLeaf(column);
  return profile.columns.flatMap((column, at) => (isLabel(column, at) ? profile.used(at) : []));
}

/** Where a fixed network joins the atoms, a changing relation that does not keep to its links would draw over it. */
function wouldHideNetwork(profile: Profile, survey: Survey): boolean {
  if (survey.theme.defaults || profile.relation.kind !== 'field' || !survey.isHomogeneous(profile) || !profile.changes)
    return false;
  const atoms = survey.atomsIn(profile.columns[0]);
  return survey.profiles.some((network) => {
    if (network.changes || !survey.isHomogeneous(network) || network.size < Math.max(3, atoms.length)) return false;
    const [pairs] = network.frames;
    const joined = new Set(pairs.flat());
    const links = new Set(pairs.map((pair) => keyOf(pair.toSorted())));
    return (
      atoms.every((atom) => joined.has(atom)) &&
      profile.frames.flat().some((pair) => !links.has(keyOf(pair.toSorted())))
    );
  });
}

/** `placed` has the atoms whose places already mean something, which arrows to mere labels would disturb. */
function adjustedLooks(
  survey: Survey,
  relations: readonly Profile[],
  placed: ReadonlySet<Atom>,
  boards: readonly Board[],
  groupings: readonly Grouping[],
): Map<string, Look> {
  const { catalogue, theme } = survey;
  const rootOf = (atom: Atom): string => catalogue.roots([catalogue.sigOf(atom)])[0];
  const boxed = new Set(
    groupings
      .flatMap(({ groups, members }) => [...members, ...groups.flatMap(({ header }) => header ?? [])])
      .map(rootOf),
  );
  const isLabel = (root: string): boolean => {
    if (theme.defaults || !catalogue.sigs.has(root) || !survey.isLeaf([root])) return false;
    const asksForNodes = ({ attribute, shape }: SigStyle = {}): boolean => attribute === false || !!shape;
    const styled = catalogue.instance.sigs.some(
      ({ label }) => catalogue.roots([label])[0] === root && asksForNodes(entryOf(theme.sigs, label)),
    );
    const referrers = relations.filter(
      ({ arity, columns }) => arity > 1 && columns.some((each) => survey.overlap(each, [root])),
    );
    const isFunction = (each: Profile): boolean =>
      each.arity === 2 &&
      each.isKey(0) &&
      survey.isOpen(each) &&
      catalogue.roots(each.columns[1]).every((to) => to === root);
    if (styled || referrers.length === 0 || !referrers.every(isFunction)) return false;
    if (survey.atomsIn([root]).some((atom) => placed.has(atom))) return false;
    const sources = referrers.flatMap((each) => each.used(0));
    const owners = new Set(referrers.map(({ columns }) => keyOf(columns[0])));
    return owners.size > 2 || (sources.length > 0 && sources.every((atom) => placed.has(atom)));
  };
  const labels = new Set(
    [...survey.looks.keys()].filter((label) => !catalogue.sigs.get(label)?.parent && isLabel(label)),
  );
  return new Map(
    [...survey.looks].map(([label, look]) => {
      const [root] = catalogue.roots([label]);
      const board = boards.find(({ sig }) => catalogue.lineage(label).some((each) => each.label === sig));
      const value = !boxed.has(root) && (look.value || labels.has(root));
      return [label, { ...look, value, labelBy: look.labelBy ?? board?.content?.label }];
    }),
  );
}
