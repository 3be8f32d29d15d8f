// The layout of an instance, and one frame placed by it, with what changed since another frame.
import type { Atom, Instance, Tuple } from '../../instance/instance.js';
import { groupBy, keyOf } from '../collections.js';
import { overlap } from '../layout/geometry.js';
import { arrange, moveNode } from '../layout/layout.js';
import { namesColour } from '../plan/looks.js';
import { ofKind, type Mark, type MarkOf } from '../plan/marks.js';
import { planOf, type Marked, type Plan } from '../plan/plan.js';
import { rowsAt } from '../plan/relations.js';
import type { Frame } from '../result/result.js';
import { isExpression, type Colour, type Theme } from '../theme/theme.js';
import { attributeText, changeOf, edgeId, touched, valuesText } from './content.js';
import { graphOf } from './graph.js';
import { legendOf } from './legend.js';
import { cellsInWords, Places, sceneGrids, sceneGroups } from './regions.js';
import type { Attribute, Badge, Layout, Scene, SceneEdge, SceneNode } from './scene.js';

export { changeOf } from './content.js';

/** A relation's marks in the frame that is shown, and in the one that it is compared with. */
interface Diff {
  readonly relation: Marked;
  readonly now: readonly Mark[];
  readonly before: readonly Mark[];
}

/** The frame that is shown, and the one that it is compared with, which may be the same. */
type FramePair = readonly [now: Frame, before: Frame];

/** One layout for every frame. It has the theme's dragged nodes, if they were dragged in this layout. */
export async function layOut(instance: Instance, theme: Theme): Promise<Layout> {
  const plan = planOf(instance, theme);
  const arranged = await arrange(graphOf(plan), theme);
  const layout = { ...arranged, notes: [...plan.structure.notes, ...arranged.notes] };
  const dragged = theme.positions?.layout === layout.digest ? theme.positions.nodes : [];
  return dragged.slice(0, layout.nodes.length).reduce((moved: Layout, to) => moveNode(moved, to.id, to), layout);
}

/**
 * The layout must be of the same instance and theme. Changes are marked since `since`, which is by default the
 * frame before; `null` marks none.
 */
export function sceneOf(instance: Instance, theme: Theme, layout: Layout, frame: Frame, since?: Frame | null): Scene {
  const plan = planOf(instance, theme);
  const [now, earlier] = plan.frames(frame, since);
  const frames = [now, earlier ?? now] as const;
  const diffs = plan.marked
    .filter((relation) => relation.shown && layout.method !== 'tables')
    .map((relation): Diff => {
      const [now, before] = frames.map((each) =>
        rowsAt(relation.marks, each).filter((mark) => isVisible(mark, plan, each)),
      );
      return { relation, now, before };
    });
  const attributes = groupBy(
    diffs.flatMap((diff) => attributesOf(diff, plan, frames)),
    ([node]) => node,
  );
  const attributesAt = (node?: Atom): Attribute[] => attributes.get(node)?.map(([, attribute]) => attribute) ?? [];
  const nodes = nodesOf(plan, layout, diffs, frames, attributesAt);
  const byId = new Map(nodes.map((node) => [node.id, node]));
  const edges = edgesOf(plan, layout, diffs, frames).flatMap((edge) => {
    const [from, to] = [byId.get(edge.from), byId.get(edge.to)];
    return from && to ? [from.faint || to.faint ? { ...edge, faint: true } : edge] : [];
  });
  return {
    method: layout.method,
    bounds: layout.bounds,
    nodes,
    edges,
    groups: sceneGroups(plan, layout, now),
    grids: sceneGrids(plan, layout, ...frames),
    legend: legendOf(plan, layout, nodes),
    captions: attributesAt(undefined),
    notes: layout.notes,
  };
}

/** It has no node and no grid. */
export function isBlank(picture: Pick<Layout, 'nodes' | 'regions'> | Scene): boolean {
  return (
    picture.nodes.length + ('regions' in picture ? picture.regions : [...picture.grids, ...picture.groups]).length === 0
  );
}

/** The ids of the nodes and edges that show these atoms and tuples. */
export function locate(scene: Scene, tuples: readonly Tuple[]): { nodes: string[]; edges: string[] } {
  const keys = new Set(tuples.map(keyOf));
  const atoms = new Set(tuples.flat());
  const shows = (edge: SceneEdge): boolean =>
    edge.change !== 'removed' && edge.tuples.some((tuple) => keys.has(keyOf(tuple)));
  return {
    nodes: scene.nodes.filter((node) => atoms.has(node.atom)).map((node) => node.id),
    edges: scene.edges.filter((edge) => edge.kind !== 'order' && shows(edge)).map((edge) => edge.id),
  };
}

function isVisible(mark: Mark, plan: Plan, frame: Frame): boolean {
  return mark.kind !== 'edge' || (plan.lookAt(mark.from, frame).shown && plan.lookAt(mark.to, frame).shown);
}

