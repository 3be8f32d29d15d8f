// The words of `%theme`: one instruction on each line, or between semicolons.
import {
  AUTOMATIC,
  BUILT_IN_SIGS,
  COLOURS,
  DIRECTIONS,
  HEADINGS,
  isColour,
  isComputed,
  isExpression,
  LAYOUTS,
  mergeThemes,
  ORDER_FUNCTIONS,
  orderLabel,
  SHAPES,
  THEME_KEYWORDS,
  ThemeError,
  VIEWS,
  type RelationStyle,
  type SigStyle,
  type Theme,
  type ThemeTargets,
} from './theme.js';

type Style = SigStyle & RelationStyle;

interface Word {
  readonly text: string;
  readonly start: number;
  readonly end: number;
  /** It is an expression in parentheses, or the name of an atom. */
  readonly expression?: boolean;
}

/** What the words of one instruction may name. */
interface Names extends ThemeTargets {
  readonly takesRelations: boolean;
  /** The functions of orders, which must be named in full. */
  readonly orders: ReadonlySet<string>;
}

const sigsOf = (targets: Names): Names => ({ ...targets, relations: [], takesRelations: false });
const relationsOf = (targets: Names): Names => ({ ...targets, sigs: [] });

/** Gives what to merge into the theme. `verb` is where an error goes that no other word has. */
type Instruction = (words: readonly Word[], targets: Names, verb: Word) => Theme;

/** Each key of a style, with the words that set it. `name` is what it is the style of. */
const SETTERS: {
  [K in keyof Required<Style>]: (name: string, value: Required<Style>[K], isSig: boolean) => string | false;
} = {
  label: (name, text) => `label ${name} ${quoted(text)}`,
  labelBy: (name, relation) => `label ${name} by ${relation}`,
  emoji: (name, text) => `emoji ${name} ${quoted(text)}`,
  numbered: (name, on) => switched(`number ${name}`, on),
  colour: (name, value) => `colour ${name} ${value}`,
  shape: (name, value) => `shape ${name} ${value}`,
  attribute: (name, on, isSig) => `${on ? 'attribute' : isSig ? 'node' : 'edge'} ${name}`,
  arrows: (name, on) => on && `both ${name}`,
  grid: (name, on) => switched(`grid ${name}`, on),
  gridBy: (name, relations) => (relations.length > 0 ? `grid ${name} by ${relations.join(' ')}` : `grid ${name} off`),
  group: (name, on) => switched(`group ${name}`, on),
  reduce: (name, on) => switched(`reduce ${name}`, on),
  direction: (name, value) => `direction ${name} ${value}`,
  inAttributes: (name, on) => switched(`mention ${name}`, on),
  hideUnconnected: (name, on) => `${on ? 'hide' : 'show'} unconnected ${name}`,
  // Other instructions show a function, so this comes after them.
  show: (name, on) => (on || !isExpression(name)) && `${on ? 'show' : 'hide'} ${name}`,
  members: (name, on) => `${on ? 'show' : 'hide'} ${MEMBERS} ${name}`,
};
const CLEARED: Style = Object.fromEntries(Object.keys(SETTERS).map((key) => [key, undefined]));
const PLAIN: Style = { grid: undefined, group: undefined };
const MEMBERS = 'atoms-of';

const visibility =
  (show: boolean): Instruction =>
  (words, targets, verb) => {
    const [first, ...rest] = words;
    if (first?.text === MEMBERS) return restyle(rest, targets, verb, { members: show });
    if (words.length === 1 && isKeyword(first, 'witnesses', targets)) return { witnesses: show };
    if (first?.text === 'unconnected') {
      if (rest.length > 0) return restyle(rest, targets, verb, { hideUnconnected: !show });
      return { sigs: Object.fromEntries(targets.sigs.map((label) => [label, { hideUnconnected: !show }])) };
    }
    // An expression is not drawn until it is shown, so to hide one is to hide its atoms or tuples.
    const styleOf = ({ expression, text }: Word): Style => {
      if (!expression) return { show };
      if (!show) return { show: undefined, members: false };
      return isExpression(text) ? { show, members: undefined } : { members: true };
    };
    if (words.length === 0) return restyle(words, targets, verb, {});
    const changes = words.map((word) => restyle([word], targets, verb, styleOf(word)));
    const all = (part: 'sigs' | 'relations'): Record<string, Style> =>
      Object.assign({}, ...changes.map((change) => change[part]));
    return { sigs: all('sigs'), relations: all('relations') };
  };

