// The small edits that can be made at one place of an answer, each with the kind of change that a hint will name.
import type { Bound, Declaration, Formula, Relation, Term } from '../../model/terms.js';
import { overlaps } from '../../model/types.js';
import { boundsOf, childrenOf, someTerm } from '../../model/walk.js';
import { not } from './difference.js';
import type { Ingredients } from './ingredients.js';
import { altered, binary, compared, counted, joined, unary, weightOf, withChildren } from './terms.js';

/** What a student is told. None of them names the new text. */
export const ADVICE = {
  quantifier: 'It needs a different quantifier.',
  quantifierMissing: 'It speaks of a whole set at once, but must be true of each element by itself.',
  quantifierOrder: 'The order of its quantifiers matters. Which choice may depend on which?',
  quantifierReach: 'A quantifier covers too much or too little of the formula.',
  disjoint: 'Think about whether its variables may be the same atom.',
  multiplicity: 'It needs a different multiplicity: how many should there be?',
  connective: 'It needs a different logical operator.',
  grouping: 'Its parts are grouped in a different way than you need. Check the precedence, and use parentheses.',
  negation: 'A negation is missing, or should not be there.',
  comparison: 'It needs a different kind of comparison.',
  swap: 'Its two sides are the wrong way round.',
  temporalMissing: 'A temporal operator is missing. In which states must this be true?',
  temporal: 'It needs a different temporal operator, or none.',
  prime: 'Think about which state this is read in: the current one or the next.',
  closure: 'Think about how many steps it should follow: exactly one, one or more, or zero or more.',
  transpose: 'A relation is followed in the wrong direction, or in only one direction.',
  operator: 'It needs a different relational operator.',
  name: 'It needs a different name.',
  number: 'It needs a different number.',
  expression: 'It needs a different expression.',
  narrower: 'This set is too large. Something must be left out of it.',
  wider: 'This set is too small. Something must be added to it.',
  join: 'A join is missing: one more relation must be followed.',
  surplus: 'A part of it should not be there.',
  condition: 'A condition is missing: something more must be true.',
  exception: 'It should apply only in some cases. A premise or an alternative is missing.',
  formula: 'This part must say something different.',
} as const;

export type EditKind = keyof typeof ADVICE;

export interface Edit {
  readonly kind: EditKind;
  readonly term: Term;
  /** About how many tokens it changes. */
  readonly cost: number;
}

type Add = (kind: EditKind, cost: number, term: Term | undefined) => void;
type Of<Kind> = Formula & { readonly kind: Kind };

const TESTS = ['no', 'some', 'one', 'lone'] as const;
const CONNECTIVES = ['and', 'or', 'implies', 'iff'] as const;
const UNARY_TEMPORAL = ['always', 'eventually', 'after', 'once', 'historically', 'before'] as const;
const BINARY_TEMPORAL = ['until', 'releases', 'since', 'triggered'] as const;
const SET_OPERATORS = ['union', 'intersection', 'difference', 'join', 'product', 'domain', 'range'] as const;

/** The cheapest first. */
export function editsOf(term: Term, ingredients: Ingredients): Edit[] {
  const edits: Edit[] = [];
  const add: Add = (kind, cost, result) => {
    if (!result || (result.sort === 'relation' && result.type.arity !== (term as Relation).type.arity)) return;
    edits.push({ kind, cost, term: result });
  };
  if (term.sort === 'formula') {
    changeFormula(term, ingredients, add);
    extendFormula(term, ingredients, add);
    quantifyOverSig(term, ingredients, add);
  } else if (term.sort === 'relation' && term.kind !== 'singleton') {
    changeRelation(term, add);
    extendRelation(term, ingredients, add);
  } else if (term.kind === 'literal') {
    for (const value of [term.value + 1, term.value - 1]) if (value >= 0) add('number', 1, altered(term, { value }));
  } else if (term.kind === 'arithmetic' && (term.op === 'add' || term.op === 'sub')) {
    add('operator', 1, altered(term, { op: term.op === 'add' ? 'sub' : 'add' }));
  }
  return edits.sort((a, b) => a.cost - b.cost);
}