/** The marks of a kind that share a key, now and before. */
function compare<K extends Mark['kind'], Key>(
  diff: Diff,
  kind: K,
  key: (mark: MarkOf<K>) => Key,
): [Key, MarkOf<K>[], MarkOf<K>[]][] {
  const now = groupBy(ofKind(diff.now, kind), key);
  const before = groupBy(ofKind(diff.before, kind), key);
  return [...new Set([...now.keys(), ...before.keys()])].map((each) => [
    each,
    now.get(each) ?? [],
    before.get(each) ?? [],
  ]);
}

/** A relation with every column projected only says which step this is, so its coming and going is no change. */
function namesFrame(marks: readonly MarkOf<'attribute'>[]): boolean {
  return marks.every((mark) => mark.value.length === 0);
}

function attributesOf(diff: Diff, plan: Plan, frames: FramePair): [Atom | undefined, Attribute][] {
  return compare(diff, 'attribute', (mark) => mark.node).flatMap(([node, now, before]) => {
    const marks = now.length > 0 ? now : before;
    if (namesFrame(marks) && now.length === 0) return [];
    const text = attributeText(diff.relation, marks, plan, frames[now.length > 0 ? 0 : 1]);
    const changed = before.length > 0 && text !== attributeText(diff.relation, before, plan, frames[1]);
    const change = changed ? { change: 'changed' as const } : changeOf(now.length > 0, before.length > 0);
    const tuples = marks.map((mark) => mark.tuple);
    return [[node, { relation: diff.relation.label, text, tuples, ...(!namesFrame(marks) && change) }]];
  });
}

function badgesOf(diff: Diff): [Atom, Badge][] {
  const { kind, label, name, colour } = diff.relation;
  return compare(diff, 'badge', (mark) => mark.node).map(([node, now, before]) => [
    node,
    {
      kind: kind === 'witness' ? 'witness' : 'subset',
      relation: label,
      text: name,
      colour,
      ...changeOf(now.length > 0, before.length > 0),
    },
  ]);
}

function nodesOf(
  plan: Plan,
  layout: Layout,
  diffs: readonly Diff[],
  frames: FramePair,
  attributesAt: (node: Atom) => Attribute[],
): SceneNode[] {
  const [now] = frames;
  const places = Places.of(plan);
  const indices = frames.map((frame) => plan.indexOf(frame));
  const badges = groupBy(diffs.flatMap(badgesOf), ([node]) => node);
  // An arrow that has gone keeps its ends in the picture, except by the Analyzer's rules.
  const marks = diffs.flatMap(({ relation, now, before }) =>
    relation.kind === 'order' ? [] : [...now, ...(plan.theme.defaults ? [] : before)],
  );
  const connected = new Set(marks.flatMap((mark) => touched(mark, plan)));
  const elsewhen = eventsAtOtherTimes(plan, now);
  const paints = paintsOf(diffs, plan);
  const cells = cellsInWords(plan, now);
  const headers = new Set(layout.regions.map(({ header }) => header));

  const nodes = layout.nodes.flatMap((placed): SceneNode[] => {
    const atom = places.atomOf(placed.id);
    const looks = frames.map((frame) => plan.lookAt(atom, frame));
    const drawn = looks.map(
      ({ shown, hideUnconnected }, at) =>
        shown && plan.exists(atom, frames[at]) && (!hideUnconnected || connected.has(atom)),
    );
    const [isHere, wasHere] = drawn.map((isDrawn, at) => isDrawn && places.nodeAt(atom, indices[at]) === placed.id);
    // What the theme hides in this frame leaves no ghost.
    if (!(isHere || wasHere) || elsewhen.has(atom) || (!drawn[0] && plan.exists(atom, now))) return [];
    const [look] = looks;
    // The mark on a node that is new speaks for all that is in it, and the place that a node has left is bare.
    const parts = <T extends Badge | Attribute>(all: readonly T[]): T[] =>
      drawn[0] && !isHere ? [] : all.map((part) => (drawn[1] ? part : { ...part, change: undefined }));
    const titling = diffs.find(({ relation }) => relation.label === look.labelBy);
    const [title, oldTitle] = frames.map((frame, at) => {
      const values = ofKind((at === 0 ? titling?.now : titling?.before) ?? [], 'attribute').filter(
        ({ node }) => node === atom,
      );
      if (titling && values.length > 0) return valuesText(titling.relation, values, plan, frame);
      return plan.isPiece(atom) ? '' : plan.nameOf(atom, frame);
    });
    return [
      {
        ...placed,
        atom,
        sig: plan.sigOf(atom),
        title: drawn[0] ? title : oldTitle,
        shape: look.shape,
        colour: look.colourChosen ? look.colour : (paints.get(atom) ?? look.colour),
        badges: parts(badges.get(atom)?.map(([, badge]) => badge) ?? []),
        attributes: parts(attributesAt(atom).filter(({ relation }) => relation !== look.labelBy)),
        ...((look.colourChosen ? look.colour !== plan.lookOf(atom).colour : paints.has(atom)) && { painted: true }),
        ...changeOf(isHere, wasHere),
        ...(titling && isHere && drawn[1] && title !== oldTitle && { retitled: true }),
        ...(isHere && cells.has(atom) && { cell: cells.get(atom) }),
        ...(headers.has(atom) && { heading: true }),
        ...(plan.structure.pools.some(({ entries }) => (entries.get(atom) ?? 0) > indices[0]) && { faint: true }),
      },
    ];
  });
  // On a board, another atom may have taken the place that one has left.
  const isCovered = (ghost: SceneNode): boolean =>
    nodes.some((node) => node.change !== 'removed' && overlap(node, ghost));
  return places.anyMoves ? nodes.filter((node) => node.change !== 'removed' || !isCovered(node)) : nodes;
}

