// Total orders that need no solving: an enum's is as written, and over interchangeable atoms any one is as good as another.
import type { Fact, Field, Model, Sig } from '../../model/model.js';
import type { Formula, Relation } from '../../model/terms.js';

/** A `one sig` whose appended fact is `pred/totalOrder[sig, first, next]` on two of its fields, as in util/ordering. */
export interface Order {
  readonly fact: Fact;
  readonly sig: Sig;
  readonly first: Field;
  readonly next: Field;
}

export function ordersOf(model: Model): Order[] {
  return model.facts.flatMap((fact) => {
    const holder = fact.appended?.sig;
    const formula = unwrapped(fact.formula);
    if (holder?.multiplicity !== 'one' || holder.variable || formula.kind !== 'totalOrder') return [];
    const [first, next] = [formula.first, formula.next].map((relation) => ownField(relation, fact));
    const isOrder = formula.set.kind === 'sig' && first && next;
    return isOrder ? { fact, sig: (formula.set as Relation & { kind: 'sig' }).sig, first, next } : [];
  });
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
