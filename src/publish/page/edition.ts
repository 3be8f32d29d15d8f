// Runs one notebook for publishing: as its author has it, and then perhaps as a student gets it.
import { extensionOf } from '../../model/paths.js';
import { codeCells } from '../../notebook/document/lists.js';
import { asFailure } from '../../notebook/document/failure.js';
import {
  documentOf,
  readNotebook,
  writeNotebook,
  type Notebook,
  type NotebookCell,
} from '../../notebook/document/ipynb.js';
import { exerciseFor, itemsOf, markItem, partsOf, type Item } from '../../notebook/exercises/assignment.js';
import type { Host } from '../../notebook/host.js';
import { answerAmong } from '../../notebook/queries/answers.js';
import { isExercise } from '../../notebook/queries/seal.js';
import { Session } from '../../notebook/results/session.js';
import { runNotebook, type NotebookRun } from '../../notebook/run.js';
import { notebookOf, type Input } from '../convert/convert.js';
import { Obstacle, type Read } from '../input.js';
import { withoutColours } from './outputs.js';
import { isSolution, withoutSolutions } from './tags.js';

export interface EditionOptions extends Pick<Host, 'solving' | 'timeoutSeconds'> {
  readonly student: boolean;
  warn(message: string): void;
}

export interface Edition {
  /** With fresh outputs. */
  readonly notebook: Notebook;
  /** The same cells, in the order in which they are read. */
  readonly cells: readonly NotebookCell[];
  /** All that `read` has had from the disk, by path. */
  readonly files: ReadonlyMap<string, Uint8Array>;
  /** Reads as the run did at its end. */
  readonly read: Read;
}

/** Throws an Obstacle where a cell fails that is not meant to. */
export async function editionOf(input: Input, options: EditionOptions): Promise<Edition> {
  const arranged = input.format === 'ipynb' ? undefined : await notebookOf(input, { mayBeProse: true });
  if (arranged?.errors) throw new Obstacle(arranged.errors);
  arranged?.warnings.forEach(options.warn);
  const original = arranged?.notebook ?? readNotebook(input.bytes, input.name);
  let run = await runWith(original, input.read, options);
  refuseFailures(run);
  if (options.student) {
    await refuseWrongSolutions(original, run.read, options);
    const read: Read = (path) => forStudents(path, input.read(path));
    run = await runWith(withoutSolutions(original), read, options);
    for (const { failure } of run.failed) options.warn(`Without the solutions, a cell fails. ${failure.evalue}`);
  }
  const { notebook, files, read } = run;
  const byId = new Map(notebook.cells.map((cell) => [cell.id, cell]));
  const cells = arranged?.readingOrder.map((id) => withoutWaiting(byId.get(id)!)) ?? notebook.cells;
  return { notebook, cells, files, read };
}

/** What `%save` writes is kept in memory, so that a later `%load` finds it and the disk is left alone. */
async function runWith(
  notebook: Notebook,
  readDisk: Read,
  { solving, timeoutSeconds }: EditionOptions,
): Promise<NotebookRun & Pick<Edition, 'files' | 'read'>> {
  const files = new Map<string, Uint8Array>();
  const saved = new Map<string, Uint8Array>();
  const read: Read = (path) => {
    const bytes = saved.get(path) ?? readDisk(path);
    if (bytes && !saved.has(path)) files.set(path, bytes);
    return bytes;
  };
  const write = (path: string, text: string): void => void saved.set(path, new TextEncoder().encode(text));
  return { ...(await runNotebook(notebook, { files: { read, write }, solving, timeoutSeconds })), files, read };
}

function refuseFailures({ failed }: NotebookRun): void {
  if (failed.length === 0) return;
  const [{ failure }] = failed;
  const others = failed.slice(1).map((cell) => `Also ${cell.failure.evalue}`);
  const kind = failure.ename === 'ExpectationFailed' ? 'unmet' : failure.ename === 'Timeout' ? 'timeout' : 'error';
  throw new Obstacle([withoutColours(failure.traceback.join('\n')), ...others].join('\n\n'), kind);
}

/** Each solution is marked against the nearest exercise above it that it answers, or else the nearest below. */
async function refuseWrongSolutions(
  notebook: Notebook,
  read: Read,
  { solving, timeoutSeconds }: EditionOptions,
): Promise<void> {
  const session = new Session({ files: { read }, solving, timeoutSeconds }, { batch: true });
  try {
    const items = await itemsOf(session, documentOf(withoutSolutions(notebook)));
    const cells = codeCells(documentOf(notebook));
    const solutions = new Set(notebook.cells.filter(isSolution).map(({ id }) => id));
    const positionOf = ({ site }: Item): number => cells.findIndex(({ id }) => id === site.resolved.cell.id);
    for (const [at, solution] of cells.entries()) {
      if (!solutions.has(solution.id!) || solution.mayFail) continue;
      const answered = items.filter(({ cell }) => answerAmong(partsOf(solution.segments), cell).length > 0);
      const nearest = [...answered.filter((item) => positionOf(item) < at).reverse(), ...answered];
      const upToIt = cells.slice(0, at + 1).filter(({ code }) => !isExercise(code));
      for (const item of nearest.filter(
        (each, index) => nearest.findIndex(({ cell }) => cell.name === each.cell.name) === index,
      )) {
        const lead = `The solution to \`${item.cell.name}\` in ${solution.source.name}`;
        let judgement;
        try {
          judgement = await markItem({ ...item, stub: [] }, exerciseFor(item, upToIt));
        } catch (error) {
          const failure = asFailure(error, item.cell.segment.span);
          throw new Obstacle(
            `${lead} could not be checked. ${failure.message}`,
            failure.name === 'Timeout' ? 'timeout' : 'error',
          );
        }
        const { status, message, details } = judgement;
        if (status !== 'right')
          throw new Obstacle([`${lead} does not agree with its reference.`, message, ...details].join('\n'), 'unmet');
      }
    }
  } finally {
    session.solver.dispose();
  }
}

/** A notebook that is opened as a module may have solutions of its own. */
export function forStudents(path: string, bytes: Uint8Array | undefined): Uint8Array | undefined {
  if (!bytes || extensionOf(path) !== 'ipynb') return bytes;
  return new TextEncoder().encode(writeNotebook(withoutSolutions(readNotebook(bytes, path))));
}

/** In a file, a name may be used above its declaration, so a warning that it is waited for is none. */
function withoutWaiting(cell: NotebookCell): NotebookCell {
  const onlyWaits = (text: unknown): boolean => {
    const warnings = String(text).match(/^warning: .*/gm) ?? [];
    return warnings.length > 0 && warnings.every((line) => line.includes('waits for'));
  };
  return {
    ...cell,
    outputs: cell.outputs.filter((output) => !('data' in output && onlyWaits(output.data['text/plain']))),
  };
}
