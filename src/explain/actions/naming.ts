// Names each step of a trace. The model's structure says which calls are actions; the evaluator says which are true.
import { Evaluator, Interrupted, type Settings } from '../../instance/evaluator.js';
import { changesAt, historyOf, type History } from '../../instance/history.js';
import type { Instance } from '../../instance/instance.js';
import type { Command, Model } from '../../model/model.js';
import { Refusal } from '../../syntax/diagnostic.js';
import { actionTexts, type Action, type Step, type Transitions, type Use } from './action.js';
import { CallReader, type Point } from './calls.js';
import { eventSteps } from './events.js';
import { Outliner, type Part } from './outline.js';
import { branchesOf, isCall, isChoice, TransitionSystem, type CallPart } from './system.js';
import { usesOf } from './uses.js';

export interface NamedSteps {
  /** For each state, the actions that lead on from it, as text. */
  readonly actions: string[][];
  readonly transitions: Transitions;
}

export type NamingOptions = Pick<Settings, 'recursion' | 'shouldStop'>;

/** In polls, of which the evaluator makes one for every 256 bindings or calls. */
const BUDGET = 20_000;
const TERMS_PER_POLL = 256;
/** For one step. */
const MOST_ACTIONS = 200;

class OverBudget extends Error {}

/** A call that is true of a step. */
interface Occurrence {
  readonly call: CallPart;
  readonly point: Point;
  readonly state: number;
  /** It is one of several alternatives, as an action usually is. Otherwise it may be a mere constraint on steps. */
  readonly isChosen: boolean;
}

/**
 * Undefined for an instance that is not a trace, and where naming would take more than a fixed amount of work.
 * Throws Interrupted once `shouldStop` is true.
 */
export function nameSteps(
  model: Model,
  command: Command,
  instance: Instance,
  options: NamingOptions = {},
): NamedSteps | undefined {
  const ordered = instance.sigs.filter((sig) => !sig.enum && !sig.library && (sig.order?.length ?? 0) > 1);
  let best: Transitions | undefined;
  for (const over of instance.trace ? [undefined] : ordered.map(({ label }) => label)) {
    const history = historyOf(instance, over);
    if (over !== undefined && history.relations.length === 0) continue;
    try {
      const named = new Namer(model, command, instance, history, over, options).steps();
      const steps = (namedIn(named) === 0 && eventSteps(instance, history)) || named;
      if (over === undefined) best = { steps };
      else if (namedIn(steps) > namedIn(best?.steps ?? [])) best = { over, steps };
    } catch (error) {
      if (!(error instanceof OverBudget)) throw error;
    }
  }
  return best && { actions: actionTexts(best), transitions: best };
}

function namedIn(steps: readonly Step[]): number {
  return steps.filter(({ actions }) => actions.length > 0).length;
}

/** An outliner and the settings of an evaluator, which share one budget. */
function budgeted(over: string | undefined, options: NamingOptions): { outliner: Outliner; settings: Settings } {
  let polls = 0;
  let terms = 0;
  const shouldStop = (): boolean => {
    if (++polls > BUDGET) throw new OverBudget();
    return options.shouldStop?.() ?? false;
  };
  const outliner = new Outliner(over, () => {
    if (++terms % TERMS_PER_POLL === 0 && shouldStop()) throw new Interrupted('stopped');
  });
  return { outliner, settings: { recursion: options.recursion, shouldStop } };
}

class Namer {
  private readonly system: TransitionSystem;
  private readonly reader: CallReader;
  private readonly settings: Settings;
  private readonly stutters: readonly boolean[];

  constructor(
    model: Model,
    command: Command,
    private readonly instance: Instance,
    private readonly history: History,
    over: string | undefined,
    options: NamingOptions,
  ) {
    const { outliner, settings } = budgeted(over, options);
    this.settings = settings;
    this.system = new TransitionSystem(model, command, outliner);
    this.reader = new CallReader(new Evaluator(instance, settings), outliner);
    this.stutters = Array.from(
      { length: history.length },
      (_, state) => history.next(state) !== undefined && changesAt(history, state).length === 0,
    );
  }

  steps(): Step[] {
    const assumed = this.system.stepFormulas.flatMap(({ part, around }) =>
      ifDecided(() =>
        this.pointsWithin(around).flatMap((point) =>
          this.reader.holds(part.formula, point) ? this.occurrences(part, point, false) : [],
        ),
      ),
    );
    let mentioned: Occurrence[] | undefined;
    const hasAlternatives = assumed.some(({ isChosen }) => isChosen);
    const found = this.stutters.map((stutters, state) => {
      const here = assumed.filter((it) => it.state === state);
      const chosen = here.filter(({ isChosen }) => isChosen);
      if (chosen.length > 0 || (stutters && hasAlternatives) || this.history.next(state) === undefined) return chosen;
      // That some relation stays the same does not say what happened to the others.
      const describes = ({ call }: Occurrence): boolean => stutters || !call.isFrame;
      if (here.some(describes)) return here.filter(describes);
      mentioned ??= this.mentioned();
      return mentioned.filter((it) => it.state === state && describes(it));
    });
    const steps = found.map((occurrences, state) => this.distinct(occurrences, this.stutters[state]));
    return steps.map((named, state): Step => {
      const actions = named.map(({ action }) => action);
      if (this.stutters[state]) return { actions, stutters: true };
      const uses = named.length > 0 ? ifDecided(() => this.uses(named[0])) : [];
      return { actions, ...(uses.length > 0 && { uses }) };
    });
  }

