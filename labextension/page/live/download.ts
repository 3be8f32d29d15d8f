// Gives the reader the page as a notebook, with their own edits in it.
import type { PageData } from '../../../src/publish/page/data.js';
import { html } from '../../viewer/dom.js';
import { work } from '../storage.js';

export function downloadButton({ notebook, name }: PageData): HTMLElement {
  const button = html('button', { type: 'button' }, 'Download my work as a notebook');
  button.addEventListener('click', () => {
    const json = JSON.parse(notebook) as { cells: { id: string; source: unknown; metadata: { pewter?: object } }[] };
    for (const cell of json.cells) {
      const prediction = work.predictions[cell.id];
      cell.source = work.edits[cell.id] ?? cell.source;
      if (prediction !== undefined) cell.metadata.pewter = { ...cell.metadata.pewter, prediction };
    }
    const href = URL.createObjectURL(
      new Blob([JSON.stringify(json, undefined, 1)], { type: 'application/x-ipynb+json' }),
    );
    html('a', { href, download: name }).click();
    setTimeout(() => URL.revokeObjectURL(href), 60_000);
  });
  return button;
}
