// Witnesses that nobody sees. "These two relations differ" hides an existential quantifier: some tuple is in one only.
// Once that tuple has a name, symmetry breaking can fix it, and the solver refutes one case where it had one for each tuple.
import { ONE_ATOM } from '../circuit/dependencies.js';
import { Op, type Node, type RelationVariable } from '../logic/node.js';
import type { Constraint } from './constraints.js';
import type { Problem } from './problem.js';

/** Each one that is fixed leaves less symmetry for the next. */
const MOST_WITNESSES = 4;
/** The formula is a graph, and is walked as a tree. */
const MOST_VISITS = 2000;

export interface Witnessed {
  /** They have a solution for exactly the instances of the problem's own. */
  readonly constraints: readonly Constraint[];
  readonly witnesses: readonly Node[];
}

export function withGoalWitnesses({ logic, relations, lowerer, command, constraints }: Problem): Witnessed {
  const { span } = command;
  const witnesses: Node[] = [];
  const axioms: Constraint[] = [];
  let visits = 0;

  function newWitness(relation: Node, column: number, isAtom: boolean): Node {
    const possible = relations.upperBound(lowerer.multiplicities.column(relation, column));
    const unique = isAtom ? ONE_ATOM : undefined;
    const node = logic.relationVariable({
      label: command.label,
      span,
      arity: 1,
      variable: false,
      upper: () => possible,
      unique,
    });
    if (isAtom) axioms.push({ node: logic.atMost(node, 1), span });
    witnesses.push(node);
    return node;
  }

  function newTuple(relation: Node): { tuple: Node; isMember: Node } {
    const atoms = Array.from({ length: relation.arity }, (_, column) => newWitness(relation, column, true));
    const row = atoms.slice(0, -1).reduce((rest, atom) => logic.join(atom, rest), relation);
    const isMember = logic.and([...atoms.map((atom) => logic.some(atom)), logic.subset(atoms.at(-1)!, row)]);
    return { tuple: atoms.reduce((a, b) => logic.product(a, b)), isMember };
  }

  /** `some ^r & iden` needs no closure: a cycle lies in any set whose atoms all have a neighbour in it, either way. */
  function cycleIn({ op, operands }: Node): Node | undefined {
    const [edges] = operands.find((operand) => operand.op === Op.Closure)?.operands ?? [];
    const isDiagonal = operands.some((operand) => operand.op === Op.Identity && operand.operands[0] === relations.univ);
    if (op !== Op.Intersection || !edges || !isDiagonal) return undefined;
    const atoms = newWitness(edges, 0, false);
    const within = [logic.join(edges, atoms), logic.join(atoms, edges), relations.univ];
    return logic.and([logic.some(atoms), ...within.map((set) => logic.subset(atoms, set))]);
  }

  /** For a formula that is needed true, in one state. The conclusion of a check comes last, and matters most. */
  function visit(formula: Node): Node {
    if (++visits > MOST_VISITS || witnesses.length >= MOST_WITNESSES) return formula;
    const isNegated = formula.op === Op.Not;
    const { op, operands } = isNegated ? formula.operands[0] : formula;
    const [a, b] = operands;
    if (op === Op.And) {
      const parts = operands.toReversed().map((operand) => visit(isNegated ? logic.not(operand) : operand));
      return logic[isNegated ? 'or' : 'and'](parts.reverse());
    }
    if (!isNegated) {
      if (op === Op.Until) return logic.until(a, visit(b));
      if (op === Op.After) return logic.after(visit(a));
      return op === Op.Some && !isOneAtom(a) ? (cycleIn(a) ?? newTuple(a).isMember) : formula;
    }
    if (op === Op.Subset && !isOneAtom(a)) return newTuple(logic.difference(a, b)).isMember;
    if (op === Op.Equal && !isOneAtom(a) && !isOneAtom(b))
      return newTuple(logic.union(logic.difference(a, b), logic.difference(b, a))).isMember;
    if (op !== Op.Lone) return formula;
    const [first, second] = [newTuple(a), newTuple(a)];
    return logic.and([first.isMember, second.isMember, logic.no(logic.intersection(first.tuple, second.tuple))]);
  }

  const witnessed = constraints
    .toReversed()
    .map((each) => (each.origin?.kind === 'command' ? { ...each, node: visit(each.node) } : each))
    .reverse();
  return { constraints: [...axioms, ...witnessed], witnesses };
}

/** Whether it is a witness of at most one atom. */
export function isOneAtom({ op, detail }: Node): boolean {
  return op === Op.Relation && (detail as RelationVariable).unique === ONE_ATOM;
}
