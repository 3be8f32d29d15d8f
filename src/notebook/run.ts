// Runs a whole notebook afresh: for `pewter run`, publishing and marking.
import type { Failure, InterpreterOptions, Output, Report } from './api.js';
import { documentOf, type Notebook, type NotebookCell, type NotebookOutput } from './document/ipynb.js';
import type { Host } from './host.js';
import { createInterpreter } from './interpreter.js';

export interface RunOptions extends Omit<InterpreterOptions, 'batch'> {
  /** Each report as soon as it is known. The cell is as it was read. One that is meant to fail gives no diagnostic. */
  onReport?(report: Report, cell: NotebookCell): void;
  /** Each code cell once it has run, with its new outputs. */
  onCell?(cell: NotebookCell): void;
}

export interface NotebookRun {
  /** With fresh outputs and execution counts. */
  readonly notebook: Notebook;
  readonly reports: readonly Report[];
  /** The cells that ended in an error and are not tagged `raises-exception`. */
  readonly failed: readonly (NotebookCell & { readonly failure: Failure })[];
}

/** Goes on after a cell that fails. */
export async function runNotebook(notebook: Notebook, host: Host, options: RunOptions = {}): Promise<NotebookRun> {
  const interpreter = createInterpreter(host, { ...options, batch: true });
  const cells: NotebookCell[] = [];
  const reports: Report[] = [];
  const failed: NotebookRun['failed'][number][] = [];
  let executionCount = 0;
  try {
    interpreter.setDocument(documentOf(notebook));
    for (const cell of notebook.cells) {
      if (cell.type !== 'code' || cell.source.trim() === '') {
        cells.push({ ...cell, outputs: [], executionCount: null });
        continue;
      }
      const outputs: Output[] = [];
      const report = (each: Report): void => {
        if (each.kind === 'diagnostic' && cell.tags.includes('raises-exception')) return;
        reports.push(each);
        options.onReport?.(each, cell);
      };
      const request = { code: cell.source, cellId: cell.id };
      const reply = await interpreter.execute(request, { output: (output) => outputs.push(output), report });
      executionCount++;
      const ran = { ...cell, outputs: savedOutputs(outputs, executionCount), executionCount };
      cells.push(ran);
      if (reply.status === 'error' && !cell.tags.includes('raises-exception')) failed.push({ ...ran, failure: reply });
      options.onCell?.(ran);
    }
  } finally {
    interpreter.dispose();
  }
  return { notebook: { ...notebook, cells }, reports, failed };
}

/** What a front end would save: each display as it was last updated. */
export function savedOutputs(outputs: readonly Output[], executionCount: number | null): NotebookOutput[] {
  const saved = new Map<string | Output, NotebookOutput>();
  for (const output of outputs) {
    if (output.type === 'error') {
      const { ename, evalue, traceback } = output;
      saved.set(output, { output_type: 'error', ename, evalue, traceback });
    } else if (output.type === 'execute_result') {
      saved.set(output, { output_type: output.type, data: output.data, metadata: {}, execution_count: executionCount });
    } else {
      saved.set(output.displayId ?? output, { output_type: 'display_data', data: output.data, metadata: {} });
    }
  }
  return [...saved.values()];
}
