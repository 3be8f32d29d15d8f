// How instances are drawn. Part of the stored result format. Whatever is absent is chosen from the instance.

export const SHAPES = [
  'box',
  'ellipse',
  'hexagon',
  'trapezoid',
  'parallelogram',
  'octagon',
  'house',
  'diamond',
] as const;
export type Shape = (typeof SHAPES)[number];

/** Each has a light and a dark form. */
export const COLOURS = ['blue', 'orange', 'green', 'purple', 'yellow', 'red', 'cyan', 'gray'] as const;
export type Colour = (typeof COLOURS)[number] | `#${string}`;

export const LAYOUTS = ['layered', 'force', 'tables'] as const;
export const VIEWS = ['one', 'pair', 'all', 'table', 'chart'] as const;
export const DIRECTIONS = ['down', 'right'] as const;

/** Where a relation's arrows point. `level` keeps their two ends in one row, and `any` leaves it to the other arrows. */
export const HEADINGS = ['down', 'up', 'right', 'left', 'level', 'any'] as const;
export type Heading = (typeof HEADINGS)[number];

/** What is chosen from the structure of an instance, unless the theme switches it off. */
export const AUTOMATIC = ['grids', 'groups', 'shapes', 'reduction', 'fading'] as const;
export type Automatic = (typeof AUTOMATIC)[number];

/** Each instruction of `%theme`, with the fixed words that may follow it. */
export const THEME_KEYWORDS = new Map<string, readonly string[]>([
  ['show', ['unconnected', 'witnesses', 'atoms-of']],
  ['hide', ['unconnected', 'witnesses', 'atoms-of']],
  ['label', ['by']],
  ['emoji', []],
  ['number', ['off']],
  ['colour', COLOURS],
  ['shape', SHAPES],
  ['attribute', []],
  ['both', []],
  ['edge', []],
  ['node', []],
  ['grid', ['by', 'off']],
  ['group', ['off']],
  ['reduce', ['off']],
  ['mention', ['off']],
  ['project', []],
  ['layout', LAYOUTS],
  ['direction', HEADINGS],
  ['view', VIEWS],
  ['automatic', [...AUTOMATIC, 'off']],
  ['defaults', ['analyzer']],
  ['reset', []],
]);

export interface Theme {
  /** By label. A signature inherits from the one that it extends. */
  readonly sigs?: Readonly<Record<string, SigStyle>>;
  /** Fields, witnesses and functions by label, and expressions by their text in parentheses. */
  readonly relations?: Readonly<Record<string, RelationStyle>>;
  /** The signatures to project over. Where absent, one that serves as time is; `[]` projects over none. */
  readonly project?: readonly string[];
  readonly layout?: (typeof LAYOUTS)[number];
  readonly direction?: (typeof DIRECTIONS)[number];
  readonly automatic?: Readonly<Partial<Record<Automatic, boolean>>>;
  /** Whatever the theme leaves open is drawn as the Alloy Analyzer draws it. */
  readonly defaults?: 'analyzer';
  /** False hides each witness that has no `show` of its own. */
  readonly witnesses?: boolean;
  /** The view of a trace that the user chose. It has no effect on the layout. */
  readonly view?: string;
  readonly positions?: Positions;
}

/** The nodes that the user dragged. */
export interface Positions {
  /** The digest of the automatic layout that they were dragged in. They are ignored in any other. */
  readonly layout: string;
  readonly nodes: readonly { readonly id: string; readonly x: number; readonly y: number }[];
}

/** What a signature, a set or a relation can have. For a set, the colour, shape and emoji are those of its members. */
interface CommonStyle {
  /** For a set, this shows or hides its badge. A function or an expression is drawn only where it is true. */
  readonly show?: boolean;
  readonly label?: string;
  /** A name, or `#rrggbb`. */
  readonly colour?: Colour;
  readonly shape?: Shape;
  readonly emoji?: string;
  readonly hideUnconnected?: boolean;
  /** Shows or hides the atoms of a set, or the tuples of an expression, wherever they are drawn. */
  readonly members?: boolean;
  /** A set's name follows its members where they are written as attributes. */
  readonly inAttributes?: boolean;
  /** A relation is drawn as boxes around atoms, or a set as one box. False prevents that. */
  readonly group?: boolean;
}

