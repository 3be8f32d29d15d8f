// A notebook in a browser, as its user handles it. It serves JupyterLab, Notebook 7 and JupyterLite alike.
import type { Browser, Locator, Page } from 'playwright-core';
import { until } from '../../support/pewter.js';

export const PATIENCE_MS = 90_000;

/** Refutes itself only after trying every way to seat 40 pigeons in 39 holes, which no one will wait for. */
export const ENDLESS = `sig Pigeon { hole: one Hole }
sig Hole {}
run { all disj a, b: Pigeon | a.hole != b.hole } for exactly 40 Pigeon, exactly 39 Hole`;

/** A page that reaches nothing but `origin`, and notes what it tried to, and each uncaught error. */
export async function newPage(browser: Browser, origin: string) {
  const context = await browser.newContext({ viewport: { width: 1280, height: 1400 } });
  const faults: string[] = [];
  await context.route(
    (url) => url.protocol.startsWith('http') && url.origin !== new URL(origin).origin,
    (route) => {
      faults.push(`request for ${route.request().url()}`);
      return route.abort();
    },
  );
  // Jupyter's offer of news would cover a corner of the notebook.
  await context.addInitScript(() => {
    const sheet = new CSSStyleSheet();
    sheet.insertRule('.Toastify { display: none }');
    document.adoptedStyleSheets.push(sheet);
  });
  const page = await context.newPage();
  page.setDefaultTimeout(PATIENCE_MS);
  page.on('pageerror', ({ stack = '' }) => /extensions\/pewter|blob:/.test(stack) && faults.push(stack));
  return { page, faults };
}

/** What the user would have seen, for the log of a test that failed. */
export async function printPage(page: Page) {
  console.error((await page.locator('.jp-Document:visible, .jp-Dialog').allInnerTexts()).join('\n'));
}

export class NotebookPage {
  readonly root: Locator;

  constructor(readonly page: Page) {
    this.root = page.locator('.jp-NotebookPanel:visible');
  }

  cell(index: number) {
    return this.root.locator(`.jp-Cell[data-windowed-list-index="${index}"]`);
  }

  editor(index: number) {
    return this.cell(index).locator('.cm-content');
  }

  output(index: number) {
    return this.cell(index).locator('.jp-OutputArea');
  }

  button(index: number, name: string) {
    return this.output(index).getByRole('button', { name, exact: true });
  }

  /** Waits until the text is in the cell's output. */
  shows(index: number, text: string | RegExp) {
    return this.output(index).filter({ hasText: text }).waitFor();
  }

  /** Waits for the kernel, and for the cells to know their language. */
  async ready() {
    await this.root.locator('.cm-content[data-language="alloy"]').first().waitFor({ state: 'attached' });
    await this.idle();
  }

  idle() {
    return this.root.locator('.jp-Notebook-ExecutionIndicator[data-status="idle"]').waitFor({ state: 'attached' });
  }

  /** Replaces the cell's text, and leaves the cursor at its end. */
  async write(index: number, text: string) {
    await this.editor(index).click();
    await this.page.keyboard.press('ControlOrMeta+a');
    await this.page.keyboard.insertText(text);
  }

  async start(index: number) {
    await this.editor(index).click();
    await this.page.keyboard.press('ControlOrMeta+Enter');
  }

  /** Waits for a new number in the cell's prompt, and for its text and viewers, which may be drawn after that. */
  async run(index: number) {
    const prompt = this.cell(index).locator('.jp-InputPrompt');
    const before = await prompt.textContent();
    await this.start(index);
    const finished = (text: string | null) => text !== before && /\d/.test(text ?? '');
    await until(`cell ${index}`, async () => finished(await prompt.textContent()), PATIENCE_MS / 1000);
    const blank = this.output(index).locator('.jp-RenderedText, .pw-output').filter({ hasNotText: /\S/ });
    await blank.first().waitFor({ state: 'detached' });
  }

  drawn(index: number) {
    return this.output(index).locator('.pv-explorer[aria-busy="false"]').first().waitFor();
  }

  /** Presses a live control, and waits for the instance with this number. */
  async step(index: number, control: string, number: number) {
    await this.button(index, control).click();
    await this.output(index)
      .locator('.pv-count', { hasText: new RegExp(`^${number}\\b`) })
      .waitFor();
  }

  /** Gives the text of the value. */
  async evaluate(index: number, expression: string) {
    const entries = this.output(index).locator('.pv-entry');
    const before = await entries.count();
    await this.output(index).getByRole('textbox', { name: 'Evaluate an expression' }).fill(expression);
    await this.page.keyboard.press('Enter');
    return entries.nth(before).locator('.pv-value').innerText();
  }

  async menu(...path: string[]) {
    await this.page.locator('.lm-MenuBar-itemLabel').getByText(path[0], { exact: true }).click();
    for (const label of path.slice(1)) {
      await this.page.locator('.lm-Menu-itemLabel').getByText(label, { exact: true }).click();
    }
  }

  async restart() {
    await this.menu('Kernel', 'Restart Kernel…');
    await this.page.locator('.jp-Dialog .jp-mod-accept').click();
    await this.page.locator('.jp-Dialog').waitFor({ state: 'detached' });
  }

  interrupt() {
    return this.root.locator('[data-command="notebook:interrupt-kernel"]').click();
  }
}
