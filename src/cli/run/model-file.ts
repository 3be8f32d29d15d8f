// Runs an .als or .md file on this thread. Nothing of the user's is kept from one target to the next.
import { sep } from 'node:path';
import type { CheckedSource } from '../../model/api.js';
import { checkModelFile } from '../../notebook/document/workspace.js';
import { EXIT } from '../command.js';
import { readOnlyFiles } from '../host/files.js';
import type { Runner } from './file.js';
import { graver, type Reporter, type Settings } from './reporter.js';
import { solve } from './solve.js';
import { noSuchCommand, type Target } from './target.js';

export const runModelFile: Runner = async (target, bytes, read, settings, reporter) => {
  const checked = await checkModelFile(target.file.replaceAll(sep, '/'), bytes, readOnlyFiles('.', read));
  return runCommands(checked, target, settings, reporter);
};

/** For the bundles of the command line. */
export const modelRunner = (_opensNotebook: Runner): Runner => runModelFile;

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
