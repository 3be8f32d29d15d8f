import { readFileSync } from 'node:fs';
import type { Locator } from 'playwright-core';
import { describe, expect, test } from 'vitest';
import { eventually } from '../lab/lab.js';
import { field, files, found, instance, relay, rooms, sig } from './results.js';
import { atoms, centre, control, drawn, edges, node, press, useSavedNotebooks } from './saved-notebook.js';

const lab = useSavedNotebooks();
const scrolled = () => lab.page.locator('.jp-Notebook .jp-WindowedPanel-outer').evaluate((outer) => outer.scrollTop);

async function dragBy(from: { x: number; y: number }, dx: number, dy: number) {
  const { mouse } = lab.page;
  await mouse.move(from.x, from.y);
  await mouse.down();
  await mouse.move(from.x + dx, from.y + dy, { steps: 4 });
  await mouse.up();
}

/** Puts fingers down at the first places, moves them through the rest, and lifts them. */
async function touch(path: { x: number; y: number }[][]) {
  const session = await lab.page.context().newCDPSession(lab.page);
  await session.send('Emulation.setTouchEmulationEnabled', { enabled: true, maxTouchPoints: 2 });
  for (const [index, touchPoints] of path.entries()) {
    await session.send('Input.dispatchTouchEvent', { type: index === 0 ? 'touchStart' : 'touchMove', touchPoints });
  }
  await session.send('Input.dispatchTouchEvent', { type: 'touchEnd', touchPoints: [] });
  await session.detach();
}

