// Paths with "/" between their parts, as `Files` takes them.

/** What `open` adds to a module's path, in the order in which they are tried. */
export const MODULE_EXTENSIONS = ['.als', '.md', '.ipynb', '.ALS', '.MD', '.IPYNB'];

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
