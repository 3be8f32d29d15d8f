import { Refusal } from '../syntax/diagnostic.js';
import type { Span } from '../syntax/source.js';
import { Circuit, not, TRUE, type Lit } from './circuit/circuit.js';
import { Cnf } from './circuit/cnf.js';
import { impliedInputs } from './circuit/implied.js';
import type { Matrix } from './circuit/matrix.js';
import { Grounder, type HardTechniques } from './grounding/grounder.js';
import { Lasso } from './grounding/lasso.js';
import { cnfOptionsOf, Refinement } from './grounding/refinement.js';
import { inMatrixOrder, swapsWithin, symmetryBreakers } from './grounding/symmetry.js';
import { OutOfMemory, TooLarge, type Poll } from './limits.js';
import { Op, type Node } from './logic/node.js';
import type { Monitor } from './monitor.js';
import type { Constraint } from './problem/constraints.js';
import type { Problem } from './problem/problem.js';
import type { SatAnswer, Solver } from './sat/solver.js';

/** One problem in one solver. Not to be used again after it has thrown. */
export class Encoding {
  readonly circuit: Circuit;
  readonly cnf: Cnf;
  readonly grounder: Grounder;
  lasso!: Lasso;
  /** The number of states, and the literal under which it is so. */
  length = 1;
  lengthGuard: Lit = TRUE;
  private readonly invariants: { readonly node: Node; readonly guard: Lit; readonly span: Span; states: number }[] = [];

  constructor(
    readonly problem: Problem,
    readonly solver: Solver,
    poll: Poll,
    hard?: HardTechniques,
  ) {
    this.circuit = new Circuit(poll);
    this.cnf = new Cnf(this.circuit, solver, cnfOptionsOf(problem), poll);
    this.grounder = new Grounder(
      problem,
      this.circuit,
      this.cnf,
      poll,
      (grounder) => (this.lasso = new Lasso(grounder, this.circuit, this.cnf)),
      hard,
    );
    for (const node of problem.relations.variables) this.grounder.unknowns.inputs(node, 0);
  }

  /** Those with no quantifier go first: what they settle is then a constant in the others. */
  requireAll(constraints: readonly Constraint[]): void {
    const isPlain = ({ node }: Constraint): boolean => {
      const { op } = node.op === Op.Not ? node.operands[0] : node;
      return op === Op.Subset || op === Op.Equal || op === Op.Some;
    };
    for (const constraint of constraints) if (isPlain(constraint)) this.require(constraint, TRUE);
    for (const constraint of constraints) if (!isPlain(constraint)) this.require(constraint, TRUE);
  }

  require({ node, span }: Constraint, guard: Lit): void {
    const invariant = this.problem.logic.invariantOf(node);
    if (node.op === Op.And) for (const operand of node.operands) this.require({ node: operand, span }, guard);
    else if (invariant?.past === 0) this.invariants.push({ node: invariant, guard, span, states: 0 });
    else this.requireAt(node, 0, guard, span);
  }

  /** Witnesses sharpen the constraints, but then renamings of an instance can differ in them and all survive. */
  breakSymmetry(
    length: number,
    withWitnesses: boolean,
    swaps = swapsWithin(this.problem.universe.interchangeable),
  ): void {
    if (length === 0) return;
    const { relations, witnesses } = this.problem;
    const nodes = [...relations.variables, ...(withWitnesses ? witnesses.map(({ node }) => node) : [])].sort(byRank);
    const matrices = nodes.map((node) => this.grounder.unknowns.inputs(node, 0));
    this.cnf.require(symmetryBreakers(this.grounder.algebra, swaps, inMatrixOrder(matrices), length));
  }

  /** Makes the trace this long, for good: no shorter one can be asked for afterwards. */
  growTo(length: number): void {
    if (this.lengthGuard !== TRUE) {
      this.cnf.require(not(this.lengthGuard));
      this.circuit.fix(not(this.lengthGuard));
    }
    for (let state = Math.min(length, ...this.invariants.map(({ states }) => states)); state < length; state++) {
      for (const invariant of this.invariants)
        this.requireAt(invariant.node, invariant.states++, invariant.guard, invariant.span);
    }
    this.length = length;
    this.lengthGuard = this.lasso.close(length);
  }

  /** For the comparisons that have been grounded so far. */
  addLemmas(): void {
    for (const lemma of this.grounder.numbers.comparisons?.newLemmas() ?? []) this.cnf.require(lemma);
  }

  /**
   * Solves at the present length. Gives `unknown` only where `conflicts` ran out, or `meanwhile` returned true, and
   * throws Stopped on a stop. `meanwhile` is called at each poll, and must not throw.
   */
  solve(assumed: readonly Lit[], monitor: Monitor, conflicts?: number, meanwhile?: () => boolean): SatAnswer {
    const { cnf } = this;
    this.addLemmas();
    const assumptions = [this.lengthGuard, ...assumed].filter((lit) => lit !== TRUE).map((lit) => cnf.assumption(lit));
    monitor.size = { variables: cnf.variables, clauses: cnf.clauses };
    const shouldStop = meanwhile ? (): boolean => monitor.shouldStop() || meanwhile() : monitor.shouldStop;
    const refinement = new Refinement(shouldStop, monitor.poll, conflicts);
    const answer = monitor.during('solving', () => refinement.solve(this, assumptions));
    const mayPause = conflicts !== undefined || meanwhile !== undefined;
    if (answer === 'unknown' && (!mayPause || monitor.shouldStop())) throw monitor.stopped();
    return answer;
  }

  /** After `unsatisfiable`: whether the proof used this assumption. */
  failed(assumed: Lit): boolean {
    return assumed !== TRUE && this.solver.failed(this.cnf.assumption(assumed));
  }

  /** The tuples of a signature, field or witness, as inputs and constants. */
  cells(node: Node, state: number): Matrix {
    return node.op === Op.Relation ? this.grounder.unknowns.inputs(node, state) : this.grounder.relation(node);
  }

  private requireAt(node: Node, state: number, guard: Lit, span: Span): void {
    const { circuit, cnf } = this;
    const boundsStates = node.mutable && guard === TRUE && !this.problem.options.without.includes('stateBounds');
    withinLimits(span, () => {
      const lit = this.grounder.formulaAt(node, state, 0);
      cnf.require(lit, guard);
      if (!boundsStates) return;
      for (const input of impliedInputs(circuit, lit, this.grounder.unknowns.rivalsOf))
        if (circuit.resolve(input) !== TRUE) cnf.require(input);
    });
  }
}

/** The order in which symmetry breaking reads relations: static ones first, and those with fewer columns. */
export function byRank(a: Node, b: Node): number {
  return Number(a.mutable) - Number(b.mutable) || a.arity - b.arity;
}

/** Turns a limit met without a place into a refusal at `span`. */
export function withinLimits<T>(span: Span, work: () => T): T {
  try {
    return work();
  } catch (error) {
    if (error instanceof TooLarge)
      throw new Refusal('limit', `Part of this ${error.message}.\nReduce the scope.`, span);
    if (!(error instanceof RangeError)) throw error;
    // JavaScript has one error class for a stack overflow and for an array that cannot be allocated.
    if (!/stack/i.test(error.message)) throw new OutOfMemory();
    const message =
      'With its calls written out, this is past the limit on nesting depth.\nNest fewer calls or operators.';
    throw new Refusal('limit', message, span);
  }
}
