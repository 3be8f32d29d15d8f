// A notebook in the terminal: its prose, each cell, and what the cell gave.
import type { Notebook, NotebookCell, NotebookOutput } from '../../notebook/document/ipynb.js';
import { harmless, paint } from '../terminal.js';

// eslint-disable-next-line no-control-regex
const COLOUR_CODE = /(\x1b\[[\d;]*m)/;

/** Gives a function to call with each code cell once it has run. */
export function transcript(
  { cells }: Notebook,
  colour: boolean,
  paragraph: (text: string) => void,
): (ran: NotebookCell) => void {
  const printProseFrom = (start: number): void => {
    for (const { type, source } of cells.slice(start)) {
      if (type === 'code' && source.trim()) return;
      if (type === 'markdown') paragraph(harmless(source).replace(/^#+ .*/gm, (line) => paint('strong', line, colour)));
    }
  };
  printProseFrom(0);
  return ({ id, source, outputs, executionCount }) => {
    const prompt = `[${executionCount}]`;
    const lines = harmless(source).trimEnd().split('\n');
    const margin = (line: number): string => paint('code', `${line ? ' '.repeat(prompt.length) : prompt} |`, colour);
    paragraph(lines.map((text, line) => `${margin(line)} ${text}`.trimEnd()).join('\n'));
    for (const output of outputs) paragraph(textOf(output, colour).trimEnd());
    printProseFrom(cells.findIndex((cell) => cell.id === id) + 1);
  };
}

function textOf(output: NotebookOutput, colour: boolean): string {
  if (output.output_type === 'stream') return harmless(output.text);
  if (output.output_type !== 'error') return harmless(String(output.data['text/plain']));
  // Splitting leaves the text at the even places, and the interpreter's own colours at the odd ones.
  const pieces = output.traceback.join('\n').split(COLOUR_CODE);
  return pieces.map((piece, at) => (at % 2 === 0 ? harmless(piece) : colour ? piece : '')).join('');
}
