// Finds and reads what each student handed in. A submission that cannot be read still gets its row.
import { readdirSync, type Dirent } from 'node:fs';
import { basename, join, relative } from 'node:path';
import { handedOut, type Submission } from '../../marking/marks.js';
import { Cell } from '../../notebook/document/cell.js';
import { codeCells } from '../../notebook/document/lists.js';
import { readNotebook } from '../../notebook/document/ipynb.js';
import { decodeText } from '../../syntax/decode.js';
import { Refusal } from '../../syntax/diagnostic.js';
import { CommandError } from '../command.js';
import { FileError, readFile, reasonFor } from '../host/files.js';
import { identityOf } from '../publishing/files.js';

const MODEL_FILE = /\.(ipynb|als)$/i;
const MOST_FILES_TRIED = 20;

/** What tells the right file from others in a student's folder. */
export interface Wanted {
  readonly fileName: string;
  /** The words of the teacher's code. */
  readonly words: ReadonlySet<string>;
}

/** In order of name, and without hidden files such as Jupyter's checkpoints. */
export function entriesIn(folder: string): Dirent[] {
  return readdirSync(folder, { withFileTypes: true })
    .filter(({ name }) => !name.startsWith('.') && name !== '__MACOSX')
    .sort((a, b) => (a.name < b.name ? -1 : 1));
}

/** One for each file and folder in the folder, except the one that the marks are written to. */
export function submissionsIn(folder: string, wanted: Wanted, output?: string): Submission[] {
  let entries: Dirent[];
  try {
    const own = output && identityOf(output);
    entries = entriesIn(folder).filter(({ name }) => !own || identityOf(join(folder, name)) !== own);
  } catch (error) {
    const isAbsent = ['ENOENT', 'ENOTDIR'].includes((error as NodeJS.ErrnoException).code ?? '');
    throw new CommandError(
      isAbsent ? `There is no folder ${folder}.` : `Cannot read the folder ${folder}: ${reasonFor(error)}.`,
    );
  }
  if (entries.length === 0) throw new CommandError(`The folder ${folder} contains no submission.`);
  const stemOf = (entry: Dirent): string => (entry.isDirectory() ? entry.name : entry.name.replace(MODEL_FILE, ''));
  return entries.map((entry) => {
    const isShared = entries.some((other) => other !== entry && stemOf(other) === stemOf(entry));
    const student = isShared ? entry.name : stemOf(entry);
    const path = join(folder, entry.name);
    if (entry.isDirectory()) return submissionAt(path, student, wanted);
    if (entry.isSymbolicLink()) return { student, cells: [], fault: 'This is a link, and links are not followed.' };
    if (MODEL_FILE.test(entry.name)) return read(path, entry.name, student);
    return { student, cells: [], fault: 'This is not an .ipynb or .als file. If it is an archive, unpack it first.' };
  });
}

/** Of several files, the one with the teacher's file name counts, or else the one most like the teacher's. */
export function submissionAt(folder: string, student: string, { fileName, words }: Wanted): Submission {
  let files: string[];
  try {
    files = filesUnder(folder);
  } catch (error) {
    return { student, cells: [], fault: `The folder cannot be read: ${reasonFor(error)}.` };
  }
  const named = files.find((file) => basename(file).toLowerCase() === fileName.toLowerCase());
  const candidates = (named ? [named] : files.slice(0, MOST_FILES_TRIED)).map((file) =>
    read(file, relative(folder, file), student),
  );
  const likeness = ({ cells }: Submission): number => [...wordsIn(cells)].filter((word) => words.has(word)).length;
  if (candidates.length > 1) candidates.sort((a, b) => likeness(b) - likeness(a));
  return candidates[0] ?? { student, cells: [], fault: 'The folder contains no .ipynb or .als file.' };
}

export function wordsIn(cells: readonly Cell[]): Set<string> {
  return new Set(cells.flatMap(({ code }) => code.match(/[\p{L}\p{N}_]+/gu) ?? []));
}

/** The nearest first. Links are not followed, since one could lead to the teacher's notebook. */
function filesUnder(folder: string): string[] {
  const entries = entriesIn(folder);
  const own = entries
    .filter((entry) => entry.isFile() && MODEL_FILE.test(entry.name))
    .map(({ name }) => join(folder, name));
  return [
    ...own,
    ...entries.filter((entry) => entry.isDirectory()).flatMap(({ name }) => filesUnder(join(folder, name))),
  ];
}

function read(path: string, file: string, student: string): Submission {
  try {
    const bytes = readFile(path, file) ?? new Uint8Array();
    const isNotebook = /\.ipynb$/i.test(file);
    const cells = isNotebook
      ? codeCells(handedOut(readNotebook(bytes, file)))
      : [new Cell(undefined, decodeText(bytes), file)];
    return { student, file, cells };
  } catch (error) {
    if (!(error instanceof Refusal || error instanceof FileError)) throw error;
    return { student, file, cells: [], fault: error.message.split('\n')[0] };
  }
}
