// A trace as a sequence of states and named steps. It hides whether time is a lasso or an ordered signature.
import { callText, STUTTERING, type Action, type Argument, type Step } from '../../explain/actions/action.js';
import { changesAt, historyOf, type History } from '../../instance/history.js';
import type { Atom, Instance, Tuple } from '../../instance/instance.js';
import type { Catalogue } from '../plan/catalogue.js';
import { Plan, planOf } from '../plan/plan.js';
import type { Frame, Result } from '../result/result.js';

/** An instance with what a result knows of its steps. */
export interface Traced extends Pick<Result, 'theme' | 'transitions' | 'failsAt'> {
  readonly instance: Instance;
  /** The instance is a single step, so its last state does not loop. */
  readonly step?: boolean;
}

/** The ways to show a trace, of which the theme's `view` names one. */
export const VIEWS = ['one', 'pair', 'all', 'table', 'chart'] as const;
export type View = (typeof VIEWS)[number];

/** Pictures of more states than this, or wider ones, cannot be read as a story. */
const MOST_STATES_AS_PICTURES = 12;
const WIDEST_PICTURE = 900;

/** Undefined for an instance with no time. */
export function storyOf(traced: Traced): Story | undefined {
  const { instance, theme, transitions } = traced;
  if (instance.trace) return new Story(traced, undefined);
  const isOrdered = (sig: string | undefined): boolean => instance.sigs.some((it) => it.label === sig && it.order);
  const projected = planOf(instance, theme).axes.find(({ sig, time, atoms }) => time && atoms[1] && isOrdered(sig));
  const over = isOrdered(transitions?.over) ? transitions?.over : projected?.sig;
  return over === undefined ? undefined : new Story(traced, over);
}

export class Story {
  readonly history: History;
  /** The state that follows the last. Absent where the story ends there. */
  readonly loop?: number;
  readonly failsAt?: number;
  /** For each state, the step that leads on from it. A result saved with no names has only its stuttering. */
  readonly steps: readonly Step[];
  private timePlan?: Plan;

  /** `over` is the label of the ordered signature that serves as time. */
  constructor(
    private readonly traced: Traced,
    readonly over: string | undefined,
  ) {
    const { instance, transitions, failsAt, step } = traced;
    this.history = historyOf(instance, over);
    this.loop = step ? undefined : instance.trace?.loop;
    this.failsAt = failsAt;
    const named = transitions?.over === over && transitions?.steps.length === this.length;
    this.steps = named ? transitions.steps : Array.from({ length: this.length }, (_, state) => this.unnamed(state));
  }

  get length(): number {
    return this.history.length;
  }

  /** Projected over time and nothing else, whatever the picture is projected over. */
  get plan(): Plan {
    const { instance, theme } = this.traced;
    return (this.timePlan ??= new Plan(instance, { ...theme, project: this.over === undefined ? [] : [this.over] }));
  }

  get hasActions(): boolean {
    return this.steps.some(({ actions }) => actions.length > 0);
  }

  /** Whether the step table is the first view, where the theme names none. `width` is that of one picture. */
  prefersTable(width: number): boolean {
    return this.length > MOST_STATES_AS_PICTURES || (this.length > 2 && width > WIDEST_PICTURE);
  }

  /** Whether the picture has a frame for each state. */
  isShownBy({ axes }: Pick<Plan, 'axes'>): boolean {
    return this.over === undefined || axes.some(({ sig }) => sig === this.over);
  }

  next(state: number): number | undefined {
    return state + 1 < this.length ? state + 1 : this.loop;
  }

  /** "State 2", or the atom's name. */
  title(state: number): string {
    const atom = this.history.atoms?.[state];
    return atom === undefined ? `State ${state}` : this.plan.catalogue.atomName(atom);
  }

  stateOf({ state, projection }: Frame): number {
    const { atoms } = this.history;
    return atoms && this.over !== undefined ? Math.max(0, atoms.indexOf(projection[this.over])) : state;
  }

  frameAt(state: number, { projection }: Frame = { state: 0, projection: {} }): Frame {
    const atom = this.history.atoms?.[state];
    if (atom === undefined || this.over === undefined) return { state, projection };
    return { state: 0, projection: { ...projection, [this.over]: atom } };
  }

  /**
   * The actions that say what happened in the step out of a state: the frame conditions where nothing changes, and
   * the others where something does. The stored result has all that are true.
   */
  actions(state: number): readonly Action[] {
    const { actions, stutters = false } = this.steps[state];
    const telling = actions.filter(({ idle = false }) => idle === stutters);
    return telling.length > 0 ? telling : actions;
  }

  /** The names of the step out of a state, with atoms named as in the picture. Empty where it has none. */
  labels(state: number): string[] {
    const labels = this.actions(state).map((action) => actionLabel(action, this.plan.catalogue));
    return labels.length === 0 && this.steps[state].stutters ? [STUTTERING] : [...new Set(labels)];
  }

  /** The first name of the step, and how many more there are. */
  label(state: number): string | undefined {
    const [first, ...others] = this.labels(state);
    return others.length > 0 ? `${first} +${others.length}` : first;
  }

  /** The step that leads to a state from the one before it, as a heading says it. */
  arrival(state: number): string | undefined {
    const label = state > 0 ? this.label(state - 1) : undefined;
    return label && `after ${label}`;
  }

  /** What follows the last state, such as "then skip forever". */
  ending(): string | undefined {
    if (this.loop === undefined) return undefined;
    const last = this.length - 1;
    const label = this.actions(last).length > 0 ? this.label(last) : undefined;
    if (this.loop === last) return label ? `then ${label} forever` : 'repeats forever';
    return `then ${label ? `${label}, and ` : ''}back to state ${this.loop}`;
  }

  private unnamed(state: number): Step {
    const stutters = this.next(state) !== undefined && changesAt(this.history, state).length === 0;
    return { actions: [], ...(stutters && { stutters }) };
  }
}

/** Ordered states go without saying. An action with no other argument is told apart by what it chose. */
export function actionLabel({ name, args, chosen = [] }: Action, catalogue: Pick<Catalogue, 'atomName'>): string {
  const valueOf = ({ text, tuples }: Argument): string =>
    tuples?.length ? tuples.map((tuple) => tupleLabel(tuple, catalogue)).join(' + ') : text;
  const shown = args.filter(({ state }) => !state).map(valueOf);
  if (shown.length > 0 || chosen.length === 0) return callText(name, shown);
  return `${name} (${chosen.map((it) => `${it.name} = ${valueOf(it)}`).join(', ')})`;
}

export function tupleLabel(tuple: Tuple, catalogue: Pick<Catalogue, 'atomName'>): string {
  return tuple.map((atom: Atom) => catalogue.atomName(atom)).join('→');
}
