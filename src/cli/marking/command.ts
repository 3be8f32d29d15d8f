import { availableParallelism } from 'node:os';
import { basename, dirname, isAbsolute, join } from 'node:path';
import { checkedItems, markClass, mostPoints, totalOf, type MarkedClass } from '../../marking/marks.js';
import { nbgraderSource } from '../../marking/nbgrader.js';
import { feedbackPage, teacherPage } from '../../marking/pages.js';
import { gradescopeResults, gradeSheet, markRecords, verdictSheet } from '../../marking/sheets.js';
import { codeCells } from '../../notebook/document/lists.js';
import { CellFailure } from '../../notebook/document/failure.js';
import { documentOf, readNotebook, writeNotebook, type Notebook } from '../../notebook/document/ipynb.js';
import { isExercise } from '../../notebook/queries/seal.js';
import { Session } from '../../notebook/results/session.js';
import type { Input } from '../../publish/convert/convert.js';
import { forStudents } from '../../publish/page/edition.js';
import { sharedEngine } from '../../runner/runner.js';
import { decodeText } from '../../syntax/decode.js';
import { Refusal } from '../../syntax/diagnostic.js';
import { renderDiagnostic } from '../../syntax/excerpt.js';
import { plural } from '../../util/wording.js';
import { CommandError, EXIT, jobCount, parseArguments, seconds, UsageError, type Command } from '../command.js';
import type { OutputFile } from '../host/files.js';
import { workerSolving } from '../host/threads.js';
import { Inputs } from '../publishing/files.js';
import { harmless, oneLine, printLine, rewriteStatusLine } from '../terminal.js';
import { submissionAt, submissionsIn, wordsIn } from './submissions.js';

const HELP = `Usage: pewter mark TEACHER.ipynb FOLDER [OPTION...]
       pewter mark TEACHER.ipynb --nbgrader SOURCE.ipynb

Marks each student's answers against the exercises of the teacher's notebook. Each folder or file directly in FOLDER is
one student's. Of a submission, only the answers count, with the predicates and functions that they use.

  -o, --output DIR     writes grades.csv, verdicts.csv, index.html for the teacher, and feedback/STUDENT.html
  --json               prints a line of JSON for each student and exercise
  --hints              adds a hint to the feedback on each wrong answer, which takes up to a few seconds for each
  --gradescope FILE    FOLDER is one student's submission; writes Gradescope's results.json to FILE
  --nbgrader FILE      marks nothing, and writes the notebook to FILE as the source of an nbgrader assignment
  --timeout SECONDS    the time limit for each comparison (default: 30)
  --jobs N             how many answers are checked at once (default: one for each core)

The exit status is 0 once every submission has its marks, whatever they are.`;

const OPTIONS = {
  output: { type: 'string', short: 'o' },
  json: { type: 'boolean', default: false },
  hints: { type: 'boolean', default: false },
  gradescope: { type: 'string' },
  nbgrader: { type: 'string' },
  timeout: { type: 'string' },
  jobs: { type: 'string' },
} as const;

const DEFAULT_TIMEOUT_SECONDS = 30;
const MEMORY_MB_FOR_EACH_JOB = 1024;
/** In code points. A file's name may have 255 bytes. */
const LONGEST_PAGE_NAME = 60;

export const mark: Command = {
  help: HELP,
  async run(args) {
    const { values, positionals } = parseArguments(args, OPTIONS, 2);
    const { output, json, hints, gradescope, nbgrader } = values;
    const [path, folder] = positionals;
    if (!/\.ipynb$/i.test(path ?? '')) throw new UsageError("Name the teacher's notebook, an .ipynb file, first.");
    if (nbgrader !== undefined && (folder ?? output ?? gradescope) !== undefined)
      throw new UsageError(
        '--nbgrader writes one notebook and marks nothing, so it takes no folder and no other output.',
      );
    if (nbgrader !== undefined && !/\.ipynb$/i.test(nbgrader))
      throw new UsageError('--nbgrader must name an .ipynb file.');
    if (nbgrader === undefined && folder === undefined) throw new UsageError('Name the folder of submissions.');
    const timeoutSeconds = seconds('timeout', values.timeout) ?? DEFAULT_TIMEOUT_SECONDS;
    const jobs = jobCount(values.jobs) ?? availableParallelism();

    const inputs = new Inputs();
    const teacher = inputs.open(path);
    let files: OutputFile[];
    try {
      const notebook = readNotebook(teacher.bytes, path);
      const cells = codeCells(documentOf(notebook));
      if (!cells.some(({ code, mayFail }) => isExercise(code) && !mayFail))
        throw new CommandError(`${path} has no %%exercise cell, so there is nothing to mark.`);
      if (nbgrader !== undefined) {
        files = await nbgraderFiles(teacher, notebook, nbgrader, timeoutSeconds);
      } else {
        const wanted = { fileName: basename(path), words: wordsIn(cells) };
        const submissions = gradescope
          ? [submissionAt(folder, basename(folder), wanted)]
          : submissionsIn(folder, wanted, output);
        const host = {
          files: { read: teacher.read },
          solving: workerSolving(jobs * MEMORY_MB_FOR_EACH_JOB),
          timeoutSeconds,
        };
        const feedback = output !== undefined || gradescope !== undefined;
        const onProgress = process.stderr.isTTY ? showProgress : undefined;
        const marked = await markClass(notebook, submissions, host, { jobs, feedback, hints, onProgress });
        if (onProgress) rewriteStatusLine('');
        if (json) for (const record of markRecords(marked)) printLine(harmless(JSON.stringify(record)));
        else printSummary(marked);
        files = output === undefined ? [] : reportFiles(marked, titleOf(notebook, path), output);
        if (gradescope) files.push({ path: gradescope, content: gradescopeResults(marked) });
      }
    } catch (error) {
      if (!(error instanceof Refusal || error instanceof CellFailure)) throw error;
      const cause = renderDiagnostic(error instanceof Refusal ? error.diagnostic : error.diagnostics[0]);
      throw new CommandError(`nothing was marked or written, because of ${path}.\n\n${cause}`);
    }
    inputs.write(files);
    if (json) return EXIT.ok;
    const listed = files.filter((file) => basename(dirname(file.path)) !== 'feedback');
    for (const file of listed) printLine(oneLine(`Wrote ${file.path}`));
    if (output !== undefined) printLine(oneLine(`Wrote a page for each student in ${join(output, 'feedback')}`));
    else if (files.length === 0) printLine('Add --output DIR to write the grade sheet and the feedback.');
    return EXIT.ok;
  },
};