describe('the graph', () => {
  test('pans, zooms and fits again', async () => {
    const viewer = await lab.open(found(files));
    const place = () => centre(node(viewer, 'Dir$0'));
    const atRest = await place();
    const window = (await viewer.locator('.pv-window').boundingBox())!;
    await dragBy({ x: window.x + 20, y: window.y + 20 }, 60, 10);
    expect((await place()).x).toBeCloseTo(atRest.x + 60, 0);
    await press(viewer, 'Zoom in');
    expect((await place()).width).toBeCloseTo(atRest.width * 1.3, 0);
    await press(viewer, 'Fit');
    expect(await place()).toEqual(atRest);
  });

  test('leaves the wheel to the page, and zooms with Ctrl', async () => {
    const viewer = await lab.open(...Array(6).fill(found(files)));
    const width = async () => (await centre(node(viewer, 'File$1').locator('text').first())).width;
    await node(viewer, 'File$1').hover();
    const atRest = await width();
    await lab.page.mouse.wheel(0, 30);
    await eventually(scrolled).toBe(30);
    expect(await width()).toBeCloseTo(atRest, 1);
    await lab.page.keyboard.down('Control');
    await lab.page.mouse.wheel(0, -100);
    await lab.page.keyboard.up('Control');
    await eventually(width).toBeGreaterThan(atRest * 1.1);
    expect(await scrolled()).toBe(30);
  });

  test('leaves one finger to the page, even on a node', async () => {
    const viewer = await lab.open(...Array(6).fill(found(files)));
    const { x, y } = await centre(node(viewer, 'File$1'));
    await touch([0, 20, 40, 60, 80].map((up) => [{ x, y: y - up }]));
    await eventually(scrolled).toBeGreaterThan(20);
  });

  test('zooms with two fingers', async () => {
    const viewer = await lab.open(found(files));
    const title = node(viewer, 'Dir$1').locator('text');
    const { x, y, width } = await centre(title);
    await touch(
      [20, 30, 40, 50].map((apart) => [
        { x: x - apart, y },
        { x: x + apart, y },
      ]),
    );
    await eventually(async () => (await centre(title)).width).toBeGreaterThan(1.5 * width);
  });

  test('fills the screen for a lecture', async () => {
    const viewer = await lab.open(found(files));
    const width = async () => (await centre(node(viewer, 'Dir$1'))).width;
    const atRest = await width();
    await press(viewer, 'Full screen');
    await eventually(width).toBeGreaterThan(1.5 * atRest);
    await press(viewer, 'Full screen');
    await eventually(width).toBeCloseTo(atRest, 0);
  });

  test('a dragged node takes its edges along, and the others stay', async () => {
    const viewer = await lab.open(found(files));
    const routes = () => viewer.locator('.pw-line').evaluateAll((lines) => lines.map((line) => line.getAttribute('d')));
    const [dragged, other, before] = [
      await centre(node(viewer, 'File$0')),
      await centre(node(viewer, 'Dir$1')),
      await routes(),
    ];
    const outwards = 40 * Math.sign(dragged.x - other.x);
    await dragBy(dragged, outwards, 0);
    expect((await centre(node(viewer, 'File$0'))).x).toBeCloseTo(dragged.x + outwards, 0);
    expect(await centre(node(viewer, 'Dir$1'))).toEqual(other);
    expect((await routes()).filter((route) => !before.includes(route))).toHaveLength(1);
    expect(await atoms(viewer, '[aria-pressed=true]')).toEqual([]);
  });

  test('a dragged node is saved, stays in view among all the states, and can be put back', async () => {
    let viewer = await lab.open(found(relay));
    await press(viewer, 'One state');
    const place = () =>
      node(viewer, 'Token$0')
        .first()
        .getAttribute('transform')
        .then((text) => text!.match(/-?[\d.]+/g)!.map(Number));
    const atRest = await place();
    await dragBy(await centre(node(viewer, 'Token$0')), 260, 0);
    const dragged = await place();
    expect(dragged[0]).toBeGreaterThan(atRest[0] + 200);
    await press(viewer, 'All states');
    for (const pane of await viewer.locator('.pv-window').all()) {
      const [window, token] = [(await pane.boundingBox())!, await centre(node(pane, 'Token$0'))];
      expect(window.x < token.x && token.x < window.x + window.width).toBe(true);
    }
    expect((await lab.saved()).theme.positions.nodes).toEqual([{ id: 'Token$0', x: dragged[0], y: dragged[1] }]);
    viewer = await lab.reopen();
    expect(await place()).toEqual(dragged);
    await press(viewer, 'Theme');
    await press(viewer, 'Reset positions');
    await eventually(place).toEqual(atRest);
  });

  test('the cells of a grid are reached by keyboard, and the panel switches the grid off', async () => {
    const game = { ...sig('Game', 'Game$0'), multiplicity: 'one' } as const;
    const fields = [field('Game.board', 'Int Int Int', 'Game$0 0 0 7, Game$0 1 2 5')];
    const viewer = await lab.open(found(instance({ sigs: [game], fields })));
    await control(viewer, 'board, row 0, column 0: 7').focus();
    await lab.page.keyboard.press('ArrowRight');
    await lab.page.keyboard.press('Enter');
    expect(await viewer.locator('.pw-cell.pv-lit:focus text').allTextContents()).toEqual(['5']);
    await press(viewer, 'Theme');
    await viewer.getByLabel('Grids', { exact: true }).uncheck();
    await eventually(() => atoms(viewer)).toEqual(['Game$0']);
    await viewer.getByLabel('Draw Game.board as').selectOption('grid');
    await eventually(() => viewer.locator('.pw-cell').count()).toBe(2);
  });

  test('hovering an atom lights its tuples', async () => {
    const viewer = await lab.open(found(files));
    await node(viewer, 'Dir$1').hover();
    expect(await edges(viewer, '.pv-lit')).toEqual(['Dir$0→Dir$1', 'Dir$1→File$1']);
    expect(await atoms(viewer, ':not(.pv-lit, .pv-near)')).toEqual(['File$0', 'File$2']);
    await viewer.getByText('Instance found').hover();
    expect(await viewer.locator('.pv-lit').count()).toBe(0);
  });

  test('the legend switches signatures and relations off and on', async () => {
    const viewer = await lab.open(found(files));
    await viewer.getByRole('switch', { name: 'sub' }).click();
    await eventually(() => edges(viewer)).toEqual(['Dir$0→File$0', 'Dir$1→File$1']);
    await viewer.getByRole('switch', { name: 'File' }).click();
    await eventually(() => atoms(viewer)).toEqual(['Dir$0', 'Dir$1']);
    await viewer.getByRole('switch', { name: 'sub', checked: false }).click();
    await eventually(() => edges(viewer)).toEqual(['Dir$0→Dir$1']);
  });

  test('follows the dark theme, and prints on white with no controls', async () => {
    const viewer = await lab.open(found(files));
    const fill = () =>
      node(viewer, 'Dir$0')
        .locator('.pw-shape')
        .evaluate((shape) => getComputedStyle(shape).fill);
    const light = await fill();
    await lab.command('apputils:change-theme', { theme: 'JupyterLab Dark' });
    await eventually(fill).not.toBe(light);
    await lab.page.emulateMedia({ media: 'print' });
    const printed = [await fill(), await control(viewer, 'Next').isVisible()];
    await lab.page.emulateMedia({ media: null });
    await lab.command('apputils:change-theme', { theme: 'JupyterLab Light' });
    await eventually(fill).toBe(light);
    expect(printed).toEqual([light, false]);
  });

  test('downloads as SVG and PNG', async () => {
    const viewer = await lab.open(found(files));
    const download = async (format: string) => {
      await press(viewer, 'Download');
      const [file] = await Promise.all([lab.page.waitForEvent('download'), press(viewer, format)]);
      return { name: file.suggestedFilename(), bytes: readFileSync(await file.path()) };
    };
    const [svg, png] = [await download('SVG'), await download('PNG')];
    expect([svg.name, png.name]).toEqual(['show.svg', 'show.png']);
    expect(svg.bytes.toString()).toMatch(/^<svg xmlns=.*File\$2/s);
    expect(png.bytes.toString('latin1', 1, 4)).toBe('PNG');
    expect(png.bytes.readUInt32BE(16)).toBe(3 * Number(/ width="(\d+)"/.exec(svg.bytes.toString())![1]));
  });
});

