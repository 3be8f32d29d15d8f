// Runs an .als or .md file on this thread. Nothing of the user's is kept from one target to the next.
import type { CheckedSource } from '../../model/api.js';
import { checkSource } from '../../model/check.js';
import { decodeText } from '../../syntax/decode.js';
import { EXIT } from '../command.js';
import type { Runner } from './file.js';
import { fileResolver } from './modules.js';
import { graver, type Reporter, type Settings } from './reporter.js';
import { solve } from './solve.js';
import { noSuchCommand, type Target } from './target.js';

/** `opensNotebook` takes over a model that turns out to open a notebook, which only the interpreter can read. */
export function modelRunner(opensNotebook: Runner): Runner {
  return (target, bytes, read, settings, reporter) => {
    const source = { name: target.file, text: decodeText(bytes) };
    let metNotebook = false;
    const resolver = fileResolver(source, read, () => (metNotebook = true));
    const checked = checkSource(source, resolver);
    if (metNotebook) return opensNotebook(target, bytes, read, settings, reporter);
    return runCommands(checked, target, settings, reporter);
  };
}

export async function runCommands(
  { model, commands, diagnostics }: CheckedSource,
  { only }: Target,
  settings: Settings,
  reporter: Reporter,
): Promise<number> {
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
}
