// What the tags of a cell mean for its readers. The names for hiding are Jupyter Book's.
import type { Notebook, NotebookCell } from '../../notebook/document/ipynb.js';
import { sealExercise } from '../../notebook/queries/seal.js';

export type Visibility = 'shown' | 'folded' | 'removed';

function hasTag({ tags }: NotebookCell, name: string): boolean {
  return tags.some((tag) => tag.trim().toLowerCase().replaceAll('_', '-') === name);
}

export function visibilityOf(cell: NotebookCell, what: 'cell' | 'input' | 'output'): Visibility {
  if (hasTag(cell, `remove-${what}`)) return 'removed';
  return hasTag(cell, `hide-${what}`) ? 'folded' : 'shown';
}

export function isSolution(cell: NotebookCell): boolean {
  return hasTag(cell, 'solution');
}

export function sealed(cell: NotebookCell): NotebookCell {
  return cell.type === 'code' ? { ...cell, source: sealExercise(cell.source) } : cell;
}

/** Saved outputs go too, since they may quote a solution. */
export function withoutSolutions(notebook: Notebook): Notebook {
  const cells = notebook.cells.filter((cell) => !isSolution(cell));
  return { ...notebook, cells: cells.map((cell) => ({ ...sealed(cell), outputs: [], executionCount: null })) };
}
