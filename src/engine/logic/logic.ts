import type { Arithmetic, Variable } from '../../model/terms.js';
import { Graph } from './graph.js';
import { FORMULA, NUMBER, Op, type Node, type RelationVariable } from './node.js';

const MOST_PAIRED = 24;

const ARITHMETIC: readonly Arithmetic[] = ['add', 'sub', 'mul', 'div', 'rem', 'shl', 'sha', 'shr'];

/** A variable of a binder, with the set that it ranges over. */
export interface Binder {
  readonly level: number;
  readonly domain: Node;
}

/** The constructors of the logic. Each applies the rewrites that make grounding cheaper. */
export class Logic {
  readonly graph = new Graph();
  readonly true = this.graph.node(Op.True, FORMULA, []);
  readonly false = this.graph.node(Op.Not, FORMULA, [this.true]);
  private readonly empties: Node[] = [];

  not(formula: Node): Node {
    return formula.op === Op.Not ? formula.operands[0] : this.graph.node(Op.Not, FORMULA, [formula]);
  }

  and(formulas: readonly Node[]): Node {
    const operands = new Set<Node>();
    for (const formula of formulas) {
      if (formula === this.false) return formula;
      if (formula.op === Op.And) for (const operand of formula.operands) operands.add(operand);
      else if (formula !== this.true) operands.add(formula);
    }
    const list = [...operands];
    return list.length <= 1 ? (list[0] ?? this.true) : this.graph.node(Op.And, FORMULA, list);
  }

  or(formulas: readonly Node[]): Node {
    return this.not(this.and(formulas.map((formula) => this.not(formula))));
  }

  implies(premise: Node, conclusion: Node): Node {
    return this.not(this.and([premise, this.not(conclusion)]));
  }

  iff(a: Node, b: Node): Node {
    return this.graph.node(Op.Iff, FORMULA, [a, b]);
  }

  if(condition: Node, whenTrue: Node, whenFalse: Node): Node {
    return this.graph.node(Op.If, whenTrue.arity, [condition, whenTrue, whenFalse]);
  }

  subset(a: Node, b: Node): Node {
    return isTrivial(a, b) ? this.true : this.graph.node(Op.Subset, FORMULA, [a, b]);
  }

  equal(a: Node, b: Node): Node {
    if (isTrivial(a, b)) return this.true;
    if (a.op === Op.Singleton && b.op === Op.Singleton)
      return this.graph.node(Op.SameNumber, FORMULA, [a.operands[0], b.operands[0]]);
    return this.graph.node(Op.Equal, FORMULA, a.id < b.id ? [a, b] : [b, a]);
  }

  some(relation: Node): Node {
    return this.graph.node(Op.Some, FORMULA, [relation]);
  }

  no(relation: Node): Node {
    return this.not(this.some(relation));
  }

  lone(relation: Node): Node {
    return this.graph.node(Op.Lone, FORMULA, [relation]);
  }

  atMost(relation: Node, limit: number): Node {
    return this.graph.node(Op.AtMost, FORMULA, [relation], limit);
  }

  less(a: Node, b: Node): Node {
    return this.graph.node(Op.Less, FORMULA, [a, b]);
  }

  /** Moves out of the quantifier whatever does not use its variable, so that it is grounded once. */
  all(binder: Binder, body: Node): Node {
    const { level, domain } = binder;
    if (!body.free.includes(level)) return this.or([this.no(domain), body]);
    if (body.op === Op.And) return this.and(body.operands.map((conjunct) => this.all(binder, conjunct)));
    const negated = body.op === Op.Not ? body.operands[0] : undefined;
    if (negated?.op === Op.And) {
      const outside = negated.operands.filter((operand) => !operand.free.includes(level));
      if (outside.length > 0) {
        const inside = this.and(negated.operands.filter((operand) => operand.free.includes(level)));
        return this.implies(this.and(outside), this.all(binder, this.not(inside)));
      }
    }
    const invariant = domain.mutable ? undefined : this.invariantOf(body);
    if (invariant) return this.always(this.all(binder, invariant));
    return this.graph.node(Op.All, FORMULA, [domain, body], level);
  }

  exists(binder: Binder, body: Node): Node {
    return this.not(this.all(binder, this.not(body)));
  }

  existsSet({ level, domain }: Binder, body: Node, variable: Variable): Node {
    const node = this.graph.fresh(Op.ExistsSet, FORMULA, [domain, body], level, variable);
    node.isConstant = false;
    return node;
  }

  after(node: Node): Node {
    return node.mutable ? this.graph.node(Op.After, node.arity, [node]) : node;
  }

  before(formula: Node): Node {
    return this.graph.node(Op.Before, FORMULA, [formula]);
  }

  until(hold: Node, goal: Node): Node {
    return goal.mutable ? this.graph.node(Op.Until, FORMULA, [hold, goal]) : goal;
  }

  since(hold: Node, origin: Node): Node {
    return origin.mutable ? this.graph.node(Op.Since, FORMULA, [hold, origin]) : origin;
  }

  always(formula: Node): Node {
    return this.not(this.until(this.true, this.not(formula)));
  }

  /** The `p` of `always p`. */
  invariantOf(formula: Node): Node | undefined {
    const until = formula.op === Op.Not ? formula.operands[0] : undefined;
    return until?.op === Op.Until && until.operands[0] === this.true ? this.not(until.operands[1]) : undefined;
  }

  tuples(tuples: readonly (readonly number[])[], arity: number): Node {
    if (tuples.length === 0) return (this.empties[arity] ??= this.graph.fresh(Op.Tuples, arity, [], 0, tuples));
    return this.graph.fresh(Op.Tuples, arity, [], 0, tuples);
  }

