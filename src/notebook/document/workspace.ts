// Turns a list of cells into resolved segments: a pure function of the list and the files, which repeats no work.
import type { CheckedModule, CheckedSource, ModuleResolver, Part, Root } from '../../model/api.js';
import { Checker, checkSource } from '../../model/check.js';
import { featuresOf } from '../../model/names/imports.js';
import { extensionOf } from '../../model/paths.js';
import { decodeText, normalizeLineEnds } from '../../syntax/decode.js';
import type { Diagnostic } from '../../syntax/diagnostic.js';
import type { Source } from '../../syntax/source.js';
import type { Paragraph } from '../../syntax/tree.js';
import { LruCache } from '../../util/lru-cache.js';
import { isMagic, type Cell, type Segment } from './cell.js';
import {
  emptyContext,
  errorsIn,
  partListOf,
  rootOf,
  startsAfresh,
  type Context,
  type Effect,
  type ResolvedSegment,
} from './context.js';
import { effectOf, loadsInstance, moduleOf, pathOf } from './effects.js';
import { lostEffect } from './failed-cells.js';
import { FileStore, type Files } from './files.js';
import { ModelFiles } from './modules.js';
import type { PartList } from './replacement.js';
import type { Settings } from './settings.js';

interface Memo {
  readonly before: Context;
  /** All else that the effect depends on. */
  readonly circumstances: Circumstances;
  readonly effect: Effect;
  readonly module: CheckedModule;
}

interface Circumstances {
  readonly version: number;
  readonly name: string;
  readonly mayFail: boolean;
  readonly hasFailed: boolean;
}

/** The last list that was resolved. The next one mostly starts as it does. */
interface Fold {
  readonly cells: readonly Cell[];
  readonly circumstances: readonly Circumstances[];
  readonly resolved: ResolvedSegment[][];
}

const KEPT_DEPTHS = 256;

const SHOWING_MAGICS = new Set([
  '%shrink',
  '%prove',
  '%deepen',
  '%minimize',
  '%maximize',
  '%next',
  '%previous',
  '%show',
  '%compare',
  '%%exercise',
]);

export class Workspace {
  private readonly checker = new Checker();
  private readonly start: Context;
  readonly models: ModelFiles;
  /** For `%deepen`: see queries/deepening.ts. */
  readonly depths = new LruCache<string, number>(KEPT_DEPTHS);
  private readonly memos = new WeakMap<Segment, Memo>();
  private checked = new WeakMap<Context['modules'], WeakMap<PartList, CheckedModule>>();
  private last?: Fold;
  private version = 0;

  /** `reading` holds the notebooks that are being read for this one, to catch a cycle. */
  constructor(
    readonly files: FileStore,
    settings?: Settings,
    reading: readonly string[] = [],
  ) {
    this.start = emptyContext(settings);
    // The checker is busy while it opens a notebook, so that one gets its own.
    this.models = new ModelFiles(files, reading, (cells, path) =>
      new Workspace(files, settings, [...reading, path]).fold(cells),
    );
  }

  /** Each cell's segments, once the files that they name are at hand. The cells must not change while `cells` is in use. */
  place(cells: readonly Cell[]): Promise<ResolvedSegment[][]> {
    return this.files.settle(() => this.fold(cells));
  }

  /** The context with more parts, which replace nothing. */
  check(context: Context, more: readonly Part[] = []): CheckedModule {
    if (!areParagraphs(more)) return this.checkRoot(rootOf([...context.parts, ...more]), context);
    const known = this.checked.get(context.modules) ?? new WeakMap<PartList, CheckedModule>();
    this.checked.set(context.modules, known);
    const list = partListOf(context);
    let module = known.get(list);
    if (!module) {
      const above = list.parent && known.get(list.parent);
      const { added } = list;
      module =
        above && areParagraphs(added)
          ? this.checker.extend(above, added)
          : this.checkRoot(rootOf(context.parts), context);
      known.set(list, module);
    }
    return this.checker.extend(module, more);
  }

  /** Finds what a file that is no cell opens, notebooks too. */
  resolverFor(source: Source): ModuleResolver {
    return this.models.resolver.forFile(source);
  }

  private checkRoot(root: Root, { modules }: Context): CheckedModule {
    return this.checker.check(root, this.models.resolver.forCells(root.source, modules));
  }

  private fold(cells: readonly Cell[]): ResolvedSegment[][] {
    // Every model opens it. This asks for the user's own copy while there is still time to wait for it.
    this.models.resolver.find('util/integer', '', undefined, false);
    if (this.version !== this.files.version) [this.checked, this.last] = [new WeakMap(), undefined];
    this.version = this.files.version;
    const { last = { cells: [], circumstances: [], resolved: [] } } = this;
    if (last.cells === cells) return last.resolved;

    let shared = 0;
    while (
      shared < cells.length &&
      cells[shared] === last.cells[shared] &&
      this.isUnder(cells[shared], last.circumstances[shared])
    )
      shared++;
    const [circumstances, resolved] = [last.circumstances.slice(0, shared), last.resolved.slice(0, shared)];
    let previous = resolved.findLast((segments) => segments.length > 0)?.at(-1);
    for (const cell of cells.slice(shared)) {
      const { mayFail, hasFailed, source } = cell;
      const own = { version: this.version, name: source.name, mayFail, hasFailed };
      circumstances.push(own);
      resolved.push(
        cell.segments.map((segment) => {
          const { effect, module } = this.memoOf(cell, segment, previous?.effect.context ?? this.start, own);
          return (previous = { cell, segment, effect, module, anchor: previous && anchorBelow(previous) });
        }),
      );
    }
    this.last = { cells, circumstances, resolved };
    return resolved;
  }

