// What each tuple becomes in the picture.
import type { Atom, Tuple } from '../../instance/instance.js';
import { groupBy, keyOf } from '../collections.js';
import { atomsOf } from './catalogue.js';
import type { Plan } from './plan.js';
import { isSequence, rowsAt, type Relation, type Sliced } from './relations.js';
import { impliedPairs } from './survey.js';

export type Mark = Pick<Sliced, 'tuple' | 'when'> &
  (
    | { readonly kind: 'badge'; readonly node: Atom }
    /** With no node, it is a caption of the whole picture. */
    | { readonly kind: 'attribute'; readonly node?: Atom; readonly value: Tuple }
    | EdgeMark
  );

interface EdgeMark {
  readonly kind: 'edge';
  readonly from: Atom;
  readonly to: Atom;
  readonly text: string;
  /** The tuple and its mirror image always come together. */
  readonly mutual?: boolean;
  /** It follows from other arrows by transitivity, and is not drawn. */
  readonly implied?: boolean;
}

export type MarkOf<K extends Mark['kind']> = Extract<Mark, { kind: K }>;

export function ofKind<K extends Mark['kind']>(marks: readonly Mark[], kind: K): MarkOf<K>[] {
  return marks.filter((mark): mark is MarkOf<K> => mark.kind === kind);
}

/** For each state, or one entry for all. */
export function marksOf(relation: Relation, plan: Plan): Mark[][] {
  const { forms, reduced } = plan.structure;
  if (forms.has(relation)) return offBoardMarks(relation, plan);
  const markOf = plan.theme.defaults === 'analyzer' ? analyzerMarker(relation, plan) : marker(relation, plan);
  const states = plan.visibleRows(relation).map((rows) => rows.flatMap((row) => markOf(row) ?? []));
  const ordered = reduced.get(relation);
  return ordered ? states.map((marks) => withImplied(marks, ordered)) : joinMutual(states);
}

/** A grid or boxes show the relation, but an atom with a row and no column is not on its board, and has that as text. */
function offBoardMarks(relation: Relation, { structure, allFrames, instance }: Plan): Mark[][] {
  const board = structure.boards.find(({ relations }) => relations.includes(relation));
  if (!board) return [[]];
  const states = Array.from({ length: instance.trace?.length ?? 1 }, () => new Set<Sliced>());
  for (const frame of allFrames) {
    const places = board.placesAt(frame);
    for (const row of rowsAt(relation.rows, frame))
      if (!places.has(row.rest[row.rest.length - 2])) states[frame.state].add(row);
  }
  return states.map((rows) =>
    [...rows].map(({ tuple, when, rest }) => ({
      kind: 'attribute',
      tuple,
      when,
      node: rest.at(-2),
      value: rest.slice(-1),
    })),
  );
}

type Marker = (row: Sliced) => Mark | Mark[] | undefined;

function marker(relation: Relation, plan: Plan): Marker {
  const { style } = relation;
  const isNode = (atom: Atom): boolean => !plan.lookOf(atom).value;
  const isShown = (atom: Atom): boolean => plan.lookOf(atom).shown;
  const written =
    style.attribute ??
    ((isSequence(relation) && !listsChildren(relation, plan)) || plan.structure.written.has(relation));
  const owner = ownerForm(relation, plan);
  return ({ tuple, when, rest }) => {
    const [first] = rest;
    if (first === undefined) return { kind: 'attribute', tuple, when, value: [] };
    if (!isShown(first)) return undefined;
    if (!isNode(first)) return relation.kind === 'order' ? undefined : { kind: 'attribute', tuple, when, value: rest };
    if (rest.length === 1) return { kind: 'badge', tuple, when, node: first };
    const attribute: Mark = { kind: 'attribute', tuple, when, node: first, value: rest.slice(1) };
    const isTitle = plan.lookOf(first).labelBy === relation.label;
    if (isTitle || (written && !style.arrows)) return attribute;
    const last = rest.findLastIndex(isNode);
    if (last === 0) return written || rest.every(isShown) ? attribute : undefined;
    if (!isShown(rest[last])) return written ? attribute : undefined;
    const fromSecond = owner === 'implied' || (!!owner && last > 1);
    const start = fromSecond && isNode(rest[1]) && isShown(rest[1]) ? 1 : 0;
    if (start === last) return { kind: 'attribute', tuple, when, node: rest[1], value: rest.slice(2) };
    const prefix = start === 1 && owner === 'named' ? `${plan.nameOf(first)}.` : '';
    const text = prefix + edgeText(relation, rest, start, last, plan);
    const edge: Mark = { kind: 'edge', tuple, when, from: rest[start], to: rest[last], text };
    return written ? [attribute, edge] : edge;
  };
}

