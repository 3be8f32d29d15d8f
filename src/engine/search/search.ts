// A command's instances, one after another: each verified by the evaluator, and none a renaming of an earlier one.
import { canonicalForm } from '../../instance/canonical.js';
import type { Atom, Instance, InstanceRelation } from '../../instance/instance.js';
import type { Formula } from '../../model/terms.js';
import type { Diagnostic } from '../../syntax/diagnostic.js';
import type { Exhausted, Found, Prefix, Search, Statistics, UsedScopes, Variation } from '../contract.js';
import { withinLimits } from '../encoding.js';
import type { Monitor } from '../monitor.js';
import { warningsOf, type Problem } from '../problem/problem.js';
import { Alternation } from '../proof/alternation.js';
import type { SolverFactory } from '../sat/solver.js';
import { Continuations } from './continuations.js';
import { embed } from './embedding.js';
import { Enumerator, searchOptionsFor, type SearchOptions } from './enumerator.js';
import { Optimiser, type Optimum } from './optimum.js';
import { compareSizes, EFFORTS, shrink, type Shrunk } from './smallest.js';
import { nonEmptySolution, seededSolution } from './soft-constraints.js';
import { nameSolution, stateAt, verified, type Named, type Solution } from '../solution.js';

/** The variations that give a sequence of instances. */
type Enumerated = Exclude<Variation, { kind: 'action' | 'smallest' }>;

/** Two views of an instance, as canonical forms. */
interface Forms {
  /** What a variation keeps. */
  kept(instance: Instance): string;
  /** That, and what it varies. No two instances of an enumeration are alike in this. */
  varied(instance: Instance): string;
}

/** One way of going on from an instance, in one solver. */
interface Enumeration {
  readonly key: string;
  readonly forms: Forms;
  readonly enumerator: Enumerator;
  /** The names that the atoms should keep. */
  readonly atoms?: ReadonlyMap<Atom, number>;
  /** The varied forms of the first `formsKnown` instances shown. */
  readonly seenForms: Set<string>;
  formsKnown: number;
  /** How many solutions its enumerator has been asked for. */
  requests: number;
  finished: boolean;
}

/** `lively`, `smallest` and `seed` apply to this many. They are counted per solver, so that a fresh one retraces the same path. */
const SOLUTIONS_STEERED = 2;

/** Nearly all commands are over in fewer conflicts. */
const PATIENCE = 8000;

export class InstanceSearch implements Search {
  readonly scopes: UsedScopes;
  readonly warnings: readonly Diagnostic[];
  /** Given by this search, or excluded. */
  private readonly shown: Instance[] = [];
  /** The canonical forms of the instances that have no further witnesses. */
  private readonly witnessesUsedUp = new Set<string>();
  /** Until the best value of the objective has been found. From then on `problem` demands it. */
  private optimiser?: Optimiser;
  private optimum?: Optimum;
  private plain?: Enumeration;
  private varied?: Enumeration;

  constructor(
    private problem: Problem,
    private readonly newSolver: SolverFactory,
    private readonly monitor: Monitor,
    /** Counting visits every solution, so it pays to break symmetry as fully as possible and to leave witnesses out. */
    private readonly exhaustive: boolean,
  ) {
    this.scopes = problem.scopes;
    const { objective } = problem.options;
    this.optimiser = objective && new Optimiser(problem, objective, newSolver, monitor);
    this.warnings = warningsOf(problem);
  }

  get statistics(): Statistics {
    const { size, spent } = this.monitor;
    return { ...size, translateMs: spent.translating, solveMs: spent.solving, verifyMs: spent.verifying };
  }

  exclude(instance: Instance): void {
    if (!this.shown.includes(instance)) this.shown.push(instance);
  }

  next(variation?: Variation): Instance | undefined {
    return this.guarded(() => this.vary(variation))?.instance;
  }

  find(variation?: Variation): Found | Exhausted {
    return this.guarded(() => {
      const found = this.vary(variation) ?? (this.isPlain(variation) ? this.otherWitnesses() : undefined);
      const proved = this.plain?.enumerator.plan.alternation?.proved;
      return found ?? { kind: 'none', alreadyShown: this.hasShownOther(variation), ...(proved && { proved }) };
    });
  }

  possible(prefix: Prefix, formulas: readonly Formula[], conflicts?: number): (boolean | undefined)[] {
    const { problem, newSolver, monitor } = this;
    return this.guarded(() => new Continuations(problem, prefix, newSolver, monitor).possible(formulas, conflicts));
  }

