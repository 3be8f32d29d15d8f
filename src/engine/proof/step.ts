// A problem -> a transition system. The constraints are grounded once, with state 0 standing for every state.
import { Circuit, flipped, Gate, gateOf, not, TRUE, type Lit } from '../circuit/circuit.js';
import type { Definitions } from '../circuit/cnf.js';
import type { Matrix } from '../circuit/matrix.js';
import { byRank } from '../encoding.js';
import { Grounder } from '../grounding/grounder.js';
import { inMatrixOrder, swapsWithin, symmetryBreakers } from '../grounding/symmetry.js';
import { Op, type Node } from '../logic/node.js';
import type { Problem } from '../problem/problem.js';
import { addCone, conjunctsOf, StepConstraints, type FairSystem, type Latch } from './system.js';
import { Tableau } from './tableau.js';

/** The tuples of a signature or field in one state. */
interface Value {
  readonly node: Node;
  readonly position: number;
  readonly tuples: readonly (readonly number[])[];
}

/** Narrows a problem to the traces that a variation has still to give. */
export interface Restriction {
  readonly pinned: readonly Value[];
  /** A trace differs from each of these. */
  readonly excluded: readonly (readonly Value[])[];
  /** The swaps of atoms that keep what is pinned. */
  readonly swaps: readonly number[];
}

export class StepBuilder {
  readonly circuit: Circuit;
  readonly grounder: Grounder;
  private readonly first: Lit;
  private readonly constraints: StepConstraints;
  private tableau!: Tableau;
  private readonly timeless = new Map<Node, boolean>();

  constructor(
    private readonly problem: Problem,
    poll: () => void,
  ) {
    const circuit = (this.circuit = new Circuit(poll));
    this.first = circuit.input();
    this.constraints = new StepConstraints(circuit);
    const definitions: Definitions = {
      declare: () => {},
      define: (input, definition) => {
        const halves = [
          circuit.implies(input, definition.necessary()),
          circuit.implies(definition.sufficient(), input),
        ];
        for (const half of halves) this.tableau.requireAlways(circuit.implies(definition.guard ?? TRUE, half));
      },
    };
    this.grounder = new Grounder(
      problem,
      circuit,
      definitions,
      poll,
      (grounder) => (this.tableau = new Tableau(grounder, problem.logic, circuit, this.first, this.constraints)),
    );
    for (const node of this.unknowns()) this.grounder.unknowns.inputs(node, 0);
  }

  /** Returns the formulas that speak of the first state, which it leaves out. */
  requireSteps(formulas: readonly Node[]): Node[] {
    const { grounder, tableau } = this;
    const always: Node[] = [];
    const initial: Node[] = [];
    const sort = (node: Node, isAlways: boolean): void => {
      const invariant = this.problem.logic.invariantOf(node);
      if (node.op === Op.And) for (const operand of node.operands) sort(operand, isAlways);
      else if (invariant) sort(invariant, true);
      else (isAlways || !node.mutable ? always : initial).push(node);
    };
    for (const formula of formulas) sort(formula, false);
    // What holds of single states goes first, and on both sides: multiplexers rely on multiplicities.
    for (const node of always.filter((node) => this.isTimeless(node)))
      for (const state of node.mutable ? [0, 1] : [0]) tableau.requireAlways(grounder.formulaAt(node, state, 0));
    for (const node of always.filter((node) => !this.isTimeless(node)))
      tableau.requireAlways(grounder.formulaAt(node, 0, 0));
    return initial;
  }

  requireAtFirst(formulas: readonly Node[]): void {
    const { circuit, tableau } = this;
    const conjuncts = formulas.flatMap((node) => conjunctsOf(circuit, this.grounder.formulaAt(node, 0, 0)));
    const frozen = new Set([...this.staticInputs(), ...tableau.frozen()].map(gateOf));
    const isFrozen = (gate: number): boolean => circuit.kinds[gate] !== Gate.Input || frozen.has(gate);
    for (const lit of conjuncts) {
      if ([...addCone(circuit, [lit])].every(isFrozen)) tableau.requireAlways(lit);
      else tableau.requireAtFirst(lit);
    }
  }

  /** Makes the literal exact, although no constraint reads it. */
  observe(lit: Lit): void {
    this.tableau.readForEver(lit);
    this.tableau.readForEver(not(lit));
  }

