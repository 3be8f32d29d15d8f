// The words of `%theme`: one instruction on each line, or between semicolons.
import type { Instance } from '../../instance/instance.js';
import { BUILT_IN_SIGS } from '../plan/looks.js';
import { orderLabel } from '../plan/relations.js';
import {
  COLOURS,
  DIRECTIONS,
  isColour,
  LAYOUTS,
  mergeThemes,
  SHAPES,
  ThemeError,
  type SigStyle,
  type Theme,
  type ThemeTargets,
} from './theme.js';

interface Word {
  readonly text: string;
  readonly start: number;
  readonly end: number;
}

/** Gives what to merge into the theme. `verb` is where an error goes that no other word has. */
type Instruction = (words: readonly Word[], targets: ThemeTargets, verb: Word) => Theme;

const CLEARED = {
  show: undefined,
  label: undefined,
  colour: undefined,
  shape: undefined,
  attribute: undefined,
  hideUnconnected: undefined,
};

const visibility =
  (show: boolean): Instruction =>
  (words, targets, verb) => {
    if (words[0]?.text !== 'unconnected') return restyle(words, targets, verb, { show });
    const sigs = { ...targets, relations: [] };
    if (words.length > 1) return restyle(words.slice(1), sigs, verb, { hideUnconnected: !show });
    return { sigs: Object.fromEntries(targets.sigs.map((label) => [label, { hideUnconnected: !show }])) };
  };

const colour: Instruction = (words, targets, verb) => {
  const word = words.at(-1) ?? verb;
  const value = word.text
    .toLowerCase()
    .replace('grey', 'gray')
    .replace(/^#(\w)(\w)(\w)$/, '#$1$1$2$2$3$3');
  if (words.length < 2 || !isColour(value))
    throw fault(word, `Write \`colour NAME COLOUR\`. The colours are ${COLOURS.join(', ')} and #rrggbb.`);
  return restyle(words.slice(0, -1), targets, verb, { colour: value });
};

const INSTRUCTIONS = new Map<string, Instruction>([
  ['show', visibility(true)],
  ['hide', visibility(false)],
  [
    'label',
    (words, targets, verb) => {
      if (words.length !== 2) throw fault(words[2] ?? verb, 'Write `label NAME "text"`.');
      return restyle(words.slice(0, 1), targets, verb, { label: words[1].text });
    },
  ],
  ['colour', colour],
  ['color', colour],
  [
    'shape',
    (words, targets, verb) => {
      const shape = oneOf(SHAPES, words.length > 1 ? words.slice(-1) : [], verb, 'shape SIGNATURE');
      return restyle(words.slice(0, -1), { ...targets, relations: [] }, verb, { shape });
    },
  ],
  ['attribute', (words, targets, verb) => restyle(words, targets, verb, { attribute: true })],
  ['edge', (words, targets, verb) => restyle(words, { ...targets, sigs: [] }, verb, { attribute: false })],
  ['node', (words, targets, verb) => restyle(words, { ...targets, relations: [] }, verb, { attribute: false })],
  [
    'project',
    (words, targets, verb) => {
      if (words.length === 0) throw fault(verb, 'Write `project SIGNATURE`, `project none` or `project auto`.');
      const keyword = words.length === 1 && !targets.sigs.includes(words[0].text) && words[0].text;
      if (keyword === 'auto' || keyword === 'none') return { project: keyword === 'none' ? [] : undefined };
      const project = words.flatMap((word) => resolve(word, { ...targets, relations: [] }).sigs);
      const builtIn = words.find((word) => BUILT_IN_SIGS.includes(word.text));
      if (builtIn) throw fault(builtIn, `\`${builtIn.text}\` cannot be projected over.`);
      return { project };
    },
  ],
  ['layout', (words, _, verb) => ({ layout: unlessAuto(oneOf([...LAYOUTS, 'auto'], words, verb, 'layout')) })],
  [
    'direction',
    (words, _, verb) => ({ direction: unlessAuto(oneOf([...DIRECTIONS, 'auto'], words, verb, 'direction')) }),
  ],
  ['reset', (words, targets, verb) => restyle(words, targets, verb, CLEARED)],
]);

/** Applies the words after `%theme`. Throws a ThemeError, with its place in `text`. */
export function applyThemeWords(theme: Theme, text: string, targets: ThemeTargets): Theme {
  const known = {
    sigs: [...targets.sigs, ...BUILT_IN_SIGS],
    relations: [...targets.relations, ...targets.sigs.map(orderLabel)],
  };
  return sentencesOf(text).reduce((current, [verb, ...words]) => {
    const instruction = INSTRUCTIONS.get(verb.text);
    const verbs = [...INSTRUCTIONS.keys()].filter((each) => each !== 'color').join(', ');
    if (!instruction) throw fault(verb, `A theme has no instruction \`${verb.text}\`. It has ${verbs}.`);
    return verb.text === 'reset' && words.length === 0 ? {} : mergeThemes(current, instruction(words, known, verb));
  }, theme);
}

/** The words that would make this theme, a line each. */
export function themeWords({ sigs = {}, relations = {}, project, layout, direction }: Theme): string[] {
  const styleWords = (name: string, style: SigStyle, drawn: string): (string | false | undefined)[] => [
    style.show !== undefined && `${style.show ? 'show' : 'hide'} ${name}`,
    style.label !== undefined && `label ${name} "${style.label.replace(/["\\]/g, '\\$&').replaceAll('\n', ' ')}"`,
    style.colour && `colour ${name} ${style.colour}`,
    style.shape && `shape ${name} ${style.shape}`,
    style.attribute !== undefined && `${style.attribute ? 'attribute' : drawn} ${name}`,
    style.hideUnconnected !== undefined && `${style.hideUnconnected ? 'hide' : 'show'} unconnected ${name}`,
  ];
  return [
    project && `project ${project.join(' ') || 'none'}`,
    layout && `layout ${layout}`,
    direction && `direction ${direction}`,
    ...Object.entries(sigs).flatMap(([name, style]) => styleWords(name, style, 'node')),
    ...Object.entries(relations).flatMap(([name, style]) => styleWords(name, style, 'edge')),
  ].filter((line) => typeof line === 'string');
}

export function themeTargets({ sigs, fields, witnesses, derived = [] }: Instance): ThemeTargets {
  return {
    sigs: sigs.map((sig) => sig.label),
    relations: [...fields, ...witnesses, ...derived].map((each) => each.label),
  };
}

function sentencesOf(text: string): Word[][] {
  const sentences: Word[][] = [[]];
  for (const { 0: whole, 1: quoted, index: start } of text.matchAll(
    /(?:--|\/\/).*|["“]((?:[^"”\\\n]|\\.)*)["”]|[;\n"“]|[^\s,;"“]+/g,
  )) {
    const word = { text: quoted?.replace(/\\(.)/g, '$1') ?? whole, start, end: start + whole.length };
    if (whole === '"' || whole === '“') throw fault(word, 'This quotation mark is never closed.');
    if (whole === ';' || whole === '\n') sentences.push([]);
    else if (!/^(--|\/\/)/.test(whole)) sentences[sentences.length - 1].push(word);
  }
  return sentences.filter((words) => words.length > 0);
}

