// One file of any kind, with its reporter.
import { Refusal } from '../../syntax/diagnostic.js';
import { EXIT } from '../command.js';
import { FileError, type ReadFile } from '../host/files.js';
import { jsonReporter } from './json.js';
import { runModelFile } from './model-file.js';
import type { Reporter, Settings } from './reporter.js';
import type { Target } from './target.js';

export async function reporterFor(file: string, settings: Settings, print: (line: string) => void): Promise<Reporter> {
  if (settings.json) return jsonReporter(file, print);
  return (await import('./text.js')).textReporter(file, settings, print);
}

/** Gives its exit status. Whatever goes wrong is reported, and costs this file alone. */
export async function runFile(target: Target, read: ReadFile, settings: Settings, reporter: Reporter): Promise<number> {
  try {
    const bytes = read(target.file);
    if (bytes) return await runModelFile(target, bytes, read, settings, reporter);
    reporter.fault(`There is no file ${target.file}.`);
  } catch (error) {
    if (error instanceof Refusal) reporter.diagnostic(error.diagnostic);
    else if (error instanceof FileError) reporter.fault(error.message);
    else reporter.fault(`Internal error. Please report it with this file.\n${(error as Error)?.stack ?? error}`);
  }
  return EXIT.error;
}
