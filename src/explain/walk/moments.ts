// The states that decide a temporal formula.
import type { BinaryTemporal, Formula, UnaryTemporal } from '../../model/terms.js';
import { isPastOperator, type Point } from '../terms.js';
import { quoted } from '../wording.js';
import type { Reader } from './reader.js';

export type Temporal = Formula & { readonly kind: UnaryTemporal | BinaryTemporal };

interface Moment {
  /** Follows "… is true" or "… is false". */
  readonly reason: string;
  /** The operands to go on with, each at its position. */
  readonly parts: readonly { readonly formula: Formula; readonly position: number }[];
}

export function momentOf(reader: Reader, formula: Temporal, truth: boolean, { position, bindings }: Point): Moment {
  const { evaluator } = reader;
  const state = (at: number): string => reader.stateName(at);
  const holds = (part: Formula, at: number): boolean => evaluator.evaluate(part, at, bindings);
  const isFuture = !isPastOperator(formula);
  const positions = isFuture
    ? evaluator.future(formula, position, bindings)
    : Array.from({ length: position + 1 }, (_, back) => position - back);
  const everywhere = isFuture ? `in every state from ${state(position)} on` : `in every state up to ${state(position)}`;

  if ('operand' in formula) {
    const { kind, operand } = formula;
    const at = (where: number, reason: string): Moment => ({ reason, parts: [{ formula: operand, position: where }] });
    if (kind === 'after') return at(position + 1, `the next state is ${state(position + 1)}`);
    if (kind === 'before' && position === 0) return { reason: `nothing comes before ${state(0)}`, parts: [] };
    if (kind === 'before') return at(position - 1, `the state before is ${state(position - 1)}`);
    const isUniversal = kind === 'always' || kind === 'historically';
    if (isUniversal === truth) {
      for (const each of positions) reader.stated(operand, { position: each, bindings });
      const whole = at(position, `its body is ${truth} ${everywhere}`);
      // One state is a fair example only if there is no other.
      return new Set(positions.map((it) => evaluator.stateAt(it))).size === 1 ? whole : { ...whole, parts: [] };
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
