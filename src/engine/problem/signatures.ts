// What signature declarations and scopes demand, in every state.
import type { Model, Sig } from '../../model/model.js';
import type { Span } from '../../syntax/source.js';
import type { Origin } from '../contract.js';
import { Op, type Node } from '../logic/node.js';
import type { Constraints } from './constraints.js';
import type { Lowerer } from './lowerer.js';
import type { Scopes } from './scopes.js';

export function constrainSignatures(model: Model, scopes: Scopes, lowerer: Lowerer, constraints: Constraints): void {
  const { logic, relations } = lowerer;
  const { universe } = relations;

  /**
   * An atom never moves between extensions, so a `var` extension is a static set cut down to its parent's present atoms.
   * The static set is returned, since siblings must keep apart across the whole trace.
   */
  function staticExtentOf(sig: Sig): Node {
    const node = relations.sig(sig);
    if (!node.mutable) return node;
    const { label, span } = sig;
    const extent = relations.newVariable({
      label,
      span,
      arity: 1,
      variable: false,
      upper: () => relations.upperBound(node),
    });
    constraints.addAxiom(logic.always(logic.equal(node, logic.intersection(relations.sig(sig.parent!), extent))), span);
    return extent;
  }

  for (const sig of model.sigs) {
    const node = relations.sig(sig);
    const axiom = (formula: Node): void => constraints.addAxiom(logic.always(formula), sig.span);
    const demand = (formula: Node, kind: Origin['kind'], span: Span = sig.span): void => {
      if (sig.subset || universe.isRelaxed(sig)) constraints.add(logic.always(formula), { kind, span, sig });
      else axiom(formula);
    };

    if (sig.multiplicity) demand(lowerer.multiplicities.counted(node, sig.multiplicity), 'sigMultiplicity');
    if (sig.subset) {
      axiom(logic[sig.subset.equal ? 'equal' : 'subset'](node, relations.parentsOf(sig)));
      continue;
    }

    const children = scopes.children.get(sig)!;
    const extensions = logic.unionOf(
      children.map((child) => relations.sig(child)),
      1,
    );
    const extents = children.map(staticExtentOf).filter((extent) => extent.op !== Op.Tuples);
    if (children.length > 0) axiom(logic.subset(extensions, node));
    logic.apart(extents).forEach(axiom);
    if (sig.abstract && children.length > 0) demand(logic.subset(node, extensions), 'abstract');

    const { count, exact, exactBy, from, span } = scopes.sigs.get(sig)!;
    const { lower, upper } = universe.bounds.get(sig)!;
    const isInherited = sig.parent && from === 'derived' && count >= scopes.sigs.get(sig.parent)!.count;
    if (from === 'multiplicity' && !exactBy) continue;
    if (upper.length > count && !isInherited) demand(logic.atMost(node, count), 'scope', span);
    if (exact && lower.length < count)
      demand(logic.not(logic.atMost(node, count - 1)), 'exactScope', exactBy?.span ?? span);
  }
}
