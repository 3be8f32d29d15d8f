// Paths with "/" between their parts, as `Files` takes them.
import type { ModuleHeader } from '../syntax/tree.js';

export function folderOf(path: string): string {
  return path.slice(0, path.lastIndexOf('/') + 1);
}

/** In lower case, without its dot. */
export function extensionOf(path: string): string {
  return /\.([^./]+)$/.exec(path)?.[1].toLowerCase() ?? '';
}

/** `folder` is empty or ends in "/". One file always gets one name, so that a cycle of opens is seen. */
export function joinPath(folder: string, path: string): string {
  const whole = /^(\/|[a-z]:\/)/i.test(path) ? path : folder + path;
  const parts: string[] = [];
  for (const part of whole.split('/')) {
    if (part === '..' && parts.length > 0 && parts.at(-1) !== '..') parts.pop();
    else if (part !== '.' && part !== '') parts.push(part);
  }
  return (/^\/{1,2}/.exec(whole)?.[0] ?? '') + parts.join('/');
}

/** Whether the path of an `open` starts with "./" or "../", which the Analyzer does not accept. */
export function isRelative(path: string): boolean {
  return /^\.\.?\//.test(path);
}

/** The path under which such a module is written for the Analyzer. */
export function withoutDots(path: string): string {
  return path.replace(/^(?:\.\.?\/)+/, '');
}

/** From the opener's folder. A file that says `module a/b/c` is two folders below the root, where its paths start. */
export function relativePath(header: ModuleHeader | undefined, path: string): string {
  if (isRelative(path)) return path;
  const folders = header?.name.text.split('/').slice(0, -1) ?? [];
  const steps = path.split('/');
  let shared = 0;
  while (shared < folders.length && shared < steps.length - 1 && folders[shared] === steps[shared]) shared++;
  return [...folders.slice(shared).map(() => '..'), ...steps.slice(shared)].join('/');
}
