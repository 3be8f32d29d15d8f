// The options of `%set`.
import { DEFAULT_OPTIONS, type EngineOptions } from '../../engine/options.js';
import { OPTION_LIMITS } from '../../runner/options.js';
import { Refusal } from '../../syntax/diagnostic.js';
import type { Span } from '../../syntax/source.js';
import { secondsIn, wholeNumber, wordsOf, type Word } from './words.js';

export interface Settings extends EngineOptions {
  /** In seconds, for each command; 0 is none. */
  readonly timeout: number;
}

export const DEFAULT_SETTINGS: Settings = { ...DEFAULT_OPTIONS, timeout: 0 };

export const OPTION_NAMES = ['overflow', 'timeout', 'symmetry', 'recursion'] as const;
type OptionName = (typeof OPTION_NAMES)[number];

const READERS: { [Name in OptionName]: (value: Word) => Settings[Name] } = {
  overflow({ text, span }) {
    if (text === 'wrap' || text === 'forbid') return text;
    throw new Refusal('bad-option', '`overflow` is either `wrap` or `forbid`.', span);
  },
  timeout({ text, span }) {
    if (text === 'off') return 0;
    const seconds = secondsIn({ text, span });
    if (seconds !== undefined && seconds <= OPTION_LIMITS.timeout) return seconds;
    throw new Refusal(
      'bad-option',
      `\`timeout\` is a number of seconds up to ${OPTION_LIMITS.timeout}, or \`off\`.`,
      span,
    );
  },
  symmetry: (value) => (value.text === 'off' ? 0 : wholeNumber(value, '`symmetry`', 0, OPTION_LIMITS.symmetry)),
  recursion: (value) => (value.text === 'off' ? 0 : wholeNumber(value, '`recursion`', 0, OPTION_LIMITS.recursion)),
};

/** Throws a Refusal where the words are not an option and its value. */
export function withOption(settings: Settings, argument: Span): Settings {
  const [option, ...values] = wordsOf(argument).filter(({ text }) => text !== '=');
  if (!option) return settings;
  const name = OPTION_NAMES.find((each) => each === option.text);
  if (option.text === 'solver' || option.text === 'jobs') {
    const [what, flag] =
      option.text === 'solver' ? ['name a solver program', 'solver PROGRAM'] : ['set the number of cores', 'jobs N'];
    const message = `A notebook cannot ${what}.\nGive \`--${flag}\` to \`pewter install\`, \`pewter lab\` or \`pewter run\`.`;
    throw new Refusal('bad-option', message, option.span);
  }
  if (!name) {
    const message = `There is no option \`${option.text}\`. The options are ${OPTION_NAMES.join(', ')}.`;
    throw new Refusal('bad-option', message, option.span);
  }
  if (values.length !== 1) {
    const message = `\`%set ${name}\` takes one value, as in \`%set ${name} ${name === 'overflow' ? 'forbid' : 3}\`.`;
    throw new Refusal('bad-option', message, argument);
  }
  return { ...settings, [name]: READERS[name](values[0]) };
}

export function optionText(settings: Settings, name: OptionName): string {
  return `${name} ${settings[name] === 0 ? 'off' : settings[name]}`;
}

export function engineOptions({ overflow, symmetry, recursion, lively, without }: Settings): EngineOptions {
  return { overflow, symmetry, recursion, lively, without };
}
