import type { Variable } from '../../model/terms.js';
import type { Logic } from './logic.js';
import { isBinder, NUMBER, Op, type Node } from './node.js';

/** Builds, for any node, the formula that says that computing it overflows somewhere. */
export class OverflowFinder {
  private readonly found = new Map<Node, Node>();

  constructor(private readonly logic: Logic) {}

  in(node: Node): Node {
    let result = this.found.get(node);
    if (!result) {
      const { logic } = this;
      const canWrap = node.arity === NUMBER && node.op !== Op.If && !node.overflowExempt;
      result = logic.or([canWrap ? logic.overflows(node) : logic.false, this.below(node)]);
      this.found.set(node, result);
    }
    return result;
  }

  private below(node: Node): Node {
    const { logic } = this;
    const parts = node.operands.map((operand) => this.in(operand));
    if (parts.every((part) => part === logic.false)) return logic.false;
    if (isBinder(node.op)) {
      const binder = { level: node.value, domain: node.operands[0] };
      const overSets = node.op === Op.ExistsSet;
      const inBody = overSets
        ? logic.existsSet(binder, parts[1], node.detail as Variable)
        : logic.exists(binder, parts[1]);
      return logic.or([parts[0], inBody]);
    }
    switch (node.op) {
      case Op.If:
        return logic.or([parts[0], logic.if(node.operands[0], parts[1], parts[2])]);
      case Op.After:
        return logic.after(parts[0]);
      case Op.Before:
        return logic.before(parts[0]);
      case Op.Until:
        return logic.until(logic.true, logic.or(parts));
      case Op.Since:
        return logic.since(logic.true, logic.or(parts));
      default:
        return logic.or(parts);
    }
  }
}
