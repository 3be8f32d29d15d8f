// The views of a trace, in a saved notebook with no kernel.
import { expect, test } from 'vitest';
import { makeResult } from '../../../src/view/index.js';
import { fixture, traceOf } from '../../explain/actions/support.js';
import { found, relay } from './results.js';
import { control, press, useSavedNotebooks } from './saved-notebook.js';

const lab = useSavedNotebooks();

const { command, instance, transitions } = traceOf(
  fixture('twophase', 'run { prepare[RM] ; hear[RM] ; commit } for exactly 1 RM, exactly 1 Vote'),
);
const shown = { index: 0, state: 3, projection: {} };
const commit = makeResult({ outcome: 'found', command, instance, transitions, failsAt: 3, shown });

test('the timeline and the pictures name each step, and mark the state that fails', async () => {
  const viewer = await lab.open({ ...commit, theme: { view: 'pair' } });
  expect(await viewer.locator('.pv-gap').allTextContents()).toEqual([
    'prepare[RM$0]',
    'hear[RM$0]',
    'commit',
    '↻ skip',
  ]);
  expect(await viewer.locator('.pv-stop.pv-failing').getAttribute('aria-label')).toContain(
    'after commit, where the assertion fails',
  );
  expect(await viewer.locator('figcaption').allTextContents()).toEqual(['State 2', 'State 3 after commit']);
  expect(await viewer.locator('.pv-pane.pv-failing').count()).toBe(1);
});

test('the step table is stepped through by keyboard, copied and saved', async () => {
  const viewer = await lab.open(commit);
  await press(viewer, 'Step table');
  await viewer.getByRole('row', { name: /prepare/ }).click();
  await lab.page.keyboard.press('ArrowDown');
  expect(await viewer.getByRole('row', { selected: true }).innerText()).toContain('hear[RM$0]');
  await press(viewer, 'Copy the step table');
  expect((await lab.clipboard()).split('\n')[2]).toBe('1\tprepare[RM$0]\tPrepared\tInit\t\tVote$0');
  expect(await lab.saved()).toMatchObject({ theme: { view: 'table' }, shown: { state: 2 } });
  expect(await control(await lab.reopen(), 'Step table').getAttribute('aria-pressed')).toBe('true');
});

test('the sequence chart has lanes and messages, and a click on a step goes to its state', async () => {
  const viewer = await lab.open(commit);
  await press(viewer, 'Sequence chart');
  expect(await viewer.locator('.pw-lane').allTextContents()).toEqual(['RM$0', 'TM']);
  expect(await viewer.locator('.pw-message-label').allTextContents()).toEqual(['Vote$0']);
  await viewer.locator('.pw-step[data-state="1"]').click();
  expect(await viewer.getByRole('radio', { checked: true }).innerText()).toBe('1');
});

test('a trace is copied as a test', async () => {
  await press(await lab.open(commit), 'Copy as test');
  const pinned = traceOf(fixture('twophase', 'fact {}') + (await lab.clipboard()));
  expect([pinned.command.expect, pinned.actions!.slice(0, 3).flat()]).toEqual([
    true,
    ['prepare[RM$0]', 'hear[RM$0]', 'commit'],
  ]);
});

test('a result with no named steps has a step table and no chart', async () => {
  const viewer = await lab.open(found(relay, { theme: { view: 'chart' } }));
  expect(await control(viewer, 'Sequence chart').count()).toBe(0);
  await press(viewer, 'Step table');
  expect(await viewer.getByRole('columnheader').allTextContents()).toEqual(['State', 'Token$0.at']);
});
