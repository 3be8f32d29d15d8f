import type { ModuleResolver } from '../../model/api.js';
import { FileStore } from '../../notebook/document/files.js';
import { Workspace } from '../../notebook/document/workspace.js';
import type { Source } from '../../syntax/source.js';
import { readOnlyFiles, type ReadFile } from '../host/files.js';

/** The resolver over the disk, for a caller of `checkSource`. */
export function fileResolver(root: Source, read: ReadFile): ModuleResolver {
  return new Workspace(new FileStore(readOnlyFiles('.', read))).resolverFor(root);
}
