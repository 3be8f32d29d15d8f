// Real JupyterLab, in which saved notebooks are opened with no kernel.
import type { Locator } from 'playwright-core';
import { RESULT_MIME } from '../../../src/view/index.js';
import { useLab } from '../lab/lab.js';
import { notebookOf } from './results.js';

export function useSavedNotebooks() {
  const lab = useLab();
  let opened = 0;

  /** Closes the notebook and opens it from disk. Gives its first viewer. */
  async function reopen(): Promise<Locator> {
    await lab.closeAll();
    await lab.open(`saved-${opened}.ipynb`, { kernel: false });
    const viewer = lab.page.locator('.pv-viewer').first();
    await viewer.waitFor();
    await drawn(viewer);
    return viewer;
  }

  return {
    get page() {
      return lab.page;
    },
    command: lab.command,
    reopen,
    /** Opens a notebook with a cell for each result, and gives the first viewer. */
    async open(...results: unknown[]): Promise<Locator> {
      await lab.page.context().grantPermissions(['clipboard-read', 'clipboard-write']);
      lab.write({ [`saved-${++opened}.ipynb`]: notebookOf(results) });
      return reopen();
    },
    /** Saves the notebook, and gives the first result on disk. */
    saved: async () => (await lab.saved()).cells[0].outputs[0].data[RESULT_MIME],
    clipboard: () => lab.page.evaluate(() => navigator.clipboard.readText()),
  };
}

export const drawn = (viewer: Locator) => viewer.locator('[aria-busy=true]').first().waitFor({ state: 'detached' });
export const node = (within: Locator, atom: string) => within.locator(`.pw-node[data-atom="${atom}"]`);
export const control = (within: Locator, name: string) => within.getByRole('button', { name, exact: true });
export const press = (within: Locator, name: string) => control(within, name).click();

/** The atoms of the nodes that match the selector, sorted. */
export async function atoms(within: Locator, selector = ''): Promise<string[]> {
  const all = await within.locator(`.pw-node${selector}`).evaluateAll((nodes) => nodes.map((n) => n.dataset.atom!));
  return all.sort();
}

/** The first tuple of each edge that matches the selector, from its tooltip, sorted. */
export async function edges(within: Locator, selector = ''): Promise<string[]> {
  const tooltips = await within.locator(`.pw-edge${selector} > title`).allTextContents();
  return tooltips.map((text) => text.split('\n')[1]).sort();
}

export async function centre(locator: Locator) {
  const { x, y, width, height } = (await locator.boundingBox())!;
  return { x: x + width / 2, y: y + height / 2, width };
}
