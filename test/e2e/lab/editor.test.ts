import type { Locator } from 'playwright-core';
import { describe, expect, it } from 'vitest';
import { eventually, useLab } from './lab.js';

const lab = useLab();

const PEOPLE = '/** Someone who may have friends. */\nsig Person { friends: set Person }';

const weightOf = (word: Locator) => word.evaluate((span) => getComputedStyle(span).fontWeight);
const word = (within: Locator, text: string) => within.locator('span').getByText(text, { exact: true }).first();
const selection = () => lab.page.evaluate(() => getSelection()?.toString());

async function openFile(name: string, text: string) {
  lab.write({ [name]: text });
  await lab.command('docmanager:open', { path: name });
  return lab.page.locator('.jp-FileEditor:visible .cm-content[data-language="alloy"]');
}

describe('as a language', () => {
  it('is highlighted in cells, magics and Markdown fences', async () => {
    const notebook = await lab.notebook([
      PEOPLE,
      '%type Person',
      { type: 'markdown', source: '```alloy\nsig A {}\n```' },
    ]);
    expect(await weightOf(word(notebook.editor(0), 'sig'))).toBe('700');
    await word(notebook.editor(1), '%type').waitFor();
    expect(await weightOf(word(notebook.cell(2).locator('.jp-RenderedMarkdown'), 'sig'))).toBe('700');
  });

  it('toggles both kinds of comment', async () => {
    const notebook = await lab.notebook(['sig A {}', '-- sig B {}']);
    for (const index of [0, 1]) {
      await notebook.editor(index).click();
      await lab.page.keyboard.press('ControlOrMeta+/');
    }
    await eventually(() => Promise.all([lab.source(0), lab.source(1)])).toEqual(['// sig A {}', 'sig B {}']);
  });

  it('indents blocks and the bodies of quantifiers, and leaves a prime single', async () => {
    const notebook = await lab.notebook(['']);
    await notebook.editor(0).click();
    await lab.page.keyboard.type("fact {\nall a: A |\na.f' = a\nsome A\n}");
    expect(await lab.source(0)).toBe("fact {\n    all a: A |\n        a.f' = a\n    some A\n}");
  });
});

describe('problems', () => {
  it('are underlined while typing, in a cell that was never run, and fixed by a click', async () => {
    const notebook = await lab.notebook([PEOPLE, '']);
    await notebook.write(1, '-- 😀\nfact { some Person.freinds }');
    const mark = notebook.cell(1).locator('.cm-lintRange-error');
    expect(await mark.innerText()).toBe('freinds');
    await mark.hover();
    await lab.page
      .locator('.cm-tooltip-lint')
      .getByRole('button', { name: /friends/ })
      .click();
    await mark.waitFor({ state: 'detached' });
    expect(await lab.source(1)).toBe('-- 😀\nfact { some Person.friends }');
  });

  it('are fixed from the keyboard', async () => {
    const notebook = await lab.notebook([PEOPLE, 'fact { some Persn }']);
    await notebook.cell(1).locator('.cm-lintRange-error').click();
    await lab.page.keyboard.press('ControlOrMeta+.');
    await eventually(() => lab.source(1)).toBe('fact { some Person }');
  });

  it('include warnings, and follow an edit to a cell above', async () => {
    const notebook = await lab.notebook(['sig A, B {}', 'fact { no A & B }']);
    await notebook.cell(1).locator('.cm-lintRange-warning').first().waitFor();
    await notebook.write(0, 'sig A {}');
    expect(await notebook.cell(1).locator('.cm-lintRange-error').innerText()).toBe('B');
    await notebook.write(0, 'sig A {}\nsig B in A {}');
    await notebook.cell(1).locator('.cm-lintRange').first().waitFor({ state: 'detached' });
  });
});