/** An instruction that ends in `off` to do the reverse. */
const toggle =
  (key: 'group' | 'reduce' | 'inAttributes' | 'numbered'): Instruction =>
  (words, targets, verb) => {
    const [names, on] = splitSwitch(words);
    const own = key === 'numbered' ? sigsOf(targets) : key === 'reduce' ? relationsOf(targets) : targets;
    return restyle(names, own, verb, { [key]: on }, on && key !== 'inAttributes');
  };

const grid: Instruction = (words, targets, verb) => {
  const [names, on] = splitSwitch(words);
  if (names[1]?.text === 'by' && resolveOrNot(names[0], targets).sigs.length > 0) {
    if (names.length !== 4) throw fault(names[4] ?? names[1], 'Write `grid SIGNATURE by ROW COLUMN`.');
    return styleBy(names[0], names.slice(2), targets, (gridBy) => ({ gridBy }));
  }
  const { sigs = {}, relations } = restyle(names, targets, verb, { grid: on }, on);
  const sig = names.find((name) => resolve(name, targets).sigs.length > 0);
  if (sig && on) throw fault(sig, `Say which fields give the row and the column: \`grid ${sig.text} by ROW COLUMN\`.`);
  return { relations, sigs: Object.fromEntries(Object.keys(sigs).map((label) => [label, { gridBy: [] }])) };
};

const label: Instruction = (words, targets, verb) => {
  if (words.length === 3 && words[1].text === 'by')
    return styleBy(words[0], [words[2]], targets, ([labelBy]) => ({ labelBy }));
  if (words.length !== 2) throw fault(words[2] ?? verb, 'Write `label NAME "text"` or `label SIGNATURE by FIELD`.');
  return restyle(words.slice(0, 1), targets, verb, { label: words[1].text });
};

const direction: Instruction = (words, targets, verb) => {
  if (words.length < 2) return { direction: unlessAuto(oneOf([...DIRECTIONS, 'auto'], words, verb, 'direction')) };
  const heading = unlessAuto(oneOf([...HEADINGS, 'auto'], words.slice(-1), verb, 'direction RELATION'));
  return restyle(words.slice(0, -1), relationsOf(targets), verb, { direction: heading }, !!heading);
};

const automatic: Instruction = (words, _, verb) => {
  const on = words.at(-1)?.text !== 'off';
  const names = on ? words : words.slice(0, -1);
  const choices = names.length > 0 ? names.map((word) => oneOf(AUTOMATIC, [word], verb, 'automatic')) : AUTOMATIC;
  return { automatic: Object.fromEntries(choices.map((choice) => [choice, on])) };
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
  ['label', label],
  [
    'emoji',
    (words, targets, verb) => {
      if (words.length < 2) throw fault(verb, 'Write `emoji NAME 🙂`.');
      return restyle(words.slice(0, -1), targets, verb, { emoji: words[words.length - 1].text });
    },
  ],
  ['number', toggle('numbered')],
  ['colour', colour],
  ['color', colour],
  [
    'shape',
    (words, targets, verb) => {
      const shape = oneOf(SHAPES, words.length > 1 ? words.slice(-1) : [], verb, 'shape NAME');
      return restyle(words.slice(0, -1), targets, verb, { shape });
    },
  ],
  [
    'attribute',
    (words, targets, verb) => restyle(words, targets, verb, { attribute: true, arrows: undefined, ...PLAIN }, true),
  ],
  [
    'both',
    (words, targets, verb) =>
      restyle(words, relationsOf(targets), verb, { attribute: true, arrows: true, ...PLAIN }, true),
  ],
  [
    'edge',
    (words, targets, verb) =>
      restyle(words, relationsOf(targets), verb, { attribute: false, arrows: undefined, ...PLAIN }, true),
  ],
  ['node', (words, targets, verb) => restyle(words, sigsOf(targets), verb, { attribute: false })],
  ['grid', grid],
  ['group', toggle('group')],
  ['reduce', toggle('reduce')],
  ['mention', toggle('inAttributes')],
  [
    'project',
    (words, targets, verb) => {
      if (words.length === 0) throw fault(verb, 'Write `project SIGNATURE`, `project none` or `project auto`.');
      const keyword = words.length === 1 && !targets.sigs.includes(words[0].text) && words[0].text;
      if (keyword === 'auto' || keyword === 'none') return { project: keyword === 'none' ? [] : undefined };
      const project = words.flatMap((word) => resolve(word, sigsOf(targets)).sigs);
      const builtIn = words.find((word) => BUILT_IN_SIGS.includes(word.text));
      if (builtIn) throw fault(builtIn, `\`${builtIn.text}\` cannot be projected over.`);
      return { project };
    },
  ],
  ['layout', (words, _, verb) => ({ layout: unlessAuto(oneOf([...LAYOUTS, 'auto'], words, verb, 'layout')) })],
  ['direction', direction],
  ['view', (words, _, verb) => ({ view: unlessAuto(oneOf([...VIEWS, 'auto'], words, verb, 'view')) })],
  ['automatic', automatic],
  ['defaults', (words, _, verb) => ({ defaults: unlessAuto(oneOf(['analyzer', 'auto'], words, verb, 'defaults')) })],
  ['reset', (words, targets, verb) => restyle(words, targets, verb, CLEARED)],
]);

