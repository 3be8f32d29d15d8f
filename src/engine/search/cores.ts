import type { Instance } from '../../instance/instance.js';
import type { Span } from '../../syntax/source.js';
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
import { nameSolution, readSolution, type Named } from './solution.js';

const STRUCTURAL: readonly Origin['kind'][] = ['abstract', 'sigMultiplicity', 'scope', 'exactScope'];

/** Each constraint holds under its own assumption, so one solver answers for any subset of them. */
export class SelectorCoreExtractor implements CoreExtractor {
  readonly scopes: UsedScopes;
  readonly constraints: Origin[] = [];
  private readonly axioms: Constraint[] = [];
  private readonly parts = new Map<string, Constraint[]>();
  private readonly switches = new Map<string, Lit>();
  private solver?: Solver;
  private encoding?: Encoding;

  constructor(
    private readonly problem: Problem,
    depth: CoreGranularity,
    private readonly newSolver: SolverFactory,
    private readonly monitor: Monitor,
  ) {
    this.scopes = problem.scopes;
    const only = depth.kind === 'declarations' && depth.only ? new Set(depth.only) : undefined;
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

  solve(on: readonly Origin[], conflicts?: number): CoreOutcome {
    const { monitor, problem } = this;
    return withinLimits(problem.command.span, () => {
      const encoding = (this.encoding ??= monitor.during('translating', () => this.encode()));
      const selectorOf = ({ key }: Origin): Lit => this.switches.get(key)!;
      const answer = encoding.solve(on.map(selectorOf), monitor, conflicts);
      if (answer === 'satisfiable')
        return { kind: 'instance', instance: nameSolution(problem, readSolution(encoding)).instance };
      if (answer === 'unsatisfiable')
        return { kind: 'conflict', members: on.filter((origin) => encoding.failed(selectorOf(origin))) };
      monitor.poll();
      return { kind: 'unknown' };
    });
  }

  get states(): number {
    return longestTrace(this.scopes);
  }

  example(on: readonly Origin[]): Instance | undefined {
    return this.smallest(on)?.instance;
  }

  smallest(on: readonly Origin[]): Named | undefined {
    const { scopes, command } = this.problem;
    const constraints = [...this.axioms, ...on.flatMap(({ key }) => this.parts.get(key)!)];
    const problem = { ...this.problem, constraints };
    const plan = { ...searchOptionsFor(problem), longest: longestTrace(scopes) };
    const enumerator = new Enumerator(problem, this.newSolver(), this.monitor, plan);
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
      const guard = encoding.circuit.input();
      this.switches.set(key, guard);
      for (const constraint of constraints) encoding.require(constraint, guard);
    }
    encoding.breakSymmetry(problem.options.symmetry, !problem.scopes.steps);
    if (problem.scopes.steps) encoding.growTo(longestTrace(problem.scopes));
    return encoding;
  }
}

/** A shorter lasso can be unrolled to this length, so one length stands for all. */
function longestTrace({ steps }: UsedScopes): number {
  return steps ? (steps.max ?? Math.max(steps.min, DEFAULT_STEPS)) : 1;
}

function keyOf({ kind, span, negated, through = [], sig, field }: Omit<Origin, 'key'>): string {
  const placeOf = ({ source, start, end }: Span): string => `${source.cellId ?? source.name}:${start}-${end}`;
  return [kind, (sig ?? field)?.label ?? '', negated ? 'not' : '', ...[...through, span].map(placeOf)].join(' ');
}
