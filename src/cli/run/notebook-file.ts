// Runs an .ipynb file afresh. The file itself is not changed.
import { dirname } from 'node:path';
import type { CommandReport, ExerciseVerdict, Report } from '../../notebook/api.js';
import { readNotebook, type Notebook, type NotebookCell } from '../../notebook/document/ipynb.js';
import type { Host } from '../../notebook/host.js';
import { predictionOf } from '../../notebook/lesson.js';
import { isExercise } from '../../notebook/queries/seal.js';
import { runNotebook } from '../../notebook/run.js';
import { EXIT } from '../command.js';
import { folderFiles, readOnlyFiles, type ReadFile } from '../host/files.js';
import { workerSolving } from '../host/threads.js';
import type { FileRunner } from './file.js';
import { graver, statusOf, type Answer, type Reporter, type Settings } from './reporter.js';
import type { Lane } from './schedule.js';
import { noSuchCommand, type Target } from './target.js';

const EXERCISE_STATUS: Partial<Record<ExerciseVerdict, number>> = {
  right: EXIT.ok,
  error: EXIT.error,
  timeout: EXIT.timeout,
};

export const runNotebookFile: FileRunner = async (target, bytes, read, settings, reporter, schedule) => {
  const notebook = readNotebook(bytes, target.file);
  // Other targets may read what it writes, so it runs alone.
  const mayWrite = notebook.cells.some(({ type, source }) => type === 'code' && source.includes('%save'));
  if (mayWrite) await schedule.drain();
  const status = await schedule.start(reporter, (told, lane) =>
    runCells(notebook, target, hostFor(target.file, read, settings, lane), settings, told),
  );
  if (mayWrite) await schedule.drain();
  return status;
};

async function runCells(
  notebook: Notebook,
  { only }: Target,
  host: Host,
  settings: Settings,
  reporter: Reporter,
): Promise<number> {
  const { explain, why, count, engine, marking } = settings;
  const exercisesOnly = marking && notebook.cells.some(({ type, source }) => type === 'code' && isExercise(source));
  const showCell = only === undefined ? reporter.transcript?.(notebook) : undefined;

  let status: number = EXIT.ok;
  /** For each cell, the gravest that its reports have said, where that is not all well. */
  const troubles = new Map<string, number>();
  const onReport = (report: Report, cell: NotebookCell): void => {
    relay(report, reporter);
    if (cell.tags.includes('raises-exception')) return;
    const own = statusOfReport(report);
    // A command whose verdict is to be predicted has no `expect`, which would give it away.
    if (own === EXIT.unmet && report.kind === 'command' && report.expect === undefined && predictionOf(cell)) return;
    if (own !== EXIT.ok) troubles.set(cell.id, graver(troubles.get(cell.id) ?? own, own));
    // Outside marking, an exercise that is still to be done is no failure, unless its `expect` fails the cell.
    if (marking || report.kind !== 'exercise') status = graver(status, own);
  };
  const options = { explain, why, count, engine, only, exercisesOnly, onReport, onCell: showCell };
  const { reports, failed } = await runNotebook(notebook, host, options);

  for (const { id } of failed) status = graver(status, troubles.get(id) ?? EXIT.error);
  const faults = failed.filter(({ id }) => !troubles.has(id)).map(({ failure }) => failure.evalue);
  if (!reports.some(({ kind }) => kind !== 'diagnostic') && status === EXIT.ok) {
    if (only !== undefined) faults.push(noSuchCommand(only, []));
    else if (marking) faults.push('The notebook has no exercise and no command.');
  }
  for (const fault of faults) reporter.fault(fault);
  return faults.length ? EXIT.error : status;
}

function hostFor(file: string, read: ReadFile, { marking, timeoutSeconds, solver }: Settings, lane: Lane): Host {
  const folder = dirname(file);
  if (!marking) return { files: folderFiles(folder), solving: lane.solving, timeoutSeconds };
  const solving = workerSolving(marking.memoryMb, () => ({ solver }));
  return { files: readOnlyFiles(folder, read), solving, timeoutSeconds };
}

function relay(report: Report, reporter: Reporter): void {
  if (report.kind === 'diagnostic') return reporter.diagnostic(report.diagnostic);
  if (report.kind === 'exercise') return reporter.exercise(report);
  reporter.answer(answerOf(report));
  if (report.outcome.kind === 'verdict') for (const each of report.outcome.explanations) reporter.explanation(each);
}

function statusOfReport(report: Report): number {
  if (report.kind === 'diagnostic') {
    const { severity, code } = report.diagnostic;
    if (code === 'failed-expect') return EXIT.unmet;
    return severity === 'error' ? EXIT.error : EXIT.ok;
  }
  return report.kind === 'exercise' ? (EXERCISE_STATUS[report.verdict] ?? EXIT.unmet) : statusOf(answerOf(report));
}

function answerOf({ command: kind, index, label, expect, outcome, task, module, result }: CommandReport): Answer {
  return { kind, index, label, expect, outcome, task, module, result };
}
