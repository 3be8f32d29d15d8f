import { fileURLToPath } from 'node:url';
import { version } from '../../package.json';

export const VERSION: string = version;

/** A path in dist/, the folder that holds every bundle. */
export function builtPath(relative: string): string {
  return fileURLToPath(new URL(relative, import.meta.url));
}
