// Lets an editor run one command of a model file. Once the file checks as a file, it runs as a notebook of one cell.
import { normalizeLineEnds } from '../syntax/decode.js';
import { isLiterate, maskProse } from '../syntax/literate.js';
import { placeOf } from './document/faults.js';
import type { Files } from './document/files.js';
import { checkModelFile } from './document/workspace.js';
import type { DocumentCell } from './protocol.js';

export const FILE_CELL = 'file';

/** `index` is for the interpreter's option `only`. With `label`, the command is found wherever an edit has moved it. */
export interface FileCommand {
  readonly index: number;
  readonly label?: string;
}

export function cellOfFile(name: string, content: string): DocumentCell {
  const text = normalizeLineEnds(content);
  return { id: FILE_CELL, type: 'code', name, source: isLiterate({ name, text }) ? maskProse(text) : text };
}

/** The command as the file has it now, or the text that says why it cannot run. */
export async function commandOfFile(
  name: string,
  text: string,
  files: Files,
  asked: FileCommand,
): Promise<FileCommand | string> {
  const { model, commands, diagnostics } = await checkModelFile(name, text, files);
  if (!model) {
    const errors = diagnostics.filter(({ severity }) => severity === 'error');
    return errors.map(({ span, message }) => `Error in ${placeOf(span)}: ${message}`).join('\n\n');
  }
  const isMoved = asked.label !== undefined && commands[asked.index]?.label !== asked.label;
  const index = isMoved ? commands.findIndex(({ label }) => label === asked.label) : asked.index;
  return commands[index]?.paragraph
    ? { index, label: commands[index].label }
    : 'This command is no longer in the file.';
}
