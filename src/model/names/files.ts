// Asks the resolver for the file behind an `open`, falls back on the library, and words what went wrong.
import { librarySource, LIBRARY_PATHS } from '../../library/index.js';
import { parse } from '../../syntax/parser.js';
import type { Source } from '../../syntax/source.js';
import type { Name } from '../../syntax/tree.js';
import { nearest } from '../../syntax/spelling.js';
import type { ModuleResolver, ParsedSource, Root } from '../api.js';
import type { Problem } from '../log.js';
import { isRelative, relativePath } from '../paths.js';

const parsedLibrary = new Map<string, ParsedSource>();

export function libraryModule(path: string): ParsedSource | undefined {
  const source = librarySource(path);
  if (source && !parsedLibrary.has(path)) parsedLibrary.set(path, { source, parsed: parse(source) });
  return parsedLibrary.get(path);
}

function notFound({ text, span }: Name, relative: string, known?: { advice: string; meant?: string }): Problem {
  const plain = text.slice(text.lastIndexOf('/') + 1);
  const [meant] = known ? [known.meant] : nearest(`util/${plain}`, LIBRARY_PATHS, plain.length > 4 ? 2 : 1);
  const where = text.startsWith('util/')
    ? `The library has ${LIBRARY_PATHS.join(', ')}.`
    : `It would be the file ${relative}.als (or .md), counting from the folder of ${span.source.name}.`;
  return {
    code: 'module-not-found',
    message: `The module \`${text}\` cannot be found.\n${known?.advice ?? (meant ? `Did you mean \`${meant}\`?` : where)}`,
    span,
    fixes: meant ? [{ title: `Open ${meant}`, span, replacement: meant }] : undefined,
  };
}

const RELATIVE_PATH =
  'The Alloy Analyzer does not accept a path that starts with a dot.\n' +
  'There, a line such as `module app/main` makes paths start one folder up. `pewter convert` rewrites the path.';

export interface OpenedFile extends ParsedSource {
  readonly warning?: string;
}

export class OpenedFiles {
  readonly #parsed = new Map<string, ParsedSource>();

  find(path: Name, { source: from, header }: Root, resolver: ModuleResolver | undefined): OpenedFile | Problem {
    const relative = relativePath(header, path.text);
    let found: ReturnType<ModuleResolver>;
    try {
      // The library's modules open only one another.
      if (!from.library)
        found = resolver?.({ path: path.text, relativePath: relative, from, header, writtenIn: path.span.source });
    } catch (error) {
      const reason = error instanceof Error ? error.message : String(error);
      const message = `The module \`${path.text}\` cannot be read.\n${reason}`;
      return { code: 'module-unreadable', message, span: path.span };
    }
    if (!found || 'advice' in found) return libraryModule(path.text) ?? notFound(path, relative, found);
    const file = 'parsed' in found ? found : this.#parse(found);
    return isRelative(path.text) ? { ...file, warning: RELATIVE_PATH } : file;
  }

  #parse(source: Source): ParsedSource {
    let file = this.#parsed.get(source.name);
    if (file?.source.text !== source.text) this.#parsed.set(source.name, (file = { source, parsed: parse(source) }));
    return file;
  }
}
