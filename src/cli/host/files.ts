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
    isUndone = true,
  ) {
    const state = isUndone ? ' Nothing was changed.' : ' Some files were already written, and could not be restored.';
    super(`Cannot ${action} ${path}: ${reason}.${action === 'write' ? state : ''}`);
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
    writeAll: (files) =>
      writeFiles([...files].map(([path, content]) => ({ path: resolve(folder, path), content, shown: path }))),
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
  const realFolder = fs.realpathSync.native(folder);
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

export interface OutputFile {
  readonly path: string;
  readonly content: string | Uint8Array;
  /** As messages name it. */
  readonly shown?: string;
}

/** The file is replaced whole or left as it was. Its folder must exist. */
export function writeFileAtomically(path: string, content: string | Uint8Array, shown = path): void {
  writeFiles([{ path, content, shown }], { makeFolders: false });
}

/**
 * Writes all of the files or changes nothing: each is written beside its place before any is renamed into it, and a
 * failure undoes the steps before it. A file keeps its permissions, and a link to it stays a link.
 */
export function writeFiles(files: readonly OutputFile[], { makeFolders = true } = {}): void {
  const undo: (() => void)[] = [];
  const temporaries: string[] = [];
  const temporaryBeside = (target: string): string => {
    temporaries.push(join(dirname(target), `.${basename(target).slice(0, 40)}.${Math.random().toString(36).slice(2)}`));
    return temporaries[temporaries.length - 1];
  };
  const removeTemporaries = (): void => temporaries.forEach((path) => succeeds(() => fs.rmSync(path)));
  const staged = new Map<string, { file: OutputFile; partial: string; replaces: boolean }>();
  let current = files[0];
  try {
    for (current of files) {
      const target = followLinks(resolve(current.path));
      if (staged.has(target)) throw new Error(`it is the same file as ${staged.get(target)!.file.path}`);
      if (makeFolders) makeFolder(dirname(target), undo);
      const old = fs.statSync(target, { throwIfNoEntry: false });
      if (old && !old.isFile()) throw new Error(old.isDirectory() ? REASONS.EISDIR : 'it is not an ordinary file');
      if (old) fs.accessSync(target, fs.constants.W_OK);
      const partial = temporaryBeside(target);
      const descriptor = fs.openSync(partial, 'wx');
      undo.push(() => fs.rmSync(partial, { force: true }));
      writeAndClose(descriptor, current.content, old?.mode);
      staged.set(target, { file: current, partial, replaces: old !== undefined });
    }
    for (const [target, { file, partial, replaces }] of staged) {
      current = file;
      // The last rename is never undone.
      const kept = replaces && file !== files.at(-1) ? temporaryBeside(target) : undefined;
      if (kept && !succeeds(() => fs.linkSync(target, kept))) fs.copyFileSync(target, kept);
      fs.renameSync(partial, target);
      undo.push(() => (kept ? fs.renameSync(kept, target) : fs.rmSync(target)));
    }
  } catch (error) {
    const isUndone = undo.reverse().filter((step) => !succeeds(step)).length === 0;
    // Otherwise they may be the only copies of the old files.
    if (isUndone) removeTemporaries();
    throw new FileError('write', current.shown ?? current.path, reasonFor(error), isUndone);
  }
  removeTemporaries();
}

function makeFolder(folder: string, undo: (() => void)[]): void {
  if (fs.existsSync(folder) || dirname(folder) === folder) return;
  makeFolder(dirname(folder), undo);
  fs.mkdirSync(folder);
  undo.push(() => fs.rmdirSync(folder));
}

function succeeds(step: () => void): boolean {
  try {
    step();
    return true;
  } catch {
    return false;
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
    // The native one also gives the letter case that is on the disk.
    return fs.realpathSync.native(path);
  } catch {
    return dirname(path) === path ? path : join(followLinks(dirname(path)), basename(path));
  }
}
