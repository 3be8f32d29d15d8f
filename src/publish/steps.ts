import type { ResolvedSegment } from '../notebook/document/context.js';
import { FileStore, type Files } from '../notebook/document/files.js';
import { documentOf, type Notebook } from '../notebook/document/ipynb.js';
import { codeCells } from '../notebook/document/lists.js';
import { Workspace } from '../notebook/document/workspace.js';

/** Takes a path from the input's folder, with "/" between its parts. Undefined where there is no such file. */
export interface Read extends Pick<Files, 'identify'> {
  (path: string): Uint8Array | undefined;
}

interface Steps {
  readonly workspace: Workspace;
  /** By the id of their cell, in the notebook's order. */
  readonly byCell: ReadonlyMap<string, readonly ResolvedSegment[]>;
}

/** What each step of a notebook sees and declares. Nothing is solved. */
export async function stepsOf(notebook: Notebook, read: Read, cellPrefix = ''): Promise<Steps> {
  const workspace = new Workspace(new FileStore({ read, identify: read.identify }));
  const placed = await workspace.place(codeCells(documentOf(notebook), [], cellPrefix));
  const cells = notebook.cells.filter(({ type }) => type === 'code');
  return { workspace, byCell: new Map(cells.map((cell, index) => [cell.id, placed[index]])) };
}