/** The lists of a tree's nodes: they hold atoms of the owner's kind, and no atom twice. */
function listsChildren({ columns, rows }: Relation, { catalogue }: Plan): boolean {
  const isRecursive =
    columns.length === 3 && catalogue.roots(columns[0]).some((root) => catalogue.roots(columns[2]).includes(root));
  return (
    isRecursive &&
    rows.every(
      (inState) => new Set(inState.map(({ when, rest }) => keyOf([rest[2], ...when.flat()]))).size === inState.length,
    )
  );
}

/** Every arrow runs from the first column to the last, and nothing is text unless the theme says so. */
function analyzerMarker(relation: Relation, plan: Plan): Marker {
  const { attribute, arrows } = relation.style;
  const general = marker(relation, plan);
  return (row) => {
    const { tuple, when, rest } = row;
    if (rest.length === 0 || plan.axes.some(({ atoms }) => atoms.includes(rest[0]))) return undefined;
    if (rest.length === 1 || rest.some((atom) => plan.lookOf(atom).value)) return general(row);
    const [from, to] = [rest[0], rest[rest.length - 1]];
    const marks: Mark[] = [];
    if (attribute || plan.lookOf(from).labelBy === relation.label)
      marks.push({ kind: 'attribute', tuple, when, node: from, value: rest.slice(1) });
    if ((!attribute || arrows) && plan.lookOf(from).shown && plan.lookOf(to).shown)
      marks.push({ kind: 'edge', tuple, when, from, to, text: edgeText(relation, rest, 0, rest.length - 1, plan) });
    return marks;
  };
}

/**
 * `sig Net { link: Host -> Host }` is a graph of hosts, whereas `sig State { on: Symbol -> State }` is one of its
 * owners. The arrows of the first kind start at the second column. The owner is `named` in their labels, as in
 * `Book$0.addr`, unless it is the `sole` atom of its signature. That of a `one` signature is `implied` in attributes too.
 */
function ownerForm({ columns }: Relation, { catalogue, relations }: Plan): 'named' | 'sole' | 'implied' | undefined {
  const owner = columns.length > 2 && columns[0].length === 1 ? catalogue.sigs.get(columns[0][0]) : undefined;
  if (!owner) return undefined;
  if (owner.multiplicity === 'one') return 'implied';
  const [root] = catalogue.roots([owner.label]);
  const holdsOwner = (column: readonly string[]): boolean => catalogue.roots(column).includes(root);
  if (columns.slice(1).some(holdsOwner)) return undefined;
  const isGraph =
    columns.length === 3 && catalogue.roots(columns[1]).some((each) => catalogue.roots(columns[2]).includes(each));
  const referred = relations.some((other) => other.columns.slice(1).some(holdsOwner));
  if (!isGraph && referred) return undefined;
  return atomsOf(owner).length === 1 ? 'sole' : 'named';
}

/** The columns between the two ends stand in brackets, and those after them follow a colon: `cost[Bus]: 3`. */
function edgeText(relation: Relation, atoms: Tuple, start: number, end: number, plan: Plan): string {
  if (atoms.length === 2) return relation.name;
  const names = atoms.map((atom) => plan.nameOf(atom));
  const between = names.slice(start + 1, end).join(', ');
  const after = names.slice(end + 1).join('→');
  const head = relation.name + (between && `[${between}]`);
  return [head, after].filter(Boolean).join(': ');
}

function withImplied(marks: readonly Mark[], atoms: readonly Atom[]): Mark[] {
  return [...groupBy(marks, ({ when }) => keyOf(when.flat())).values()].flatMap((inFrame) => {
    const pairs = ofKind(inFrame, 'edge').map(({ from, to }) => [from, to]);
    const implied = impliedPairs(pairs, atoms);
    return inFrame.map((mark) =>
      mark.kind === 'edge' && implied?.has(keyOf([mark.from, mark.to])) ? { ...mark, implied: true } : mark,
    );
  });
}

/** Two opposite edges become one with two heads, unless some frame has one without the other. */
function joinMutual(states: Mark[][]): Mark[][] {
  const pairOf = ({ from, to }: EdgeMark): string => keyOf(from < to ? [from, to] : [to, from]);
  const oneWay = new Set<string>();
  for (const marks of states) {
    const edges = marks.filter((mark) => mark.kind === 'edge');
    const key = (mark: Mark & EdgeMark, from: Atom, to: Atom): string =>
      keyOf([from, to, mark.text, ...mark.when.flat()]);
    const present = new Set(edges.map((mark) => key(mark, mark.from, mark.to)));
    for (const mark of edges) {
      if (mark.from === mark.to || !present.has(key(mark, mark.to, mark.from))) oneWay.add(pairOf(mark));
    }
  }
  return states.map((marks) =>
    marks.map((mark) => {
      if (mark.kind !== 'edge' || oneWay.has(pairOf(mark))) return mark;
      const [from, to] = mark.from < mark.to ? [mark.from, mark.to] : [mark.to, mark.from];
      return { ...mark, from, to, mutual: true };
    }),
  );
}
