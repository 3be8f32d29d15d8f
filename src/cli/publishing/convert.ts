import { basename, dirname, join } from 'node:path';
import { convert as convertFile } from '../../publish/convert/convert.js';
import { EXIT, parseArguments, UsageError, type Command } from '../command.js';
import { readFile } from '../host/files.js';
import { oneLine, printError, printLine } from '../terminal.js';
import { formatFor, identityOf, Inputs, orStop } from './files.js';

const HELP = `Usage: pewter convert IN --output OUT

Converts between a notebook (.ipynb), a model (.als) and the Analyzer's literate Markdown (.md).

An .als or .md file is written so that the Alloy Analyzer accepts it, with the same verdicts. Where a notebook's
commands saw different versions of the model, OUT holds the last, and the earlier ones are numbered beside it.
Module cells become files. No input is ever replaced.

  -o, --output OUT  the file to write; its extension gives the format`;

export const convert: Command = {
  help: HELP,
  async run(args) {
    const { values, positionals } = parseArguments(args, { output: { type: 'string', short: 'o' } }, 1);
    if (positionals.length === 0) throw new UsageError('Name the file to convert.');
    if (!values.output) throw new UsageError('Name the file to write, as in --output model.als.');
    const format = formatFor(values.output);
    const folder = dirname(values.output);
    const inputs = new Inputs();
    const input = inputs.open(positionals[0]);
    const converting = convertFile(input, format, {
      name: basename(values.output),
      read: (path) => readFile(join(folder, path)),
      isBesideInput: identityOf(folder) === identityOf(dirname(input.name)),
      isInput: (path) => inputs.has(join(folder, path)),
    });
    const { files, warnings } = await orStop(input, converting);
    inputs.write(files.map(({ path, text, bytes }) => ({ path: join(folder, path), content: bytes ?? text })));

    for (const warning of warnings) printError(`${warning}\n`);
    if (files.at(-1)?.about)
      printLine('The model changes in the course of the notebook, so there is a file for each version.');
    for (const { path, about } of files) printLine(oneLine(`Wrote ${join(folder, path)}${about ? `: ${about}` : ''}`));
    return EXIT.ok;
  },
};
