import { unreachable } from '../../util/unreachable.js';
import type { Logic } from './logic.js';
import { Op, type Node, type RelationOp, type RelationVariable } from './node.js';

/**
 * A constant that holds every tuple that `relation` can have, in any state.
 * `levels` gives such a constant for each free variable, and `integers` is the set of all of them.
 */
export function approximate(logic: Logic, integers: Node, relation: Node, levels: ReadonlyMap<number, Node>): Node {
  const done = new Map<Node, Node>();
  const isConstant = (node: Node): boolean => node.isConstant && !node.mutable && node.free.length === 0;

  function visit(node: Node): Node {
    if (isConstant(node)) return node;
    let result = done.get(node);
    if (!result) done.set(node, (result = widen(node)));
    return result;
  }

  function widen(node: Node): Node {
    const [a, b, c] = node.operands;
    const op = node.op as RelationOp;
    switch (op) {
      case Op.Relation:
        return (node.detail as RelationVariable).upper();
      case Op.Atom:
      case Op.SetVariable:
        return levels.get(node.value)!;
      case Op.Singleton:
        return integers;
      case Op.After:
        return visit(a);
      case Op.If:
        return logic.union(visit(b), visit(c));
      case Op.Override:
        return logic.union(visit(a), visit(b));
      case Op.Difference:
        return isConstant(b) ? logic.difference(visit(a), b) : visit(a);
      case Op.Comprehension: {
        const domain = visit(a);
        if (b.arity === 0) return domain;
        return logic.product(domain, approximate(logic, integers, b, new Map(levels).set(node.value, domain)));
      }
      case Op.Tuples:
      case Op.Strings:
        return node;
      // These are monotonic.
      case Op.Union:
      case Op.Intersection:
      case Op.Join:
      case Op.Product:
      case Op.Domain:
      case Op.Range:
      case Op.Transpose:
      case Op.Closure:
      case Op.Identity:
        return logic.graph.node(op, node.arity, node.operands.map(visit));
      default:
        return unreachable(op);
    }
  }

  return visit(relation);
}
