// Unsat cores, by selector literals.
import type { Lit } from '../circuit/circuit.js';
import type { CoreExtractor, CoreGranularity, CoreOutcome, Origin, UsedScopes } from '../contract.js';
import { Encoding, withinLimits } from '../encoding.js';
import type { Monitor } from '../monitor.js';
import type { Constraint } from '../problem/constraints.js';
import type { Problem } from '../problem/problem.js';
import { DEFAULT_STEPS } from '../problem/scopes.js';
import type { Solver, SolverFactory } from '../sat/solver.js';
import { Enumerator, searchOptionsFor } from './enumerator.js';
import { smallestSolution } from './smallest.js';
import { nameSolution, type Named } from '../solution.js';

const STRUCTURAL: readonly Origin['kind'][] = ['abstract', 'sigMultiplicity', 'scope', 'exactScope'];

/** Each constraint holds under its own assumption, so one solver answers for any subset of them. */
export class SelectorCoreExtractor implements CoreExtractor {
  readonly states: number;
  readonly constraints: Origin[] = [];
  private readonly axioms: Constraint[] = [];
  private readonly parts = new Map<string, Constraint[]>();
  private readonly selectors = new Map<string, Lit>();
  private solver?: Solver;
  private encoding?: Encoding;

  constructor(
    private readonly problem: Problem,
    granularity: CoreGranularity,
    private readonly newSolver: SolverFactory,
    private readonly monitor: Monitor,
  ) {
    this.states = longestTrace(problem.scopes);
    const only = granularity.kind === 'declarations' && granularity.only ? new Set(granularity.only) : undefined;
    for (const constraint of problem.constraints) {
      const { origin } = constraint;
      if (!origin) {
        this.axioms.push(constraint);
        continue;
      }
      const key = keyOf(origin);
      if (only && !only.has(key) && !STRUCTURAL.includes(origin.kind)) continue;
      if (!this.parts.has(key)) {
        this.parts.set(key, []);
        this.constraints.push({ ...origin, key });
      }
      this.parts.get(key)!.push(constraint);
    }
  }

  solve(on: readonly Origin[]): CoreOutcome {
    const { monitor, problem } = this;
    return withinLimits(problem.command.span, () => {
      const encoding = (this.encoding ??= monitor.during('translating', () => this.encode()));
      const selectorOf = ({ key }: Origin): Lit => this.selectors.get(key)!;
      if (encoding.solve(on.map(selectorOf), monitor) === 'satisfiable') return { kind: 'instance' };
      return { kind: 'conflict', members: on.filter((origin) => encoding.failed(selectorOf(origin))) };
    });
  }

  smallest(on: readonly Origin[]): Named | undefined {
    const { command } = this.problem;
    const constraints = [...this.axioms, ...on.flatMap(({ key }) => this.parts.get(key)!)];
    const problem = { ...this.problem, constraints };
    const options = { ...searchOptionsFor(problem), longest: this.states };
    const enumerator = new Enumerator(problem, this.newSolver(), this.monitor, options);
    try {
      return withinLimits(command.span, () => {
        const found = enumerator.next();
        return found && nameSolution(problem, smallestSolution(enumerator, found));
      });
    } finally {
      enumerator.close();
    }
  }

  close(): void {
    this.solver?.release();
  }

  private encode(): Encoding {
    const { problem } = this;
    this.close();
    this.solver = this.newSolver();
    const encoding = new Encoding(problem, this.solver, this.monitor.poll);
    encoding.requireAll(this.axioms);
    for (const [key, constraints] of this.parts) {
      const selector = encoding.circuit.input();
      this.selectors.set(key, selector);
      for (const constraint of constraints) encoding.require(constraint, selector);
    }
    encoding.breakSymmetry(problem.options.symmetry, !problem.scopes.steps);
    if (problem.scopes.steps) encoding.growTo(this.states);
    return encoding;
  }
}

/** A shorter lasso can be unrolled to this length, so one length stands for all. */
function longestTrace({ steps }: UsedScopes): number {
  return steps ? (steps.max ?? Math.max(steps.min, DEFAULT_STEPS)) : 1;
}

const identities = new WeakMap<object, number>();
let lastIdentity = 0;

function identityOf(entity: object | undefined): number {
  if (!entity) return 0;
  if (!identities.has(entity)) identities.set(entity, ++lastIdentity);
  return identities.get(entity)!;
}

function keyOf({ kind, negated, trail = [], declaration, fact, sig, field }: Omit<Origin, 'key'>): string {
  return [kind, negated ? 'not' : '', ...[sig ?? field ?? fact, declaration, ...trail].map(identityOf)].join(' ');
}
