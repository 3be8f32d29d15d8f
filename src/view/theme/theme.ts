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
export const DIRECTIONS = ['down', 'right'] as const;

export interface Theme {
  /** By label. A signature inherits from the one that it extends. */
  readonly sigs?: Readonly<Record<string, SigStyle>>;
  /** Fields, witnesses and derived relations, by label. */
  readonly relations?: Readonly<Record<string, RelationStyle>>;
  /** The signatures to project over. Where absent, one that serves as time is; `[]` projects over none. */
  readonly project?: readonly string[];
  readonly layout?: (typeof LAYOUTS)[number];
  readonly direction?: (typeof DIRECTIONS)[number];
}

export interface SigStyle {
  /** For a subset signature, this shows or hides its badge. */
  readonly show?: boolean;
  readonly label?: string;
  /** A name, or `#rrggbb`. */
  readonly colour?: Colour;
  readonly shape?: Shape;
  /** Its atoms are values, written inside the nodes that refer to them. */
  readonly attribute?: boolean;
  readonly hideUnconnected?: boolean;
}

export interface RelationStyle {
  /** A derived relation is drawn only where this is true. */
  readonly show?: boolean;
  readonly label?: string;
  readonly colour?: Colour;
  /** Written inside the node of its first column, and not as edges. */
  readonly attribute?: boolean;
}

/** The labels that a theme may speak of. */
export interface ThemeTargets {
  readonly sigs: readonly string[];
  readonly relations: readonly string[];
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
