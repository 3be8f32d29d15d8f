// Builds and takes apart the terms of a repair. A builder gives undefined where its result is ill-typed or always empty.
import type {
  BinaryRelational,
  Bound,
  Declaration,
  Formula,
  Relation,
  Term,
  Type,
  Variable,
} from '../../model/terms.js';
import * as types from '../../model/types.js';
import { childrenOf, relationsOf } from '../../model/walk.js';

/** A term that differs from one of the answer's only in its children, and so keeps the text between them. */
export type Copy = Term & { readonly origin?: Term };

export type UnaryRelational = 'transpose' | 'closure' | 'reflexiveClosure' | 'prime';

const MOST_COLUMNS = 3;

export function binary(kind: BinaryRelational, left: Relation, right: Relation): Relation | undefined {
  const type = binaryType(kind, left.type, right.type);
  if (!type || types.isEmpty(type) || type.arity > MOST_COLUMNS) return undefined;
  return { sort: 'relation', kind, left, right, type, span: left.span };
}

function binaryType(kind: BinaryRelational, a: Type, b: Type): Type | undefined {
  switch (kind) {
    case 'union':
    case 'override':
      return a.arity === b.arity ? types.union(a, b) : undefined;
    case 'intersection':
      return a.arity === b.arity ? types.intersection(a, b) : undefined;
    case 'difference':
      return types.overlaps(a, b) ? a : undefined;
    case 'join':
      return a.arity + b.arity > 2 ? types.join(a, b) : undefined;
    case 'product':
      return types.product(a, b);
    case 'domain':
      return a.arity === 1 ? types.restrict(b, 0, a) : undefined;
    case 'range':
      return b.arity === 1 ? types.restrict(a, a.arity - 1, b) : undefined;
  }
}

export function unary(kind: UnaryRelational, operand: Relation): Relation | undefined {
  let { type } = operand;
  if (kind !== 'prime') {
    if (type.arity !== 2 || operand.kind === kind) return undefined;
    if (kind !== 'transpose' && types.isEmpty(types.join(type, type))) return undefined;
    type = kind === 'transpose' ? types.transpose(type) : kind === 'closure' ? types.closure(type) : types.ALL_PAIRS;
  }
  return { sort: 'relation', kind, operand, type, span: operand.span };
}

export function compared(kind: 'in' | 'equal', left: Relation, right: Relation): Formula | undefined {
  if (left === right || !types.overlaps(left.type, right.type)) return undefined;
  return { sort: 'formula', kind, left, right, span: left.span };
}

export function counted(test: 'no' | 'some' | 'one' | 'lone', operand: Relation | undefined): Formula | undefined {
  return operand && { sort: 'formula', kind: 'count', test, operand, span: operand.span };
}

export function joined(kind: 'and' | 'or' | 'implies' | 'iff', left: Formula, right: Formula): Formula {
  const { span } = left;
  return kind === 'and' || kind === 'or'
    ? { sort: 'formula', kind, operands: [left, right], span }
    : { sort: 'formula', kind, left, right, span };
}

/** The same node with other members, as one whose text must be written anew. */
export function altered<T extends Term>(term: T, changes: object): T {
  return { ...term, ...changes, origin: undefined };
}

/** The inverse of `childrenOf`. */
export function withChildren(term: Term, children: readonly Term[], origin?: Term): Term {
  let at = 0;
  const next = (): Term => children[at++];
  const bound = (old: Bound): Bound =>
    old.kind === 'within'
      ? { ...old, set: next() as Relation }
      : { ...old, left: bound(old.left), right: bound(old.right) };
  const members = (): object => {
    switch (term.kind) {
      case 'let':
        return { value: next(), body: next() };
      case 'if':
        return { condition: next(), whenTrue: next(), whenFalse: next() };
      case 'conforms':
        return { value: next(), bound: bound(term.bound) };
      case 'quantified':
      case 'comprehension':
      case 'sum':
        return { declarations: term.declarations.map((each) => ({ ...each, bound: bound(each.bound) })), body: next() };
      case 'call':
        return { args: children };
      case 'totalOrder':
        return { set: next(), first: next(), next: next() };
      default:
        if ('operands' in term) return { operands: children };
        if ('operand' in term) return { operand: next() };
        return 'left' in term ? { left: next(), right: next() } : {};
    }
  };
  return { ...term, ...members(), origin } as Copy;
}

/** How many joins and intersections are empty by their types, which are worked out anew since a copy keeps its old one. */
export function emptyParts(root: Term): number {
  let count = 0;
  const variables = new Map<Variable, Type>();
  const typeOf = (term: Term): Type | undefined => {
    if (term.kind === 'variable' && variables.has(term.variable)) return variables.get(term.variable);
    if ('declarations' in term) {
      for (const { bound, variables: declared } of term.declarations) {
        const type = relationsOf(bound)
          .map((set) => typeOf(set)!)
          .reduce(types.product);
        for (const variable of declared) variables.set(variable, type);
      }
      typeOf(term.body);
      return term.sort === 'relation' ? term.type : undefined;
    }
    const [first, second] = childrenOf(term).map(typeOf);
    if (term.sort !== 'relation') return undefined;
    if (term.kind === 'transpose') return types.transpose(first!);
    if (term.kind === 'closure') return types.closure(first!);
    if (term.kind === 'prime') return first;
    const type = 'left' in term ? (binaryType(term.kind, first!, second!) ?? first!) : term.type;
    if ('left' in term && types.isEmpty(type)) count++;
    return type;
  };
  typeOf(root);
  return count;
}

/** About how many tokens it takes to write. */
export function weightOf(term: Term): number {
  const inner = childrenOf(term).reduce((sum, child) => sum + weightOf(child), 0);
  if (term.kind === 'singleton' || term.kind === 'total') return inner;
  if ('declarations' in term) return inner + 1 + term.declarations.reduce((sum, each) => sum + declared(each), 0);
  if (term.kind === 'call') return inner + (term.args.length === 0 ? 1 : 2 + term.args.length);
  return inner + ('operands' in term ? Math.max(1, term.operands.length - 1) : 1);
}

function declared({ variables, disjoint }: Declaration): number {
  return 2 * variables.length + 1 + Number(disjoint);
}
