// Reads what `open` and `%load` name. The resolver finds the files; this adds the reading of notebooks.
import { relativePath } from '../../model/paths.js';
import { Resolver, type ModelFile } from '../../model/resolver.js';
import { Refusal } from '../../syntax/diagnostic.js';
import type { Source, Span } from '../../syntax/source.js';
import type { Open } from '../../syntax/tree.js';
import type { Cell } from './cell.js';
import { emptyContext, errorsIn, rootOf, type Context, type ResolvedSegment } from './context.js';
import type { FileReader } from './effects.js';
import type { FileStore } from './files.js';
import { documentOf, readNotebook } from './ipynb.js';
import { codeCells } from './lists.js';

export class ModelFiles implements FileReader {
  readonly resolver: Resolver;
  private readonly notebooks = new WeakMap<Source, { file: ModelFile; version: number }>();

  /** `reading` has the notebooks that are being read for this one. */
  constructor(
    private readonly store: FileStore,
    private readonly reading: readonly string[],
    private readonly fold: (cells: readonly Cell[], path: string) => ResolvedSegment[][],
  ) {
    this.resolver = new Resolver(store, (source) => this.notebook(source));
  }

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
    if (this.isBeingRead(path)) throw new Refusal('load-cycle', `${path} loads itself.`, span);
    return this.resolver.read(this.text(path, span));
  }

  opened({ path: { text: path, span } }: Open, { parts, modules }: Context): Source | undefined {
    const { source: from, header } = rootOf(parts);
    const request = { path, relativePath: relativePath(header, path), from, header, writtenIn: span.source };
    try {
      const found = this.resolver.forCells(from, modules)(request);
      return found && 'parsed' in found ? found.source : undefined;
    } catch {
      // The checker reports it.
      return undefined;
    }
  }

  private isBeingRead(path: string): boolean {
    return this.reading.some((other) => this.store.identify(other) === this.store.identify(path));
  }

  /** Its model is what a new cell at its end would see. */
  private notebook(source: Source): ModelFile {
    if (this.isBeingRead(source.name)) throw new Error(`${source.name} opens itself.`);
    // It may load further files, so a change in any file counts.
    const { version } = this.store;
    const known = this.notebooks.get(source);
    if (known?.version === version) return known.file;
    const cells = codeCells(documentOf(readNotebook(source.text, source.name)), [], `${source.name}, `);
    const segments = this.fold(cells, source.name).flat();
    const { parts, modules, leftOut } = segments.at(-1)?.effect.context ?? emptyContext();
    const broken = segments.filter(({ segment }) => leftOut.some(({ span }) => span === segment.span));
    const diagnostics = broken.flatMap(({ effect }) => errorsIn(effect.diagnostics));
    const file = { source, parsed: { ...rootOf(parts), diagnostics }, modules };
    this.notebooks.set(source, { file, version });
    return file;
  }
}
