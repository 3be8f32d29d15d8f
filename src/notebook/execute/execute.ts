// Runs a cell, segment by segment, until one fails.
import type { ExecuteListener, ExecuteReply, ExecuteRequest } from '../api.js';
import { isMagic } from '../document/cell.js';
import type { ResolvedSegment } from '../document/context.js';
import { asFailure, jupyterFailure } from '../document/failure.js';
import { allSegments } from '../document/workspace.js';
import { VALUE_MIME } from '../protocol.js';
import { Display } from '../results/display.js';
import type { ExecutionContext, Session } from '../results/session.js';
import { valueBasisAt } from './basis.js';
import { runCommands, selectedCommands } from './commands.js';
import { checkDeclarations, replacesText, summaryOf } from './declarations.js';
import { runExpression } from './expressions.js';
import { magicNamed } from './magics/table.js';
import { warnOfUnseenFact } from './unseen-facts.js';

export async function execute(
  session: Session,
  request: ExecuteRequest,
  listener: ExecuteListener,
): Promise<ExecuteReply> {
  const { lists, workspace, shown } = session;
  const { cells, index, inDocument } = lists.admit(request);
  const cell = cells[index];
  // A result goes with its command's cell.
  const asker = shown.latest?.query.span.source.cellId;
  const hidden = asker !== undefined && lists.hides(asker) ? shown.latest : undefined;
  if (asker !== undefined && (hidden || asker === cell.id || !lists.seatOf(asker))) shown.latest = undefined;
  if (request.deletedCells?.length) shown.keepOnly(lists.ids());

  const display = new Display(listener, !session.options.batch);
  let current: ResolvedSegment | undefined;
  try {
    let resolved: ResolvedSegment[][] = [];
    let segments: readonly ResolvedSegment[] = [];
    for (const at of cell.segments.keys()) {
      // A later segment may read what `%save` has written.
      if (!current || isMagic(current.segment, '%save')) {
        await workspace.files.refresh();
        resolved = await workspace.place(cells);
        segments = allSegments(resolved);
      }
      current = resolved[index][at];
      await runStep({ session, resolved: current, segments, inDocument, display });
    }
    display.close();
    if (!current) lists.reject(cell);
    else if (!inDocument) lists.prune(segments);
    return { status: 'ok' };
  } catch (error) {
    display.close();
    const failure = asFailure(error, current?.segment.span ?? { source: cell.source, start: 0, end: 0 });
    // A command that was stopped, or gave another verdict than expected, says nothing against the cell's declarations.
    if (!['Interrupted', 'Timeout', 'ExpectationFailed'].includes(failure.name)) lists.reject(cell);
    if (!failure.reported)
      for (const diagnostic of failure.diagnostics) display.report({ kind: 'diagnostic', diagnostic });
    const details = jupyterFailure(failure);
    listener.output({ type: 'error', ...details });
    return { status: 'error', ...details };
  } finally {
    shown.latest ??= hidden;
  }
}

async function runStep(run: ExecutionContext): Promise<void> {
  const { segment, effect } = run.resolved;
  if (run.session.options.only !== undefined && selectedCommands(run).length === 0) return;
  if (run.session.options.exercisesOnly && !isMagic(segment, '%%exercise')) return;
  if (segment.kind === 'expression') {
    const value = await runExpression(run, segment.parsed);
    return run.display.value(run.inDocument ? { ...value, [VALUE_MIME]: valueBasisAt(run) } : value);
  }
  checkDeclarations(run);
  if (segment.kind === 'magic') return magicNamed(segment).run(run, segment);
  // Beside results, only a replacement is worth a line.
  const declared = effect.commands.length === 0 ? summaryOf(effect) : '';
  const line = `${declared} ${replacesText(effect)}`.trim();
  if (line) run.display.line(line);
  if (effect.commands.length > 0) warnOfUnseenFact(run);
  return runCommands(run);
}
