// The graph to lay out: each node and edge that any frame shows, at the largest size that it ever has.
import type { Atom } from '../../instance/instance.js';
import { fillRows, groupBy, keyOf, largest, rowWidth } from '../collections.js';
import type { Graph, GraphEdge, GraphNode } from '../layout/graph.js';
import { sizeAround } from '../layout/shapes.js';
import { ofKind, type Mark, type MarkOf } from '../plan/marks.js';
import type { Marked, Plan } from '../plan/plan.js';
import { rowsAt, varies } from '../plan/relations.js';
import { allows } from '../plan/survey.js';
import type { Shape } from '../theme/theme.js';
import { attributeText, edgeId, MOST_LABEL_LINES, touched, valuesText } from './content.js';
import { BADGE, badgeWidth, clip, SIGN_WIDTH, SMALL, textWidth, TITLE, wrapList } from './measure.js';
import { graphGrids, graphGroupings, Places } from './regions.js';
import type { Size } from './scene.js';

/** Past this many edges, the commonest relation is named by the legend alone. */
const MANY_EDGES = 6;
const MOST_PEERS = 5;
const BADGE_ROW_WIDTH = 120;

/** What a node must have room for beside its title. */
interface Room {
  width: number;
  lines: number;
  /** The values that stand in place of its name. */
  titles?: string[];
  /** Their widths. */
  readonly badges: number[];
}

export function graphOf(plan: Plan): Graph {
  const relations = plan.marked.filter((relation) => relation.shown);
  const rooms = roomsOf(relations, plan);
  const marks = relations.flatMap((relation) => (relation.kind === 'order' ? [] : relation.marks.flat()));
  const connected = new Set(marks.flatMap((mark) => touched(mark, plan)));
  const atoms = [
    ...new Set([...plan.catalogue.homes.keys(), ...rooms.keys(), ...connected, ...plan.placedAtoms]),
  ].filter((atom) => {
    const look = plan.lookOf(atom);
    return look.shown && !look.value && (connected.has(atom) || !look.hideUnconnected);
  });
  const nodes = atoms.flatMap((atom) => {
    const room = rooms.get(atom);
    const titles = room?.titles ?? [];
    const frames = plan.allFrames.length > 0 ? plan.allFrames : [undefined];
    const hasTitle = titles.length >= (plan.hasFrames ? frames.length : 1);
    const own = hasTitle || plan.isPiece(atom) ? [] : plan.looksOver(atom).map((look) => plan.nameIn(atom, look));
    const shapes = [...new Set(plan.looksOver(atom).map(({ shape }) => shape))];
    const node = sizedNode(atom, [...new Set([...titles, ...own])], shapes, room);
    return Places.of(plan)
      .nodesOf(atom)
      .map(({ id }) => ({ ...node, id }));
  });
  const drawn = new Set(atoms);
  const edges = edgesOf(relations, drawn, plan);
  const grids = graphGrids(plan, nodes, new Set(edges.flatMap(({ from, to }) => [from, to])));
  return {
    nodes,
    edges,
    grids,
    groupings: graphGroupings(plan, drawn),
    peers: peersOf(atoms, edges, plan),
    narrow: plan.hasFrames,
  };
}

/** In a trace, a few processes of one kind belong side by side, also when an arrow only ever reaches one of them. */
function peersOf(atoms: readonly Atom[], edges: readonly GraphEdge[], plan: Plan): Atom[] | undefined {
  const { theme } = plan;
  if (!plan.hasFrames || edges.length > MANY_EDGES || theme.layout || theme.direction || !allows(theme, 'shapes'))
    return undefined;
  const kinds = groupBy(
    atoms.filter((atom) => !plan.placedAtoms.has(atom)),
    (atom) => plan.sigOf(atom),
  );
  return [...kinds.values()].find((kind) => {
    const reached = kind.filter((atom) => edges.some(({ to }) => to === atom));
    const areEnds = edges.every(({ from }) => !kind.includes(from));
    return areEnds && reached.length > 0 && reached.length < kind.length && kind.length <= MOST_PEERS;
  });
}

/** The marks that are on show together. */
function together<T extends Mark>(states: readonly (readonly T[])[], ownerOf: (mark: T) => string): T[][] {
  return states.flatMap((marks) => [...groupBy(marks, (mark) => keyOf([ownerOf(mark), ...mark.when.flat()])).values()]);
}

function roomsOf(relations: readonly Marked[], plan: Plan): Map<Atom, Room> {
  const rooms = new Map<Atom, Room>();
  const roomOf = (atom: Atom): Room => {
    const room = rooms.get(atom) ?? { width: 0, lines: 0, badges: [] };
    rooms.set(atom, room);
    return room;
  };
  for (const relation of relations) {
    const sign = varies(relation) ? SIGN_WIDTH : 0;
    for (const node of new Set(ofKind(relation.marks.flat(), 'badge').map((mark) => mark.node))) {
      roomOf(node).badges.push(badgeWidth(relation.name) + sign);
    }
    const attributes = relation.marks.map((marks) => ofKind(marks, 'attribute'));
    const groups = together(attributes, (mark) => mark.node ?? '');
    for (const [node, versions] of groupBy(groups, (marks) => marks[0].node)) {
      if (node === undefined) continue;
      if (plan.lookOf(node).labelBy === relation.label) {
        roomOf(node).titles = versions.map((marks) => valuesText(relation, marks, plan));
        continue;
      }
      const texts = versions.map((marks) => wrapList(attributeText(relation, marks, plan)));
      const room = roomOf(node);
      room.lines += largest(texts.map((lines) => lines.length));
      room.width = largest(
        texts.flat().map((line) => textWidth(line, SMALL.size, sign > 0) + sign),
        room.width,
      );
    }
  }
  return rooms;
}