describe('the tables', () => {
  const table = (viewer: Locator, name: string) => viewer.getByRole('grid', { name });
  const firstColumn = (grid: Locator) => grid.locator('td:first-child').allTextContents();

  test('sort numbers as numbers, filter and copy', async () => {
    const viewer = await lab.open(found(files));
    await press(viewer, 'Tables');
    const grid = table(viewer, 'File');
    await press(grid, 'size');
    expect(await firstColumn(grid)).toEqual(['File$1', 'File$2', 'File$0']);
    await press(grid, 'size');
    expect(await firstColumn(grid)).toEqual(['File$0', 'File$2', 'File$1']);
    await viewer.getByLabel('Filter rows').fill('file$1');
    expect(await firstColumn(table(viewer, 'Dir'))).toEqual(['Dir$1']);
    await press(viewer, 'Copy File');
    await eventually(lab.clipboard).toBe('File\tsize\nFile$1\t-3');
  });

  test('select in the graph, and the reverse', async () => {
    const viewer = await lab.open(found(files));
    const selected = () => viewer.locator('tr[aria-selected=true] td:first-child').allTextContents();
    await press(viewer, 'Tables');
    await node(viewer, 'File$2').click();
    expect(await selected()).toEqual(['File$2']);
    await table(viewer, 'Dir').getByText('Dir$0').click();
    expect(await atoms(viewer, '[aria-pressed=true]')).toEqual(['Dir$0']);
    await press(viewer, 'By relation');
    await table(viewer, 'holds').getByText('File$1').click();
    await viewer.getByText('Instance found').hover();
    expect(await edges(viewer, '.pv-lit')).toEqual(['Dir$1→File$1']);
  });

  test('stand in for the graph where the theme asks, and hold back a long table', async () => {
    const many = instance({ sigs: [sig('A', Array.from({ length: 130 }, (_, n) => `A$${n}`).join(', '))] });
    const viewer = await lab.open(found(many, { theme: { layout: 'tables' } }));
    expect([await atoms(viewer), (await firstColumn(table(viewer, 'A'))).length]).toEqual([[], 100]);
    await press(viewer, 'Show all 130 rows');
    expect(await firstColumn(table(viewer, 'A'))).toHaveLength(130);
  });
});