function showProgress(done: number, total: number): void {
  if (done % 10 === 0) rewriteStatusLine(`Marking… ${done} of ${total} answers`);
}

function printSummary(marked: MarkedClass): void {
  const names = marked.submissions.map(({ student }) => oneLine(student));
  const width = Math.min(40, Math.max(...names.map(({ length }) => length)));
  for (const [at, { fault }] of marked.submissions.entries()) {
    const lost = marked.exercises.flatMap(({ title, marks }) =>
      marks[at].verdict === 'right' ? [] : `${title}: ${marks[at].verdict}`,
    );
    const score = `${totalOf(marked, at)}/${mostPoints(marked)}`;
    printLine(`${names[at].padEnd(width)}  ${score.padStart(7)}  ${oneLine(fault ?? lost.join(', '))}`.trimEnd());
  }
  printLine(`Marked ${plural(names.length, 'submission')} of ${plural(marked.exercises.length, 'exercise')}.`);
}

function titleOf({ cells }: Notebook, path: string): string {
  const heading = /^# +(.+)/m.exec(cells.find(({ type }) => type === 'markdown')?.source ?? '');
  return heading?.[1].trim() ?? basename(path).replace(/\.ipynb$/i, '');
}

function reportFiles(marked: MarkedClass, title: string, output: string): OutputFile[] {
  // Two names may differ only in case, which some file systems do not tell apart.
  const taken = new Set<string>();
  const pages = marked.submissions.map(({ student }) => {
    const stem = [...student].slice(0, LONGEST_PAGE_NAME).join('');
    let name = stem;
    for (let count = 2; taken.has(name.normalize().toLowerCase()); count++) name = `${stem}-${count}`;
    taken.add(name.normalize().toLowerCase());
    return `feedback/${name}.html`;
  });
  return [
    { path: 'grades.csv', content: gradeSheet(marked) },
    { path: 'verdicts.csv', content: verdictSheet(marked) },
    { path: 'index.html', content: teacherPage(marked, pages, title) },
    ...pages.map((path, at) => ({ path, content: feedbackPage(marked, at, title) })),
  ].map((file) => ({ ...file, path: join(output, file.path) }));
}

/** The source notebook, and beside it the files that it reads. */
async function nbgraderFiles(
  teacher: Input,
  notebook: Notebook,
  target: string,
  timeoutSeconds: number,
): Promise<OutputFile[]> {
  const used = new Map<string, Uint8Array>();
  const read = (path: string): Uint8Array | undefined => {
    const bytes = forStudents(path, teacher.read(path));
    if (bytes) used.set(path, bytes);
    return bytes;
  };
  const session = new Session({ files: { read }, solving: { engine: sharedEngine }, timeoutSeconds }, { batch: true });
  const items = await checkedItems(session, notebook).finally(() => session.solver.dispose());
  const outside = [...used.keys()].find((path) => isAbsolute(path) || path.startsWith('../'));
  if (outside)
    throw new CommandError(
      `${teacher.name} reads ${outside}, which students will not have. Move it beside the notebook.`,
    );
  const texts = Object.fromEntries([...used].map(([path, bytes]) => [path, decodeText(bytes)]));
  return [
    { path: target, content: writeNotebook(nbgraderSource(notebook, items, texts)) },
    ...[...used].map(([path, content]) => ({ path: join(dirname(target), path), content })),
  ];
}
