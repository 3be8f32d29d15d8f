// Marks a folder. Each submission has a thread of its own, so one that is broken or endless costs only itself.
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { EXIT } from '../command.js';
import { reasonFor } from '../host/files.js';
import { printLine } from '../terminal.js';
import { reporterFor } from './file.js';
import { graver, type Settings } from './reporter.js';
import { runInThread } from './thread.js';

const DEFAULT_TIMEOUT_SECONDS = 30;
/** A whole submission may take as long as this many commands that time out, and a little more to start. */
const TIMEOUTS_PER_SUBMISSION = 20;
const SPARE_SECONDS = 30;

const SOLVER_MEMORY_MB = 1024;
/** With room for the solver's thread to reach its own cap first, which costs one exercise and not the rest. */
const SUBMISSION_MEMORY_MB = SOLVER_MEMORY_MB + 768;

export async function markFolder(folder: string, given: Settings): Promise<number> {
  const timeoutSeconds = given.timeoutSeconds ?? DEFAULT_TIMEOUT_SECONDS;
  const settings = {
    ...given,
    timeoutSeconds,
    explain: false,
    progress: false,
    marking: { memoryMb: SOLVER_MEMORY_MB },
  };
  const seconds = timeoutSeconds * TIMEOUTS_PER_SUBMISSION + SPARE_SECONDS;
  const allowance = { seconds, memoryMb: SUBMISSION_MEMORY_MB };
  const found = [...submissionsIn(folder)];
  if (!found.length) found.push({ file: folder, fault: 'The folder holds no .ipynb or .als file.' });
  let status: number = EXIT.ok;
  for (const { file, fault } of found) {
    const reporter = await reporterFor(file, settings, printLine);
    if (fault) reporter.fault(fault);
    status = graver(
      status,
      fault ? EXIT.error : await runInThread({ target: { file }, settings }, reporter, allowance),
    );
  }
  return status;
}

/** In order of name, and without hidden files such as Jupyter's checkpoints. A link to a folder is not followed. */
function* submissionsIn(folder: string): Generator<{ file: string; fault?: string }> {
  let entries;
  try {
    entries = readdirSync(folder, { withFileTypes: true });
  } catch (error) {
    return yield { file: folder, fault: `Cannot read the folder: ${reasonFor(error)}.` };
  }
  for (const entry of entries.sort((a, b) => (a.name < b.name ? -1 : 1))) {
    if (entry.name.startsWith('.') || entry.name === '__MACOSX') continue;
    if (entry.isDirectory()) yield* submissionsIn(join(folder, entry.name));
    else if (/\.(ipynb|als)$/i.test(entry.name)) yield { file: join(folder, entry.name) };
  }
}
