// Help with editing a notebook's cells, from its kernel.
import type { Cell } from '@jupyterlab/cells';
import type { NotebookPanel } from '@jupyterlab/notebook';
import { toCodePoints, toUnits } from '../../kernel/offsets.js';
import type { Completion, Completions } from '../../src/notebook/api.js';
import type { CellRange } from '../../src/notebook/protocol.js';
import type { Excerpt } from '../../src/view/result/result.js';
import type { NotebookLink } from '../link/link.js';
import { select, viewOf, type Assisted } from './assisted.js';
import { clearUnderlines, TYPING_PAUSE_MS, underline, type Fix } from './problems.js';

export function underlineCells(panel: NotebookPanel, link: NotebookLink): void {
  const awaited = new WeakSet<Cell>();
  let timer: number | undefined;

  const applyFix = ({ cellId, start, end, replacement }: Fix): void => {
    const text = cellById(panel, cellId)?.model.sharedModel;
    link.flush();
    // After an edit, the offsets mean nothing until the next analysis has been shown.
    if (text && link.analysis && timer === undefined) text.updateSource(start, end, replacement);
  };

  const update = (cell: Cell): void => {
    if (cell.isDisposed) return;
    const { id } = cell.model;
    if (!cell.editor) {
      // A cell gets its editor only when it comes near the window.
      if (!awaited.has(cell)) void cell.ready.then(() => cell.editor && update(cell));
      awaited.add(cell);
    } else if (!link.connected) {
      clearUnderlines(viewOf(cell.editor));
    } else if (link.analysis) {
      const { sources, cells } = link.analysis;
      underline(viewOf(cell.editor), sources.get(id) ?? '', cells[id]?.diagnostics ?? [], applyFix);
    }
  };

  link.changed.connect(() => {
    clearTimeout(timer);
    timer = window.setTimeout(() => {
      timer = undefined;
      if (!panel.isDisposed) panel.content.widgets.filter(({ model }) => model.type === 'code').forEach(update);
    }, TYPING_PAUSE_MS);
  }, panel);
}

export function assistedCell(panel: NotebookPanel, link: NotebookLink): Assisted | undefined {
  const cell = panel.content.activeCell;
  if (!link.connected || cell?.model.type !== 'code' || !cell.editor) return undefined;
  return {
    editor: cell.editor,
    cellId: cell.model.id,
    path: panel.context.path,
    requester: link.requester,
    complete(code, cursor) {
      link.flush();
      return complete(panel, code, cursor);
    },
    reveal: (range) => reveal(panel, range),
  };
}

async function complete({ sessionContext }: NotebookPanel, code: string, cursor: number): Promise<Completions> {
  const request = { code, cursor_pos: toCodePoints(code, cursor) };
  const reply = (await sessionContext.session?.kernel?.requestComplete(request))?.content;
  if (reply?.status !== 'ok') return { start: cursor, end: cursor, matches: [] };
  return {
    start: toUnits(code, reply.cursor_start),
    end: toUnits(code, reply.cursor_end),
    matches: (reply.metadata._jupyter_types_experimental ?? []) as unknown as Completion[],
  };
}

/** Goes to the place that an explanation quotes. */
export async function revealExcerpt(panel: NotebookPanel, excerpt: Excerpt): Promise<void> {
  const { cellId, line, column } = excerpt;
  const lines = cellId && cellById(panel, cellId)?.model.sharedModel.getSource().split('\n');
  if (!lines) return;
  const before = [...lines.slice(0, line - 1), [...(lines[line - 1] ?? '')].slice(0, column - 1).join('')];
  const start = before.join('\n').length;
  return reveal(panel, { cellId, start, end: start + excerpt.end - excerpt.start });
}

async function reveal(panel: NotebookPanel, range: CellRange): Promise<void> {
  const notebook = panel.content;
  const cell = cellById(panel, range.cellId);
  if (!cell) return;
  notebook.deselectAll();
  notebook.activeCellIndex = notebook.widgets.indexOf(cell);
  cell.inputHidden = false;
  await notebook.scrollToCell(cell, 'smart');
  await cell.ready;
  notebook.mode = 'edit';
  cell.editor?.focus();
  if (cell.editor) select(cell.editor, range);
}

function cellById({ content }: NotebookPanel, id: string): Cell | undefined {
  return content.widgets.find(({ model }) => model.id === id);
}
