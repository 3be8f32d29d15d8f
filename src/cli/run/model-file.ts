// Runs an .als or .md file on this thread. Nothing of the user's is kept from one target to the next.
import { checkSource } from '../../model/check.js';
import { decodeText } from '../../syntax/decode.js';
import { EXIT } from '../command.js';
import type { Runner } from './file.js';
import { fileResolver } from './modules.js';
import { graver } from './reporter.js';
import { solve } from './solve.js';
import { noSuchCommand } from './target.js';

export const runModelFile: Runner = async ({ file, only }, bytes, read, settings, reporter) => {
  const source = { name: file, text: decodeText(bytes) };
  const { model, commands, diagnostics } = checkSource(source, fileResolver(source, read));
  for (const diagnostic of diagnostics) reporter.diagnostic(diagnostic);
  if (!model) return EXIT.error;

  const chosen = [...commands.entries()].filter(([index, { label }]) => [undefined, index, label].includes(only));
  if (only !== undefined && !chosen.length) {
    const labels = commands.map(({ label }) => label);
    reporter.fault(noSuchCommand(only, labels));
    return EXIT.error;
  }
  let status: number = EXIT.ok;
  for (const [index, checked] of chosen)
    status = graver(status, await solve(model, checked, index, settings, reporter));
  return status;
};
