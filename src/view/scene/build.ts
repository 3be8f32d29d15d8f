// One frame of an instance, placed by a layout, with what changed since another frame.
import { tuplesAt, type Atom, type Instance, type Tuple } from '../../instance/instance.js';
import { groupBy, keyOf } from '../collections.js';
import type { Mark } from '../plan/marks.js';
import { planOf, type Marked, type Plan } from '../plan/plan.js';
import { rowsAt } from '../plan/relations.js';
import type { Frame } from '../result/result.js';
import type { Theme } from '../theme/theme.js';
import { attributeText, edgeId, ofKind, touched, type MarkOf } from './content.js';
import { legendOf } from './legend.js';
import { paintsOf } from './paints.js';
import type { Attribute, Badge, Change, Layout, Scene, SceneEdge, SceneNode } from './scene.js';

/** A relation's marks in the frame on show, and in the one that it is compared with. */
interface Step {
  readonly relation: Marked;
  readonly now: readonly Mark[];
  readonly before: readonly Mark[];
}

/**
 * The layout must be of the same instance and theme. Changes are marked since `since`, which is by default the
 * frame before; `null` marks none.
 */
export function sceneOf(instance: Instance, theme: Theme, layout: Layout, frame: Frame, since?: Frame | null): Scene {
  const plan = planOf(instance, theme);
  const [now, before] = plan.frames(frame, since);
  const steps = plan.marked
    .filter((relation) => relation.shown && layout.method !== 'tables')
    .map((relation) => ({ relation, now: rowsAt(relation.marks, now), before: rowsAt(relation.marks, before ?? now) }));
  const attributes = groupBy(
    steps.flatMap((step) => attributesOf(step, plan)),
    ([node]) => node,
  );
  const attributesAt = (node?: Atom): Attribute[] => attributes.get(node)?.map(([, attribute]) => attribute) ?? [];
  const paints = paintsOf(steps, plan);
  const nodes = nodesOf(plan, layout, steps, [now, before ?? now], attributesAt).map((node) => ({
    ...node,
    colour: paints.get(node.id) ?? node.colour,
  }));
  const ids = new Set(nodes.map((node) => node.id));
  return {
    method: layout.method,
    bounds: layout.bounds,
    nodes,
    edges: edgesOf(layout, steps).filter((edge) => ids.has(edge.from) && ids.has(edge.to)),
    legend: legendOf(plan, layout, (id) => paints.has(id)),
    captions: attributesAt(undefined),
    notes: layout.notes,
  };
}

/** The ids of the nodes and edges that show these atoms and tuples. */
export function locate(scene: Scene, tuples: readonly Tuple[]): { nodes: string[]; edges: string[] } {
  const keys = new Set(tuples.map(keyOf));
  const atoms = new Set(tuples.flat());
  const shows = (edge: SceneEdge): boolean =>
    edge.change !== 'removed' && edge.tuples.some((tuple) => keys.has(keyOf(tuple)));
  return {
    nodes: scene.nodes.filter((node) => atoms.has(node.id)).map((node) => node.id),
    edges: scene.edges.filter((edge) => edge.kind !== 'order' && shows(edge)).map((edge) => edge.id),
  };
}

export function changeOf(now: boolean, before: boolean): { change?: Change } {
  return now === before ? {} : { change: now ? 'added' : 'removed' };
}

/** The marks of a kind that share a key, now and before. */
function compare<K extends Mark['kind'], Key>(
  step: Step,
  kind: K,
  key: (mark: MarkOf<K>) => Key,
): [Key, MarkOf<K>[], MarkOf<K>[]][] {
  const now = groupBy(ofKind(step.now, kind), key);
  const before = groupBy(ofKind(step.before, kind), key);
  return [...new Set([...now.keys(), ...before.keys()])].map((each) => [
    each,
    now.get(each) ?? [],
    before.get(each) ?? [],
  ]);
}

/** A relation with every column projected only says which step this is, so its coming and going is no change. */
function namesStep(marks: readonly MarkOf<'attribute'>[]): boolean {
  return marks.every((mark) => mark.value.length === 0);
}