  private uses({ call, point, state }: Occurrence): Use[] {
    const { instance, history, settings } = this;
    return usesOf({ instance, history, settings, state }, this.reader.replayable(call.formula, point));
  }

  /** Each action once. A frame condition comes first where nothing changes, and last elsewhere. */
  private distinct(occurrences: readonly Occurrence[], stutters: boolean): (Occurrence & { action: Action })[] {
    const byText = new Map<string, Occurrence & { action: Action }>();
    for (const occurrence of occurrences) {
      const action = this.reader.action(occurrence.call, occurrence.point);
      if (byText.has(action.text) || byText.size === MOST_ACTIONS) continue;
      const chosen = action.idle ? [] : ifDecided(() => this.reader.chosen(occurrence.call, occurrence.point));
      byText.set(action.text, { ...occurrence, action: { ...action, ...(chosen.length > 0 && { chosen }) } });
    }
    const rank = ({ call }: Occurrence): number => Number(call.isFrame !== stutters);
    return [...byText.values()].sort((a, b) => rank(a) - rank(b));
  }

  /** Each state, with each binding of the variables around a step formula. */
  private pointsWithin(around: readonly Part[]): Point[] {
    const { reader } = this;
    let points: Point[] = [{ position: 0, bindings: reader.evaluator.unbound }];
    let everyState = false;
    for (const { formula } of around) {
      if (formula.kind === 'let' || formula.kind === 'call') points = points.map((it) => reader.enter(formula, it));
      if (formula.kind === 'quantified') points = points.flatMap((it) => reader.bindings(formula.declarations, it));
      if (formula.kind !== 'always' || everyState) continue;
      everyState = true;
      points = points.flatMap(({ bindings }) => this.stutters.map((_, position) => ({ position, bindings })));
    }
    return points;
  }

  /** The actions that make a true part true. */
  private occurrences(part: Part, point: Point, isChosen: boolean): Occurrence[] {
    const { reader } = this;
    const { formula } = part;
    if (isCall(part)) {
      const dispatches = this.system.dispatches(part);
      const inner = dispatches ? this.occurrences(part.parts[0], reader.enter(part.formula, point), isChosen) : [];
      if (inner.length > 0) return inner;
      const state = this.stateOf(part, point);
      // Where none of a dispatcher's actions is true, an alternative that is written out in it is.
      return state === undefined || (dispatches && this.stutters[state])
        ? []
        : [{ call: part, point, state, isChosen }];
    }
    let branches = branchesOf(part);
    if (branches.length === 0) return [];
    let points = [point];
    if (formula.kind === 'let') points = [reader.enter(formula, point)];
    if (formula.kind === 'quantified') points = reader.bindings(formula.declarations, point);
    if (formula.kind === 'if' || formula.kind === 'implies') {
      const taken = part.parts[reader.holds(part.parts[0].formula, point) ? 1 : 2];
      branches = branches.filter((branch) => branch === taken);
    }
    const chooses = isChoice(part);
    return points.flatMap((at) =>
      branches.flatMap((branch) =>
        !chooses || reader.holds(branch.formula, at) ? this.occurrences(branch, at, isChosen || chooses) : [],
      ),
    );
  }

  /** The predicates that no step formula offers, tried with all arguments: those of a scenario, or of an assertion. */
  private mentioned(): Occurrence[] {
    const { reader, history } = this;
    const positions = history.atoms ? [0] : this.stutters.map((_, position) => position);
    const calls = this.system.mentioned().filter((call) => !history.atoms || hasEquation(call));
    return calls.flatMap((call) =>
      ifDecided(() =>
        positions
          .flatMap((position) =>
            reader.bindings(call.formula.callee.parameters, { position, bindings: reader.evaluator.unbound }),
          )
          .flatMap((point) => {
            const state = this.stateOf(call, point, true);
            return state !== undefined && reader.holds(call.formula, point)
              ? { call, point, state, isChosen: false }
              : [];
          }),
      ),
    );
  }

  /** The state from which the call steps, if it is about two consecutive states. */
  private stateOf({ formula, states }: CallPart, point: Point, inOrder = false): number | undefined {
    const { atoms } = this.history;
    if (!atoms) return point.position;
    const values = this.reader.states(formula, point).filter((value) => value.length <= 1);
    const indices = values.map((value) => atoms.indexOf(value[0]?.[0]));
    if (indices.length === 0 || indices.includes(-1)) return undefined;
    if (indices.length === 1) {
      const state = indices[0] - Number(this.system.outliner.looksBack(states));
      return state >= 0 && state + 1 < atoms.length ? state : undefined;
    }
    const [first, last] = [Math.min(...indices), Math.max(...indices)];
    return last === first + 1 && (!inOrder || indices[0] === first) ? first : undefined;
  }
}

/** Any predicate on two ordered atoms, such as "is left of", would otherwise pass for an action. */
function hasEquation({ formula, isStep, parts }: Part): boolean {
  return isStep && (formula.kind === 'equal' || parts.some(hasEquation));
}

/** Nothing, where the evaluator cannot decide a formula because a variable ranges over too many sets. */
function ifDecided<T>(work: () => T[]): T[] {
  try {
    return work();
  } catch (error) {
    if (error instanceof Refusal) return [];
    throw error;
  }
}
