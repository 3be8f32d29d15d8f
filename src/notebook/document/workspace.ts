// Turns a list of cells into placed steps: a pure function of the list and the files, which repeats no work.
import type { CheckedModule, CheckedSource, ModuleResolver, ParsedSource, Part } from '../../model/api.js';
import { Checker, checkSource } from '../../model/check.js';
import { featuresOf } from '../../model/names/imports.js';
import { extensionOf } from '../../model/paths.js';
import { decodeText, normalizeLineEnds } from '../../syntax/decode.js';
import type { Diagnostic } from '../../syntax/diagnostic.js';
import type { Source } from '../../syntax/source.js';
import { isMagic, type Cell, type Segment } from './cell.js';
import {
  emptyContext,
  errorsIn,
  rootOf,
  startsAfresh,
  type Context,
  type Effect,
  type ResolvedSegment,
} from './context.js';
import { effectOf, loadsInstance, moduleOf, pathOf } from './effects.js';
import { FileStore, type Files } from './files.js';
import { ModelFiles } from './modules.js';
import type { Settings } from './settings.js';

interface Memo {
  readonly before: Context;
  /** All else that the effect depends on. */
  readonly circumstances: string;
  readonly effect: Effect;
  readonly module: () => CheckedModule;
}

const SHOWING_MAGICS = new Set(['%next', '%previous', '%show', '%compare', '%%exercise']);

export class Workspace {
  private readonly checker = new Checker();
  private readonly start: Context;
  readonly models: ModelFiles;
  private readonly memos = new WeakMap<Segment, Memo>();
  private modules = new WeakMap<Context, CheckedModule>();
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

  /** Each cell's steps, once the files that they name are at hand. */
  place(cells: readonly Cell[]): Promise<ResolvedSegment[][]> {
    return this.files.settle(() => this.fold(cells));
  }

  /** The context with more parts, which replace nothing. */
  check(context: Context, more: readonly Part[] = []): CheckedModule {
    let module = more.length === 0 ? this.modules.get(context) : undefined;
    if (!module) {
      const root = rootOf([...context.parts, ...more]);
      module = this.checker.check(root, this.models.resolver.forCells(root.source, context.modules));
      if (more.length === 0) this.modules.set(context, module);
    }
    return module;
  }

  /** Finds what a file that is no cell opens, notebooks too. */
  resolverFor(source: Source): ModuleResolver {
    return this.models.resolver.forFile(source);
  }

  private checkAlone({ source, parsed }: ParsedSource, context: Context): CheckedModule {
    const root = { ...parsed, source };
    return this.checker.check(root, this.models.resolver.forCells(root.source, context.modules));
  }

  private fold(cells: readonly Cell[]): ResolvedSegment[][] {
    if (this.version !== this.files.version) this.modules = new WeakMap();
    this.version = this.files.version;
    // Every model opens it. This asks for the user's own copy while there is still time to wait for it.
    this.models.resolver.find('util/integer', '', undefined, false);
    let context = this.start;
    let anchor: ResolvedSegment | undefined;
    return cells.map((cell) =>
      cell.segments.map((segment) => {
        const { effect, module } = this.memoOf(cell, segment, context);
        const resolved: ResolvedSegment = {
          cell,
          segment,
          effect,
          anchor,
          get module() {
            return module();
          },
        };
        context = effect.context;
        if (showsInstance(resolved)) anchor = resolved;
        else if (startsAfresh(resolved)) anchor = undefined;
        return resolved;
      }),
    );
  }

  private memoOf(cell: Cell, segment: Segment, before: Context): Memo {
    const circumstances = `${this.version} ${cell.mayFail} ${cell.source.name}`;
    const known = this.memos.get(segment);
    if (known?.before === before && known.circumstances === circumstances) return known;

    const effect = effectOf(segment, before, this.models);
    const isModule = isMagic(segment, '%%module');
    let checked: CheckedModule | undefined;
    const module = (): CheckedModule =>
      (checked ??= isModule ? this.checkAlone(moduleOf(segment), before) : this.check(effect.context, effect.commands));
    // Asks for the files that are opened, while there is still time to wait for them.
    if (isModule || effect.added.some(opensModule)) module();
    // A cell that is meant to fail leaves no trace, just as under a front end that keeps only the cells that ran.
    const faults = (): Diagnostic[] => effect.added.flatMap((part) => module().report(part).diagnostics);
    const isVoid = cell.mayFail && errorsIn([...effect.diagnostics, ...faults()]).length > 0;
    const memo = { before, circumstances, effect: isVoid ? { ...effect, context: before } : effect, module };
    this.memos.set(segment, memo);
    return memo;
  }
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
