// Finds the file that an `open` names, for every front end. A host supplies only the reading of files.
import { librarySource } from '../library/index.js';
import { parse } from '../syntax/parser.js';
import type { Source } from '../syntax/source.js';
import type { ModuleHeader } from '../syntax/tree.js';
import type { ModuleRequest, ModuleResolver, ParsedSource, Resolution } from './api.js';
import { extensionOf, folderOf, isRelative, joinPath, relativePath } from './paths.js';

/** The Analyzer tries these in order, and then its library. */
const ANALYZER_EXTENSIONS = ['.als', '.md'];
const EXTENSIONS = [...ANALYZER_EXTENSIONS, '.ipynb', '.ALS', '.MD', '.IPYNB'];

/** Paths have "/" between their parts. */
export interface SourceFiles {
  /** Undefined where there is no such file. Throws where the file exists and cannot be read. */
  get(path: string): Source | undefined;
  /** The names in a folder, or undefined where the host cannot tell. */
  list(folder: string): readonly string[] | undefined;
  /** Equal for two paths to one file. */
  identify(path: string): string;
}

/** `%%module` cells, by name. */
export type ModuleCells = ReadonlyMap<string, ParsedSource>;

/** A file's declarations, and for a notebook its module cells too. */
export interface ModelFile extends ParsedSource {
  readonly modules?: ModuleCells;
}

export class Resolver {
  readonly #parsed = new WeakMap<Source, ModelFile>();
  /** For an opened notebook and each of its module cells, the module cells that it sees. */
  readonly #siblings = new WeakMap<Source, ModuleCells>();
  /** The first path by which each file was reached. The checker tells modules apart by their names. */
  readonly #paths = new Map<string, string>();

  /** `readNotebook` comes from the layer that knows about cells. */
  constructor(
    private readonly files: SourceFiles,
    private readonly readNotebook: (source: Source) => ModelFile,
  ) {}

  /** For a model whose root is the file `root`. */
  forFile(root: Source): ModuleResolver {
    this.#paths.set(this.files.identify(root.name), root.name);
    return (request) => this.#resolve(request, this.#siblings.get(request.from), false);
  }

  /** For a model that is made of cells. `root` stands for all of them. */
  forCells(root: Source, cells: ModuleCells): ModuleResolver {
    return (request) => {
      const { from } = request;
      const isCell = from === root || [...cells.values()].some(({ source }) => source === from);
      return this.#resolve(request, isCell ? cells : this.#siblings.get(from), true);
    };
  }

  /** Gives the same trees for as long as the file is unchanged. */
  read(source: Source): ModelFile {
    if (extensionOf(source.name) === 'ipynb') {
      const notebook = this.readNotebook(source);
      const { modules = new Map<string, ParsedSource>() } = notebook;
      for (const module of [notebook, ...modules.values()]) this.#siblings.set(module.source, modules);
      return notebook;
    }
    let file = this.#parsed.get(source);
    if (!file) this.#parsed.set(source, (file = { source, parsed: parse(source) }));
    return file;
  }

  /**
   * The file for `open path` in a text with the given name and header, or undefined for the library's module.
   * With `asWritten`, the path is also tried from the text's own folder, whatever its `module` line says.
   */
  find(path: string, opener: string, header: ModuleHeader | undefined, asWritten: boolean): Source | undefined {
    const stem = joinPath(folderOf(opener), relativePath(header, path));
    if (librarySource(path)) return this.#first(stem, ANALYZER_EXTENSIONS, true);
    const found = this.#first(stem, EXTENSIONS);
    return found ?? (asWritten ? this.#first(joinPath(folderOf(opener), path), EXTENSIONS) : undefined);
  }

  #resolve(request: ModuleRequest, cells: ModuleCells | undefined, inNotebook: boolean): Resolution | undefined {
    const { path, writtenIn } = request;
    const cell = cells?.get(path);
    if (cell) return cell;
    const header = this.#headerFor(request);
    const folder = folderOf(writtenIn.name);
    const found = this.find(path, writtenIn.name, header, false);
    if (found) return this.read(found);
    if (librarySource(path)) return undefined;

    const stem = joinPath(folder, relativePath(header, path));
    const beside = this.find(path, writtenIn.name, undefined, false);
    if (!header || !beside) return this.#otherCase(stem, path);
    // A file that is pasted into a cell keeps its `module` line, but not its folder.
    if (cells && !this.#parsed.has(writtenIn)) return this.read(beside);
    const reason = `Because of the line \`module ${header.name.text}\`, the path means ${stem}.als`;
    if (!inNotebook) return { advice: `${reason}, and not ${beside.name}.` };
    return { ...this.read(beside), warning: `The Alloy Analyzer does not find ${beside.name} here.\n${reason}.` };
  }

  /** An `open` that came by `%load` goes by the `module` line of its own file, and one in a cell by that of a cell. */
  #headerFor({ header, writtenIn }: ModuleRequest): ModuleHeader | undefined {
    const file = this.#parsed.get(writtenIn);
    if (file) return file.parsed.header;
    return header && this.#parsed.has(header.span.source) ? undefined : header;
  }

  /** As in the Analyzer, a file that cannot be read does not hide the library's module. */
  #first(stem: string, extensions: readonly string[], isInLibrary = false): Source | undefined {
    for (const extension of extensions) {
      try {
        const source = this.files.get(stem + extension);
        if (source) return this.#underFirstPath(source);
      } catch (error) {
        if (!isInLibrary) throw error;
      }
    }
    return undefined;
  }

  #underFirstPath(source: Source): Source {
    const identity = this.files.identify(source.name);
    const first = this.#paths.get(identity);
    const same = first !== undefined && this.files.identify(first) === identity && this.files.get(first);
    if (!same) this.#paths.set(identity, source.name);
    return same || source;
  }

  /** Windows and macOS would find such a file, so a model that was written there may count on it. */
  #otherCase(stem: string, path: string): Resolution | undefined {
    // The part of the stem that the `open` spells out.
    const steps = path.split('/').filter((step) => !isRelative(`${step}/`));
    const written = stem.split('/').slice(-steps.length);
    let found = stem.slice(0, stem.length - written.join('/').length);
    for (const [index, step] of written.entries()) {
      const isLast = index === written.length - 1;
      const wanted = (isLast ? EXTENSIONS.map((end) => step + end) : [step]).map((name) => name.toLowerCase());
      const names = this.files.list(found) ?? wanted.filter((name) => !isLast || this.#exists(found + name));
      const name = names.find((each) => wanted.includes(each.toLowerCase()));
      if (!name) return undefined;
      found += isLast ? name : `${name}/`;
    }
    if (!this.#exists(found)) return undefined;
    const spelt = found.replace(/\.\w+$/, '').split('/');
    const meant = [...path.split('/').slice(0, -written.length), ...spelt.slice(-written.length)].join('/');
    return {
      advice: `There is a file ${found}, whose name differs only in letter case.`,
      ...(meant !== path && meant.toLowerCase() === path.toLowerCase() && { meant }),
    };
  }

  #exists(path: string): boolean {
    try {
      return this.files.get(path) !== undefined;
    } catch {
      return false;
    }
  }
}
