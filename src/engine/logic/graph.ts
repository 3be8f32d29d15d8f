import { isBinder, NO_LEVELS, Node, NUMBER, Op, type Detail } from './node.js';

/** Makes nodes, each only once, and works out what each depends on. */
export class Graph {
  size = 0;
  private readonly nodes = new Map<string | number, Node>();

  node(op: Op, arity: number, operands: readonly Node[], value = 0, detail?: Detail): Node {
    const key = keyOf(op, operands, value);
    let node = this.nodes.get(key);
    if (!node) this.nodes.set(key, (node = this.fresh(op, arity, operands, value, detail)));
    return node;
  }

  /** A node that is equal to no other. */
  fresh(op: Op, arity: number, operands: readonly Node[], value = 0, detail?: Detail): Node {
    const node = new Node(this.size++, op, arity, operands, value, detail);
    const binds = isBinder(op);
    node.usesNumber = arity === NUMBER;
    for (let i = 0; i < operands.length; i++) {
      const operand = operands[i];
      const free = binds && i === 1 ? operand.free.filter((level) => level !== value) : operand.free;
      node.free = merged(node.free, free);
      if (operand.usesSetVariable) node.usesSetVariable = true;
      if (operand.usesNumber) node.usesNumber = true;
      if (operand.usesWholeTrace) node.usesWholeTrace = true;
      if (operand.mutable) node.mutable = true;
      if (operand.overflowExempt) node.overflowExempt = true;
      if (!operand.isConstant) node.isConstant = false;
      if (operand.past > node.past) node.past = operand.past;
    }
    if (op === Op.Before || op === Op.Since) {
      node.mutable = true;
      node.past++;
    }
    // Its value in one state is built from that in the state before.
    if (op === Op.Since) node.reused = true;
    if (node.free.length === 0) node.usesSetVariable = node.overflowExempt = false;
    const revisits = op === Op.Until || op === Op.Since || op === Op.Before;
    if (revisits) node.usesWholeTrace = true;
    for (let i = 0; i < operands.length; i++) {
      const operand = operands[i];
      const levels = node.free.length + (binds && i === 1 ? 1 : 0);
      const outlives = operand.free.length < levels || operand.mutable !== node.mutable || operand.past < node.past;
      if (operand.hasReader || outlives || revisits) operand.reused = true;
      operand.hasReader = true;
    }
    return node;
  }
}

/** A number where the parts fit in one, since that is much quicker to look up than a string. */
function keyOf(op: Op, operands: readonly Node[], value: number): string | number {
  const first = operands.length > 0 ? operands[0].id + 1 : 0;
  const second = operands.length > 1 ? operands[1].id + 1 : 0;
  if (operands.length <= 2 && value === 0 && first < 4096 && second < 4096) return (op << 24) | (first << 12) | second;
  let key = `${op} ${value}`;
  for (let i = 0; i < operands.length; i++) key += ` ${operands[i].id}`;
  return key;
}

function merged(a: readonly number[], b: readonly number[]): readonly number[] {
  if (b.length === 0 || a === b) return a;
  if (a === NO_LEVELS) return b;
  const levels: number[] = [];
  let i = 0;
  let j = 0;
  while (i < a.length && j < b.length) {
    const level = Math.min(a[i], b[j]);
    levels.push(level);
    if (a[i] === level) i++;
    if (b[j] === level) j++;
  }
  while (i < a.length) levels.push(a[i++]);
  while (j < b.length) levels.push(b[j++]);
  return levels;
}