function changeFormula(formula: Formula, { isTemporal }: Ingredients, add: Add): void {
  switch (formula.kind) {
    case 'not': {
      const { operand } = formula;
      add('negation', 1, operand.span.start === formula.span.start ? altered(operand, {}) : operand);
      if (operand.kind === 'in')
        add('comparison', 3, counted('no', binary('intersection', operand.left, operand.right)));
      return;
    }
    case 'always':
    case 'eventually':
    case 'after':
    case 'once':
    case 'historically':
    case 'before':
      for (const kind of UNARY_TEMPORAL) if (kind !== formula.kind) add('temporal', 1, altered(formula, { kind }));
      add('temporal', 1, formula.operand);
      if (formula.operand.kind === 'quantified') {
        const { operand } = formula;
        add('quantifierOrder', 2, altered(operand, { body: altered(formula, { operand: operand.body }) }));
      }
      return;
    case 'and':
    case 'or':
      return changeJunction(formula, isTemporal, add);
    case 'implies':
    case 'iff':
    case 'until':
    case 'releases':
    case 'since':
    case 'triggered':
      return changeConnective(formula.kind, formula.left, formula.right, isTemporal, add);
    case 'count':
      for (const test of TESTS) if (test !== formula.test) add('multiplicity', 1, altered(formula, { test }));
      if ('left' in formula.operand) {
        const { left, right } = formula.operand;
        for (const result of [compared('in', left, right), compared('in', right, left)]) add('comparison', 3, result);
      }
      return;
    case 'in':
    case 'equal': {
      const { left, right, kind, span } = formula;
      add('comparison', 1, altered(formula, { kind: kind === 'in' ? 'equal' : 'in' }));
      add(kind === 'in' ? 'swap' : 'comparison', swapCost(left, right), compared('in', right, left));
      for (const test of TESTS) add('comparison', 2, counted(test, binary('intersection', left, right)));
      for (const test of TESTS) add('comparison', 2 + weightOf(right), counted(test, left));
      if (left.kind === 'singleton' && right.kind === 'singleton') {
        for (const op of ['<', '<=', '>', '>='] as const)
          add('comparison', 1, {
            sort: 'formula',
            kind: 'compare',
            op,
            left: left.operand,
            right: right.operand,
            span,
          });
      } else if (kind === 'in' && right.kind === 'product') {
        const [from, to] = [right.left, right.right].map((set): Bound => ({
          kind: 'within',
          multiplicity: 'set',
          set,
          span,
        }));
        const plain = { leftMultiplicity: 'set', rightMultiplicity: 'set', sequence: false } as const;
        const bound = { kind: 'arrow', left: from, right: to, span, ...plain } as const;
        changeArrow({ sort: 'formula', kind: 'conforms', value: left, bound, span }, add);
      }
      return;
    }
    case 'conforms':
      return changeArrow(formula, add);
    case 'compare': {
      const { span } = formula;
      for (const op of ['<', '<=', '>', '>=']) if (op !== formula.op) add('comparison', 1, altered(formula, { op }));
      const [left, right] = [formula.left, formula.right].map(
        (operand) =>
          ({ sort: 'relation', kind: 'singleton', operand, type: { arity: 1, products: [] }, span }) as const,
      );
      return add('comparison', 1, { sort: 'formula', kind: 'equal', left, right, span });
    }
    case 'quantified':
      return changeQuantifier(formula, add);
    case 'call':
      if (formula.args.length === 2) add('swap', 2, altered(formula, { args: formula.args.toReversed() }));
      return;
    case 'variable':
    case 'let':
    case 'if':
    case 'disjoint':
    case 'totalOrder':
      return;
  }
}

function swapCost(left: Term, right: Term): number {
  return 2 * Math.min(weightOf(left), weightOf(right));
}

function changeArrow(formula: Of<'conforms'>, add: Add): void {
  const { bound } = formula;
  if (bound.kind !== 'arrow' || bound.sequence) return;
  for (const side of ['leftMultiplicity', 'rightMultiplicity'] as const) {
    for (const multiplicity of ['set', 'one', 'lone', 'some'])
      if (multiplicity !== bound[side])
        add('multiplicity', 1, altered(formula, { bound: { ...bound, [side]: multiplicity } }));
  }
}

function changeJunction(formula: Of<'and' | 'or'>, isTemporal: boolean, add: Add): void {
  const { operands, kind } = formula;
  const some = (from: number, to?: number): Formula => {
    const part = operands.slice(from, to);
    return part.length === 1 ? part[0] : altered(formula, { operands: part });
  };
  if (operands.length === 2) return changeConnective(kind, operands[0], operands[1], isTemporal, add);
  for (const [at, operand] of operands.entries()) {
    if (operands.length > 1)
      add('surplus', weightOf(operand) + 1, altered(formula, { operands: operands.toSpliced(at, 1) }));
    for (const other of CONNECTIVES)
      if (at > 0 && other !== kind) add('connective', 1, joined(other, some(0, at), some(at)));
  }
  add('connective', operands.length - 1, altered(formula, { kind: kind === 'and' ? 'or' : 'and' }));
}