  close(): void {
    this.plain?.enumerator.close();
    this.varied?.enumerator.close();
    this.plain = this.varied = undefined;
  }

  private guarded<T>(work: () => T): T {
    try {
      return withinLimits(this.problem.command.span, work);
    } catch (error) {
      // A fresh solver retraces the same solutions, so an interruption does not change what comes next.
      this.close();
      throw error;
    }
  }

  /** With no trace, there is nothing to keep but everything or nothing. */
  private isPlain(variation?: Variation): boolean {
    return !variation || (!this.scopes.steps && ['config', 'trace', 'init', 'fork'].includes(variation.kind));
  }

  private vary(variation?: Variation): Found | undefined {
    if (variation) this.exclude(variation.from);
    if (this.optimiser) {
      this.optimum = this.optimiser.optimise((enumerator, found) => this.steer(enumerator, found).solution);
      if (!this.optimum) return undefined;
      this.optimiser = undefined;
      this.problem = this.optimum.problem;
    }
    if (this.optimum?.solution && this.shown.length === 0)
      return this.give(nameSolution(this.problem, this.optimum.solution));
    if (!variation || this.isPlain(variation))
      return this.advance((this.plain ??= this.newEnumeration('', formsOf(), this.plainOptions())));
    if (variation.kind === 'smallest') return this.smallest(variation.from);
    if (variation.kind !== 'action') return this.advance(this.enumerationFor(variation));
    const { problem, newSolver, monitor } = this;
    const found = new Continuations(problem, variation, newSolver, monitor).shortestWith(variation.formula);
    if (found) this.exclude(found.instance);
    return found;
  }

  private advance(enumeration: Enumeration): Found | undefined {
    const { enumerator } = enumeration;
    while (!enumeration.finished) {
      const request = enumeration.requests++;
      const first = enumerator.next();
      if (!first) break;
      const isSteered = enumeration === this.plain && request < SOLUTIONS_STEERED;
      const { solution, proved } = isSteered ? this.steer(enumerator, first) : { solution: first, proved: false };
      const named = nameSolution(this.problem, solution, enumeration.atoms);
      if (this.shown.length > 0 && !this.isNew(enumeration, named.instance)) continue;
      const found = this.give(named);
      if (this.shown.length > 1) enumeration.formsKnown++;
      // After the first request, a smaller solution may have been blocked.
      if (proved && request === 0 && !this.optimum) return { ...found, smallest: true };
      return enumerator.plan.projection.witnesses ? { ...found, otherWitnesses: true } : found;
    }
    enumeration.finished = true;
    return undefined;
  }

  /** Looks for a solution that is better to show than the solver's first. */
  private steer(enumerator: Enumerator, first: Solution): Shrunk {
    const { options, command } = this.problem;
    if (options.smallest) return shrink(enumerator, first, EFFORTS.usual);
    if (options.seed) return { solution: seededSolution(enumerator, options.seed) ?? first, proved: false };
    if (options.lively && command.kind === 'check') return shrink(enumerator, first, EFFORTS.brief);
    return { solution: (options.lively && nonEmptySolution(enumerator)) || first, proved: false };
  }

  private give(named: Named): Found {
    const found = verified(this.problem, named, this.monitor);
    const objective = this.optimum?.describe(found.instance);
    this.shown.push(found.instance);
    return objective ? { ...found, objective } : found;
  }

  /** Canonical forms are made only from the second instance on, so that a verdict never waits for one. */
  private isNew(enumeration: Enumeration, instance: Instance): boolean {
    const { seenForms, forms } = enumeration;
    while (enumeration.formsKnown < this.shown.length)
      seenForms.add(forms.varied(this.shown[enumeration.formsKnown++]));
    const before = seenForms.size;
    return seenForms.add(forms.varied(instance)).size > before;
  }

  private otherWitnesses(): Found | undefined {
    if (this.problem.witnesses.every(({ shown }) => shown === 'never')) return undefined;
    for (const from of this.shown) {
      const form = canonicalForm(from);
      if (this.witnessesUsedUp.has(form)) continue;
      const found = this.advance(this.enumerationFor({ kind: 'witness', from }));
      if (found) return found;
      this.witnessesUsedUp.add(form);
    }
    return undefined;
  }