function attributesOf(step: Step, plan: Plan): [Atom | undefined, Attribute][] {
  return compare(step, 'attribute', (mark) => mark.node).flatMap(([node, now, before]) => {
    const marks = now.length > 0 ? now : before;
    if (namesStep(marks) && now.length === 0) return [];
    const text = attributeText(step.relation, marks, plan);
    const changed = before.length > 0 && text !== attributeText(step.relation, before, plan);
    const change = changed ? { change: 'changed' as const } : changeOf(now.length > 0, before.length > 0);
    const tuples = marks.map((mark) => mark.tuple);
    return [[node, { relation: step.relation.label, text, tuples, ...(!namesStep(marks) && change) }]];
  });
}

function badgesOf(step: Step): [Atom, Badge][] {
  const { kind, label, name, colour } = step.relation;
  return compare(step, 'badge', (mark) => mark.node).map(([node, now, before]) => [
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
  steps: readonly Step[],
  frames: readonly [Frame, Frame],
  attributesAt: (node: Atom) => Attribute[],
): SceneNode[] {
  const [existsNow, existedBefore] = frames.map((frame) => existence(plan, frame));
  const badges = groupBy(steps.flatMap(badgesOf), ([node]) => node);
  const marks = steps.flatMap((step) => (step.relation.kind === 'order' ? [] : [...step.now, ...step.before]));
  const connected = new Set(marks.flatMap(touched));
  const elsewhen = eventsAtOtherTimes(plan, frames[0]);
  return layout.nodes.flatMap((placed) => {
    const { id } = placed;
    const look = plan.lookOf(id);
    if ((!existsNow(id) && !existedBefore(id)) || elsewhen.has(id) || (look.hideUnconnected && !connected.has(id)))
      return [];
    const presence = changeOf(existsNow(id), existedBefore(id));
    // The mark on a node that is new speaks for all that is in it.
    const unmarked = <T extends Badge | Attribute>(part: T): T =>
      presence.change === 'added' ? { ...part, change: undefined } : part;
    return {
      ...placed,
      sig: plan.sigOf(id),
      title: plan.catalogue.atomName(id),
      colour: look.colour,
      badges: badges.get(id)?.map(([, badge]) => unmarked(badge)) ?? [],
      attributes: attributesAt(id).map(unmarked),
      ...presence,
    };
  });
}

/** An event of the older style has a `pre` and a `post` one step apart, and belongs in those two frames alone. */
function eventsAtOtherTimes({ axes, relations }: Plan, { projection }: Frame): Set<Atom> {
  const time = axes.find((axis) => axis.time);
  if (!time) return new Set();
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

function existence({ instance, catalogue }: Plan, { state }: Frame): (atom: Atom) => boolean {
  const atoms = new Set(instance.sigs.flatMap((sig) => tuplesAt(sig, state).map(([atom]) => atom)));
  return (atom) => atoms.has(atom) || !catalogue.homes.has(atom);
}

function edgesOf(layout: Layout, steps: readonly Step[]): SceneEdge[] {
  const placedById = new Map(layout.edges.map((edge) => [edge.id, edge]));
  return steps.flatMap((step) => {
    const { relation } = step;
    return compare(step, 'edge', (mark) => edgeId(relation, mark)).flatMap(([id, now, before]): SceneEdge[] => {
      const placed = placedById.get(id);
      if (!placed) return [];
      const [textsNow, textsBefore] = [now, before].map((marks) => new Set(marks.map((mark) => mark.text)));
      const marks = now.length > 0 ? now : before;
      const edge: SceneEdge = {
        ...placed,
        relation: relation.label,
        lines: [...new Set([...textsNow, ...textsBefore])].map((text) => ({
          text,
          ...changeOf(textsNow.has(text), textsBefore.has(text)),
        })),
        tuples: marks.map((mark) => mark.tuple),
        colour: relation.colour,
        kind: relation.kind === 'subset' ? 'field' : relation.kind,
        heads: marks[0].mutual ? 'both' : 'forward',
        ...changeOf(now.length > 0, before.length > 0),
      };
      return [edge];
    });
  });
}
