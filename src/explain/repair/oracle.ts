// Tells whether a candidate agrees with the reference: first in the instances found so far, which is cheap, and then
// by the solver, whose counterexample joins them (counterexample-guided inductive synthesis).
import { Stopped, type Control, type Engine } from '../../engine/contract.js';
import type { EngineOptions } from '../../engine/options.js';
import { Evaluator, valueText, type Bindings } from '../../instance/evaluator.js';
import type { Instance } from '../../instance/instance.js';
import type { Command, Model } from '../../model/model.js';
import type { Term } from '../../model/terms.js';
import { Refusal } from '../../syntax/diagnostic.js';
import { argumentsFor, callOf, canBe, differences, type Callable, type Comparison } from './difference.js';

export interface RepairProblem extends Comparison {
  readonly model: Model;
  readonly options: EngineOptions;
  /** Those in which the answer is known to be wrong. */
  readonly instances: readonly Instance[];
}

/** Work is counted and never timed, so that an answer always gets the same hint. A unit is about a microsecond. */
const PRICE = { evaluation: 12, evaluatorPoll: 700, search: 6000, enginePoll: 250 };

/** An evaluator remembers each term that it has seen, so it is replaced after this many. */
const EVALUATIONS_REMEMBERED = 500;
const MOST_ARGUMENTS = 32;
const SAMPLES = 3;

export class BudgetSpent extends Error {}

/** The reference's value for one choice of arguments. */
interface Case {
  readonly bindings: Bindings;
  readonly expected: boolean | string;
}

interface Example {
  readonly instance: Instance;
  evaluator?: Evaluator;
  cases: Case[];
  uses: number;
}

export class Oracle {
  private spent = 0;
  /** The one that refuted a candidate last comes first, since it is likely to refute the next. */
  private readonly byUse: Example[] = [];
  private readonly byAge: Example[] = [];

  constructor(
    private readonly problem: RepairProblem,
    private readonly engine: Engine,
    private readonly control: Control,
    private readonly budget: number,
  ) {}

  /** Adds the known instances, and a few in which the reference is true and false. */
  gatherExamples(): void {
    const { problem } = this;
    for (const instance of problem.instances) this.add(instance);
    for (const truth of [true, false])
      for (const instance of this.solve(canBe(truth, problem.reference, problem), SAMPLES, true)) this.add(instance);
  }

  /** Whether no example refutes it. */
  passes(body: Term): boolean {
    const at = this.byUse.findIndex((example) => !this.agrees(example, body));
    if (at > 0) this.byUse.unshift(...this.byUse.splice(at, 1));
    return at < 0;
  }

  /** Whether it has the truth value wherever the reference has it. */
  covers(body: Term, truth: boolean): boolean {
    return this.byUse.every((example) => this.agrees(example, body, truth));
  }

  /** In how many of the latest examples it is wrong. */
  faults(body: Term, among: number): number {
    return this.byAge.slice(-among).filter((example) => !this.agrees(example, body)).length;
  }

  /** Whether the solver finds no difference. */
  confirms(body: Term): boolean {
    const answer = { ...this.problem.answer, body } as Callable;
    try {
      for (const command of differences({ ...this.problem, answer })) {
        const [instance] = this.solve(command, 1, false);
        if (!instance) continue;
        this.add(instance);
        return false;
      }
      return true;
    } catch (error) {
      if (error instanceof Refusal) return false;
      throw error;
    }
  }

  spend(price: number): false {
    if ((this.spent += price) > this.budget) throw new BudgetSpent();
    return false;
  }

  private poll(price: number): false {
    if (this.control.shouldStop?.()) throw new Stopped();
    return this.spend(price);
  }

  private solve(command: Command, most: number, lively: boolean): Instance[] {
    const { model, options } = this.problem;
    const control = { shouldStop: () => this.poll(PRICE.enginePoll) };
    this.spend(PRICE.search);
    const search = this.engine.search(model, command, { ...options, lively, smallest: false }, control);
    try {
      const found: Instance[] = [];
      for (let instance; found.length < most && (instance = search.next());) found.push(instance);
      return found;
    } finally {
      search.close();
    }
  }

  private add(instance: Instance): void {
    const example = { instance, cases: [], uses: 0 };
    this.byUse.unshift(example);
    this.byAge.push(example);
  }

  /** With `only`, in just the cases where the reference has that value. */
  private agrees(example: Example, body: Term, only?: boolean): boolean {
    if (example.uses++ % EVALUATIONS_REMEMBERED === 0) this.prepare(example);
    try {
      return example.cases.every(({ bindings, expected }) => {
        if (only !== undefined && expected !== only) return true;
        this.spend(PRICE.evaluation);
        return comparable(example.evaluator!.evaluate(body, 0, bindings)) === expected;
      });
    } catch (error) {
      if (error instanceof Refusal) return false;
      throw error;
    }
  }

  private prepare(example: Example): void {
    const { answer, reference, options, span, forbidsOverflow } = this.problem;
    let overflowed = false;
    const evaluator = new Evaluator(example.instance, {
      recursion: options.recursion,
      shouldStop: () => this.poll(PRICE.evaluatorPoll),
      onOverflow: () => (overflowed = true),
    });
    const args = argumentsFor(reference.parameters, span);
    const cases: Case[] = [];
    evaluator.forEachBinding(reference.parameters, 0, evaluator.unbound, (outer) => {
      const expected = comparable(evaluator.evaluate(callOf(reference, args, span), 0, outer));
      const bindings = args.length === 0 ? outer : evaluator.enter(callOf(answer, args, span), outer)!;
      if (!(overflowed && forbidsOverflow)) cases.push({ bindings, expected });
      return cases.length === MOST_ARGUMENTS;
    });
    Object.assign(example, { evaluator, cases });
  }
}

function comparable(value: ReturnType<Evaluator['evaluate']>): boolean | string {
  return typeof value === 'boolean' ? value : valueText(value);
}
