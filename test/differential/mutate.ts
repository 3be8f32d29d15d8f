// Near misses of a model, as a student might type them.
import { tokenize } from '../../src/syntax/lexer.js';
import type { Token } from '../../src/syntax/token.js';
import type { Random } from '../random/random.js';

/** Each may stand for another of its group. */
const ALIKE = [
  '+ - & ++ -> <: :> .',
  'in = != < > <= >=',
  'and or implies iff && || => <=> until releases since triggered ;',
  'all some no one lone',
  'set one lone some seq',
  '~ ^ * #',
  'not ! always eventually after before once historically',
  'extends in',
  'run check',
  'pred fact assert fun',
  'univ none iden Int this',
  '<< >> >>>',
].map((group) => group.split(' '));

const PREFIXES = "not ~ ^ * # some one lone set disj var abstract private exactly always after @ ' ,".split(' ');

export interface Mutant {
  readonly text: string;
  /** Where it differs. */
  readonly offset: number;
}

export function mutate(name: string, text: string, random: Random): Mutant {
  const tokens = tokenize({ name, text }).tokens.filter(({ kind }) => kind !== 'end');
  const operators = tokens.filter((token) => ALIKE.some((group) => group.includes(token.text)));
  const names = tokens.filter(({ kind }) => kind === 'name');
  const numbers = tokens.filter(({ kind }) => kind === 'number');
  if (tokens.length < 2) return { text, offset: 0 };

  function replace(among: readonly Token[], by: (token: Token) => string): Mutant {
    const token = random.pick(among);
    return { text: `${text.slice(0, token.start)} ${by(token)} ${text.slice(token.end)}`, offset: token.start };
  }

  const otherOperator = ({ text: old }: Token): string =>
    random.pick(random.pick(ALIKE.filter((group) => group.includes(old))).filter((other) => other !== old));
  const nearbyName = (token: Token): string => {
    const index = names.indexOf(token);
    return random.pick(random.chance(0.7) ? names.slice(Math.max(0, index - 8), index + 8) : names).text;
  };
  const otherNumber = (token: Token): string =>
    String(random.chance(0.7) ? Math.max(0, Number(token.text) + random.pick([-2, -1, 1]) || 0) : random.between(0, 4));
  const swap = (): Mutant => {
    const index = random.between(0, tokens.length - 2);
    const [first, second] = tokens.slice(index, index + 2);
    const swapped = `${text.slice(0, first.start)} ${second.text} ${first.text} ${text.slice(second.end)}`;
    return { text: swapped, offset: first.start };
  };
  return random.weighted(
    [operators.length > 0 && 10, () => replace(operators, otherOperator)],
    [names.length > 0 && 6, () => replace(names, nearbyName)],
    [numbers.length > 0 && 2, () => replace(numbers, otherNumber)],
    [operators.length > 0 && 2, () => replace(operators, () => '')],
    [2, () => replace(tokens, () => '')],
    [names.length > 0 && 3, () => replace(names, (token) => `${random.pick(PREFIXES)} ${token.text}`)],
    [1, () => replace(tokens, (token) => `${random.pick(PREFIXES)} ${token.text}`)],
    [1, swap],
  );
}
