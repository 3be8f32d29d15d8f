import { canonicalForm } from '../../instance/canonical.js';
import type { Instance, InstanceRelation } from '../../instance/instance.js';
import { verify } from '../../instance/verify.js';
import { Refusal } from '../../syntax/diagnostic.js';
import { type Search, type Statistics, type UsedScopes, type Variation } from '../contract.js';
import { withinLimits } from '../encoding.js';
import type { Monitor } from '../monitor.js';
import type { Problem } from '../problem/problem.js';
import type { SolverFactory } from '../sat/solver.js';
import { Enumerator, searchOptionsFor, type Projection, type SearchOptions } from './enumerator.js';
import { smallestSolution } from './smallest.js';
import { nonEmptySolution } from './soft-constraints.js';
import { nameSolution, stateAt, type Solution } from './solution.js';

interface Given {
  readonly instance: Instance;
  readonly solution: Solution;
}

/** One way of going on from an instance, with the shapes that it must not give again. */
interface Enumeration {
  readonly key: string;
  readonly focus: Projection;
  readonly enumerator: Enumerator;
  readonly shapes: Set<string>;
  /** How many of the instances given so far are in `shapes`. */
  absorbed: number;
  /** How many solutions its enumerator has been asked for. */
  drawn: number;
  finished: boolean;
}

/** `lively` and `smallest` apply to this many. They are counted per solver, so that a fresh one retraces the same path. */
const SOLUTIONS_STEERED = 2;

export class InstanceSearch implements Search {
  readonly scopes: UsedScopes;
  private readonly given: Given[] = [];
  private plain?: Enumeration;
  private varied?: Enumeration;

  constructor(
    private readonly problem: Problem,
    private readonly newSolver: SolverFactory,
    private readonly monitor: Monitor,
    /** Counting visits every solution, so it pays to break symmetry as fully as possible and to leave witnesses out. */
    private readonly exhaustive: boolean,
  ) {
    this.scopes = problem.scopes;
  }

  get statistics(): Statistics {
    const { size, spent } = this.monitor;
    return { ...size, translateMs: spent.translating, solveMs: spent.solving, verifyMs: spent.verifying };
  }

  next(variation?: Variation): Instance | undefined {
    try {
      return withinLimits(this.problem.command.span, () => this.advance(this.walkFor(variation)));
    } catch (error) {
      // A fresh solver retraces the same solutions, so an interruption does not change what comes next.
      this.close();
      throw error;
    }
  }

  close(): void {
    this.plain?.enumerator.close();
    this.varied?.enumerator.close();
    this.plain = this.varied = undefined;
  }

  private advance(walk: Enumeration): Instance | undefined {
    const { problem, monitor, given } = this;
    const { model, command, options } = problem;
    while (!walk.finished) {
      const isSteered = walk === this.plain && walk.drawn++ < SOLUTIONS_STEERED;
      let solution = walk.enumerator.next();
      if (!solution) break;
      if (isSteered && options.smallest) solution = smallestSolution(walk.enumerator, solution);
      else if (isSteered && options.lively && command.kind === 'run')
        solution = nonEmptySolution(walk.enumerator) ?? solution;
      const { instance, hints } = nameSolution(problem, solution);
      if (given.length > 0 && !this.isNew(walk, instance)) continue;
      const shouldStop = (): boolean => (monitor.poll(), false);
      monitor.during('verifying', () =>
        verify(model, command, instance, { hints, recursion: options.recursion, shouldStop }),
      );
      if (given.length > 0) walk.absorbed++;
      given.push({ instance, solution });
      return instance;
    }
    walk.finished = true;
    return undefined;
  }

  /** Canonical forms are made only from the second instance on, so that a verdict never waits for one. */
  private isNew(walk: Enumeration, instance: Instance): boolean {
    const { shapes, focus } = walk;
    for (; walk.absorbed < this.given.length; walk.absorbed++)
      shapes.add(shapeOf(this.given[walk.absorbed].instance, focus));
    const before = shapes.size;
    return shapes.add(shapeOf(instance, focus)).size > before;
  }

  private walkFor(variation?: Variation): Enumeration {
    if (!variation || !this.scopes.steps) return (this.plain ??= this.newWalk('', { upTo: Infinity }));
    const from = this.find(variation.from);
    const state = variation.kind === 'fork' ? variation.state : 0;
    const focus: Projection =
      variation.kind === 'config'
        ? { upTo: -1 }
        : { upTo: variation.kind === 'trace' ? Infinity : state, pinned: { from: from.solution, before: state } };
    const key = `${focus.upTo} ${focus.pinned ? JSON.stringify(prefixOf(from.instance, state - 1)) : ''}`;
    if (this.varied?.key !== key) {
      this.varied?.enumerator.close();
      this.varied = this.newWalk(key, focus);
    }
    return this.varied;
  }

  private find(instance: Instance): Given {
    const shape = canonicalForm(instance);
    const given =
      this.given.find((it) => it.instance === instance) ??
      this.given.findLast((it) => canonicalForm(it.instance) === shape);
    if (given) return given;
    throw new Refusal(
      'unknown-trace',
      'That trace did not come from this command. Run the command again first.',
      this.problem.command.span,
    );
  }

  private newWalk(key: string, focus: Projection): Enumeration {
    const { problem, exhaustive } = this;
    const usual = { ...searchOptionsFor(problem), projection: focus };
    const plan: SearchOptions = exhaustive
      ? { ...usual, symmetry: 10 * usual.symmetry, symmetricWitnesses: false }
      : usual;
    this.monitor.covered = undefined;
    const enumerator = new Enumerator(problem, this.newSolver(), this.monitor, plan);
    return { key, focus, enumerator, shapes: new Set(), absorbed: 0, drawn: 0, finished: false };
  }
}

function shapeOf(instance: Instance, { upTo }: Projection): string {
  return canonicalForm(upTo === Infinity ? instance : prefixOf(instance, upTo));
}

/** The static relations and the states up to `last`, as an instance of their own. */
function prefixOf(instance: Instance, last: number): Instance {
  const cut = <T extends InstanceRelation>(relation: T): T => {
    if (!relation.variable) return relation;
    const at = (position: number): T['values'][number] =>
      relation.values[relation.values.length === 1 ? 0 : stateAt(instance.trace!, position)];
    return { ...relation, values: last < 0 ? [[]] : Array.from({ length: last + 1 }, (_, position) => at(position)) };
  };
  const trace = { length: Math.max(last + 1, 1), loop: Math.max(last, 0) };
  return { ...instance, sigs: instance.sigs.map(cut), fields: instance.fields.map(cut), witnesses: [], trace };
}
