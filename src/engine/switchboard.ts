import type { Span } from '../syntax/source.js';
import { type Lit, TRUE } from './circuit/circuit.js';
import type { Depth, Origin, Switchboard, SwitchOutcome, UsedScopes } from './contract.js';
import { Encoding, withinLimits } from './encoding.js';
import type { Monitor } from './monitor.js';
import type { Problem } from './problem/problem.js';
import { DEFAULT_STEPS } from './problem/scopes.js';
import type { Solver } from './sat/solver.js';
import { nameSolution, readSolution } from './solution.js';

const STRUCTURAL: readonly Origin['kind'][] = ['abstract', 'sigMultiplicity', 'scope', 'exactScope'];

/** Each constraint holds under its own assumption, so one solver answers for any subset of them. */
export class ConstraintSwitchboard implements Switchboard {
  readonly scopes: UsedScopes;
  readonly constraints: Origin[] = [];
  private readonly switches = new Map<string, Lit>();
  private readonly encoding: Encoding;

  constructor(
    private readonly problem: Problem,
    depth: Depth,
    private readonly solver: Solver,
    private readonly monitor: Monitor,
  ) {
    this.scopes = problem.scopes;
    const only = depth.kind === 'declarations' && depth.only ? new Set(depth.only) : undefined;
    const encoding = (this.encoding = new Encoding(problem, solver, monitor.poll));
    encoding.requireAll(problem.constraints.filter(({ origin }) => !origin));
    for (const constraint of problem.constraints) {
      const { origin } = constraint;
      const key = origin && keyOf(origin);
      if (!key || (only && !only.has(key) && !STRUCTURAL.includes(origin.kind))) continue;
      if (!this.switches.has(key)) {
        this.switches.set(key, encoding.circuit.input());
        this.constraints.push({ ...origin, key });
      }
      encoding.require(constraint, this.switches.get(key)!);
    }
    encoding.breakSymmetry(problem.options.symmetry, true);
    const { steps } = problem.scopes;
    if (steps) encoding.growTo(steps.max ?? Math.max(steps.min, DEFAULT_STEPS));
  }

  solve(on: readonly Origin[], conflicts?: number): SwitchOutcome {
    const { encoding, solver, monitor, problem } = this;
    const literalOf = ({ key }: Origin): number => encoding.cnf.assumption(this.switches.get(key)!);
    const length = encoding.lengthGuard === TRUE ? [] : [encoding.cnf.assumption(encoding.lengthGuard)];
    const answer = withinLimits(problem.command.span, () =>
      solver.solve([...length, ...on.map(literalOf)], monitor.shouldStop, conflicts),
    );
    if (answer === 'satisfiable')
      return { kind: 'instance', instance: nameSolution(problem, readSolution(encoding)).instance };
    if (answer === 'unsatisfiable')
      return { kind: 'conflict', members: on.filter((origin) => solver.failed(literalOf(origin))) };
    monitor.poll();
    return { kind: 'unknown' };
  }

  close(): void {
    this.solver.release();
  }
}

function keyOf({ kind, span, negated, through = [], sig, field }: Omit<Origin, 'key'>): string {
  const placeOf = ({ source, start, end }: Span): string => `${source.cellId ?? source.name}:${start}-${end}`;
  return [kind, (sig ?? field)?.label ?? '', negated ? 'not' : '', ...[...through, span].map(placeOf)].join(' ');
}
