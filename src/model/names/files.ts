// Finds and parses the file behind an `open`.
import { librarySource, LIBRARY_PATHS } from '../../library/index.js';
import { parse } from '../../syntax/parser.js';
import type { Source } from '../../syntax/source.js';
import type { Name } from '../../syntax/tree.js';
import { nearest } from '../advice/spelling.js';
import type { ModuleResolver, ParsedSource, Root } from '../api.js';
import type { Problem } from '../log.js';

const parsedLibrary = new Map<string, ParsedSource>();

export function libraryModule(path: string): ParsedSource | undefined {
  const source = librarySource(path);
  if (source && !parsedLibrary.has(path)) parsedLibrary.set(path, { source, parsed: parse(source) });
  return parsedLibrary.get(path);
}

/** A file that says `module a/b/c` lies two folders below the root, from which its opens are written. */
export function relativePath(opener: Root, path: string): string {
  const folders = opener.header?.name.text.split('/').slice(0, -1) ?? [];
  const steps = path.split('/');
  let shared = 0;
  while (shared < folders.length && shared < steps.length - 1 && folders[shared] === steps[shared]) shared++;
  return [...folders.slice(shared).map(() => '..'), ...steps.slice(shared)].join('/');
}

function notFound({ text, span }: Name, relative: string): Problem {
  const plain = text.slice(text.lastIndexOf('/') + 1);
  const [meant] = nearest(`util/${plain}`, LIBRARY_PATHS, plain.length > 4 ? 2 : 1);
  const where = text.startsWith('util/')
    ? `The library has ${LIBRARY_PATHS.join(', ')}.`
    : `It would be the file ${relative}.als (or .md), counting from the folder of ${span.source.name}.`;
  return {
    code: 'module-not-found',
    message: `The module \`${text}\` cannot be found.\n${meant ? `Did you mean \`${meant}\`?` : where}`,
    span,
    fixes: meant ? [{ title: `Open ${meant}`, span, replacement: meant }] : undefined,
  };
}

export class Files {
  readonly #parsed = new Map<string, ParsedSource>();

  find(path: Name, opener: Root, resolver: ModuleResolver | undefined): ParsedSource | Problem {
    const request = { path: path.text, relativePath: relativePath(opener, path.text), from: opener.source };
    let found: Source | ParsedSource | undefined;
    try {
      found = opener.source.library ? undefined : resolver?.(request);
    } catch (error) {
      const reason = error instanceof Error ? error.message : String(error);
      const message = `The module \`${path.text}\` cannot be read.\n${reason}`;
      return { code: 'module-unreadable', message, span: path.span };
    }
    if (!found) return libraryModule(path.text) ?? notFound(path, request.relativePath);
    if ('parsed' in found) return found;
    let file = this.#parsed.get(found.name);
    if (file?.source.text !== found.text)
      this.#parsed.set(found.name, (file = { source: found, parsed: parse(found) }));
    return file;
  }
}
