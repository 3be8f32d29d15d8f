// The states that decide a temporal formula.
import type { Evaluator } from '../../instance/evaluator.js';
import type { BinaryTemporal, Formula, UnaryTemporal } from '../../model/terms.js';
import { quoted } from '../wording.js';
import type { Place } from './place.js';

export type Temporal = Formula & { readonly kind: UnaryTemporal | BinaryTemporal };

interface Moment {
  /** Follows "… is true" or "… is false". */
  readonly reason: string;
  /** The operands to go on with, each at its position. */
  readonly parts: readonly { readonly formula: Formula; readonly position: number }[];
}

export function momentOf(
  evaluator: Evaluator,
  formula: Temporal,
  truth: boolean,
  { position, bindings }: Place,
): Moment {
  const state = (at: number): string => `state ${evaluator.stateAt(at)}`;
  const holds = (part: Formula, at: number): boolean => evaluator.evaluate(part, at, bindings);
  const isFuture = ['always', 'eventually', 'until', 'releases'].includes(formula.kind);
  const positions = isFuture
    ? evaluator.future(formula, position, bindings)
    : Array.from({ length: position + 1 }, (_, back) => position - back);
  const everywhere = isFuture ? `in every state from ${state(position)} on` : `in every state up to ${state(position)}`;

  if ('operand' in formula) {
    const { kind, operand } = formula;
    const at = (where: number, reason: string): Moment => ({ reason, parts: [{ formula: operand, position: where }] });
    if (kind === 'after') return at(position + 1, `the next state is ${state(position + 1)}`);
    if (kind === 'before' && position === 0) return { reason: 'no state comes before the first', parts: [] };
    if (kind === 'before') return at(position - 1, `the state before is ${state(position - 1)}`);
    const isUniversal = kind === 'always' || kind === 'historically';
    if (isUniversal === truth) {
      const whole = at(position, `its body is ${truth} ${everywhere}`);
      // One state is a fair example only if there is no other.
      return new Set(positions.map(state)).size === 1 ? whole : { ...whole, parts: [] };
    }
    const decisive = positions.find((each) => holds(operand, each) === truth)!;
    return at(decisive, `its body is ${truth} in ${state(decisive)}`);
  }

  // `releases` and `triggered` are `until` and `since` with true and false exchanged.
  const { left, right } = formula;
  const goal = formula.kind === 'until' || formula.kind === 'since';
  const end = positions.find((each) => holds(right, each) === goal || holds(left, each) !== goal);
  const [first, second] = [quoted(left.span), quoted(right.span)];
  if (end === undefined) return { reason: `${second} is ${!goal} ${everywhere}`, parts: [] };
  const between = isFuture ? 'before that' : 'after that';
  if (holds(right, end) === goal) {
    const meanwhile =
      end === position
        ? ''
        : `, and ${first} is ${goal} from ${isFuture ? state(position) : 'the state after it'} up to ${isFuture ? 'the state before it' : state(position)}`;
    return { reason: `${second} is ${goal} in ${state(end)}${meanwhile}`, parts: [{ formula: right, position: end }] };
  }
  return {
    reason: `${first} is ${!goal} in ${state(end)}, and ${second} is ${!goal} there${end === position ? '' : ` and ${between}, ${isFuture ? 'from' : 'up to'} ${state(position)}`}`,
    parts: [left, right].map((part) => ({ formula: part, position: end })),
  };
}