  atoms(atoms: readonly number[]): Node {
    return this.tuples(
      atoms.map((atom) => [atom]),
      1,
    );
  }

  /** All strings, which are known only once every formula has been read. */
  strings(): Node {
    return this.graph.node(Op.Strings, 1, []);
  }

  relationVariable(relation: RelationVariable): Node {
    const node = this.graph.fresh(Op.Relation, relation.arity, [], 0, relation);
    node.mutable = relation.variable;
    node.isConstant = false;
    return node;
  }

  atom(level: number, overflowExempt = false): Node {
    // The operand only keeps the overflowExempt variable apart from the plain one.
    const node = this.graph.node(Op.Atom, 1, overflowExempt ? [this.true] : [], level);
    if (node.free.length === 0) node.free = [level];
    node.overflowExempt = overflowExempt;
    return node;
  }

  setVariable(level: number, arity: number): Node {
    const node = this.graph.fresh(Op.SetVariable, arity, [], level);
    node.free = [level];
    node.usesSetVariable = true;
    node.isConstant = false;
    return node;
  }

  union(a: Node, b: Node): Node {
    return a === b ? a : this.graph.node(Op.Union, a.arity, [a, b]);
  }

  /** A balanced tree, so that thousands of signatures do not make a deep one. */
  unionOf(relations: readonly Node[], arity: number): Node {
    if (relations.length <= 1) return relations[0] ?? this.tuples([], arity);
    const middle = relations.length >> 1;
    return this.union(this.unionOf(relations.slice(0, middle), arity), this.unionOf(relations.slice(middle), arity));
  }

  /** Formulas that together say that no two of the relations overlap. Many are split in halves, to avoid all pairs. */
  apart(relations: readonly Node[]): Node[] {
    const disjoint = (a: Node, b: Node): Node => this.no(this.intersection(a, b));
    if (relations.length <= MOST_PAIRED)
      return relations.flatMap((relation, i) => relations.slice(0, i).map((earlier) => disjoint(earlier, relation)));
    const halves = [relations.slice(0, relations.length >> 1), relations.slice(relations.length >> 1)];
    const [left, right] = halves.map((half) => this.unionOf(half, relations[0].arity));
    return [disjoint(left, right), ...halves.flatMap((half) => this.apart(half))];
  }

  intersection(a: Node, b: Node): Node {
    return a === b ? a : this.graph.node(Op.Intersection, a.arity, [a, b]);
  }

  difference(a: Node, b: Node): Node {
    return this.graph.node(Op.Difference, a.arity, [a, b]);
  }

  override(a: Node, b: Node): Node {
    return this.graph.node(Op.Override, a.arity, [a, b]);
  }

  product(a: Node, b: Node): Node {
    return this.graph.node(Op.Product, a.arity + b.arity, [a, b]);
  }

  domain(set: Node, relation: Node): Node {
    return this.graph.node(Op.Domain, relation.arity, [set, relation]);
  }

  range(relation: Node, set: Node): Node {
    return this.graph.node(Op.Range, relation.arity, [relation, set]);
  }

  /** Applies a set as early as it can, so that no whole relation is built only to have one row read. */
  join(a: Node, b: Node): Node {
    if (a.arity === 1) {
      const [left, right] = b.operands;
      if (b.op === Op.Transpose) return this.join(left, a);
      if (b.op === Op.Identity) return this.intersection(a, left);
      if (b.op === Op.Union && right.op === Op.Identity) return this.union(this.join(a, left), this.join(a, right));
      if (b.op === Op.Join && left.arity > 1 && b.free.length > 0) return this.join(this.join(a, left), right);
    } else if (b.arity === 1) {
      const [left, right] = a.operands;
      if (a.op === Op.Transpose) return this.join(b, left);
      if (a.op === Op.Identity) return this.intersection(b, left);
      if (a.op === Op.Union && right.op === Op.Identity) return this.union(this.join(left, b), this.join(right, b));
    }
    return this.graph.node(Op.Join, a.arity + b.arity - 2, [a, b]);
  }

  transpose(relation: Node): Node {
    return relation.op === Op.Transpose ? relation.operands[0] : this.graph.node(Op.Transpose, 2, [relation]);
  }

  closure(relation: Node): Node {
    if (relation.op === Op.Transpose) return this.transpose(this.closure(relation.operands[0]));
    return relation.op === Op.Closure ? relation : this.graph.node(Op.Closure, 2, [relation]);
  }

  identity(set: Node): Node {
    return this.graph.node(Op.Identity, 2, [set]);
  }

  comprehension({ level, domain }: Binder, rest: Node): Node {
    return this.graph.node(Op.Comprehension, rest.arity + 1, [domain, rest], level);
  }

  singleton(number: Node): Node {
    return this.graph.node(Op.Singleton, 1, [number]);
  }

  literal(value: number): Node {
    return this.graph.node(Op.Literal, NUMBER, [], value);
  }

  cardinality(relation: Node): Node {
    return this.graph.node(Op.Cardinality, NUMBER, [relation]);
  }

  total(set: Node): Node {
    return set.op === Op.Singleton ? set.operands[0] : this.graph.node(Op.Total, NUMBER, [set]);
  }

  arithmetic(op: Arithmetic, a: Node, b: Node): Node {
    return this.graph.node(Op.Arithmetic, NUMBER, [a, b], ARITHMETIC.indexOf(op), op);
  }

  sum({ level, domain }: Binder, body: Node): Node {
    return this.graph.node(Op.Sum, NUMBER, [domain, body], level);
  }

  overflows(number: Node): Node {
    return this.graph.node(Op.Overflows, FORMULA, [number]);
  }
}

/** A comparison of a number with itself is kept, since the number may overflow. */
function isTrivial(a: Node, b: Node): boolean {
  return a === b && !a.usesNumber;
}