  private isUnder(cell: Cell, { version, name, mayFail, hasFailed }: Circumstances): boolean {
    return (
      version === this.version && name === cell.source.name && mayFail === cell.mayFail && hasFailed === cell.hasFailed
    );
  }

  private memoOf(cell: Cell, segment: Segment, before: Context, circumstances: Circumstances): Memo {
    const known = this.memos.get(segment);
    if (known?.before === before && this.isUnder(cell, known.circumstances)) return known;

    let effect = effectOf(segment, before, this.models);
    const own = isMagic(segment, '%%module') ? moduleOf(segment) : undefined;
    if (cell.hasFailed) effect = lostEffect(segment, before, effect, own);
    const module = own
      ? this.checkRoot({ ...own.parsed, source: own.source }, before)
      : this.check(effect.context, effect.commands);
    // Asks for the files that are opened, while there is still time to wait for them.
    if (own || effect.added.some(opensModule)) module.modules();
    // A cell that is meant to fail leaves no trace, just as under a front end that keeps only the cells that ran.
    const faults = (): Diagnostic[] => effect.added.flatMap((part) => module.report(part).diagnostics);
    const isVoid = cell.mayFail && errorsIn([...effect.diagnostics, ...faults()]).length > 0;
    const memo = { before, circumstances, effect: isVoid ? { ...effect, context: before } : effect, module };
    this.memos.set(segment, memo);
    return memo;
  }
}

const flattened = new WeakMap<readonly (readonly ResolvedSegment[])[], ResolvedSegment[]>();

/** The segments of all the cells. A run of a whole document asks for the same list at each cell. */
export function allSegments(cells: readonly (readonly ResolvedSegment[])[]): readonly ResolvedSegment[] {
  let segments = flattened.get(cells);
  if (!segments) {
    flattened.set(cells, (segments = []));
    for (const own of cells) for (const segment of own) segments.push(segment);
  }
  return segments;
}

function areParagraphs(parts: readonly Part[]): parts is readonly Paragraph[] {
  return parts.every(({ kind }) => kind !== 'open' && kind !== 'module');
}

function anchorBelow(resolved: ResolvedSegment): ResolvedSegment | undefined {
  if (resolved.cell.hasFailed) return resolved.anchor;
  if (showsInstance(resolved)) return resolved;
  return startsAfresh(resolved) ? undefined : resolved.anchor;
}

/** Whether the part makes the checker look for a file. A `module` line changes where it looks. */
function opensModule(part: Part): boolean {
  return part.kind === 'open' || part.kind === 'module' || part.kind === 'enum' || featuresOf(part).sequences;
}

/** The model and instance files that a segment opens or loads, directly or through others. */
export function filesReadAt(resolved: ResolvedSegment): { path: string; isOpened: boolean }[] {
  const { segment, effect } = resolved;
  const pathsOf = (sources: readonly Source[]): string[] =>
    [...new Set(sources)].flatMap(({ name }) => (extensionOf(name) === '' ? [] : name));
  const loaded = isMagic(segment, '%load')
    ? [pathOf(segment), ...pathsOf(effect.added.map(({ span }) => span.source))]
    : [];
  // Any model opens util/integer, so `%save` counts too.
  const opens = isMagic(segment, '%%module', '%save') || effect.added.some(opensModule);
  const modules = new Set(opens ? resolved.module.modules().opens.values() : []);
  for (const module of modules) for (const opened of module.opens.values()) modules.add(opened);
  const opened = pathsOf(
    [...modules].flatMap(({ text }) => [text.source, ...text.paragraphs.map(({ span }) => span.source)]),
  );
  return [...loaded.map((path) => ({ path, isOpened: false })), ...opened.map((path) => ({ path, isOpened: true }))];
}

/**
 * Checks an .als or .md file with all that it opens, notebooks too. `name` is the file's path as `files` takes it, and
 * as messages show it.
 */
export function checkModelFile(name: string, content: string | Uint8Array, files: Files): Promise<CheckedSource> {
  const text = typeof content === 'string' ? normalizeLineEnds(content.replace(/^\uFEFF/, '')) : decodeText(content);
  const source = { name, text };
  const workspace = new Workspace(new FileStore(files));
  return workspace.files.settle(() => checkSource(source, workspace.resolverFor(source)));
}

function showsInstance({ cell, segment, effect }: ResolvedSegment): boolean {
  if (cell.mayFail && !(segment.kind === 'paragraphs' && effect.commands.some(({ expect }) => expect !== undefined))) {
    return false;
  }
  if (segment.kind === 'magic') return SHOWING_MAGICS.has(segment.name) || loadsInstance(segment);
  return effect.commands.length > 0;
}