  /** Only static relations are ordered, since an order of the others would hold in the first state alone. */
  breakSymmetry(): void {
    const { options, universe } = this.problem;
    if (options.symmetry === 0) return;
    const nodes = this.unknowns().filter((node) => !node.mutable);
    const matrices = nodes.sort((a, b) => a.arity - b.arity).map((node) => this.grounder.unknowns.inputs(node, 0));
    const swaps = swapsWithin(universe.interchangeable);
    this.constraints.require(symmetryBreakers(this.grounder.algebra, swaps, inMatrixOrder(matrices), options.symmetry));
  }

  /** Orders the atoms as the lasso search does, since a renaming of an excluded trace would otherwise be left. */
  restrict({ pinned, excluded, swaps }: Restriction): void {
    const { circuit, grounder, tableau } = this;
    const { options, relations } = this.problem;
    const has = ({ node, position, tuples }: Value): Lit =>
      grounder.algebra.equal(this.cells(node, position), grounder.algebra.constant(tuples, node.arity));
    const nodes = relations.variables.toSorted(byRank);
    const matrices = nodes.map((node) => this.cells(node, 0));
    if (options.symmetry > 0)
      tableau.requireAtFirst(symmetryBreakers(grounder.algebra, swaps, inMatrixOrder(matrices), options.symmetry));
    for (const value of pinned) tableau[value.node.mutable ? 'requireAtFirst' : 'requireAlways'](has(value));
    for (const values of excluded) tableau.requireAtFirst(not(circuit.all(values.map(has))));
  }

  /** The tuples of a signature or field, as inputs and constants. */
  cells(node: Node, state: number): Matrix {
    return node.op === Op.Relation ? this.grounder.unknowns.inputs(node, state) : this.grounder.relation(node);
  }

  finish(): FairSystem {
    const { circuit, first, constraints, tableau } = this;
    const { unknowns } = this.grounder;
    const bits = tableau.finish();
    const candidates: Latch[] = this.staticInputs().map((lit) => ({ current: lit, next: lit }));
    // A relation that is read n states ahead has n latches for each tuple, which pass its value along.
    for (const { node, states } of unknowns.variables()) {
      for (let state = 1; state < states; state++) {
        const { lits } = unknowns.inputs(node, state);
        unknowns.inputs(node, state - 1).lits.forEach((current, i) => candidates.push({ current, next: lits[i] }));
      }
    }
    const latches = [...candidates, ...bits].filter(({ current, next }) => {
      const value = circuit.resolve(current);
      if (value === current && value > TRUE) return true;
      constraints.require(flipped(next, Number(value !== TRUE)));
      return false;
    });
    const open = (lits: readonly Lit[]): Lit[] => [...new Set(lits)].filter((lit) => circuit.resolve(lit) !== TRUE);
    const fairness = { justice: open(tableau.justice), persistence: open(tableau.persistence) };
    const statics = this.staticInputs().filter((lit) => circuit.resolve(lit) > TRUE);
    return { circuit, first, latches, statics, constraints: constraints.list, ...fairness };
  }

  private unknowns(): Node[] {
    return [...this.problem.relations.variables, ...this.problem.witnesses.map(({ node }) => node)];
  }

  private staticInputs(): Lit[] {
    return this.unknowns().flatMap((node) => (node.mutable ? [] : this.grounder.unknowns.inputs(node, 0).lits));
  }

  /** Whether it reads one state only. */
  private isTimeless(node: Node): boolean {
    if (!node.mutable) return true;
    let known = this.timeless.get(node);
    if (known === undefined) {
      const moves = node.op === Op.After || node.op === Op.Until || node.past > 0;
      this.timeless.set(node, (known = !moves && node.operands.every((operand) => this.isTimeless(operand))));
    }
    return known;
  }
}

/** Up to renaming of atoms, every trace of the problem is a fair path of the system. */
export function fairSystemOf(problem: Problem, poll: () => void, restriction?: Restriction): FairSystem {
  const builder = new StepBuilder(problem, poll);
  builder.requireAtFirst(builder.requireSteps(problem.constraints.map(({ node }) => node)));
  if (restriction) builder.restrict(restriction);
  else builder.breakSymmetry();
  return builder.finish();
}
