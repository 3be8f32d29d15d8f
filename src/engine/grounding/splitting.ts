// Case splitting. Where a term has at most one atom, a formula about it is a multiplexer over that formula for each
// atom. In `m.round.number < n.round.number`, two rounds are then compared once, and not once for each pair of
// messages, so what the solver learns about rounds holds for every message.
import type { Logic } from '../logic/logic.js';
import { isBinder, Op, type Node } from '../logic/node.js';

/** A formula equals `body` with `level` bound to the atom of `term`, or to no atom where `term` is empty. */
export interface Split {
  readonly term: Node;
  readonly level: number;
  readonly body: Node;
}

export class Splitter {
  private readonly splits = new Map<Node, readonly Split[]>();
  private readonly contexts: Map<Node, Node | null>[] = [];
  private readonly freshLevels = new Map<Node, number>();

  constructor(private readonly logic: Logic) {}

  /** The best first. Only the grounder can tell which of the terms have at most one atom. */
  of(formula: Node): readonly Split[] {
    let splits = this.splits.get(formula);
    if (!splits) this.splits.set(formula, (splits = this.termsOf(formula).map((term) => this.split(formula, term))));
    return splits;
  }

  private termsOf(formula: Node): Node[] {
    if (formula.op === Op.Not || this.freshLevel(formula) === Infinity) return [];
    const contexts = formula.free.flatMap((level) => this.soleContext(formula, level) ?? []);
    const shared = contexts.filter((term) => !formula.operands.includes(term));
    const sums = comparesNumbers(formula) ? setsReadAsNumbers(formula) : [];
    // Cases multiply, so arithmetic on more unknowns than this is left whole.
    return [...new Set([...shared, ...(sums.length <= 2 ? sums.flatMap(joinedSets) : [])])];
  }

  /** The term `x.field` through which alone the node reads the variable `x`, if there is one. */
  private soleContext(node: Node, level: number): Node | null {
    if (node.op === Op.Atom || node.op === Op.SetVariable) return null;
    if (isFieldOfVariable(node)) return node;
    const known = (this.contexts[level] ??= new Map());
    let context = known.get(node);
    if (context === undefined) {
      const readers = node.operands.filter((operand, i) => operand.free.includes(level) && !binds(node, i, [level]));
      const [first, ...others] = readers.map((operand) => this.soleContext(operand, level));
      context = first && others.every((other) => other === first) && !changesTime(node, first) ? first : null;
      known.set(node, context);
    }
    return context;
  }

  /** A level above all that the node uses. Infinite where it quantifies over sets, since such a node cannot be copied. */
  private freshLevel(node: Node): number {
    let level = this.freshLevels.get(node);
    if (level === undefined) {
      const hasLevel = node.op === Op.Atom || node.op === Op.SetVariable || isBinder(node.op);
      level = node.op === Op.ExistsSet ? Infinity : hasLevel ? node.value + 1 : 0;
      for (const operand of node.operands) level = Math.max(level, this.freshLevel(operand));
      this.freshLevels.set(node, level);
    }
    return level;
  }

  private split(formula: Node, term: Node): Split {
    const { logic } = this;
    const level = this.freshLevel(formula);
    const replaced = new Map([[term, logic.atom(level)]]);
    const replace = (node: Node): Node => {
      // A node is made after its operands, so an older one cannot have the term in it.
      if (node.id < term.id || changesTime(node, term)) return node;
      let result = replaced.get(node);
      if (!result) {
        const operands = node.operands.map((operand, i) => (binds(node, i, term.free) ? operand : replace(operand)));
        const isSame = operands.every((operand, i) => operand === node.operands[i]);
        result = isSame ? node : logic.graph.node(node.op, node.arity, operands, node.value, node.detail);
        replaced.set(node, result);
      }
      return result;
    };
    return { term, level, body: replace(formula) };
  }
}

function isFieldOfVariable({ op, arity, isConstant, operands }: Node): boolean {
  if (op !== Op.Join || arity !== 1 || isConstant) return false;
  return operands.some((operand) => operand.op === Op.Atom) && operands.some(({ free }) => free.length === 0);
}

function comparesNumbers({ op, operands }: Node): boolean {
  return op === Op.Less || op === Op.SameNumber || (op === Op.Equal && operands.some(({ op }) => op === Op.Singleton));
}

function setsReadAsNumbers(comparison: Node): Node[] {
  const nodes = new Set(comparison.operands);
  for (const { op, operands } of nodes)
    if (op === Op.Total || op === Op.Arithmetic || op === Op.Singleton)
      for (const operand of operands) nodes.add(operand);
  return [...nodes].filter(({ op, isConstant }) => op === Op.Join && !isConstant);
}

/** The unknown sets that a chain of joins passes through, innermost first. */
function joinedSets(chain: Node): Node[] {
  const joins = new Set([chain]);
  for (const { operands } of joins) for (const operand of operands) if (operand.op === Op.Join) joins.add(operand);
  const isUnknownSet = ({ op, arity, isConstant }: Node): boolean =>
    arity === 1 && !isConstant && (op === Op.Join || op === Op.Relation);
  return [...joins].reverse().flatMap(({ operands }) => operands.filter(isUnknownSet));
}

/** Whether that operand of the node sees one of the levels bound anew. */
function binds(node: Node, operand: number, levels: readonly number[]): boolean {
  return operand === 1 && isBinder(node.op) && levels.includes(node.value);
}

/** Whether the term can have another value inside the node than outside it. */
function changesTime({ op }: Node, term: Node): boolean {
  return term.mutable && (op === Op.After || op === Op.Until || op === Op.Since || op === Op.Before);
}
