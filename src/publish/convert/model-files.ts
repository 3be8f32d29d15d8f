// The files of a conversion to .als or .md: one for each version of the model, and one for each module that they open.
import { librarySource } from '../../library/index.js';
import { checkSource } from '../../model/check.js';
import { normalizeLineEnds } from '../../syntax/decode.js';
import type { Diagnostic } from '../../syntax/diagnostic.js';
import { renderDiagnostic } from '../../syntax/excerpt.js';
import { parse } from '../../syntax/parser.js';
import { positionAt, type Source } from '../../syntax/source.js';
import { Obstacle, refuseErrors, type Read } from '../input.js';
import { adaptModules } from './analyzer/adapt.js';
import { flagsOf } from './analyzer/flags.js';
import { asComment } from './comments.js';
import { allImports, placeModules, type Module } from './modules.js';
import type { ModelFormat } from './write.js';

export interface Destination {
  /** The output's file name, with no folder. */
  readonly name: string;
  /** Reads from the output's folder. */
  readonly read: Read;
  readonly isBesideInput: boolean;
  /** Whether the conversion has read the file at this path from the output's folder. */
  isInput(path: string): boolean;
}

export interface ConvertedFile {
  /** From the output's folder. */
  readonly path: string;
  readonly text: string;
  /** In place of the text, for a picture. */
  readonly bytes?: Uint8Array;
  /** What it holds, where there is more than one file. */
  readonly about?: string;
}

export interface Converted {
  /** The output itself is the last. */
  readonly files: readonly ConvertedFile[];
  readonly warnings: readonly string[];
}

/** Marks each file that the user did not name. Only such a file is replaced without being asked for. */
const MARK = 'Written by `pewter convert`, which may replace this file.';

export class ModelFiles {
  private readonly versions: ConvertedFile[] = [];
  private readonly modules = new Map<string, string>();
  private readonly warnings: string[] = [];
  private names: readonly string[];

  constructor(
    private readonly format: ModelFormat,
    private readonly destination: Destination,
  ) {
    this.names = [destination.name];
  }

  /** The names of so many versions. The last has the name that was asked for. */
  reserve(count: number): readonly string[] {
    const { name } = this.destination;
    const numbered = (index: number): string => String(index + 1).padStart(String(count - 1).length, '0');
    const earlier = Array.from({ length: count - 1 }, (_, index) => name.replace(/(?=\.\w+$)/, `-${numbered(index)}`));
    const taken = earlier.find((path) => !this.mayReplace(path));
    if (taken) throw new Obstacle(`An earlier version of the model would go in ${taken}, and that name is taken.`);
    return (this.names = [...earlier, name]);
  }

  /** `cells` are those whose commands it holds, where there are other versions. */
  add(root: Module, notes: readonly string[], cells?: readonly string[]): void {
    const adapted = adaptModules(root);
    const placed = placeModules(
      root,
      (module) => adapted.get(module)!,
      (path, text) => this.accepts(`${path}.als`, text),
    );
    for (const { name, text } of placed.modules.values()) this.modules.set(name, text);
    this.refuseOtherModules([placed.root, ...placed.modules.values()], placed.modules);
    const checked = checkSource(placed.root, ({ path, from }) => (from.library ? undefined : placed.modules.get(path)));
    refuseErrors(checked.diagnostics);
    const flags = flagsOf(checked, [placed.root, ...placed.modules.values()]);
    const { name, text } = placed.root;
    this.warn(flags);
    this.warnings.push(...notes.map((note) => `warning: In ${name}, ${note}.`));

    const about = cells && describeVersion(cells);
    const remarks = [
      ...(about ? [`Version ${this.versions.length + 1} of ${this.names.length}: ${about}.`] : []),
      ...notes.map((note) => `Note: ${note}.`),
      ...flags.map(
        ({ span, message }) =>
          `Note: ${span.source.name}, line ${positionAt(span.source, span.start).line}: ${message}`,
      ),
      ...(name === this.destination.name ? [] : [MARK]),
    ];
    // At the end, so that the lines stay as the notes count them.
    const ending = this.format === 'als' ? asComment(remarks.join('\n')) : remarks.join('\n\n');
    this.versions.push({ path: name, text: remarks.length > 0 ? `${text}\n${ending}\n` : text, about });
  }

  warn(diagnostics: readonly Diagnostic[]): void {
    this.warnings.push(...diagnostics.map((each) => renderDiagnostic(each)));
  }

  result(): Converted {
    const modules = [...this.modules]
      .filter(([path, text]) => this.onDisk(path) !== text)
      .map(([path, text]) => ({ path, text: `${text.trimEnd()}\n\n${asComment(MARK)}\n`, about: 'a module' }));
    return { files: [...modules, ...this.versions], warnings: this.warnings };
  }

  /** A file in the output's folder comes before the library, and would give the model another meaning there. */
  private refuseOtherModules(sources: readonly Source[], written: ReadonlyMap<string, Source>): void {
    const paths = sources.flatMap((source) => allImports({ ...parse(source), source }).map(({ path }) => path.text));
    const files = paths
      .filter((path) => librarySource(path) && !written.has(path))
      .flatMap((path) => [`${path}.als`, `${path}.md`]);
    const other = files.find((file) => this.destination.read(file));
    if (other)
      throw new Obstacle(
        `The output's folder has its own ${other}, which the converted model would open. Choose another folder.`,
      );
  }

  private accepts(path: string, text: string): boolean {
    const isSame = (other: string): boolean => other.toLowerCase() === path.toLowerCase();
    if (this.names.some(isSame)) return false;
    const claimed = [...this.modules.keys()].find(isSame);
    if (claimed) return claimed === path && this.modules.get(path) === text;
    return this.onDisk(path) === text || this.mayReplace(path);
  }

  private mayReplace(path: string): boolean {
    return !this.destination.isInput(path) && (this.onDisk(path)?.includes(MARK) ?? true);
  }

  /** As the Analyzer would read it. */
  private onDisk(path: string): string | undefined {
    const bytes = this.destination.read(path);
    return bytes && normalizeLineEnds(new TextDecoder('utf-8', { ignoreBOM: true }).decode(bytes));
  }
}

function describeVersion(cells: readonly string[]): string {
  if (cells.length === 0) return 'the model at the end of the notebook, with no command';
  return `the commands of ${cells.length > 1 ? `${cells[0]} to ${cells[cells.length - 1]}` : cells[0]}`;
}
