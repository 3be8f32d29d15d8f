import { dirname, join, resolve } from 'node:path';
import type { ModuleResolver } from '../../model/api.js';
import { decodeText } from '../../syntax/decode.js';
import type { Source } from '../../syntax/source.js';
import type { ReadFile } from '../host/files.js';

const EXTENSIONS = ['.als', '.md'].flatMap((extension) => [extension, extension.toUpperCase()]);

/** Finds the modules of one target. */
export function fileResolver(root: Source, read: ReadFile): ModuleResolver {
  // By absolute path: a cycle of opens shows only if one file is always one source.
  const sources = new Map([[resolve(root.name), root]]);
  return ({ relativePath, from }) => {
    if (from.library) return undefined;
    for (const extension of EXTENSIONS) {
      const name = join(dirname(from.name), relativePath + extension);
      const known = sources.get(resolve(name));
      if (known) return known;
      const bytes = read(name);
      if (!bytes) continue;
      const source = { name, text: decodeText(bytes) };
      sources.set(resolve(name), source);
      return source;
    }
    return undefined;
  };
}
