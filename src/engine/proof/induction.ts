// Single steps of a transition system, asked about in terms of the model's own formulas and relations.
import type { Field, Sig } from '../../model/model.js';
import type { Formula } from '../../model/terms.js';
import { flipped, not, TRUE, type Lit } from '../circuit/circuit.js';
import type { Cnf } from '../circuit/cnf.js';
import type { Matrix } from '../circuit/matrix.js';
import { Stopped } from '../contract.js';
import type { Node } from '../logic/node.js';
import type { Monitor } from '../monitor.js';
import { Frame, SkolemContext } from '../problem/frame.js';
import type { Problem } from '../problem/problem.js';
import type { Solver, SolverFactory } from '../sat/solver.js';
import { declaredNodes, nameSolution } from '../solution.js';
import type { Induction, Lemma, LemmaAtom, Membership } from './induction-contract.js';
import { checkInvariant, type Invariant } from './invariant.js';
import { Pdr } from './pdr.js';
import { StepBuilder } from './step.js';
import { encodeStep, type TransitionSystem } from './system.js';

/** For each proof, in the units of Cdcl. Lemmas that take longer to find are too many to show. */
const MOST_WORK = 400_000_000;
const MOST_TRIES = 200;

/** No symmetry is broken, since a lemma that rests on the order of atoms is no formula. */
export class StepQuestions implements Induction {
  private readonly builder: StepBuilder;
  private readonly system: TransitionSystem;
  private readonly solver: Solver;
  private readonly cnf: Cnf;
  /** Grounding a formula can add definitions to the system's constraints. */
  private constraintsEncoded: number;
  private readonly grounded = new Map<Formula, { readonly fails: Node; readonly at: Lit[] }>();
  private readonly atoms = new Map<number, LemmaAtom | undefined>();

  constructor(
    private readonly problem: Problem,
    private readonly invariant: Formula,
    private readonly newSolver: SolverFactory,
    private readonly monitor: Monitor,
  ) {
    const builder = (this.builder = new StepBuilder(problem, monitor.poll));
    builder.requireAtFirst(builder.requireSteps(problem.constraints.map(({ node }) => node)));
    for (const node of declaredNodes(problem)) this.builder.cells(node, 1);
    for (const state of [0, 1]) builder.observe(this.fails(invariant, state));
    this.system = builder.finish();
    this.solver = newSolver();
    this.cnf = encodeStep(this.system, this.solver, monitor.poll).cnf;
    this.constraintsEncoded = this.system.constraints.length;
  }

  holdsAtFirst(formula: Formula): boolean {
    return !this.hasStep([this.system.first, this.fails(formula, 0)]);
  }

  preserves(assumed: readonly Formula[], goal: Formula): boolean {
    return !this.hasStep([...assumed.map((formula) => not(this.fails(formula, 0))), this.fails(goal, 1)]);
  }

  breakingStep(): ReturnType<Induction['breakingStep']> {
    const { problem, invariant, cnf } = this;
    if (this.preserves([invariant], invariant)) return undefined;
    const { circuit, grounder } = this.builder;
    const nodes = declaredNodes(problem);
    const demands = [not(this.fails(invariant, 0)), this.fails(invariant, 1)];
    this.shrink(
      demands,
      nodes.flatMap((node) => [0, 1].flatMap((state) => this.builder.cells(node, state).lits)),
    );
    const tuplesOf = ({ keys, lits, arity }: Matrix): number[][] =>
      keys.filter((_, i) => cnf.holds(lits[i])).map((key) => grounder.algebra.tuple(key, arity));
    const valuesOf = (node: Node): number[][][] =>
      (node.mutable ? [0, 1] : [0]).map((state) => tuplesOf(this.builder.cells(node, state)));
    const solution = { length: 2, loop: 1, values: new Map(nodes.map((node) => [node, valuesOf(node)])), chosen: [] };
    const step = nameSolution({ ...problem, witnesses: [] }, solution).instance;
    const readsPast = this.grounded.get(invariant)!.fails.past > 0;
    const inputs = readsPast
      ? [this.system.first, ...this.system.latches.map(({ current }) => current)]
      : nodes.flatMap((node) => this.builder.cells(node, 0).lits);
    const start = inputs.map((lit) => flipped(lit, Number(!cnf.holds(lit))));
    return { step, isUnreachable: this.prove(circuit.all(start)) !== undefined };
  }