function changeConnective(kind: Formula['kind'], left: Formula, right: Formula, isTemporal: boolean, add: Add): void {
  const { span } = left;
  const make = (operator: Formula['kind'], first: Formula, second: Formula): Formula =>
    operator === 'and' || operator === 'or'
      ? joined(operator, first, second)
      : ({ sort: 'formula', kind: operator, left: first, right: second, span } as Formula);
  for (const other of CONNECTIVES) if (other !== kind) add('connective', 1, make(other, left, right));
  for (const other of isTemporal ? BINARY_TEMPORAL : [])
    if (other !== kind) add('temporal', 1, make(other, left, right));
  if (kind !== 'and' && kind !== 'or' && kind !== 'iff') add('swap', swapCost(left, right), make(kind, right, left));
  add('surplus', weightOf(right) + 1, left);
  add('surplus', weightOf(left) + 1, right);

  const [inLeft, inRight] = [sidesOf(left), sidesOf(right)];
  if (inLeft) add('grouping', 1, make(left.kind, inLeft[0], make(kind, inLeft[1], right)));
  if (inRight) add('grouping', 1, make(right.kind, make(kind, left, inRight[0]), inRight[1]));
  // `always p implies q` is read as `(always p) implies q`.
  if (left.kind !== 'count' && 'operand' in left)
    add('grouping', 1, altered(left, { operand: make(kind, left.operand, right) }));
  if (left.kind === 'quantified') add('quantifierReach', 1, altered(left, { body: make(kind, left.body, right) }));
}

/** A connective's two sides. A longer chain is split before its last operand. */
function sidesOf(formula: Formula): [Formula, Formula] | undefined {
  if (formula.kind === 'implies' || formula.kind === 'iff') return [formula.left, formula.right];
  if ((formula.kind !== 'and' && formula.kind !== 'or') || formula.operands.length < 2) return undefined;
  const first = formula.operands.slice(0, -1);
  return [first.length === 1 ? first[0] : altered(formula, { operands: first }), formula.operands.at(-1)!];
}

function changeQuantifier(formula: Of<'quantified'>, add: Add): void {
  const { declarations, body } = formula;
  const quantifiers = ['all', ...TESTS] as const;
  const mentions = (terms: readonly Term[], some: readonly Declaration[]): boolean =>
    someTerm(
      terms,
      (term) => term.kind === 'variable' && some.some(({ variables }) => variables.includes(term.variable)),
    );
  const over = (some: readonly Declaration[], inner: Formula, quantifier = formula.quantifier): Formula =>
    some.length === 0 ? inner : altered(formula, { declarations: some, body: inner, quantifier });

  for (const quantifier of quantifiers)
    if (quantifier !== formula.quantifier) add('quantifier', 1, over(declarations, body, quantifier));
  for (const [at, declaration] of declarations.entries()) {
    const [outer, inner] = [declarations.slice(0, at), declarations.slice(at)];
    if (declaration.variables.length > 1)
      add('disjoint', 1, over(declarations.with(at, { ...declaration, disjoint: !declaration.disjoint }), body));
    if (!mentions([body, ...boundsOf(inner)], [declaration]))
      add('surplus', 4, over(declarations.toSpliced(at, 1), body));
    for (const quantifier of at > 0 ? quantifiers : []) {
      if (quantifier === formula.quantifier) continue;
      add('quantifier', 2, over(outer, over(inner, body, quantifier)));
      add('quantifier', 3, over(outer, over(inner, body), quantifier));
    }
  }
  if (body.kind === 'quantified' && !mentions(boundsOf(body.declarations), declarations))
    add('quantifierOrder', 4, altered(body, { body: over(declarations, body.body) }));
  if (UNARY_TEMPORAL.some((kind) => kind === body.kind) && 'operand' in body)
    add('quantifierOrder', 2, altered(body, { operand: over(declarations, body.operand as Formula) }));

  const sides = sidesOf(body);
  for (const at of sides ? declarations.keys() : []) {
    const [outer, inner] = [declarations.slice(0, at), declarations.slice(at)];
    const [left, right] = sides!;
    const kind = body.kind as (typeof CONNECTIVES)[number];
    if (!mentions([right], inner))
      add('quantifierReach', at > 0 ? 2 : 1, over(outer, joined(kind, over(inner, left), right)));
    if (!mentions([left], inner)) add('quantifierReach', 6, over(outer, joined(kind, left, over(inner, right))));
  }
}

function extendFormula(formula: Formula, { formulas, relations, isTemporal }: Ingredients, add: Add): void {
  const { span } = formula;
  if (formula.kind !== 'not') add('negation', 1, not(formula));
  for (const kind of isTemporal ? UNARY_TEMPORAL : [])
    if (kind !== formula.kind) add('temporalMissing', 1, { sort: 'formula', kind, operand: formula, span });
  const own = weightOf(formula);
  for (const { term, weight } of formulas) {
    const isJunction = formula.kind === 'and';
    add(
      'condition',
      weight + 1,
      isJunction ? altered(formula, { operands: [...formula.operands, term] }) : joined('and', formula, term),
    );
    add('exception', weight + 1, joined('implies', term, formula));
    add('exception', weight + 2, joined('or', formula, term));
    add('formula', Math.max(weight, own), term);
  }
  if (formula.kind !== 'count') return;
  for (const { term, weight } of relations) {
    add('comparison', weight + 2, compared('in', formula.operand, term));
    add('comparison', weight + 1, compared('in', term, formula.operand));
    add('comparison', weight + 2, compared('equal', formula.operand, term));
  }
}