  private hasShownOther(variation?: Variation): boolean {
    if (variation?.kind === 'action' || variation?.kind === 'smallest') return false;
    if (!variation || this.isPlain(variation)) return new Set(this.shown.map(formWithWitnesses)).size > 1;
    const { kept, varied } = formsOf(variation);
    const [start, whole] = [kept(variation.from), varied(variation.from)];
    return this.shown.some((instance) => kept(instance) === start && varied(instance) !== whole);
  }

  /** A fresh solver has blocked nothing, so its minimum is that of the command. */
  private smallest(from: Instance): Found {
    const { problem } = this;
    const start = embed(problem, from).solution;
    const kept: Found = {
      kind: 'instance',
      instance: from,
      ...(this.optimum && { objective: this.optimum.describe(from) }),
    };
    const enumerator = new Enumerator(problem, this.newSolver(), this.monitor, searchOptionsFor(problem));
    try {
      const first = enumerator.next();
      if (!first) return kept;
      const { solution, proved } = shrink(enumerator, first, EFFORTS.full);
      const isSmaller = compareSizes(problem, solution, start) < 0;
      const found: Found = isSmaller ? this.give(nameSolution(problem, solution)) : kept;
      return proved && !this.optimum ? { ...found, smallest: true } : found;
    } finally {
      enumerator.close();
    }
  }

  private plainOptions(): SearchOptions {
    const { problem, newSolver, monitor } = this;
    const alternation = Alternation.suits(problem) ? new Alternation(problem, newSolver, monitor) : undefined;
    const usual = { ...searchOptionsFor(problem), alternation };
    if (this.exhaustive) return { ...usual, symmetry: 10 * usual.symmetry, symmetricWitnesses: false };
    const { patience = PATIENCE } = problem.options;
    return patience === Infinity ? usual : { ...usual, patience };
  }

  private enumerationFor(variation: Enumerated): Enumeration {
    const { kind, from } = variation;
    const { before, upTo } = statesOf(variation);
    const pinned = kind === 'witness' ? { ...from, witnesses: [] } : kind !== 'config' && prefixOf(from, before - 1);
    const key = `${kind} ${before} ${JSON.stringify(pinned)}`;
    if (this.varied?.key === key) return this.varied;

    const { solution, atoms } = embed(this.problem, from);
    const usual = searchOptionsFor(this.problem);
    const projection = { upTo, pinned: pinned ? { from: solution, before } : undefined, witnesses: kind === 'witness' };
    const plan = projection.witnesses
      ? { ...usual, projection, symmetricWitnesses: true, shortest: solution.length, longest: solution.length }
      : { ...usual, projection, longest: Math.max(usual.longest, pinned ? solution.length : 0) };
    this.varied?.enumerator.close();
    return (this.varied = this.newEnumeration(key, formsOf(variation), plan, pinned ? atoms : undefined));
  }

  private newEnumeration(key: string, forms: Forms, plan: SearchOptions, atoms?: Enumeration['atoms']): Enumeration {
    this.monitor.covered = this.monitor.settled = undefined;
    const enumerator = new Enumerator(this.problem, this.newSolver(), this.monitor, plan);
    return { key, forms, enumerator, atoms, seenForms: new Set(), formsKnown: 0, requests: 0, finished: false };
  }
}

/** A variation keeps the states before `before`, and differs in one up to `upTo`. Static relations are state -1. */
function statesOf(variation: Enumerated): { before: number; upTo: number } {
  switch (variation.kind) {
    case 'config':
      return { before: -1, upTo: -1 };
    case 'trace':
      return { before: 0, upTo: Infinity };
    case 'init':
      return { before: 0, upTo: 0 };
    case 'fork':
      return { before: variation.state, upTo: variation.state };
    case 'witness':
      return { before: variation.from.trace?.length ?? 1, upTo: Infinity };
  }
}

function formsOf(variation?: Enumerated): Forms {
  if (variation?.kind === 'witness') return { kept: canonicalForm, varied: formWithWitnesses };
  const { before, upTo } = variation ? statesOf(variation) : { before: -1, upTo: Infinity };
  return {
    kept: (instance) => (before < 0 ? '' : canonicalForm(prefixOf(instance, before - 1))),
    varied: (instance) => canonicalForm(upTo === Infinity ? instance : prefixOf(instance, upTo)),
  };
}

/** The witnesses count as further signatures, whose labels no signature can have. */
function formWithWitnesses(instance: Instance): string {
  return canonicalForm({ ...instance, sigs: [...instance.sigs, ...instance.witnesses] });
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