describe('time', () => {
  const pane = (viewer: Locator, index: number) => viewer.locator('.pv-pane').nth(index);
  const titles = (viewer: Locator) => viewer.locator('figcaption').allTextContents();

  test('a trace shows two states side by side, with what changed', async () => {
    const viewer = await lab.open(found(relay));
    expect(await titles(viewer)).toEqual(['State 0', 'State 1']);
    expect(await edges(pane(viewer, 0))).toEqual(['Token$0→Station$0']);
    expect(await edges(pane(viewer, 1), '.pw-added')).toEqual(['Token$0→Station$1']);
    expect(await edges(pane(viewer, 1), '.pw-removed')).toEqual(['Token$0→Station$0']);
  });

  test('all the states can be on show at once, each with the change that led to it', async () => {
    const viewer = await lab.open(found(relay));
    await press(viewer, 'All states');
    expect(await titles(viewer)).toEqual(['State 0', 'State 1', 'State 2 ↻ then back to state 1']);
    expect(await edges(pane(viewer, 2), '.pw-added')).toEqual(['Token$0→Station$2']);
    await press(viewer, 'Later state');
    expect(await titles(viewer.locator('.pv-current'))).toEqual(['State 1']);
    await press(viewer, 'Side by side');
    expect(await titles(viewer)).toEqual(['State 1', 'State 2']);
  });

  test('the timeline follows the loop, atoms keep their place, and the state is saved', async () => {
    const viewer = await lab.open(found(relay));
    await press(viewer, 'One state');
    const places = () => viewer.locator('.pw-node').evaluateAll((all) => all.map((n) => n.getAttribute('transform')));
    const atFirst = await places();
    await viewer.getByRole('radio', { name: 'State 2, which loops back to state 1' }).click();
    expect(await edges(viewer, '.pw-added')).toEqual(['Token$0→Station$2']);
    expect(await places()).toEqual(atFirst);
    await press(viewer, 'Later state');
    expect((await lab.saved()).shown.state).toBe(1);
    expect(await titles(await lab.reopen())).toEqual(['State 1']);
  });

  test('a signature that serves as time is stepped through, and offered when it is not projected', async () => {
    const viewer = await lab.open(found(rooms));
    expect(await edges(pane(viewer, 0))).toEqual([]);
    await press(viewer, 'Later Time');
    expect(await edges(pane(viewer, 0))).toEqual(['Guest$0→Room$0→Time$1']);
    expect((await lab.saved()).shown.projection).toEqual({ Time: 'Time$1' });
    await press(viewer, 'Do not project over Time');
    await eventually(() => atoms(viewer)).toContain('Time$2');
    await press(viewer, 'Project over Time');
    await eventually(() => atoms(viewer)).not.toContain('Time$2');
  });

  test('projects over two signatures at once', async () => {
    const viewer = await lab.open(found(rooms, { theme: { project: ['Time', 'Guest'] } }));
    await press(viewer, 'One state');
    await viewer.getByRole('radio', { name: 'Time$2' }).click();
    const marked = () => atoms(pane(viewer, 0), ':has(.pw-badge:not(.pw-removed))');
    expect(await marked()).toEqual(['Room$1']);
    await press(viewer, 'Later Guest');
    expect(await marked()).toEqual(['Room$0']);
  });
});

test('names and strings stay text', async () => {
  const text = '"<img src=x onerror=alert(1)>"';
  const name = '<b>A</b>';
  const marked = instance({
    strings: [text],
    sigs: [sig(name, `${name}$0`)],
    fields: [{ ...field(`${name}.says`, 'String', ''), values: [[[`${name}$0`, text]]] }],
  });
  const viewer = await lab.open(
    found(marked, { command: { kind: 'run', label: name }, notices: [`\`${text}\` ${name}`] }),
  );
  await press(viewer, 'Tables');
  await press(viewer, 'Theme');
  await drawn(viewer);
  expect(await viewer.locator('img, b').count()).toBe(0);
  expect(await viewer.locator('td').allTextContents()).toContain(text);
});
