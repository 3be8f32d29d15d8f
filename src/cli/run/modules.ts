import { dirname, join, resolve } from 'node:path';
import type { ModuleResolver } from '../../model/api.js';
import { MODULE_EXTENSIONS } from '../../model/paths.js';
import { decodeText } from '../../syntax/decode.js';
import type { Source } from '../../syntax/source.js';
import type { ReadFile } from '../host/files.js';
import { isNotebook } from './target.js';

/** Finds the modules of one target. Where one is a notebook, it calls `onNotebook` and finds nothing. */
export function fileResolver(root: Source, read: ReadFile, onNotebook?: () => void): ModuleResolver {
  // By absolute path: a cycle of opens shows only if one file is always one source.
  const sources = new Map([[resolve(root.name), root]]);
  return ({ relativePath, from }) => {
    if (from.library) return undefined;
    for (const extension of MODULE_EXTENSIONS) {
      const name = join(dirname(from.name), relativePath + extension);
      const known = sources.get(resolve(name));
      if (known) return known;
      const bytes = read(name);
      if (!bytes) continue;
      if (isNotebook(name)) return void onNotebook?.();
      const source = { name, text: decodeText(bytes) };
      sources.set(resolve(name), source);
      return source;
    }
    return undefined;
  };
}
