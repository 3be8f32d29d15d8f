// What each tuple becomes in the picture.
import type { Atom, Tuple } from '../../instance/instance.js';
import { keyOf } from '../collections.js';
import { type Catalogue } from './catalogue.js';
import type { Form } from './forms.js';
import type { Look } from './looks.js';
import type { Relation, Sliced } from './relations.js';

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
}

/** For each state, or one entry for all. */
export function marksOf(relation: Relation, form: Form, catalogue: Catalogue, lookOf: (atom: Atom) => Look): Mark[][] {
  const isNode = (atom: Atom): boolean => !lookOf(atom).value;

  const markOf = ({ tuple, when, rest }: Sliced): Mark | undefined => {
    const [first] = rest;
    if (first === undefined) return { kind: 'attribute', tuple, when, value: [] };
    if (!lookOf(first).shown) return undefined;
    if (!isNode(first)) return relation.kind === 'order' ? undefined : { kind: 'attribute', tuple, when, value: rest };
    if (rest.length === 1) return { kind: 'badge', tuple, when, node: first };
    const attribute: Mark = { kind: 'attribute', tuple, when, node: first, value: rest.slice(1) };
    if (form.attribute) return attribute;
    const last = rest.findLastIndex(isNode);
    if (last === 0) return rest.every((atom) => lookOf(atom).shown) ? attribute : undefined;
    if (!lookOf(rest[last]).shown) return undefined;
    const fromSecond = form.owner === 'implied' || (!!form.owner && last > 1);
    const start = fromSecond && isNode(rest[1]) && lookOf(rest[1]).shown ? 1 : 0;
    if (start === last) return { kind: 'attribute', tuple, when, node: rest[1], value: rest.slice(2) };
    const prefix = start === 1 && form.owner === 'named' ? `${catalogue.atomName(first)}.` : '';
    const text = prefix + edgeText(relation, rest, start, last, catalogue);
    return { kind: 'edge', tuple, when, from: rest[start], to: rest[last], text };
  };
  return joinMutual(relation.rows.map((rows) => rows.flatMap((row) => markOf(row) ?? [])));
}

/** The columns between the two ends stand in brackets, and those after them follow a colon: `cost[Bus]: 3`. */
function edgeText(relation: Relation, atoms: Tuple, start: number, end: number, catalogue: Catalogue): string {
  if (atoms.length === 2) return relation.name;
  const names = atoms.map((atom) => catalogue.atomName(atom));
  const between = names.slice(start + 1, end).join(', ');
  const after = names.slice(end + 1).join('→');
  const head = relation.name + (between && `[${between}]`);
  return [head, after].filter(Boolean).join(': ');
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
