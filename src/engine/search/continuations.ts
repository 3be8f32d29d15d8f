// Traces that start like a given one, and in whose last kept state a given formula holds.
import type { Atom } from '../../instance/instance.js';
import type { Command, Sig } from '../../model/model.js';
import type { Formula } from '../../model/terms.js';
import { someTerm } from '../../model/walk.js';
import { Refusal } from '../../syntax/diagnostic.js';
import type { Found, Prefix } from '../contract.js';
import { Encoding, withinLimits } from '../encoding.js';
import { ENGINE_LIMITS } from '../limits.js';
import type { Node } from '../logic/node.js';
import type { Monitor } from '../monitor.js';
import { Frame, SkolemContext } from '../problem/frame.js';
import { translate, type Problem } from '../problem/problem.js';
import { DEFAULT_STEPS } from '../problem/scopes.js';
import type { SolverFactory } from '../sat/solver.js';
import { embed, type Embedding } from './embedding.js';
import { Enumerator } from './enumerator.js';
import { agreement, nameSolution, verified } from '../solution.js';

export class Continuations {
  /** A translation of its own, so that the formulas that are added leave no mark on the search's. */
  private readonly problem: Problem;
  private readonly start: Embedding;
  private readonly shortest: number;
  private readonly longest: number;

  constructor(
    { model, command, options, scopes: { steps } }: Problem,
    private readonly prefix: Prefix,
    private readonly newSolver: SolverFactory,
    private readonly monitor: Monitor,
  ) {
    const { state } = prefix;
    if (!steps) throw new Refusal('not-a-trace', 'Nothing changes over time here, so there is no step.', command.span);
    if (!Number.isInteger(state) || state < 0 || state >= ENGINE_LIMITS.steps)
      throw new Refusal('unknown-state', `A trace has no state ${state}.`, command.span);
    this.problem = monitor.during('translating', () => translate(model, command, options, monitor.poll));
    this.start = embed(this.problem, prefix.from);
    this.shortest = Math.max(steps.min, state + 1);
    this.longest = Math.max(this.shortest, prefix.steps ?? state + (steps.max ?? DEFAULT_STEPS));
  }

  /** A shortest one. The formula can tell atoms apart, so no symmetry is broken. */
  shortestWith(formula: Formula): Found | undefined {
    const { start, shortest, longest } = this;
    const constraints = [...this.problem.constraints, { node: this.lower(formula), span: formula.span }];
    const problem = { ...this.problem, constraints };
    const enumerator = new Enumerator(problem, this.newSolver(), this.monitor, {
      projection: { upTo: Infinity, pinned: { from: start.solution, before: this.prefix.state + 1 } },
      symmetry: 0,
      symmetricWitnesses: false,
      shortest,
      longest,
    });
    try {
      const solution = enumerator.next();
      const command = commandWith(problem.command, formula, this.prefix.state);
      return solution && verified({ ...problem, command }, nameSolution(problem, solution, start.atoms), this.monitor);
    } finally {
      enumerator.close();
    }
  }

  /** A shorter lasso can be unrolled to the longest length, so one solver at that length answers for all. */
  possible(formulas: readonly Formula[], conflicts?: number): (boolean | undefined)[] {
    const { problem, monitor } = this;
    const nodes = formulas.map((formula) => this.lower(formula));
    const solver = this.newSolver();
    try {
      const encoding = new Encoding(problem, solver, monitor.poll);
      const lits = monitor.during('translating', () => {
        encoding.cnf.require(agreement(encoding, this.start.solution, this.prefix.state));
        encoding.requireAll(problem.constraints);
        const grounded = nodes.map((node, i) =>
          withinLimits(formulas[i].span, () => encoding.grounder.formulaAt(node, 0, 0)),
        );
        encoding.growTo(this.longest);
        return grounded;
      });
      return lits.map((lit) => {
        const answer = encoding.solve([lit], monitor, conflicts);
        return answer === 'unknown' ? undefined : answer === 'satisfiable';
      });
    } finally {
      solver.release();
    }
  }

  /** That the formula holds in the last kept state, and that the atoms that it names keep their names. */
  private lower(formula: Formula): Node {
    const { logic, lowerer, command } = this.problem;
    const named = new Map<Atom, Node>();
    const demands: Node[] = [];
    const atomOf = (name: Atom, span: Formula['span']): Node => {
      const atom = this.start.atoms.get(name);
      if (atom === undefined) throw new Refusal('not-in-instance', `This instance does not have ${name}.`, span);
      return logic.atoms([atom]);
    };
    someTerm(
      [formula],
      (term) => {
        if (term.kind === 'string') atomOf(`"${term.value}"`, term.span);
        if (term.kind !== 'atom' || named.has(term.name)) return false;
        named.set(term.name, atomOf(term.name, term.span));
        demands.push(this.keepsName(term.name, named.get(term.name)!));
        return false;
      },
      { throughCalls: true },
    );
    lowerer.instanceNames = named;
    let node = lowerer.formula(formula, true, new Frame(command.label), SkolemContext.Monotone);
    for (let state = 0; state < this.prefix.state; state++) node = logic.after(node);
    return logic.and([node, ...demands]);
  }

  /** An atom that first appears after the kept states could otherwise be left out, or go to another signature. */
  private keepsName(name: Atom, atom: Node): Node {
    const { logic, model, relations } = this.problem;
    const holds = ({ label, subset }: Sig): boolean =>
      !subset && this.prefix.from.sigs.some((sig) => sig.label === label && sig.values.flat(2).includes(name));
    const owner = model.sigs.findLast(holds);
    if (!owner) return logic.true;
    const isEverIn = (sig: Sig): Node => logic.until(logic.true, logic.subset(atom, relations.sig(sig)));
    const extensions = model.sigs.filter(({ parent }) => parent === owner);
    return logic.and([isEverIn(owner), ...extensions.map((sig) => logic.not(isEverIn(sig)))]);
  }
}

/** The run that a continuation must satisfy, for the evaluator. */
function commandWith(command: Command, formula: Formula, state: number): Command {
  const term = { sort: 'formula', span: formula.span } as const;
  for (let step = 0; step < state; step++) formula = { ...term, kind: 'after', operand: formula };
  const goal: Formula = command.kind === 'run' ? command.formula : { ...term, kind: 'not', operand: command.formula };
  return { ...command, kind: 'run', formula: { ...term, kind: 'and', operands: [goal, formula] } };
}