  lemmas(): Lemma[] | undefined {
    const memberships = this.memberships();
    return this.prove(this.fails(this.invariant, 0))?.flatMap((cube) => {
      const lemma = cube.flatMap((entry) => {
        const membership = memberships.get(this.system.latches[entry >> 1].current);
        return membership ? { ...membership, isIn: entry % 2 === 0 } : [];
      });
      return lemma.length === cube.length ? [lemma] : [];
    });
  }

  close(): void {
    this.solver.release();
  }

  /** With overflow forbidden, a formula that overflows does not fail, just as in a check. */
  private fails(formula: Formula, state: number): Lit {
    let entry = this.grounded.get(formula);
    if (!entry) {
      const fails = this.problem.lowerer.formula(formula, false, new Frame(undefined), SkolemContext.Monotone);
      this.grounded.set(formula, (entry = { fails, at: [] }));
    }
    return (entry.at[state] ??= this.builder.grounder.formulaAt(entry.fails, state, 0));
  }

  private hasStep(assumed: readonly Lit[]): boolean {
    const { cnf, monitor } = this;
    const { constraints } = this.system;
    while (this.constraintsEncoded < constraints.length) cnf.require(constraints[this.constraintsEncoded++]);
    const assumptions = assumed.map((lit) => cnf.assumption(lit));
    monitor.size = { variables: cnf.variables, clauses: cnf.clauses };
    const answer = monitor.during('solving', () => this.solver.solve(assumptions, monitor.shouldStop));
    if (answer === 'unknown') throw new Stopped();
    return answer === 'satisfiable';
  }

  /** Leaves the solver with a step that meets the demands, in which each input in turn is false if it can be. */
  private shrink(demands: readonly Lit[], inputs: readonly Lit[]): void {
    const assumed = [...demands];
    const trueInputs = (): Set<Lit> => new Set(inputs.filter((lit) => this.cnf.holds(lit)));
    let present = trueInputs();
    let tries = 0;
    for (const lit of new Set(inputs)) {
      if (present.has(lit)) {
        if (lit === TRUE || tries++ >= MOST_TRIES || !this.hasStep([...assumed, not(lit)])) continue;
        present = trueInputs();
      }
      assumed.push(not(lit));
    }
    this.hasStep(assumed);
  }

  /** An invariant that excludes `bad`, if there is one and it is found soon. */
  private prove(bad: Lit): Invariant | undefined {
    const { monitor } = this;
    const problem = { ...this.system, bad };
    return monitor.during('solving', () => {
      const pdr = new Pdr(problem, monitor.poll, true);
      for (const steps = pdr.run(); pdr.work < MOST_WORK; monitor.poll()) {
        const { done, value } = steps.next();
        if (done && value) checkInvariant(problem, value, this.newSolver, monitor);
        if (done) return value;
      }
      return undefined;
    });
  }

  /** What each input of the current state says. */
  private memberships(): Map<Lit, Omit<Membership, 'isIn'>> {
    const { sigs, fields } = this.problem.relations;
    const memberships = new Map<Lit, Omit<Membership, 'isIn'>>();
    for (const [relation, node] of new Map<Sig | Field, Node>([...sigs, ...fields])) {
      const { keys, lits, arity } = this.builder.cells(node, 0);
      keys.forEach((key, i) => {
        const tuple = this.builder.grounder.algebra.tuple(key, arity).flatMap((atom) => this.atomOf(atom) ?? []);
        if (tuple.length === arity) memberships.set(lits[i], { relation, tuple });
      });
    }
    return memberships;
  }

  /** With the most specific signature that has it whenever it exists. Undefined for a string. */
  private atomOf(atom: number): LemmaAtom | undefined {
    if (this.atoms.has(atom)) return this.atoms.get(atom);
    const { model, universe, relations } = this.problem;
    const has = (sig: Sig): boolean =>
      universe.bounds.get(sig)?.[sig.parent ? 'lower' : 'upper'].includes(atom) ?? false;
    const sig = model.sigs.findLast(has);
    const order = [...relations.fixedOrders].find((order) => !order.sig.enum && has(order.sig));
    const value = universe.integerOf(atom);
    const described: LemmaAtom | undefined = sig
      ? { kind: 'atom', sig, order: order && { next: order.next, rank: atom } }
      : value === undefined
        ? undefined
        : { kind: 'integer', value };
    this.atoms.set(atom, described);
    return described;
  }
}
