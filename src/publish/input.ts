// What publishing and converting share: reading the input, and stopping at a fault in it.
import type { ResolvedSegment } from '../notebook/document/context.js';
import { FileStore, type Files } from '../notebook/document/files.js';
import { documentOf, type Notebook } from '../notebook/document/ipynb.js';
import { codeCells } from '../notebook/document/lists.js';
import { Workspace } from '../notebook/document/workspace.js';
import type { Diagnostic } from '../syntax/diagnostic.js';
import { renderDiagnostic } from '../syntax/excerpt.js';

/** Takes a path from the input's folder, with "/" between its parts. Undefined where there is no such file. */
export interface Read extends Pick<Files, 'identify'> {
  (path: string): Uint8Array | undefined;
}

interface ResolvedNotebook {
  readonly workspace: Workspace;
  /** By the id of their cell, in the notebook's order. */
  readonly byCell: ReadonlyMap<string, readonly ResolvedSegment[]>;
}

/** What each segment of a notebook sees and declares. Nothing is solved. */
export async function resolveNotebook(notebook: Notebook, read: Read, cellPrefix = ''): Promise<ResolvedNotebook> {
  const workspace = new Workspace(new FileStore({ read, identify: read.identify }));
  const resolved = await workspace.place(codeCells(documentOf(notebook), [], cellPrefix));
  const cells = notebook.cells.filter(({ type }) => type === 'code');
  return { workspace, byCell: new Map(cells.map((cell, index) => [cell.id, resolved[index]])) };
}

const MOST_SHOWN = 10;

/** Stops a conversion or a publication. Its message is for the user, and gives each place. */
export class Obstacle extends Error {
  constructor(
    message: string,
    readonly kind: 'error' | 'unmet' | 'timeout' = 'error',
  ) {
    super(message);
  }
}

export function renderAll(diagnostics: readonly Diagnostic[]): string {
  const shown = diagnostics.slice(0, MOST_SHOWN).map((each) => renderDiagnostic(each));
  const more = diagnostics.length - shown.length;
  return [...shown, ...(more > 0 ? [`… and ${more} more.`] : [])].join('\n\n');
}

export function refuseErrors(diagnostics: readonly Diagnostic[]): void {
  const errors = diagnostics.filter(({ severity }) => severity === 'error');
  if (errors.length > 0) throw new Obstacle(renderAll(errors));
}
