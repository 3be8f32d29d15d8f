// The graph to lay out: each node and edge that any frame shows, at the largest size that it ever has.
import type { Atom } from '../../instance/instance.js';
import { groupBy, keyOf, largest } from '../collections.js';
import type { Graph, GraphEdge, GraphNode } from '../layout/graph.js';
import { sizeAround } from '../layout/shapes.js';
import type { Mark } from '../plan/marks.js';
import type { Marked, Plan } from '../plan/plan.js';
import { varies } from '../plan/relations.js';
import type { Shape } from '../theme/theme.js';
import { attributeText, edgeId, MOST_LABEL_LINES, ofKind, touched } from './content.js';
import {
  BADGE,
  badgeWidth,
  clip,
  fillRows,
  rowWidth,
  SIGN_WIDTH,
  SMALL,
  textWidth,
  TITLE,
  wrapList,
} from './measure.js';
import type { Size } from './scene.js';

/** Past this many edges, the commonest relation is named by the legend alone. */
const MANY_EDGES = 6;
const BADGE_ROW_WIDTH = 120;
/** Trees are drawn with the root on top, also where the model has only the edges that lead to it. */
const UPWARD_NAME = /^(parents?|father|mother|super|supers|superclass|supertypes?|boss|manager|up)$/i;

/** What a node must have room for beside its title. */
interface Room {
  width: number;
  lines: number;
  /** Their widths. */
  readonly badges: number[];
}

export function graphOf(plan: Plan): Graph {
  const relations = plan.marked.filter((relation) => relation.shown);
  const rooms = roomsOf(relations, plan);
  const connected = new Set(
    relations.flatMap((relation) => (relation.kind === 'order' ? [] : relation.marks.flat().flatMap(touched))),
  );
  const atoms = [...new Set([...plan.catalogue.homes.keys(), ...connected])].filter((atom) => {
    const look = plan.lookOf(atom);
    return look.shown && !look.value && (connected.has(atom) || !look.hideUnconnected);
  });
  const nodes = atoms.map((atom) =>
    sizedNode(atom, plan.catalogue.atomName(atom), plan.lookOf(atom).shape, rooms.get(atom)),
  );
  return { nodes, edges: edgesOf(relations, new Set(atoms)), narrow: plan.hasFrames };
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

export function sizedNode(id: string, name: string, shape: Shape, room?: Room): GraphNode {
  const title = textWidth(clip(name, TITLE.size), TITLE.size, true);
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
  return { id, shape, inner: Math.ceil(content.width), ...sizeAround(content, shape) };
}

function edgesOf(relations: readonly Marked[], atoms: ReadonlySet<Atom>): GraphEdge[] {
  const groups = relations.map((relation) => {
    const marks = ofKind(relation.marks.flat(), 'edge').filter((mark) => atoms.has(mark.from) && atoms.has(mark.to));
    const plain = marks.every((mark) => mark.text === relation.name);
    return { relation, plain, edges: groupBy(marks, (mark) => edgeId(relation, mark)) };
  });
  const commonest = groups
    .filter(({ relation, plain, edges }) => plain && relation.kind === 'field' && edges.size > MANY_EDGES)
    .sort((a, b) => b.edges.size - a.edges.size)[0];
  const joined = new Set<string>();
  return groups.flatMap((group) => {
    const { relation } = group;
    const sign = varies(relation) ? SIGN_WIDTH : 0;
    return [...group.edges].flatMap(([id, marks]): GraphEdge[] => {
      const { from, to, mutual = false } = marks[0];
      // A fixed field that runs along the order already shows it.
      if (relation.kind === 'order') return joined.has(keyOf([from, to])) ? [] : [{ id, from, to, role: 'order' }];
      if (sign === 0) joined.add(keyOf([from, to]));
      const texts = [...new Set(marks.map((mark) => mark.text))].filter(Boolean);
      const size = group === commonest || texts.length === 0 ? undefined : labelSize(texts, sign);
      const flow = UPWARD_NAME.test(relation.name) ? 'upward' : 'directed';
      return [{ id, from, to, labelSize: size, role: mutual ? 'mutual' : flow }];
    });
  });
}

export function labelSize(texts: readonly string[], sign = 0): Size {
  const widths = texts.map((text) => textWidth(clip(text, SMALL.size), SMALL.size, sign > 0));
  const cut = texts.length > MOST_LABEL_LINES ? textWidth(`… ${texts.length} more`, SMALL.size) : 0;
  return {
    width: Math.ceil(largest(widths, cut) + sign + 6),
    height: Math.min(texts.length, MOST_LABEL_LINES) * SMALL.line,
  };
}
