// The end of a walk: a formula with no formula inside it, and the values that make it true or false.
import type { Tuple } from '../../instance/instance.js';
import type { Formula, Numeric, Relation } from '../../model/terms.js';
import { childrenOf } from '../../model/walk.js';
import { listed } from '../../util/wording.js';
import { samePlace, type Point } from '../terms.js';
import { quoted, setText } from '../wording.js';
import type { Reader } from './reader.js';

interface Evidence {
  /** Clauses such as "`a.f` is empty". */
  readonly text: string;
  readonly tuples: readonly Tuple[];
}

const MOST_HIGHLIGHTED = 200;

export function evidenceFor(reader: Reader, formula: Formula, point: Point): Evidence {
  const read = (relation: Relation): readonly Tuple[] => reader.valueOf(relation, point);
  const sides = childrenOf(formula).filter((side): side is Relation | Numeric => side.sort !== 'formula');
  const values = sides.flatMap((side) => valueClause(reader, side, point) ?? []);
  let text = listed([...new Set(values)]);
  let decisive = sides.flatMap((side) => (side.sort === 'relation' ? read(side) : []));

  if (formula.kind === 'in' || formula.kind === 'equal') {
    const [left, right] = [read(formula.left), read(formula.right)];
    const onlyLeft = without(left, right);
    const onlyRight = formula.kind === 'equal' ? without(right, left) : [];
    const differences = [
      ...(onlyLeft.length > 0 ? [`only the left has ${setText(onlyLeft)}`] : []),
      ...(onlyRight.length > 0 ? [`only the right has ${setText(onlyRight)}`] : []),
    ];
    const isPlainToSee = left.length === 0 || right.length === 0 || left.length + right.length <= 2;
    if (differences.length > 0 && !isPlainToSee) text += `; ${listed(differences)}`;
    decisive = differences.length > 0 ? [...onlyLeft, ...onlyRight] : [...left];
  }
  const support = sides.flatMap((side) => (side.sort === 'relation' ? supportOf(reader, side, point, decisive) : []));
  return { text, tuples: distinct([...decisive, ...support]).slice(0, MOST_HIGHLIGHTED) };
}

/** Undefined where the value goes without saying. */
function valueClause(reader: Reader, side: Relation | Numeric, point: Point): string | undefined {
  // With no integer atoms, a number is an empty set to all but a comparison.
  if (side.kind === 'singleton') return valueClause(reader, side.operand, point);
  const code = quoted(side.span);
  if (side.kind === 'total' && samePlace(side.span, side.operand.span)) {
    const set = reader.stated(side.operand, point);
    const number = reader.valueOf(side, point);
    // With no integer atoms, the result of a function such as `plus` is a number and yet an empty set.
    if (set.length === 0 && number !== 0) return undefined;
    const isItself = set.length === 1 && set[0][0] === String(number);
    const reading = set.length === 0 ? `counts as ${number}` : `is added up to ${number}`;
    return `${code} is ${setText(set)}${isItself ? '' : ` (which ${reading})`}`;
  }
  const text = side.sort === 'number' ? `\`${reader.stated(side, point)}\`` : setText(reader.stated(side, point));
  const isNamedAtom = side.kind === 'sig' && side.sig.multiplicity === 'one' && !side.sig.variable;
  return code === text || isNamedAtom || side.kind === 'empty' ? undefined : `${code} is ${text}`;
}

/** The tuples of fields that put the `wanted` tuples into a relation: the edges followed by `a.f` or `a.^f`. */
function supportOf(reader: Reader, relation: Relation, point: Point, wanted: readonly Tuple[]): Tuple[] {
  if (relation.kind !== 'join' || relation.left.type.arity !== 1 || wanted.length > MOST_HIGHLIGHTED) return [];
  const read = (term: Relation): readonly Tuple[] => reader.valueOf(term, point);
  const { left, right } = relation;
  const starts = new Set(read(left).map(([atom]) => atom));
  const ends = new Set(wanted.map(keyOf));
  let edges: Tuple[];
  if (right.kind === 'field')
    edges = read(right).filter(([head, ...rest]) => starts.has(head) && ends.has(keyOf(rest)));
  else if (right.kind === 'closure' || right.kind === 'reflexiveClosure')
    edges = pathEdges(read(right.operand), starts, wanted);
  else return [];
  const heads = edges.map(([head]) => [head]);
  return [...edges, ...supportOf(reader, left, point, heads)];
}

/** The edges of a shortest path, of one edge or more, from the starts to each end that has one. */
function pathEdges(edges: readonly Tuple[], starts: ReadonlySet<string>, ends: readonly Tuple[]): Tuple[] {
  const arrivals = new Map<string, Tuple>();
  const reached = new Set(starts);
  for (const atom of reached)
    for (const edge of edges) {
      if (edge[0] !== atom || arrivals.has(edge[1])) continue;
      arrivals.set(edge[1], edge);
      reached.add(edge[1]);
    }
  return ends.flatMap(([end]) => {
    const path: Tuple[] = [];
    for (let edge = arrivals.get(end); edge; edge = starts.has(edge[0]) ? undefined : arrivals.get(edge[0]))
      path.unshift(edge);
    return path;
  });
}

function keyOf(tuple: Tuple): string {
  return JSON.stringify(tuple);
}

export function without(tuples: readonly Tuple[], others: readonly Tuple[]): Tuple[] {
  const keys = new Set(others.map(keyOf));
  return tuples.filter((tuple) => !keys.has(keyOf(tuple)));
}

function distinct(tuples: readonly Tuple[]): Tuple[] {
  return [...new Map(tuples.map((tuple) => [keyOf(tuple), tuple])).values()];
}
