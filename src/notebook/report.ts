// What running a cell found, as data: for `pewter run`, publishing and marking.
import type { Lengths } from '../engine/contract.js';
import type { Explanation } from '../explain/explanation.js';
import type { Instance } from '../instance/instance.js';
import type { Diagnostic } from '../syntax/diagnostic.js';
import type { Span } from '../syntax/source.js';

export type CommandOutcome =
  | {
      readonly kind: 'verdict';
      readonly satisfiable: boolean;
      readonly instance?: Instance;
      readonly explanations: readonly Explanation[];
      /** Present where a count was asked for; null past its limit. */
      readonly count?: number | null;
    }
  | { readonly kind: 'timeout' | 'interrupted'; readonly covered?: Lengths }
  | { readonly kind: 'refused'; readonly diagnostic: Diagnostic };

export interface CommandReport {
  readonly kind: 'command';
  /** Among the notebook's commands, from 0. */
  readonly index: number;
  readonly label: string;
  readonly command: 'run' | 'check';
  readonly span: Span;
  /** A failed `expect` fails the cell, but gives no diagnostic report of its own. */
  readonly expect?: boolean;
  readonly outcome: CommandOutcome;
}

/** `wrong` is both too weak and too strong; `error` is an answer that is missing or does not check. */
export type ExerciseVerdict = 'right' | 'too-weak' | 'too-strong' | 'wrong' | 'error' | 'timeout';

export interface ExerciseReport {
  readonly kind: 'exercise';
  readonly name: string;
  readonly verdict: ExerciseVerdict;
  /** One line. */
  readonly message: string;
  readonly span: Span;
  /** Tells one reference and scope from another, so that a marker can see that a student changed them. */
  readonly reference: string;
}

export type Report = CommandReport | ExerciseReport | { readonly kind: 'diagnostic'; readonly diagnostic: Diagnostic };
