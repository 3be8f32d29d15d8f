// Reads what the kernel needs to know from a notebook's model, and keeps a cell's theme there.
import type { ICellModel, ICodeCellModel } from '@jupyterlab/cells';
import type { INotebookModel } from '@jupyterlab/notebook';
import type { IRenderMime } from '@jupyterlab/rendermime';
import type { ClientMessage, DocumentCell } from '../../src/notebook/protocol.js';
import { RESULT_MIME, type Result } from '../../src/view/result/result.js';
import { mergeThemes, type Theme } from '../../src/view/theme/theme.js';
import { showingOf } from './requests.js';

const METADATA_KEY = 'pewter';

export type Showing = Extract<ClientMessage, { type: 'showing' }>;

export function documentOf(notebook: INotebookModel): DocumentCell[] {
  return Array.from(notebook.cells, (cell): DocumentCell => {
    const { id } = cell;
    if (cell.type !== 'code') return { id, type: cell.type === 'markdown' ? 'markdown' : 'raw', source: '' };
    const tags: unknown = cell.getMetadata('tags');
    const { theme } = metadataOf(cell);
    return {
      id,
      type: 'code',
      source: cell.sharedModel.getSource(),
      ...(Array.isArray(tags) && { tags }),
      ...(theme && { theme }),
    };
  });
}

/** What each result has on show, by its place in the notebook. */
export function showingsOf(notebook: INotebookModel): Map<string, Showing> {
  const showings = new Map<string, Showing>();
  for (const cell of notebook.cells) {
    for (const [place, output] of outputsOf(cell).entries()) {
      const result = output.data[RESULT_MIME] as Partial<Result> | null | undefined;
      if (!result?.resume || !result.shown) continue;
      showings.set(`${cell.id} ${place}`, showingOf(cell.id, result as Result));
    }
  }
  return showings;
}

export function outputsOf(cell: ICellModel): IRenderMime.IMimeModel[] {
  if (cell.type !== 'code') return [];
  const { outputs } = cell as ICodeCellModel;
  return Array.from({ length: outputs.length }, (_, index) => outputs.get(index));
}

/** What Pewter keeps in a cell's metadata. */
interface CellMetadata {
  readonly theme?: Theme;
  readonly errorBasis?: string;
  readonly prediction?: unknown;
}

export function metadataOf(cell: ICellModel): CellMetadata {
  return cell.getMetadata(METADATA_KEY) ?? {};
}

/** A key that is set to undefined is removed. */
export function changeMetadata(cell: ICellModel, change: CellMetadata): void {
  const entries = Object.entries({ ...metadataOf(cell), ...change }).filter(([, value]) => value !== undefined);
  if (entries.length > 0) cell.setMetadata(METADATA_KEY, Object.fromEntries(entries));
  else cell.deleteMetadata(METADATA_KEY);
}

/** Outputs are lost when a cell runs again, so what the user restyled is kept with the cell too. */
export function restyleCell(cell: ICellModel, change: Theme): void {
  const theme = mergeThemes(metadataOf(cell).theme ?? {}, change);
  changeMetadata(cell, { theme: Object.keys(theme).length > 0 ? theme : undefined });
}
