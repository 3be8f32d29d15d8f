// All that the cells down to some point have declared and set. It never changes: each segment makes a new one.
import type { CheckedModule, ParsedSource, Part, Root } from '../../model/api.js';
import type { Diagnostic } from '../../syntax/diagnostic.js';
import type { Source, Span } from '../../syntax/source.js';
import type { CommandParagraph, Open, Paragraph } from '../../syntax/tree.js';
import { isMagic, type Cell, type Segment } from './cell.js';
import { PartList, type DeclaredName } from './replacement.js';
import { DEFAULT_SETTINGS, type Settings } from './settings.js';

export interface Context {
  /** The declarations that have not been replaced. Each reading of it takes time in proportion to their number. */
  readonly parts: readonly Part[];
  /** Unnamed facts and assertions that an exact copy replaced, the latest last. One returns when its copy is forgotten. */
  readonly shadowed: readonly Part[];
  /** The `%%module` cells, by name. */
  readonly modules: ReadonlyMap<string, ParsedSource>;
  /** Segments that should have declared something and could not. */
  readonly leftOut: readonly LeftOut[];
  readonly settings: Settings;
  /** What `%reset` goes back to. */
  readonly defaults: Settings;
  /** The words of each `%theme`, or its file. */
  readonly theming: readonly (Span | Source)[];
}

export interface LeftOut {
  readonly span: Span;
  readonly reason: string;
  /** For a cell that failed and cannot be edited: what later cells must declare to make up for it. */
  readonly lost?: readonly string[];
}

const partLists = new WeakMap<Context, PartList>();

export function partListOf(context: Context): PartList {
  if (!partLists.has(context)) partLists.set(context, new PartList(context.parts));
  return partLists.get(context)!;
}

/** Unlike a spread, this does not read `parts`. */
export function changed(
  context: Context,
  changes: Partial<Omit<Context, 'parts'>>,
  list = partListOf(context),
): Context {
  const { shadowed, modules, leftOut, settings, defaults, theming } = context;
  const next: Context = {
    get parts() {
      return list.toArray();
    },
    shadowed,
    modules,
    leftOut,
    settings,
    defaults,
    theming,
    ...changes,
  };
  partLists.set(next, list);
  return next;
}

export function emptyContext(defaults: Settings = DEFAULT_SETTINGS): Context {
  return { parts: [], shadowed: [], modules: new Map(), leftOut: [], settings: defaults, defaults, theming: [] };
}

/** What one segment does to the context. */
export interface Effect {
  /** What the segment itself sees, and those below it. */
  readonly context: Context;
  readonly added: readonly Part[];
  readonly removed: readonly DeclaredName[];
  readonly commands: readonly CommandParagraph[];
  /** What can be told without checking: syntax errors, a bad option, a missing file. */
  readonly diagnostics: readonly Diagnostic[];
}

/** A segment with its place in a notebook. */
export interface ResolvedSegment {
  readonly cell: Cell;
  readonly segment: Segment;
  readonly effect: Effect;
  /** The context with the segment's own declarations and commands, checked on demand. */
  readonly module: CheckedModule;
  /** The nearest segment above that shows an instance. */
  readonly anchor: ResolvedSegment | undefined;
}

/** The source of the notebook as a whole, which has no text of its own. */
export const NOTEBOOK: Source = { name: 'the notebook', text: '' };

export function rootOf(parts: readonly Part[]): Root {
  return {
    source: NOTEBOOK,
    header: parts.find((part) => part.kind === 'module'),
    opens: parts.filter((part): part is Open => part.kind === 'open'),
    paragraphs: parts.filter((part): part is Paragraph => part.kind !== 'open' && part.kind !== 'module'),
  };
}

/** A `%reset` that was not refused. */
export function startsAfresh({ cell, segment, effect }: ResolvedSegment): boolean {
  return !cell.hasFailed && isMagic(segment, '%reset') && effect.diagnostics.length === 0;
}

export function errorsIn(diagnostics: readonly Diagnostic[]): Diagnostic[] {
  return diagnostics.filter(({ severity }) => severity === 'error');
}
