// Runs a cell, step by step, until one fails.
import { isMagic } from '../cells/cell.js';
import type { Placed } from '../cells/context.js';
import { magicNamed } from '../magics/table.js';
import type { ExecuteListener, ExecuteReply, ExecuteRequest } from '../messages.js';
import type { Run, Session } from '../session.js';
import { runCommands, selectedCommands } from './commands.js';
import { checkDeclarations, replacesText, summaryOf } from './declarations.js';
import { Display } from './display.js';
import { runExpression } from './expressions.js';
import { asFailure, jupyterFailure } from './failure.js';

export async function execute(
  session: Session,
  request: ExecuteRequest,
  listener: ExecuteListener,
): Promise<ExecuteReply> {
  const { lists, workspace, shown } = session;
  const { cells, index, inDocument } = lists.admit(request);
  const cell = cells[index];
  // A result goes with its command's cell.
  const asker = shown.latest?.question.span.source.cellId;
  if (asker !== undefined && (asker === cell.id || !lists.seatOf(asker))) shown.latest = undefined;
  if (request.deletedCells?.length) shown.keepOnly(lists.ids());

  const display = new Display(listener, !session.options.batch);
  let current: Placed | undefined;
  try {
    let placed: Placed[][] = [];
    let steps: Placed[] = [];
    for (const at of cell.steps.keys()) {
      // A later step may read what `%save` has written.
      if (!current || isMagic(current.step, '%save')) {
        await workspace.files.refresh();
        placed = await workspace.place(cells);
        steps = placed.flat();
      }
      current = placed[index][at];
      await runStep({ session, placed: current, steps, inDocument, display });
    }
    display.close();
    if (!current) lists.reject(cell);
    else if (!inDocument) lists.prune(steps);
    return { status: 'ok' };
  } catch (error) {
    display.close();
    const failure = asFailure(error, current?.step.span ?? { source: cell.source, start: 0, end: 0 });
    if (failure.name !== 'Interrupted' && failure.name !== 'Timeout') lists.reject(cell);
    if (!failure.reported)
      for (const diagnostic of failure.diagnostics) display.report({ kind: 'diagnostic', diagnostic });
    const details = jupyterFailure(failure);
    listener.output({ type: 'error', ...details });
    return { status: 'error', ...details };
  }
}

async function runStep(run: Run): Promise<void> {
  const { step, effect } = run.placed;
  if (run.session.options.only !== undefined && selectedCommands(run).length === 0) return;
  if (run.session.options.exercisesOnly && !isMagic(step, '%%exercise')) return;
  if (step.kind === 'expression') return runExpression(run, step.parsed);
  checkDeclarations(run);
  if (step.kind === 'magic') return magicNamed(step).run(run, step);
  // Beside results, only a replacement is worth a line.
  const declared = effect.commands.length === 0 ? summaryOf(effect) : '';
  const line = `${declared} ${replacesText(effect)}`.trim();
  if (line) run.display.line(line);
  return runCommands(run);
}