/** `lone A.f` becomes `all x: A | lone x.f`. */
function quantifyOverSig(formula: Formula, { variables }: Ingredients, add: Add): void {
  if (formula.kind !== 'count' && formula.kind !== 'in' && formula.kind !== 'equal') return;
  const name = ['x', 'y', 'z'].find((each) => !variables.some(({ variable }) => variable.name === each));
  const { span } = formula;
  someTerm([formula], (set) => {
    if (set.kind !== 'sig' || !name) return false;
    const variable = { name, span };
    const replace = (term: Term): Term => {
      if (term === set) return { sort: 'relation', kind: 'variable', variable, type: set.type, span };
      return someTerm([term], (each) => each === set) ? withChildren(term, childrenOf(term).map(replace)) : term;
    };
    const declarations = [
      { variables: [variable], disjoint: false, bound: { kind: 'within', multiplicity: 'one', set, span }, span },
    ] as const;
    add('quantifierMissing', 6, {
      sort: 'formula',
      kind: 'quantified',
      quantifier: 'all',
      declarations,
      body: replace(formula) as Formula,
      span,
    });
    return false;
  });
}

function changeRelation(relation: Relation, add: Add): void {
  if (relation.kind === 'closure' || relation.kind === 'reflexiveClosure') {
    add('closure', 1, unary(relation.kind === 'closure' ? 'reflexiveClosure' : 'closure', relation.operand));
    add('closure', 1, relation.operand);
  } else if (relation.kind === 'transpose' || relation.kind === 'prime') {
    add(relation.kind, 1, relation.operand);
  } else if ('left' in relation) {
    const { left, right, kind } = relation;
    for (const other of SET_OPERATORS) if (other !== kind) add('operator', 1, binary(other, left, right));
    if (kind !== 'union' && kind !== 'intersection')
      add(kind === 'join' ? 'transpose' : 'swap', swapCost(left, right), binary(kind, right, left));
    add('surplus', weightOf(right) + 1, left);
    add('surplus', weightOf(left) + 1, right);
    if ('left' in left && left.kind !== kind) {
      const inner = binary(kind, left.right, right);
      add('grouping', 1, inner && binary(left.kind, left.left, inner));
    }
    if ('left' in right && right.kind !== kind) {
      const inner = binary(kind, left, right.left);
      add('grouping', 1, inner && binary(right.kind, inner, right.right));
    }
  }
}

function extendRelation(relation: Relation, { relations, isTemporal }: Ingredients, add: Add): void {
  const transposed = unary('transpose', relation);
  if (relation.kind !== 'closure' && relation.kind !== 'reflexiveClosure') {
    add('closure', 1, unary('closure', relation));
    add('closure', 1, unary('reflexiveClosure', relation));
  }
  add('transpose', 1, transposed);
  if (transposed && overlaps(transposed.type, relation.type))
    add('transpose', 2 + weightOf(relation), binary('union', relation, transposed));
  const isMutable = someTerm([relation], (term) =>
    'sig' in term ? term.sig.variable : 'field' in term && term.field.variable,
  );
  if (isTemporal && isMutable) add('prime', 1, unary('prime', relation));

  const own = weightOf(relation);
  for (const { term, weight } of relations) {
    if (!isSameName(term, relation)) {
      // A name of an unrelated type is what the next edit may need, but it is a less likely slip.
      const penalty = overlaps(term.type, relation.type) ? 0 : 1;
      add(own + weight === 2 ? 'name' : 'expression', Math.max(weight, own) + penalty, term);
      add('narrower', weight + 1, binary('intersection', relation, term));
      add('narrower', weight + 1, binary('difference', relation, term));
      add('expression', weight + 2, binary('difference', term, relation));
      if (overlaps(term.type, relation.type)) add('wider', weight + 1, binary('union', relation, term));
    }
    add('join', weight + 1, binary('join', relation, term));
    add('join', weight + 1, binary('join', term, relation));
    if (weight === 1 && relation.type.arity > 1) {
      add('narrower', 2, binary('domain', term, relation));
      add('narrower', 2, binary('range', relation, term));
    }
  }
}

function isSameName(a: Relation, b: Relation): boolean {
  const nameOf = (term: Relation): object | undefined =>
    term.kind === 'sig'
      ? term.sig
      : term.kind === 'field'
        ? term.field
        : term.kind === 'variable'
          ? term.variable
          : undefined;
  return nameOf(a) !== undefined && nameOf(a) === nameOf(b);
}
