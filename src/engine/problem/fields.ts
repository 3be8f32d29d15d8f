// The relation variable for each field, and what its declaration demands in every state.
import type { Field, Model } from '../../model/model.js';
import type { Bound, Relation } from '../../model/terms.js';
import { shifted } from '../circuit/dependencies.js';
import type { Origin } from '../contract.js';
import type { Node } from '../logic/node.js';
import type { Constraints } from './constraints.js';
import { Frame } from './frame.js';
import type { Lowerer } from './lowerer.js';
import { uniquenessOf, type LoweredBound } from './multiplicities.js';

export interface FieldSettings {
  /** Whether declarations have selector literals and so may not hold, so that nothing but a field's type may be built in. */
  readonly hasSelectors: boolean;
  readonly trustMultiplicities: boolean;
}

export function declareFields(model: Model, lowerer: Lowerer, constraints: Constraints, settings: FieldSettings): void {
  const { logic, relations, multiplicities } = lowerer;
  const self = logic.atom(0);
  const bounds = new Map<Field, LoweredBound>();
  const fields = model.fields.filter((field) => !relations.fields.has(field));

  function boundOf(field: Field): LoweredBound {
    let bound = bounds.get(field);
    if (!bound) {
      const frame = new Frame(undefined, 1).with(field.self, self);
      const { value } = field;
      bound =
        value.kind === 'bounded'
          ? lowerer.bound(value.bound, frame)
          : { set: lowerer.relation(value.definition, frame), multiplicity: 'set' };
      bounds.set(field, bound);
    }
    return bound;
  }

  function newField(field: Field): Node {
    const owners = relations.upperBound(relations.sig(field.owner));
    let possible: Node | undefined;
    const possibleTuples = (): Node => {
      if (possible) return possible;
      // A placeholder while the bound is read, in case that leads back to this field through a call.
      possible = owners;
      while (possible.arity < field.type.arity) possible = logic.product(possible, relations.everything);
      const tight = logic.product(owners, relations.upperBound(boundOf(field).set, new Map([[0, owners]])));
      return (possible = settings.hasSelectors
        ? logic.union(tight, relations.upperBound(relations.tuplesOf(field.type)))
        : tight);
    };
    const groups = field.value.kind === 'bounded' ? shifted(uniquenessOf(field.value.bound), 1) : [];
    const { label, span, variable, type } = field;
    const unique =
      settings.trustMultiplicities && !settings.hasSelectors ? [...groups, ...(field.disjointValues ? [1] : [])] : [];
    return relations.newVariable({ label, span, arity: type.arity, variable, upper: possibleTuples, unique });
  }

  for (const field of fields) relations.fields.set(field, newField(field));

  for (const field of fields) {
    const { span } = field;
    const node = relations.fields.get(field)!;
    const owner = relations.sig(field.owner);
    const bound = boundOf(field);
    const value = logic.join(self, node);
    const forEach = (domain: Node, formula: Node): Node => logic.all({ level: 0, domain }, formula);
    const demand = (formula: Node, kind: Origin['kind']): void => {
      if (field.owner.meta || span.source.library) constraints.addAxiom(logic.always(formula), span);
      else constraints.add(logic.always(formula), { kind, span, field });
    };

    constraints.addAxiom(logic.always(logic.subset(multiplicities.column(node, 0), owner)), span);
    // Outside its owner the field is empty, so the next constraint needs no guard.
    const within = forEach(relations.upperBound(owner), logic.subset(value, bound.set));
    if (field.value.kind === 'defined') demand(forEach(owner, logic.equal(value, bound.set)), 'fieldBound');
    else if (settings.hasSelectors && isPlainType(field)) constraints.addAxiom(logic.always(within), span);
    else demand(within, 'fieldBound');
    if (settings.hasSelectors && !isPlainType(field)) {
      const typed = logic.union(
        relations.tuplesOf(field.type),
        logic.comprehension({ level: 0, domain: owner }, bound.set),
      );
      constraints.addAxiom(logic.always(logic.subset(node, typed)), span);
    }
    demand(forEach(owner, multiplicities.holdFor(value, bound, 1)), 'fieldMultiplicity');

    const apart = field.disjointFrom.map((other) => logic.no(logic.intersection(node, relations.fields.get(other)!)));
    if (field.disjointValues) {
      const other = logic.atom(1);
      const unshared = logic.no(logic.intersection(value, logic.join(other, node)));
      const owners = relations.upperBound(owner);
      apart.push(forEach(owners, logic.all({ level: 1, domain: logic.difference(owners, self) }, unshared)));
    }
    demand(logic.and(apart), 'fieldDisjoint');
  }
}

/** Whether the bound says no more than the field's type does, in which case it is no use naming it in an unsat core. */
function isPlainType({ value }: Field): boolean {
  const isPlainSet = (set: Relation): boolean =>
    set.kind === 'sig'
      ? !set.sig.subset
      : (set.kind === 'product' || set.kind === 'union') && isPlainSet(set.left) && isPlainSet(set.right);
  const isPlain = (bound: Bound): boolean =>
    bound.kind === 'within' ? isPlainSet(bound.set) : isPlain(bound.left) && isPlain(bound.right);
  return value.kind === 'bounded' && isPlain(value.bound);
}
