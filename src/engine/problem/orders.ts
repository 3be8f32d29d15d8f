// Total orders. Some need no solving: an enum's is as written, and over interchangeable atoms any one is as good as another.
import type { Fact, Field, Model, Sig } from '../../model/model.js';
import type { Formula, Relation } from '../../model/terms.js';
import type { Logic } from '../logic/logic.js';
import type { Node } from '../logic/node.js';

/** A `one sig` whose appended fact is `pred/totalOrder[sig, first, next]` on two of its fields, as in util/ordering. */
export interface Order {
  readonly fact: Fact;
  readonly sig: Sig;
  readonly first: Field;
  readonly next: Field;
  /**
   * The fields are just `first: set sig, next: sig -> sig`. Only then do their declarations add nothing to the order,
   * and only then does the Analyzer take an enum's order to be the one written.
   */
  readonly plain: boolean;
}

export function ordersOf(model: Model): Order[] {
  return model.facts.flatMap((fact) => {
    const holder = fact.appended?.sig;
    const formula = unwrapped(fact.formula);
    if (holder?.multiplicity !== 'one' || holder.variable || formula.kind !== 'totalOrder') return [];
    const [first, next] = [formula.first, formula.next].map((relation) => ownField(relation, fact));
    if (formula.set.kind !== 'sig' || !first || !next) return [];
    const { sig } = formula.set;
    const own = model.fields.filter(({ owner }) => owner === holder);
    const plain = own.length === 2 && own[0] === first && isPlainField(first, sig) && isPlainField(next, sig);
    return { fact, sig, first, next, plain };
  });
}

function isPlainField({ value }: Field, sig: Sig): boolean {
  if (value.kind !== 'bounded' || value.bound.kind !== 'within' || value.bound.multiplicity !== 'set') return false;
  const { set } = value.bound;
  const columns = set.kind === 'product' ? [set.left, set.right] : [set];
  return columns.every((column) => column.kind === 'sig' && column.sig === sig);
}

function unwrapped(formula: Formula): Formula {
  return formula.kind === 'and' && formula.operands.length === 1 ? unwrapped(formula.operands[0]) : formula;
}

function ownField(relation: Relation, { appended }: Fact): Field | undefined {
  if (relation.kind !== 'join' || relation.right.kind !== 'field') return undefined;
  const { left, right } = relation;
  const isSelf =
    left.kind === 'variable' ? left.variable === appended!.self : left.kind === 'sig' && left.sig === appended!.sig;
  return isSelf && right.field.owner === appended!.sig && !right.field.variable ? right.field : undefined;
}

/** The two meanings of `pred/totalOrder` (src/model/orders.ts). `level` is free for a quantifier. */
export function strictOrder(logic: Logic, level: number, set: Node, first: Node, next: Node): Node {
  const atom = logic.atom(level);
  const unbranched = logic.and([logic.atMost(logic.join(atom, next), 1), logic.atMost(logic.join(next, atom), 1)]);
  return logic.and([
    exactlyOne(logic, first),
    logic.no(logic.join(next, first)),
    logic.subset(next, logic.product(set, set)),
    logic.all({ level, domain: set }, unbranched),
    logic.equal(set, logic.union(first, logic.join(first, logic.closure(next)))),
  ]);
}

export function laxOrder(logic: Logic, level: number, set: Node, first: Node, next: Node): Node {
  const atom = logic.atom(level);
  const later = logic.closure(next);
  const last = logic.difference(set, logic.join(next, set));
  const linked = logic.and([
    logic.or([logic.equal(atom, first), exactlyOne(logic, logic.join(next, atom))]),
    logic.or([logic.equal(atom, last), exactlyOne(logic, logic.join(atom, next))]),
    logic.not(logic.subset(atom, logic.join(atom, later))),
  ]);
  return logic.and([
    logic.no(logic.join(next, first)),
    logic.all({ level, domain: set }, linked),
    logic.subset(set, logic.union(first, logic.join(first, later))),
  ]);
}

function exactlyOne(logic: Logic, relation: Node): Node {
  return logic.and([logic.some(relation), logic.atMost(relation, 1)]);
}
