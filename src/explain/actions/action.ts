// The named steps of a trace. These are JSON, and part of the stored result.
import type { Tuple } from '../../instance/instance.js';

/** The name of a step that changes nothing, where no predicate of the model describes it. */
export const STUTTERING = 'stuttering';

export interface Transitions {
  /** The label of the ordered signature that serves as time. Absent for a temporal command. */
  readonly over?: string;
  /** For each state, the step that leads on from it. The last ordered state has one with no action. */
  readonly steps: readonly Step[];
}

export interface Step {
  /** Every action that is true of the step, the most telling first. */
  readonly actions: readonly Action[];
  /** Nothing changes. */
  readonly stutters?: true;
  /** The tuples that earlier steps added, and without which the first action would be false. */
  readonly uses?: readonly Use[];
}

/** A call of an action predicate. */
export interface Action {
  /** As an Alloy formula, `prepare[RM$0]`, or the atom of an event. */
  readonly text: string;
  readonly name: string;
  readonly args: readonly Argument[];
  /** The values of the predicate's own leading `some` variables, where just one choice fits. */
  readonly chosen?: readonly Argument[];
  /** The `one` signatures whose changing fields its guards read, as `TM` in `TM.phase = Init`. */
  readonly reads?: readonly string[];
  /** The predicate says only that certain relations stay the same. */
  readonly idle?: true;
}

export interface Argument {
  /** The parameter's name. */
  readonly name: string;
  /** As an Alloy expression: `RM$0`, `A$0 + A$1`, `none`, or as written where no one value stands for it. */
  readonly text: string;
  /** Its value, where `text` is that value. */
  readonly tuples?: readonly Tuple[];
  /** It is one of the step's two ordered states, or is read from one. */
  readonly state?: true;
}

export interface Use {
  /** The label of a signature or field. */
  readonly relation: string;
  /** Without the column of an ordered state. */
  readonly tuple: Tuple;
  /** The step that added it. */
  readonly from: number;
}

export function callText(name: string, args: readonly string[]): string {
  return args.length > 0 ? `${name}[${args.join(', ')}]` : name;
}

export function tuplesText(tuples: readonly Tuple[], arity = 1): string {
  if (tuples.length === 0) return Array<string>(arity).fill('none').join('->');
  return tuples.map((tuple) => tuple.join('->')).join(' + ');
}

/** What `result.actions` contains. */
export function actionTexts({ steps }: Transitions): string[][] {
  return steps.map(({ actions, stutters }) =>
    actions.length === 0 && stutters ? [STUTTERING] : actions.map(({ text }) => text),
  );
}