/** Applies the words after `%theme`. Throws a ThemeError, with its place in `text`. */
export function applyThemeWords(theme: Theme, text: string, targets: ThemeTargets): Theme {
  const known = {
    ...targets,
    takesRelations: true,
    orders: new Set(orderLabels(targets)),
    sigs: [...targets.sigs, ...BUILT_IN_SIGS],
    relations: [...targets.relations, ...orderLabels(targets)],
  };
  return sentencesOf(text).reduce((current, [verb, ...words]) => {
    const instruction = INSTRUCTIONS.get(verb.text);
    const verbs = [...THEME_KEYWORDS.keys()].join(', ');
    if (!instruction) throw fault(verb, `A theme has no instruction \`${verb.text}\`. It has ${verbs}.`);
    return verb.text === 'reset' && words.length === 0 ? {} : mergeThemes(current, instruction(words, known, verb));
  }, theme);
}

/** The words that would make this theme, a line each. Dragged nodes belong to one picture, and have none. */
export function themeWords(theme: Theme): string[] {
  const { sigs = {}, relations = {}, automatic = {}, project, layout, direction, view, defaults, witnesses } = theme;
  const keys = Object.keys(SETTERS) as (keyof Style)[];
  const setter = <K extends keyof Style>(key: K, name: string, style: Style, isSig: boolean): string | false =>
    style[key] !== undefined && SETTERS[key](name, (style as Required<Style>)[key], isSig);
  return [
    defaults && `defaults ${defaults}`,
    ...AUTOMATIC.map((choice) => automatic[choice] !== undefined && switched(`automatic ${choice}`, automatic[choice])),
    project && `project ${project.join(' ') || 'none'}`,
    layout && `layout ${layout}`,
    direction && `direction ${direction}`,
    VIEWS.some((each) => each === view) && `view ${view}`,
    witnesses !== undefined && `${witnesses ? 'show' : 'hide'} witnesses`,
    ...Object.entries(sigs).flatMap(([name, style]) => keys.map((key) => setter(key, name, style, true))),
    ...Object.entries(relations).flatMap(([name, style]) => keys.map((key) => setter(key, name, style, false))),
  ].filter((line) => typeof line === 'string');
}

function quoted(text: string): string {
  return `"${text.replace(/["\\]/g, '\\$&').replaceAll('\n', ' ')}"`;
}

function switched(words: string, on: boolean): string {
  return on ? words : `${words} off`;
}

function orderLabels({ sigs, ordered = sigs }: ThemeTargets): string[] {
  return ordered.flatMap((sig) => ORDER_FUNCTIONS.map((name) => orderLabel(sig, name)));
}

