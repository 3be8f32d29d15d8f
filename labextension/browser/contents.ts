// The files of a Jupyter server or a JupyterLite site, for an interpreter in the browser.
import { PathExt } from '@jupyterlab/coreutils';
import type { Contents } from '@jupyterlab/services';
import type { Files } from '../../src/notebook/host.js';

/** `folder` gives the place that relative paths start from. */
export function contentsFiles(contents: Contents.IManager, folder: () => string): Files {
  const resolve = (path: string): string => contents.resolvePath(folder(), path);
  return {
    async read(path) {
      try {
        // No format is asked for: JupyterLite cannot turn text beyond Latin-1 into base64.
        return bytesOf(await contents.get(resolve(path), { content: true, type: 'file' }));
      } catch (error) {
        if ((error as { response?: Response }).response?.status === 404) return undefined;
        throw error;
      }
    },
    async write(path, text) {
      const isNotebook = PathExt.extname(path).toLowerCase() === '.ipynb';
      const file = isNotebook
        ? ({ type: 'notebook', format: 'json', content: JSON.parse(text) } as const)
        : ({ type: 'file', format: 'text', content: text } as const);
      await contents.save(resolve(path), file);
    },
  };
}

function bytesOf({ type, format, content }: Contents.IModel): Uint8Array | undefined {
  if (type === 'directory') return undefined;
  if (format === 'base64') return Uint8Array.from(atob(content), (character) => character.charCodeAt(0));
  return new TextEncoder().encode(typeof content === 'string' ? content : JSON.stringify(content));
}
