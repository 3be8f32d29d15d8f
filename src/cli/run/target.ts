import { existsSync, readFileSync } from 'node:fs';
import { FileError, reasonFor, type ReadFile } from '../host/files.js';

export const STANDARD_INPUT = '-';

export interface Target {
  readonly file: string;
  /** A command's label, or its index from 0. */
  readonly only?: string | number;
}

/** FILE or FILE::COMMAND. A file whose own name holds "::" is that file. */
export function parseTarget(text: string, exists: (path: string) => boolean = existsSync): Target {
  const at = text.lastIndexOf('::');
  if (at <= 0 || exists(text)) return { file: text };
  const command = text.slice(at + 2);
  return { file: text.slice(0, at), only: /^\d+$/.test(command) ? Number(command) : command };
}

/** Standard input is read once, however many targets name it. */
export function withStandardInput(read: ReadFile): ReadFile {
  let input: Uint8Array | undefined;
  return (path) => {
    if (path !== STANDARD_INPUT) return read(path);
    try {
      return (input ??= readFileSync(0));
    } catch (error) {
      throw new FileError('read', 'standard input', reasonFor(error));
    }
  };
}

export function isNotebook(file: string): boolean {
  return /\.ipynb$/i.test(file);
}

const LISTED_COMMANDS = 30;

export function noSuchCommand(only: string | number, labels: readonly string[]): string {
  const listed = labels.slice(0, LISTED_COMMANDS).map((label, index) => `${index} (${label})`);
  const known = labels.length ? ` Its commands are ${listed.join(', ')}` : '';
  const end = labels.length > LISTED_COMMANDS ? ' and more.' : known && '.';
  return `The file has no command ${typeof only === 'number' ? only : `labelled \`${only}\``}.${known}${end}`;
}