export function sizedNode(id: string, names: readonly string[], shapes: readonly Shape[], room?: Room): GraphNode {
  const title = largest(names.map((name) => textWidth(clip(name, TITLE.size), TITLE.size, true)));
  const badges = room?.badges ?? [];
  const text = Math.max(title, room?.width ?? 0);
  const rows = fillRows(badges, (width) => width, BADGE.gap, Math.max(text, BADGE_ROW_WIDTH));
  const content = {
    width: largest(
      rows.map((row) => rowWidth(row, BADGE.gap)),
      text,
    ),
    height: TITLE.line + rows.length * BADGE.line + (room?.lines ? room.lines * SMALL.line + 2 : 0),
  };
  const sizes = shapes.map((shape) => sizeAround(content, shape));
  const [width, height] = [largest(sizes.map((size) => size.width)), largest(sizes.map((size) => size.height))];
  return { id, shape: shapes[0], inner: Math.ceil(content.width), width, height };
}

function edgesOf(relations: readonly Marked[], atoms: ReadonlySet<Atom>, plan: Plan): GraphEdge[] {
  const groups = relations.map((relation) => {
    const placed = placedMarks(relation, plan).filter(({ mark }) => atoms.has(mark.from) && atoms.has(mark.to));
    const plain = placed.every(({ mark }) => mark.text === relation.name);
    const symmetric = placed.every(({ mark }) => mark.mutual || mark.from === mark.to);
    return { relation, plain, symmetric, edges: groupBy(placed, ({ from, to }) => edgeId(relation, from, to)) };
  });
  const commonest = groups
    .filter(({ relation, plain, edges }) => plain && relation.kind === 'field' && edges.size > MANY_EDGES)
    .sort((a, b) => b.edges.size - a.edges.size)[0];
  const joined = new Set<string>();
  return groups.flatMap((group) => {
    const { relation } = group;
    const sign = varies(relation) ? SIGN_WIDTH : 0;
    return [...group.edges].flatMap(([id, placed]): GraphEdge[] => {
      const [{ from, to, mark }] = placed;
      const { direction } = relation.style;
      const heading =
        direction === 'any' || plan.structure.flows.get(relation.source)?.kind === direction ? undefined : direction;
      // A fixed field that runs along the order already shows it, and so do the rows of boxes.
      if (relation.kind === 'order') {
        const isShown = joined.has(keyOf([from, to])) || (plan.placedAtoms.has(mark.from) && Places.of(plan).anyMoves);
        return isShown ? [] : [{ id, from, to, role: direction ? roleOf(relation, mark, plan) : 'order', heading }];
      }
      if (sign === 0) joined.add(keyOf([from, to]));
      const texts = [...new Set(placed.map((each) => each.mark.text))].filter(Boolean);
      const size = group === commonest || texts.length === 0 ? undefined : labelSize(texts, sign);
      return [
        { id, from, to, labelSize: size, role: roleOf(relation, mark, plan), heading, symmetric: group.symmetric },
      ];
    });
  });
}

/** The arrows that some frame draws, with the nodes at their ends. */
function placedMarks({ marks }: Marked, plan: Plan): { mark: MarkOf<'edge'>; from: string; to: string }[] {
  const places = Places.of(plan);
  const frames = places.anyMoves ? plan.allFrames.map((frame) => rowsAt(marks, frame)) : [marks.flat()];
  return frames.flatMap((inFrame, index) =>
    ofKind(inFrame, 'edge')
      .filter((mark) => !mark.implied)
      .map((mark) => ({ mark, from: places.nodeAt(mark.from, index), to: places.nodeAt(mark.to, index) })),
  );
}

function roleOf({ source, style }: Marked, { from, to, mutual }: MarkOf<'edge'>, plan: Plan): GraphEdge['role'] {
  const flow = plan.structure.flows.get(source);
  if (style.direction && style.direction !== flow?.kind)
    return style.direction === 'up' ? 'upward' : style.direction === 'down' ? 'directed' : 'free';
  if (flow?.kind === 'list')
    return flow.links.has(keyOf([from, to])) || (mutual && flow.links.has(keyOf([to, from]))) ? 'list' : 'free';
  if (mutual) return 'mutual';
  return flow?.kind === 'up' ? 'upward' : (flow?.kind ?? 'directed');
}

export function labelSize(texts: readonly string[], sign = 0): Size {
  const widths = texts.map((text) => textWidth(clip(text, SMALL.size), SMALL.size, sign > 0));
  const cut = texts.length > MOST_LABEL_LINES ? textWidth(`… ${texts.length} more`, SMALL.size) : 0;
  return {
    width: Math.ceil(largest(widths, cut) + sign + 6),
    height: Math.min(texts.length, MOST_LABEL_LINES) * SMALL.line,
  };
}
