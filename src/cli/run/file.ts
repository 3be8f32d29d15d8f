// One file of any kind, with its reporter.
import { EXIT } from '../command.js';
import { readFile, type ReadFile } from '../host/files.js';
import { printLine } from '../terminal.js';
import { jsonReporter } from './json.js';
import { both, reportError, type Reporter, type Settings } from './reporter.js';
import { SERIAL, type Schedule } from './schedule.js';
import type { Target } from './target.js';

/** Runs one kind of file, and gives its exit status as far as the schedule has told it. */
export type FileRunner = (
  target: Target,
  bytes: Uint8Array,
  read: ReadFile,
  settings: Settings,
  reporter: Reporter,
  schedule: Schedule,
) => Promise<number>;

export async function reporterFor(file: string, settings: Settings, print: (line: string) => void): Promise<Reporter> {
  if (settings.json) return jsonReporter(file, settings, print);
  if (settings.marking) return (await import('./marks.js')).marksReporter(file, settings.colour, print);
  return (await import('./text.js')).textReporter(file, settings, print);
}

/** Gives its exit status. Whatever goes wrong is reported, and costs this file alone. */
export async function runFile(
  runner: FileRunner,
  target: Target,
  settings: Settings,
  read: ReadFile = readFile,
  print: (line: string) => void = printLine,
  recorder?: Reporter,
  schedule = SERIAL,
): Promise<number> {
  const printer = await reporterFor(target.file, settings, print);
  const reporter = recorder ? both(printer, recorder) : printer;
  try {
    const bytes = read(target.file);
    if (bytes) return await runner(target, bytes, read, settings, reporter, schedule);
    schedule.inOrder(reporter).fault('There is no such file.');
    return EXIT.error;
  } catch (error) {
    return reportError(error, schedule.inOrder(reporter));
  }
}
