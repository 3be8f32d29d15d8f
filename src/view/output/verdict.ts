// A result in words.
import type { UsedScopes } from '../../engine/contract.js';
import { largestInteger } from '../../instance/integers.js';
import { capitalised, listed, plural } from '../../util/wording.js';
import { groupBy } from '../collections.js';
import type { Result } from '../result/result.js';

/**
 * `good` is what one hopes for: an instance of a run, no counterexample to a check, a right answer. `bad` is the
 * opposite, or a failed `expect`. `expected` is an outcome that would be bad, had `expect` not asked for it.
 */
export type Tone = 'good' | 'bad' | 'expected' | 'neutral';

/** An exercise's result says its outcome in the first words of its headline. */
const EXERCISE_TONES: readonly (readonly [prefix: string, tone: Tone])[] = [
  ['Right:', 'good'],
  ['Too weak:', 'bad'],
  ['Too strong:', 'bad'],
  ['Wrong:', 'bad'],
];

/** Such as "Counterexample found". */
export function verdictOf(result: Result): { readonly text: string; readonly tone: Tone } {
  return { text: result.headline ?? sentenceOf(result), tone: toneOf(result) };
}

function toneOf({ command, satisfiable, headline, outcome, walked }: Result): Tone {
  if (headline !== undefined) return EXERCISE_TONES.find(([prefix]) => headline.startsWith(prefix))?.[1] ?? 'neutral';
  if (!command || satisfiable === null || outcome === 'exhausted' || walked) return 'neutral';
  if (command.expect === !satisfiable) return 'bad';
  if (satisfiable === (command.kind === 'run')) return 'good';
  return command.expect === undefined ? 'bad' : 'expected';
}

function sentenceOf({ outcome, command, covered, settled, shown, satisfiable, proved, walked }: Result): string {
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
    case 'found':
      if (walked) return `A trace walked by hand, not ${noun === 'instance' ? 'an' : 'a'} ${noun}`;
      return `${capitalised(noun)} ${shown.index === 0 ? `found${expectation}` : shown.index + 1}`;
    case 'none':
      return `No ${noun} ${proved ? 'of any length,' : 'found'} within these scopes${expectation}`;
    case 'exhausted':
      return `No more ${noun}s within these scopes`;
    case 'timeout':
    case 'interrupted': {
      const ended = `${outcome === 'timeout' ? 'Timed out' : 'Interrupted'} with no verdict`;
      if (settled) {
        const sigs = settled.sigs.length === 1 ? settled.sigs[0] : `each of ${listed(settled.sigs)}`;
        return `${ended}: there is no ${noun} with up to ${plural(settled.atoms, 'atom')} in ${sigs}`;
      }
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
export function scopesText({ scopes, proved, walked }: Pick<Result, 'scopes' | 'proved' | 'walked'>): string {
  if (!scopes) return '';
  const { sigs, steps, bitwidth, maxSeq, unused = [] } = scopes;
  const stated = sigs.filter((sig) => !sig.hidden && sig.from !== 'multiplicity');
  const groups = groupBy(stated, ({ count, exact, exactBy }) => `${count} ${exact} ${exactBy}`);
  const largest = largestInteger(bitwidth);
  return [
    ...[...groups.values()].map(sigScopesText),
    steps &&
      !walked &&
      (steps.max === null || proved ? `${steps.min} or more steps` : range(steps.min, steps.max, 'step')),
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

/** Such as "A trace of 3 states; after state 2 it loops back to state 1." */
export function traceText({ length, loop }: { length: number; loop: number }): string {
  const end =
    loop + 1 === length ? `state ${loop} repeats forever` : `after state ${length - 1} it loops back to state ${loop}`;
  return `A trace of ${plural(length, 'state')}; ${end}.`;
}

/** Said only where it is proved. It is no part of the verdict, whose words programs may rely on. */
export function smallestText({ smallest, command }: Result): string | undefined {
  return smallest ? `It is a smallest ${command?.kind === 'check' ? 'counterexample' : 'instance'}.` : undefined;
}

export function failureText(state: number): string {
  return `The assertion fails in state ${state}.`;
}

function range(from: number, to: number, noun: string): string {
  return from === to ? plural(to, noun) : `${from} to ${plural(to, noun)}`;
}