/** A node takes the colour that one of its attributes names, as with `light: Red`. */
function paintsOf(diffs: readonly Diff[], plan: Plan): Map<Atom, Colour> {
  const paints = new Map<Atom, Colour>();
  for (const { now } of plan.theme.defaults ? [] : diffs) {
    for (const [node, [{ value }, another]] of groupBy(ofKind(now, 'attribute'), (mark) => mark.node)) {
      const colour = !another && value.length === 1 && namesColour(value[0], plan.catalogue);
      if (node !== undefined && colour) paints.set(node, colour);
    }
  }
  return paints;
}

/** An event of the older style has a `pre` and a `post` one step apart, and belongs in those two frames alone. */
function eventsAtOtherTimes({ axes, relations, theme }: Plan, { projection }: Frame): Set<Atom> {
  const time = axes.find((axis) => axis.time);
  if (!time || theme.defaults) return new Set();
  const stamps = relations
    .filter(({ kind, shown, columns }) => kind === 'field' && shown && columns.length === 1)
    .flatMap(({ label, rows }) =>
      rows[0].map(({ tuple: [owner, at] }) => ({ label, owner, at: time.atoms.indexOf(at) })),
    );
  const now = time.atoms.indexOf(projection[time.sig]);
  const events = [...groupBy(stamps, (stamp) => stamp.owner).values()].filter(
    ([pre, post, more]) => post && !more && pre.label !== post.label && pre.at >= 0 && post.at === pre.at + 1,
  );
  return new Set(events.filter(([pre, post]) => pre.at !== now && post.at !== now).map(([pre]) => pre.owner));
}

function edgesOf(plan: Plan, layout: Layout, diffs: readonly Diff[], frames: FramePair): SceneEdge[] {
  const placedById = new Map(layout.edges.map((edge) => [edge.id, edge]));
  const places = Places.of(plan);
  const indices = frames.map((frame) => plan.indexOf(frame));
  const paints = tuplePaints(plan, frames[0]);
  return diffs.flatMap((diff) => {
    const { relation } = diff;
    return compare(diff, 'edge', ({ from, to }) => keyOf([from, to])).flatMap(([, now, before]): SceneEdge[] => {
      const marks = now.length > 0 ? now : before;
      const [{ from, to, mutual, implied }] = marks;
      const index = indices[now.length > 0 ? 0 : 1];
      const placed = placedById.get(edgeId(relation, places.nodeAt(from, index), places.nodeAt(to, index)));
      if (!placed || implied) return [];
      const [textsNow, textsBefore] = [now, before].map((each) => new Set(each.map((mark) => mark.text)));
      const edge: SceneEdge = {
        ...placed,
        relation: relation.label,
        lines: [...new Set([...textsNow, ...textsBefore])].map((text) => ({
          text,
          ...changeOf(textsNow.has(text), textsBefore.has(text)),
        })),
        tuples: marks.map((mark) => mark.tuple),
        colour: marks.map(({ tuple }) => paints.get(keyOf(tuple))).find(Boolean) ?? relation.colour,
        kind: relation.kind === 'subset' ? 'field' : relation.kind,
        heads: mutual ? 'both' : 'forward',
        ...changeOf(now.length > 0, before.length > 0),
      };
      return [edge];
    });
  });
}

/** An expression that has a colour and is not drawn itself gives that colour to the arrows of its tuples. */
function tuplePaints({ relations }: Plan, frame: Frame): Map<string, Colour | undefined> {
  const painters = relations.filter(({ label, shown, style }) => isExpression(label) && !shown && style.colour);
  return new Map(
    painters.flatMap(({ rows, style }) =>
      rowsAt(rows, frame).map(({ tuple }) => [keyOf(tuple), style.colour] as const),
    ),
  );
}