export interface SigStyle extends CommonStyle {
  /** Its atoms are values, written inside the nodes that refer to them. */
  readonly attribute?: boolean;
  /** The relation whose value is written in place of an atom's name. */
  readonly labelBy?: string;
  /** The two relations that give each atom its row and column in a grid. `[]` prevents a grid. */
  readonly gridBy?: readonly string[];
  /** False drops the number from the names of its atoms. */
  readonly numbered?: boolean;
}

export interface RelationStyle extends CommonStyle {
  /** True writes it inside the node of its first column. False draws it as arrows, and never as a grid or as boxes. */
  readonly attribute?: boolean;
  /** An attribute is drawn as arrows too. */
  readonly arrows?: boolean;
  readonly grid?: boolean;
  /** The arrows that follow from transitivity are left out. It has no effect on a relation that is not transitive. */
  readonly reduce?: boolean;
  readonly direction?: Heading;
}

export const BUILT_IN_SIGS = ['Int', 'String'];

/** The functions of util/ordering that the Analyzer draws. By default Pewter draws only `next`, as dotted arrows. */
export const ORDER_FUNCTIONS = ['first', 'last', 'next', 'prev'] as const;

export function orderLabel(sig: string, name: (typeof ORDER_FUNCTIONS)[number] = 'next'): string {
  return `${sig}/${name}`;
}

/** The labels that a theme may speak of. */
export interface ThemeTargets {
  readonly sigs: readonly string[];
  readonly relations: readonly string[];
  /** For each column of a relation, the labels of the signatures that it may hold and of those that they extend. */
  readonly columns?: ReadonlyMap<string, readonly (readonly string[])[]>;
  /** The signatures that are ordered. */
  readonly ordered?: readonly string[];
  /** The signatures that are declared with `in`, and with `extends`. */
  readonly subsets?: readonly string[];
  readonly extensions?: readonly string[];
  /** Called with the offsets of each expression in a theme's words. It throws where that does not check. */
  readonly checkExpression?: (start: number, end: number) => void;
}

/** A theme's words or file cannot be understood. The offsets are into the text that was given. */
export class ThemeError extends Error {
  constructor(
    message: string,
    readonly start: number,
    readonly end: number,
  ) {
    super(message);
  }
}

export function isColour(value: unknown): value is Colour {
  return typeof value === 'string' && (/^#[0-9a-f]{6}$/i.test(value) || COLOURS.some((name) => name === value));
}

/** An expression goes by its text, in parentheses. */
export function isExpression(label: string): boolean {
  return label.startsWith('(');
}

/** The labels of fields have a dot, those of witnesses a dollar sign, and the rest are worked out only on request. */
export function isComputed(label: string): boolean {
  return isExpression(label) || !(label.includes('.') || label.startsWith('$'));
}

/** Whether the picture depends on the value of this function or expression. */
export function isUsed(theme: Theme | undefined, label: string): boolean {
  const { show, ...style } = entryOf(theme?.relations, label) ?? {};
  return show === true || Object.keys(style).length > 0;
}

/** Labels are users' names, so "constructor" must not find what every object inherits. */
export function entryOf<T>(record: Readonly<Record<string, T>> | undefined, label: string): T | undefined {
  return record && Object.hasOwn(record, label) ? record[label] : undefined;
}

/** `change` wins, key by key. A key that it sets to `undefined` goes back to its default. */
export function mergeThemes(base: Theme, change: Theme): Theme {
  return withoutUndefined({
    ...base,
    ...change,
    sigs: mergeStyles(base.sigs, change.sigs),
    relations: mergeStyles(base.relations, change.relations),
    automatic: unlessEmpty(withoutUndefined({ ...base.automatic, ...change.automatic })),
  });
}

function mergeStyles<T extends object>(
  base: Readonly<Record<string, T>> = {},
  change: Readonly<Record<string, T>> = {},
): Record<string, T> | undefined {
  const merged = Object.keys({ ...base, ...change })
    .map((label) => [label, withoutUndefined({ ...entryOf(base, label), ...entryOf(change, label) } as T)] as const)
    .filter(([, style]) => Object.keys(style).length > 0);
  return merged.length > 0 ? Object.fromEntries(merged) : undefined;
}

function withoutUndefined<T extends object>(object: T): T {
  return Object.fromEntries(Object.entries(object).filter(([, value]) => value !== undefined)) as T;
}

function unlessEmpty<T extends object>(object: T): T | undefined {
  return Object.keys(object).length > 0 ? object : undefined;
}