function sentencesOf(text: string): Word[][] {
  const sentences: Word[][] = [[]];
  const tokens = /(?:--|\/\/).*|["“]((?:[^"”\\\n]|\\.)*)["”]|[;\n"“(]|[^\s,;"“]+/g;
  for (let match = tokens.exec(text); match; match = tokens.exec(text)) {
    const { 0: whole, 1: inQuotes, index: start } = match;
    if (whole === '(') tokens.lastIndex = endOfExpression(text, start);
    const end = tokens.lastIndex;
    const expression = whole === '(' || /^[^\s$"“]+\$\d+$/.test(whole);
    const word = { text: inQuotes?.replace(/\\(.)/g, '$1') ?? text.slice(start, end), start, end, expression };
    if (whole === '"' || whole === '“') throw fault(word, 'This quotation mark is never closed.');
    if (whole === ';' || whole === '\n') sentences.push([]);
    else if (!/^(--|\/\/)/.test(whole)) sentences[sentences.length - 1].push(word);
  }
  return sentences.filter((words) => words.length > 0);
}

/** Just past the parenthesis that closes the one at `start`, on the same line. */
function endOfExpression(text: string, start: number): number {
  let depth = 0;
  for (const { 0: token, index } of text.slice(start).matchAll(/"(?:[^"\\\n]|\\.)*"|[()\n]/g)) {
    if (token === '\n') break;
    depth += Number(token === '(') - Number(token === ')');
    if (depth === 0) return start + index + 1;
  }
  throw fault({ text: '(', start, end: start + 1 }, 'This parenthesis is never closed.');
}

/** Where the instruction `draws`, it also shows the functions and expressions among the names. */
function restyle(names: readonly Word[], targets: Names, verb: Word, style: Style, draws = false): Theme {
  if (names.length === 0) throw fault(verb, `\`${verb.text}\` needs the name of a signature or a relation.`);
  const found = names.map((name) => resolve(name, targets));
  const styleOf = (label: string): Style =>
    draws && isComputed(label) && !targets.orders.has(label) ? { ...style, show: true } : style;
  return {
    sigs: Object.fromEntries(found.flatMap(({ sigs }) => sigs).map((label) => [label, style])),
    relations: Object.fromEntries(found.flatMap(({ relations }) => relations).map((label) => [label, styleOf(label)])),
  };
}

/** The style of a signature that refers to relations. Of several fields with one name, it means its own. */
function styleBy(name: Word, words: readonly Word[], targets: Names, make: (labels: string[]) => SigStyle): Theme {
  const { sigs } = resolve(name, sigsOf(targets));
  const found = words.map((word) => resolve(word, relationsOf(targets)).relations);
  const labelsFor = (sig: string): string[] =>
    found.map((labels) => labels.find((each) => each.startsWith(`${sig}.`)) ?? labels[0]);
  return {
    sigs: Object.fromEntries(sigs.map((sig) => [sig, make(labelsFor(sig))])),
    relations: Object.fromEntries(
      found
        .flat()
        .filter(isComputed)
        .map((each) => [each, { show: true }]),
    ),
  };
}

function splitSwitch(words: readonly Word[]): [names: readonly Word[], on: boolean] {
  return words.length > 1 && words.at(-1)?.text === 'off' ? [words.slice(0, -1), false] : [words, true];
}

/** A name of the model wins over a keyword that was added later. */
function isKeyword(word: Word, keyword: string, targets: Names): boolean {
  const { sigs, relations } = resolveOrNot(word, targets);
  return word.text === keyword && sigs.length + relations.length === 0;
}

type Found = Pick<ThemeTargets, 'sigs' | 'relations'>;

/** A label, or else every label that ends in the name: `keys` is both `Room.keys` and `Guest.keys`. */
function resolveOrNot(word: Word, targets: Names): Found {
  const name = word.text.replace(/^this\//, '');
  const { orders } = targets;
  const tests = [
    (label: string) => label === name,
    (label: string) => !orders.has(label) && (label.endsWith(`.${name}`) || label.endsWith(`/${name}`)),
  ];
  const found = tests.map((test) => ({ sigs: targets.sigs.filter(test), relations: targets.relations.filter(test) }));
  return found.find(({ sigs, relations }) => sigs.length + relations.length > 0) ?? found[0];
}

function resolve(word: Word, targets: Names): Found {
  if (word.expression && targets.takesRelations) {
    targets.checkExpression?.(word.start, word.end);
    const inside = isExpression(word.text) ? word.text.slice(1, -1).trim() : word.text;
    return { sigs: [], relations: [`(${inside})`] };
  }
  const found = resolveOrNot(word, targets);
  if (found.sigs.length + found.relations.length > 0) return found;
  const name = word.text.replace(/^this\//, '');
  // Witnesses come and go with commands, so any such name is taken.
  if (name.startsWith('$') && targets.takesRelations) return { sigs: [], relations: [name] };
  const kinds = [targets.sigs.length > 0 && 'signature', targets.takesRelations && 'relation'].filter(Boolean);
  const { orders } = targets;
  const names = [...targets.sigs, ...targets.relations].filter((label) => !orders.has(label) && !isExpression(label));
  const listed = names.slice(0, 20).join(', ') + (names.length > 20 ? ', …' : '');
  const advice = targets.takesRelations && /[-+&.~^*[{]/.test(name) ? ' An expression must be in parentheses.' : '';
  throw fault(word, `There is no ${kinds.join(' or ')} \`${name}\`.${advice}${listed && ` There are: ${listed}.`}`);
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
