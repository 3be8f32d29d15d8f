// Facts that are data, such as `Paris.next = Lyon + Lille`, become bounds, so that their tuples need no variables.
// The facts stay among the constraints, and the solver still finds any contradiction between them.
import type { Logic } from '../logic/logic.js';
import { Op, type Node } from '../logic/node.js';
import type { Constraint } from './constraints.js';

/** All three are constants. The bounds apply only if each set of the prefix turns out to be one atom. */
export interface RowBounds {
  /** The row is what is left of the relation once these are joined to it, first to last. */
  readonly prefix: readonly Node[];
  readonly lower?: Node;
  readonly upper?: Node;
}

/** For each static relation. */
export function factBoundsOf(logic: Logic, constraints: readonly Constraint[]): Map<Node, RowBounds[]> {
  const found = new Map<Node, RowBounds[]>();
  const bound = (row: Node, bounds: Omit<RowBounds, 'prefix'>): void => {
    const prefix: Node[] = [];
    for (; row.op === Op.Join && row.operands[0].arity === 1 && isGround(row.operands[0]); row = row.operands[1])
      prefix.unshift(row.operands[0]);
    if (row.op !== Op.Relation || row.mutable || !isGround((bounds.lower ?? bounds.upper)!)) return;
    if (!found.get(row)?.push({ prefix, ...bounds })) found.set(row, [{ prefix, ...bounds }]);
  };
  const visit = ({ op, operands }: Node): void => {
    const [a, b] = operands;
    if (op === Op.And) operands.forEach(visit);
    if (op === Op.Not && a.op === Op.Some) bound(a.operands[0], { upper: logic.tuples([], a.operands[0].arity) });
    if (op === Op.Subset || op === Op.Equal) {
      bound(a, { upper: b, lower: op === Op.Equal ? b : undefined });
      bound(b, { lower: a, upper: op === Op.Equal ? a : undefined });
    }
  };
  for (const { node, origin } of constraints) if (origin?.kind === 'fact') visit(node);
  return found;
}

function isGround({ isConstant, mutable, free }: Node): boolean {
  return isConstant && !mutable && free.length === 0;
}