function restyle(names: readonly Word[], targets: ThemeTargets, verb: Word, style: SigStyle): Theme {
  if (names.length === 0) throw fault(verb, `\`${verb.text}\` needs the name of a signature or a relation.`);
  const found = names.map((name) => resolve(name, targets));
  const styles = (part: keyof ThemeTargets): Record<string, SigStyle> =>
    Object.fromEntries(found.flatMap((each) => each[part]).map((label) => [label, style]));
  return { sigs: styles('sigs'), relations: styles('relations') };
}

/** A label, or else every label that ends in the name: `keys` is both `Room.keys` and `Guest.keys`. */
function resolve(word: Word, targets: ThemeTargets): ThemeTargets {
  const name = word.text.replace(/^this\//, '');
  const orders = new Set([...targets.relations].filter((label) => label.endsWith(orderLabel(''))));
  const tests = [
    (label: string) => label === name,
    (label: string) => !orders.has(label) && (label.endsWith(`.${name}`) || label.endsWith(`/${name}`)),
  ];
  for (const test of tests) {
    const found = { sigs: targets.sigs.filter(test), relations: targets.relations.filter(test) };
    if (found.sigs.length + found.relations.length > 0) return found;
  }
  // Witnesses come and go with commands, so any such name is taken.
  if (name.startsWith('$') && targets.relations.length > 0) return { sigs: [], relations: [name] };
  const kinds = [targets.sigs.length > 0 && 'signature', targets.relations.length > 0 && 'relation'].filter(Boolean);
  const names = [...targets.sigs, ...targets.relations].filter((label) => !orders.has(label));
  const listed = names.slice(0, 20).join(', ') + (names.length > 20 ? ', …' : '');
  throw fault(
    word,
    `There is no ${kinds.join(' or ') || 'relation'} \`${name}\`.${listed && ` There are: ${listed}.`}`,
  );
}

function oneOf<const T extends string>(choices: readonly T[], words: readonly Word[], verb: Word, usage: string): T {
  const choice = choices.find((each) => words.length === 1 && each === words[0].text.toLowerCase());
  if (!choice) throw fault(words.at(-1) ?? verb, `Write \`${usage}\` and then one of ${choices.join(', ')}.`);
  return choice;
}

function unlessAuto<T extends string>(choice: T | 'auto'): T | undefined {
  return choice === 'auto' ? undefined : choice;
}

function fault({ start, end }: Word, message: string): ThemeError {
  return new ThemeError(message, start, end);
}
