// Finds what `open` and `%load` name: a module cell, or an .als, .md or .ipynb file.
import { librarySource } from '../../library/index.js';
import type { ModuleRequest, ModuleResolver, Root } from '../../model/api.js';
import { extensionOf, folderOf, joinPath, MODULE_EXTENSIONS } from '../../model/paths.js';
import { Refusal } from '../../syntax/diagnostic.js';
import { parse } from '../../syntax/parser.js';
import type { Source, Span } from '../../syntax/source.js';
import type { Cell } from './cell.js';
import { emptyContext, errorsIn, rootOf, type Context, type ResolvedSegment } from './context.js';
import { codeCells } from './document.js';
import type { FileReader, ModelFile } from './effects.js';
import type { FileStore } from './files.js';
import { documentOf, readNotebook } from './ipynb.js';

export class ModelFiles implements FileReader {
  private readonly parsed = new WeakMap<Source, { file: ModelFile; version: number }>();
  /** For an opened notebook and each of its module cells, the module cells that it sees. */
  private readonly siblings = new WeakMap<Source, Context['modules']>();

  constructor(
    private readonly store: FileStore,
    private readonly reading: readonly string[],
    private readonly fold: (cells: readonly Cell[], path: string) => ResolvedSegment[][],
  ) {}

  text(path: string, span: Span): Source {
    let source: Source | undefined;
    try {
      source = this.store.get(path);
    } catch (error) {
      throw new Refusal('unreadable-file', (error as Error).message, span);
    }
    if (source) return source;
    throw new Refusal('missing-file', `There is no file ${path}.\nA path starts from the notebook's folder.`, span);
  }

  model(path: string, span: Span): ModelFile {
    if (this.reading.includes(path)) throw new Refusal('load-cycle', `${path} loads itself.`, span);
    return this.read(this.text(path, span));
  }

  resolver(root: Root, modules: Context['modules']): ModuleResolver {
    return (request) => {
      const { path, from } = request;
      if (from.library) return undefined;
      const isCell = from === root.source || [...modules.values()].some(({ source }) => source === from);
      const cell = (isCell ? modules : this.siblings.get(from))?.get(path);
      if (cell || librarySource(path)) return cell;
      // An `open` that came by `%load` starts from its own file.
      const open = from === root.source ? root.opens.find((each) => each.path.text === path) : undefined;
      return this.find(request, folderOf((open?.span.source ?? from).name));
    };
  }

  private find({ path, relativePath }: ModuleRequest, folder: string): ModelFile | undefined {
    // A pasted file keeps its `module` line but not its folder, so the path is also tried as it is written.
    for (const stem of new Set([relativePath, path])) {
      for (const extension of MODULE_EXTENSIONS) {
        const source = this.store.get(joinPath(folder, stem + extension));
        if (source && this.reading.includes(source.name)) throw new Error(`${source.name} opens itself.`);
        if (source) return this.read(source);
      }
    }
    return undefined;
  }

  private read(source: Source): ModelFile {
    const isNotebook = extensionOf(source.name) === 'ipynb';
    // A notebook may load further files.
    const version = isNotebook ? this.store.version : 0;
    const known = this.parsed.get(source);
    if (known?.version === version) return known.file;
    const file = isNotebook ? this.readNotebook(source) : { source, parsed: parse(source) };
    this.parsed.set(source, { file, version });
    return file;
  }

  /** Its model is what a new cell at its end would see. */
  private readNotebook(source: Source): ModelFile {
    const cells = codeCells(documentOf(readNotebook(source.text, source.name)), [], `${source.name}, `);
    const segments = this.fold(cells, source.name).flat();
    const { parts, modules, leftOut } = segments.at(-1)?.effect.context ?? emptyContext();
    const broken = segments.filter(({ segment }) => leftOut.some(({ span }) => span === segment.span));
    const diagnostics = broken.flatMap(({ effect }) => errorsIn(effect.diagnostics));
    for (const module of [{ source }, ...modules.values()]) this.siblings.set(module.source, modules);
    return { source, parsed: { ...rootOf(parts), diagnostics }, modules };
  }
}
