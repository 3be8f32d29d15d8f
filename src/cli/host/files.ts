// The interpreter's files, on disk.
import * as fs from 'node:fs';
import nodePath, { basename, dirname, join, resolve, type PlatformPath } from 'node:path';
import type { Files } from '../../notebook/document/files.js';

/** Far above the limit on a source, to leave room for a notebook's saved outputs. */
const MAX_FILE_MB = 200;

const REASONS: Readonly<Record<string, string>> = {
  EACCES: 'permission is denied',
  EPERM: 'permission is denied',
  EISDIR: 'it is a folder',
  ENOENT: 'its folder does not exist',
  ENOTDIR: 'a part of its path is not a folder',
  ENOSPC: 'the disk is full',
  EDQUOT: 'the disk quota is used up',
  EFBIG: 'it would be larger than this system allows',
  EROFS: 'the disk is read-only',
  ELOOP: 'its links go round in a circle',
  ENAMETOOLONG: 'its name is too long',
  ERR_INVALID_ARG_VALUE: 'that is not a file name',
};

/** Its message names the file and the cause. */
export class FileError extends Error {
  constructor(
    action: 'read' | 'write',
    path: string,
    readonly reason: string,
  ) {
    super(`Cannot ${action} ${path}: ${reason}.${action === 'write' ? ' Nothing was changed.' : ''}`);
  }
}

/** Takes a path from the working folder. Undefined where there is no such file. */
export type ReadFile = (path: string) => Uint8Array | undefined;

export function reasonFor(error: unknown): string {
  const { code = '', message } = error as NodeJS.ErrnoException;
  return REASONS[code] ?? message;
}

export function folderFiles(folder: string): Files {
  return {
    ...readOnlyFiles(folder, readFile),
    write: (path, text) => writeFileAtomically(resolve(folder, path), text, path),
  };
}

/** Reads for a notebook in `folder`, and cannot write. The interpreter names the file, so an error is the reason alone. */
export function readOnlyFiles(folder: string, read: ReadFile): Files {
  return {
    read(path) {
      try {
        return read(resolve(folder, path));
      } catch (error) {
        throw error instanceof FileError ? new Error(error.reason) : error;
      }
    },
    list(path) {
      try {
        return fs.readdirSync(resolve(folder, path)).sort();
      } catch {
        return [];
      }
    },
    identify: (path) => followLinks(resolve(folder, path)),
  };
}

/** For marking: nothing outside the folder is read, even through a link. */
export function confinedReader(folder: string): ReadFile {
  const realFolder = fs.realpathSync(folder);
  return (path) => {
    // The name is judged first, so that the answer does not tell which files exist outside.
    const real = isWithin(resolve(folder), resolve(path)) && followLinks(resolve(path));
    if (real && isWithin(realFolder, real)) return readFile(real, path);
    throw new FileError('read', path, "it is outside the submission's folder");
  };
}

export function isWithin(folder: string, path: string, paths: PlatformPath = nodePath): boolean {
  const relative = paths.relative(folder, path);
  return relative.split(paths.sep)[0] !== '..' && !paths.isAbsolute(relative);
}

export function isFolder(path: string): boolean {
  try {
    return fs.statSync(path, { throwIfNoEntry: false })?.isDirectory() === true;
  } catch {
    return false;
  }
}

/** Undefined where there is no such file. */
export function readFile(path: string, shown = path): Uint8Array | undefined {
  try {
    const stats = fs.statSync(path);
    // Reading a pipe or a device might never end.
    if (!stats.isFile()) throw new Error(stats.isDirectory() ? REASONS.EISDIR : 'it is not an ordinary file');
    if (stats.size > MAX_FILE_MB * 2 ** 20) throw new Error(`it is larger than the limit of ${MAX_FILE_MB} MB`);
    return fs.readFileSync(path);
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    if (code === 'ENOENT' || code === 'ENOTDIR') return undefined;
    throw new FileError('read', shown, reasonFor(error));
  }
}

/** The file is replaced whole or left as it was. It keeps its permissions, and a link to it stays a link. */
export function writeFileAtomically(path: string, content: string | Uint8Array, shown = path): void {
  const target = followLinks(path);
  const partial = join(dirname(target), `.${basename(target).slice(0, 40)}.${Math.random().toString(36).slice(2)}`);
  try {
    const old = fs.statSync(target, { throwIfNoEntry: false });
    if (old && !old.isFile()) throw new Error(old.isDirectory() ? REASONS.EISDIR : 'it is not an ordinary file');
    if (old) fs.accessSync(target, fs.constants.W_OK);
    const descriptor = fs.openSync(partial, 'wx');
    try {
      writeAndClose(descriptor, content, old?.mode);
      fs.renameSync(partial, target);
    } finally {
      fs.rmSync(partial, { force: true });
    }
  } catch (error) {
    throw new FileError('write', shown, reasonFor(error));
  }
}

function writeAndClose(descriptor: number, content: string | Uint8Array, mode: number | undefined): void {
  try {
    if (mode !== undefined) fs.fchmodSync(descriptor, mode);
    fs.writeFileSync(descriptor, content);
    // Some file systems report a full disk only here.
    fs.fsyncSync(descriptor);
  } finally {
    fs.closeSync(descriptor);
  }
}

/** For a path that does not exist, the links of its nearest ancestor that does. */
function followLinks(path: string): string {
  try {
    return fs.realpathSync(path);
  } catch {
    return dirname(path) === path ? path : join(followLinks(dirname(path)), basename(path));
  }
}
