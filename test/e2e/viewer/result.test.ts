import type { Locator } from 'playwright-core';
import { describe, expect, test } from 'vitest';
import { eventually } from '../lab/lab.js';
import { conflict, counterexample, FALLBACK, files, found, relay } from './results.js';
import { atoms, centre, control, drawn, edges, node, press, useSavedNotebooks } from './saved-notebook.js';

const lab = useSavedNotebooks();

describe('the theme panel', () => {
  async function openPanel() {
    const viewer = await lab.open(found(files));
    await press(viewer, 'Theme');
    return viewer;
  }
  const load = (viewer: Locator, buffer: Buffer) =>
    viewer.locator('input[type=file]').setInputFiles({ name: 'mine.thm', mimeType: 'text/xml', buffer });

  test('restyles, and the notebook keeps the theme', async () => {
    const viewer = await openPanel();
    await viewer.getByLabel('Label of Dir', { exact: true }).fill('Folder');
    await viewer.getByLabel('Colour of Dir', { exact: true }).focus();
    await viewer.getByLabel('Colour of Dir', { exact: true }).selectOption('red');
    await viewer.getByLabel('Shape of Dir').selectOption('hexagon');
    await viewer.getByLabel('Draw Dir.sub as').selectOption('text');
    await viewer.getByLabel('Show File.size').uncheck();
    await viewer.getByLabel('Hide unconnected File').check();
    await drawn(viewer);
    expect((await lab.saved()).theme).toEqual({
      sigs: { Dir: { label: 'Folder', colour: 'red', shape: 'hexagon' }, File: { hideUnconnected: true } },
      relations: { 'Dir.sub': { attribute: true }, 'File.size': { show: false } },
    });
    const reopened = await lab.reopen();
    expect(await atoms(reopened)).toEqual(['Dir$0', 'Dir$1', 'File$0', 'File$1']);
    expect(await node(reopened, 'Dir$0').locator('text').allTextContents()).toEqual(['Folder$0', 'sub: Folder$1']);
  });

  test('projects, copies the theme as magics, and resets', async () => {
    const viewer = await openPanel();
    await viewer.getByLabel('Project over Dir', { exact: true }).check();
    await eventually(() => atoms(viewer)).toEqual(['File$0', 'File$1', 'File$2']);
    await press(viewer, 'Copy as %theme');
    await eventually(lab.clipboard).toBe('%theme reset\n%theme project Dir');
    await press(viewer, 'Reset theme');
    await eventually(() => atoms(viewer)).toHaveLength(5);
  });

  const THM = '<?xml version="1.0"?>\r\n<alloy><view><node visible="no"><type name="File"/></node></view></alloy>';
  test.each([
    ['UTF-8', Buffer.from(THM)],
    ['UTF-16', Buffer.from(`\ufeff${THM}`, 'utf16le')],
  ])("loads the Analyzer's theme file in %s", async (_, bytes) => {
    const viewer = await openPanel();
    await load(viewer, bytes);
    await eventually(() => atoms(viewer)).toEqual(['Dir$0', 'Dir$1']);
  });

  test('says why a file is no theme, and keeps the picture', async () => {
    const viewer = await openPanel();
    await load(viewer, Buffer.from('sig A {}'));
    await viewer.getByText(/mine\.thm was not loaded: \S/).waitFor();
    expect(await atoms(viewer)).toHaveLength(5);
  });
});

describe('explanations', () => {
  test('a step goes to its state and lights its tuples', async () => {
    const viewer = await lab.open(counterexample);
    await viewer.getByRole('button', { name: 'Token.at is Station$2' }).click();
    expect(await viewer.getByRole('radio', { checked: true }).textContent()).toBe('2');
    expect(await edges(viewer.locator('.pv-pane').first(), '.pv-lit')).toEqual(['Token$0→Station$2']);
  });

  test('no instance comes with the conflict in its source, and a near miss', async () => {
    const viewer = await lab.open(conflict);
    expect(await viewer.textContent()).toMatch(/No instance found.*Cell 2 does not parse.*cannot both hold/);
    expect(await viewer.locator('mark').allTextContents()).toEqual(['File in Dir.holds', 'some File - Dir.holds']);
    expect(await atoms(viewer.getByRole('group', { name: 'Example' }))).toHaveLength(5);
    expect(await control(viewer, 'Next').count()).toBe(0);
  });

  test("an excerpt's place leads to its cell", async () => {
    const viewer = await lab.open(conflict);
    await press(viewer, 'cell 1, line 1');
    await eventually(() => lab.page.locator('.jp-Cell .cm-focused').count()).toBe(1);
  });
});

