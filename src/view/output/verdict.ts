// A result in words.
import type { UsedScopes } from '../../engine/contract.js';
import { capitalised, plural } from '../../explain/wording.js';
import { largestInteger } from '../../instance/integers.js';
import { groupBy } from '../collections.js';
import type { Result } from '../result/result.js';

interface Verdict {
  readonly text: string;
  /** Whether it is what the command expected, or else what one hopes for from a run or a check. */
  readonly tone: 'good' | 'bad' | 'neutral';
}

/** Such as "Counterexample found". */
export function verdictOf(result: Result): Verdict {
  const { command, satisfiable, headline, outcome } = result;
  const text = headline ?? sentenceOf(result);
  if (!command || satisfiable === null || headline !== undefined || outcome === 'exhausted')
    return { text, tone: 'neutral' };
  return { text, tone: satisfiable === (command.expect ?? command.kind === 'run') ? 'good' : 'bad' };
}

function sentenceOf({ outcome, command, covered, shown, satisfiable }: Result): string {
  if (!command && outcome === 'found') return 'Instance';
  const noun = command?.kind === 'check' ? 'counterexample' : 'instance';
  const met = command?.expect === satisfiable;
  const expectation =
    command?.expect === undefined
      ? ''
      : met
        ? ', as expected'
        : `, but ${command.expect ? 'one' : 'none'} was expected`;
  switch (outcome) {
    case 'found': {
      const capital = capitalised(noun);
      if (shown.index === 0) return `${capital} found${expectation}`;
      return `${capital} ${shown.index + 1}${shown.last ? ', the last' : ''}`;
    }
    case 'none':
      return `No ${noun} found within these scopes${expectation}`;
    case 'exhausted':
      return `No more ${noun}s within these scopes`;
    case 'timeout':
    case 'interrupted': {
      const ended = `${outcome === 'timeout' ? 'Timed out' : 'Interrupted'} with no verdict`;
      if (!covered || covered.to < covered.from) return ended;
      const other = shown.index > 0 ? 'other ' : '';
      return `${ended}: no ${other}${noun} has ${range(covered.from, covered.to, 'state')}, and longer traces were not covered`;
    }
  }
}

/** Such as "check safe". A made-up label is left out. */
export function commandText({ command }: Result): string {
  if (!command) return '';
  return command.anonymous ? command.kind : `${command.kind} ${command.label}`;
}

/** Such as "up to 3 Node; exactly 2 Key; integers -8 to 7". Empty where the result has no scopes. */
export function scopesText({ scopes }: Pick<Result, 'scopes'>): string {
  if (!scopes) return '';
  const { sigs, steps, bitwidth, maxSeq, unused = [] } = scopes;
  const stated = sigs.filter((sig) => !sig.hidden && sig.from !== 'multiplicity');
  const groups = groupBy(stated, ({ count, exact, exactBy }) => `${count} ${exact} ${exactBy}`);
  const largest = largestInteger(bitwidth);
  return [
    ...[...groups.values()].map(sigScopesText),
    steps && (steps.max === null ? `${steps.min} or more steps` : range(steps.min, steps.max, 'step')),
    !unused.includes('Int') && (bitwidth === 0 ? 'no integers' : `integers ${-largest - 1} to ${largest}`),
    !unused.includes('seq') && `sequences up to ${maxSeq}`,
  ]
    .filter(Boolean)
    .join('; ');
}

function sigScopesText(sigs: UsedScopes['sigs']): string {
  const [{ count, exact, exactBy }] = sigs;
  const amount = count === 0 ? 'no' : `${exact ? 'exactly' : 'up to'} ${count}`;
  const each = sigs.length > 1 && count > 0 ? ' each of' : '';
  return `${amount}${each} ${sigs.map(({ sig }) => sig).join(', ')}${exactBy ? ` (${exactBy})` : ''}`;
}

/** Such as "A trace of 3 states; after state 2 it returns to state 1, forever." */
export function traceText({ length, loop }: { length: number; loop: number }): string {
  const end =
    loop + 1 === length ? `state ${loop} repeats forever` : `after state ${length - 1} it loops back to state ${loop}`;
  return `A trace of ${plural(length, 'state')}; ${end}.`;
}

function range(from: number, to: number, noun: string): string {
  return from === to ? plural(to, noun) : `${from} to ${plural(to, noun)}`;
}