describe('an error output', () => {
  it('has a button for each reading, which goes once the cell is fixed', async () => {
    const notebook = await lab.notebook([PEOPLE, '-- 😀\nrun { all p: Person | p.friends implies p in p.friends }']);
    await notebook.run(1);
    const fixes = notebook.cell(1).locator('.jp-OutputArea .pw-error-fix');
    await eventually(() => fixes.allInnerTexts()).toEqual(['Write some p.friends', 'Write no p.friends']);
    await fixes.last().click();
    await eventually(() => lab.source(1)).toContain('| no p.friends implies');
    await fixes.first().waitFor({ state: 'detached' });
  });

  it('leads to its place, in its own cell or in a file', async () => {
    lab.write({ 'flawed.als': 'sig A {}\nfact { some Missing }' });
    const notebook = await lab.notebook([PEOPLE, 'some Person.freinds', 'open flawed']);
    await notebook.run(1);
    await notebook.cell(1).locator('.pw-error-place').click();
    await eventually(selection).toBe('freinds');
    await notebook.run(2);
    await notebook.cell(2).locator('.pw-error-place').click();
    await eventually(() => lab.inPanel('panel.content.editor?.getCursorPosition()')).toEqual({ line: 1, column: 12 });
  });
});

describe('names', () => {
  it('are completed, with their types', async () => {
    const notebook = await lab.notebook([PEOPLE, 'sig Club { founder: one Person }', '']);
    await notebook.write(2, '-- 😀\nfact { some f');
    await lab.page.keyboard.press('Tab');
    const item = lab.page.locator('.jp-Completer-item[data-value="founder"]');
    expect(await item.innerText()).toMatch(/Club.*Person/);
    await item.click();
    await eventually(() => lab.source(2)).toBe('-- 😀\nfact { some founder');
  });

  it('are explained by Shift-Tab', async () => {
    const notebook = await lab.notebook([PEOPLE, '']);
    await notebook.write(1, 'some Person');
    await lab.page.keyboard.press('Shift+Tab');
    await lab.page.locator('.jp-Tooltip', { hasText: 'Someone who may have friends.' }).waitFor();
  });

  it('lead to their declaration in a cell far above', async () => {
    const filler = Array.from({ length: 60 }, (_, i) => `sig Filler${i} {}`);
    const notebook = await lab.notebook([PEOPLE, ...filler, 'some friends']);
    await lab.inPanel('panel.content.scrollToItem(61)');
    await notebook.editor(61).click();
    await lab.page.keyboard.press('F12');
    await eventually(selection).toBe('friends');
    await notebook.cell(0).locator('.cm-focused').waitFor();
  });

  it('lead there from the context menu of a cell that is not the active one', async () => {
    const notebook = await lab.notebook([PEOPLE, 'some friends', 'Person']);
    await notebook.editor(2).click();
    await notebook.editor(1).click({ button: 'right', position: { x: 60, y: 10 } });
    await lab.page.getByRole('menuitem', { name: 'Go to Declaration' }).click();
    await eventually(selection).toBe('friends');
  });

  it('lead into the library, by Alt-click', async () => {
    const notebook = await lab.notebook(['open util/ordering[Step]\nsig Step {}', 'Step.nexts']);
    const { x, y, height } = (await notebook.editor(1).boundingBox())!;
    await lab.page.keyboard.down('Alt');
    await lab.page.mouse.click(x + 60, y + height / 2);
    await lab.page.keyboard.up('Alt');
    await lab.page.locator('.jp-Dialog', { hasText: 'util/ordering' }).waitFor();
    await eventually(selection).toBe('nexts');
    await lab.page.getByRole('button', { name: 'Close', exact: true }).click();
  });
});

describe('an .als file, with no kernel', () => {
  it('is highlighted, checked against the files that it opens, and mended', async () => {
    lab.write({ 'models/people.als': PEOPLE });
    const editor = await openFile('models/clubs.als', 'open people\nsig Club { members: set Persn }\n');
    expect(await weightOf(word(editor, 'sig'))).toBe('700');
    const mark = editor.locator('.cm-lintRange-error');
    expect(await mark.innerText()).toBe('Persn');
    await mark.hover();
    await lab.page
      .locator('.cm-tooltip-lint')
      .getByRole('button', { name: /Person/ })
      .click();
    await mark.waitFor({ state: 'detached' });

    await editor.locator('.cm-line').nth(1).click();
    for (const key of ['End', 'ArrowLeft', 'ArrowLeft', 'ArrowLeft']) await lab.page.keyboard.press(key);
    await lab.page.keyboard.press('F12');
    await lab.page.getByRole('button', { name: 'Open File' }).click();
    await eventually(() => lab.inPanel('panel.context.path')).toBe('models/people.als');
  });
});