test('with no kernel, the controls that need one say so', async () => {
  const viewer = await lab.open(found(relay));
  for (const name of ['Next', 'Previous', 'New configuration', 'New trace', 'New first state', 'Fork at state 1']) {
    expect(await control(viewer, name).isDisabled()).toBe(true);
    expect(await control(viewer, name).getAttribute('title')).toMatch(/needs a running kernel/);
  }
  await control(viewer, 'Next').press('Enter');
  await viewer.getByText('This needs a running kernel.').waitFor();
  expect(await viewer.getByLabel('Evaluate an expression').getAttribute('placeholder')).toMatch(/running kernel/);
});

test.each([
  ['of a later version', { ...found(files), version: 99 }, /later/],
  ['with a damaged instance', { ...found(files), instance: { ...files, sigs: [{ label: 7 }] } }, /damaged/],
  ['that is no result at all', { colour: 'blue' }, /damaged/],
])('JSON %s shows the saved HTML and a notice', async (_, json, notice) => {
  const viewer = await lab.open(json);
  await viewer.getByText(FALLBACK).waitFor();
  expect(await viewer.getByRole('note').textContent()).toMatch(notice);
});

describe('the keyboard', () => {
  test('Tab reaches every control, and each has a name', async () => {
    const viewer = await lab.open(counterexample);
    await press(viewer, 'Tables');
    await press(viewer, 'Theme');
    const controls = viewer.locator(':is(button, input, select, summary, [tabindex]):not([tabindex="-1"]):visible');
    await controls.first().focus();
    for (const expected of await controls.all()) {
      expect(await expected.evaluate((element) => element === document.activeElement || element.outerHTML)).toBe(true);
      await lab.page.keyboard.press('Tab');
    }
    expect(await viewer.ariaSnapshot()).not.toMatch(
      /- (button|switch|radio|checkbox|combobox|textbox|searchbox)\b(?! ")/,
    );
  });

  test("works the graph, timeline and tables, and none of its keys is taken as the notebook's", async () => {
    const viewer = await lab.open(found(relay), found(files));
    const { keyboard } = lab.page;
    await viewer.getByRole('radio', { checked: true }).focus();
    for (const key of ['ArrowDown', 'ArrowRight', 'ArrowRight', 'd', 'd', 'x']) await keyboard.press(key);
    expect(await viewer.getByRole('radio', { checked: true }).textContent()).toBe('1');
    expect(await lab.page.locator('.jp-Cell').count()).toBe(2);

    const focused = viewer.locator('.pw-node:focus');
    await viewer.locator('.pw-node[tabindex="0"]').first().focus();
    await keyboard.press('End');
    const atRest = await centre(focused);
    await keyboard.press('Shift+ArrowLeft');
    expect((await centre(focused)).x).toBeLessThan(atRest.x - 5);
    await keyboard.press('+');
    expect((await centre(focused)).width).toBeGreaterThan(atRest.width * 1.2);
    await keyboard.press('Enter');
    expect(await focused.getAttribute('aria-pressed')).toBe('true');

    await control(viewer, 'Tables').press('Enter');
    await viewer.locator('tbody tr').first().focus();
    for (const key of ['ArrowDown', 'Space']) await keyboard.press(key);
    expect(await atoms(viewer, '[aria-pressed=true]')).toEqual(['Station$1', 'Station$1']);
  });

  test('Ctrl+S still saves the notebook', async () => {
    const viewer = await lab.open(found(relay));
    await press(viewer, 'Later state');
    const [request] = await Promise.all([
      lab.page.waitForRequest((sent) => sent.method() === 'PUT' && sent.url().includes('.ipynb')),
      lab.page.keyboard.press('Control+s'),
    ]);
    expect(request.postData()).toContain('"state":1');
  });
});

test('fits the width of a phone, with its panels open', async () => {
  const viewer = await lab.open(counterexample);
  await viewer.evaluate((element) => (element.style.width = '340px'));
  await press(viewer, 'Tables');
  await press(viewer, 'Theme');
  expect(await viewer.evaluate((element) => element.scrollWidth)).toBe(340);
  const [first, second] = await Promise.all((await viewer.locator('.pv-pane').all()).map(centre));
  expect(second.x).toBe(first.x);
});

test('a long notebook draws what is on screen, and the rest without being scrolled', async () => {
  await lab.open(...Array(30).fill(found(files)));
  await eventually(() => lab.page.locator('.pw-node').count()).toBe(30 * 5);
});
