// The files that the notebook has asked for. The checker cannot wait, so a file that comes later is first taken
// to be missing, and the work is done again once it is here.
import { joinPath } from '../../model/paths.js';
import type { SourceFiles } from '../../model/resolver.js';
import { decodeText } from '../../syntax/decode.js';
import type { Source } from '../../syntax/source.js';

/** Paths are relative to the notebook's folder, with "/" between their parts, or absolute as the user typed them. */
export interface Files {
  /** Undefined where there is no such file. Any other failure throws an Error whose message the user can act on. */
  read(path: string): Promise<Uint8Array | undefined> | Uint8Array | undefined;
  /** Replaces the file whole, or throws and leaves it as it was. Absent where nothing may be written. */
  write?(path: string, text: string): Promise<void> | void;
  /** Writes all of the files, making their folders, or throws and changes nothing. */
  writeAll?(files: ReadonlyMap<string, string | Uint8Array>): Promise<void> | void;
  /** The names in a folder, which serve only to name a file that differs in letter case from a missing one. */
  list?(folder: string): readonly string[];
  /** Equal for two paths to one file. Without it, files are told apart by their paths. */
  identify?(path: string): string;
}

/** A file's text, undefined where there is none, or why it cannot be read. */
type Content = Source | undefined | Error;

/** Half-typed names pile up. Past this many, all are forgotten, and those in use are asked for again. */
const MAX_MISSING = 200;

export class FileStore implements SourceFiles {
  /** Goes up whenever an earlier answer is no longer true. */
  version = 0;
  private readonly known = new Map<string, Content>();
  private readonly pending = new Set<Promise<void>>();

  constructor(private readonly files: Files) {}

  /** The same object for as long as the text is the same. Throws where the file is there but cannot be read. */
  get(path: string): Source | undefined {
    if (!this.known.has(path)) this.fetch(path);
    const content = this.known.get(path);
    if (content instanceof Error) throw content;
    return content;
  }

  list(folder: string): readonly string[] | undefined {
    return this.files.list?.(folder);
  }

  identify(path: string): string {
    return this.files.identify?.(path) ?? joinPath('', path);
  }

  /** Calls `work` until it has had every file that it asks for. */
  async settle<T>(work: () => T): Promise<T> {
    for (;;) {
      const result = work();
      if (this.pending.size === 0) return result;
      await Promise.all(this.pending);
    }
  }

  /** Reads every known file again. */
  async refresh(): Promise<void> {
    if ([...this.known.values()].filter((content) => content === undefined).length > MAX_MISSING) {
      this.known.clear();
      this.version++;
    }
    for (const path of this.known.keys()) this.fetch(path);
    await Promise.all(this.pending);
  }

  private fetch(path: string): void {
    try {
      const bytes = this.files.read(path);
      if (bytes === undefined || !('then' in bytes)) return this.receive(path, bytes);
      if (!this.known.has(path)) this.known.set(path, undefined);
      const arrival = bytes
        .then((arrived) => this.receive(path, arrived))
        .catch((error: unknown) => this.record(path, unreadable(path, error)))
        .finally(() => this.pending.delete(arrival));
      this.pending.add(arrival);
    } catch (error) {
      this.record(path, unreadable(path, error));
    }
  }

  private receive(path: string, bytes: Uint8Array | undefined): void {
    this.record(path, bytes && { name: path, text: decodeText(bytes) });
  }

  private record(path: string, content: Content): void {
    if (this.known.has(path)) {
      if (isSame(this.known.get(path), content)) return;
      this.version++;
    }
    this.known.set(path, content);
  }
}

function isSame(a: Content, b: Content): boolean {
  if (a instanceof Error || b instanceof Error) return String(a) === String(b);
  return a?.text === b?.text;
}

export function unreadable(path: string, error: unknown): Error {
  const reason = error instanceof Error ? error.message : String(error);
  return new Error(reason.includes(path) ? reason : `Cannot read ${path}: ${reason}.`);
}
