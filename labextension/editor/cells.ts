// Help with editing a notebook's cells, from its kernel.
import type { Cell } from '@jupyterlab/cells';
import type { NotebookPanel } from '@jupyterlab/notebook';
import { toCodePoints, toUnits } from '../../kernel/offsets.js';
import type { Completion, Completions } from '../../src/notebook/api.js';
import type { CellRange } from '../../src/notebook/protocol.js';
import type { Excerpt } from '../../src/view/result/result.js';
import type { NotebookLink } from '../link/link.js';
import { offsetOf, select, viewOf, type Assisted } from './assisted.js';
import { drawErrors, type ShownPlace } from './error-output.js';
import { clearUnderlines, TYPING_PAUSE_MS, underline, type Fix } from './problems.js';

/** `from` is the notebook, whose folder the file's name counts from. */
type FileOpener = (from: string, place: ShownPlace) => void;

/** Underlines the problems in each cell, and makes error outputs lead to them. */
export function showProblems(panel: NotebookPanel, link: NotebookLink, openFile: FileOpener): void {
  const awaited = new WeakSet<Cell>();
  let timer: number | undefined;

  const applyFix = ({ cellId, start, end, replacement }: Fix): boolean => {
    const text = cellById(panel, cellId)?.model.sharedModel;
    link.flush();
    // After an edit, the offsets mean nothing until the next analysis has come.
    if (!text || !link.analysis) return false;
    text.updateSource(start, end, replacement);
    return true;
  };

  // Underlines lag behind the analysis while the timer runs. An error output's buttons do not.
  const applyUnderlined = (fix: Fix): boolean => timer === undefined && applyFix(fix);

  const redraw = drawErrors(panel.content.rendermime, {
    linkTo(place, output) {
      if (/\.(als|md)$/i.test(place.source)) return () => openFile(panel.context.path, place);
      if (!/^cell\b/.test(place.source)) return undefined;
      return () => {
        const cell = cellAt(panel, place, output);
        const start = cell ? offsetOf(cell.model.sharedModel.getSource(), place) : 0;
        const end = cell && link.analysis?.cells[cell.model.id]?.diagnostics.find((each) => each.start === start)?.end;
        if (cell) void reveal(panel, { cellId: cell.model.id, start, end: end ?? start });
      };
    },
    current(place, summary, output) {
      const id = cellAt(panel, place, output)?.model.id ?? '';
      const same = link.analysis?.cells[id]?.diagnostics.filter(({ message }) => message.split('\n')[0] === summary);
      const start = offsetOf(link.analysis?.sources.get(id) ?? '', place);
      return same?.length === 1 ? same[0] : same?.find((each) => each.start === start);
    },
    applyFix(fix) {
      if (applyFix(fix)) void reveal(panel, { ...fix, end: fix.start + fix.replacement.length });
    },
  });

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
      underline(viewOf(cell.editor), sources.get(id) ?? '', cells[id]?.diagnostics ?? [], applyUnderlined);
    }
  };

  link.changed.connect(() => {
    clearTimeout(timer);
    timer = window.setTimeout(() => {
      timer = undefined;
      if (panel.isDisposed) return;
      panel.content.widgets.filter(({ model }) => model.type === 'code').forEach(update);
      if (link.analysis || !link.connected) redraw();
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
  const { cellId } = excerpt;
  const text = cellId && cellById(panel, cellId)?.model.sharedModel.getSource();
  if (!text) return;
  const start = offsetOf(text, excerpt);
  return reveal(panel, { cellId, start, end: start + excerpt.end - excerpt.start });
}

/** The cell that has the line which the output quotes: the one of that number if it still does, else the output's own. */
function cellAt({ content }: NotebookPanel, place: ShownPlace, output: HTMLElement): Cell | undefined {
  const cells = content.widgets.filter(({ model }) => model.type === 'code' && model.sharedModel.getSource().trim());
  const numbered = cells[Number(/\d+/.exec(place.source)?.[0]) - 1];
  const own = cells.find(({ node }) => node.contains(output));
  const quoted = place.text.replace(/^…|…$/g, '').trim();
  const hasLine = (cell: Cell | undefined): boolean =>
    cell?.model.sharedModel.getSource().split('\n')[place.line - 1]?.replaceAll('\t', '    ').includes(quoted) ?? false;
  return [numbered, own, ...cells].find(hasLine) ?? numbered ?? own;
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
