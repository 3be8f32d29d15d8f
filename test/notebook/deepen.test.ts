import { expect, test } from 'vitest';
import { isStale } from '../../src/notebook/staleness.js';
import { ENDLESS_MODEL } from '../support/kernel-process.js';
import { kernel, lab, refTo } from './support.js';

const NODES = 'sig Node { link: lone Node }\nsig Key {}';
const FEW = 'few: check { lone Node or #Node < 6 }';

const withoutTimes = (text: string) => text.replace(/ +[\d.]+ m?s\b| +Time/g, '');

test('it stops at the first scope with a counterexample, which is then the current instance', async () => {
  const { run, runAll } = kernel();
  const { text, result, saved } = await runAll(NODES, `${FEW} for 3 but exactly 2 Key expect 0`, '%deepen 60');
  expect(withoutTimes(text).split('\n').slice(0, 7)).toEqual([
    'There is a counterexample in the scope `for 6 but exactly 2 Key`, and none in 3 scopes, from `for 3 but exactly 2 Key` to `for 5 but exactly 2 Key`.',
    '  Scope  Result',
    '  for 3 but exactly 2 Key  no counterexample',
    '  for 4 but exactly 2 Key  no counterexample',
    '  for 5 but exactly 2 Key  no counterexample',
    '  for 6 but exactly 2 Key  counterexample found',
    'Changed: `Node` from 3 to 6. Kept: exactly 2 `Key`; a bit width of 4.',
  ]);
  expect(saved[0]).toMatchObject({ data: { 'image/svg+xml': expect.stringContaining('Time (log scale)') } });
  expect(result).toMatchObject({ satisfiable: true, command: { label: 'few' }, notices: [] });
  expect((await run('#Node')).text).toBe('6');
  expect((await run('pred unused {}\n%next')).result).toMatchObject({ shown: { index: 1 }, notices: [] });
});

test.each([
  ['', '', 'for 6'],
  ['', 'for 4 Node, 0 Key', 'for 6 Node, 0 Key'],
  ['one sig Only {}', 'for 2 but 5 Node, 1 Only, 5 Int', 'for 3 but 6 Node, 1 Only, 5 Int'],
  ['var sig Lit in Node {}', 'for 5 but 2 steps', 'for 6 but 2 steps'],
])('with "%s", the scope "%s" grows to "%s"', async (declarations, scope, last) => {
  const { text } = await kernel().runAll(`${NODES} ${declarations}`, `${FEW} ${scope}`, '%deepen 60');
  expect(text).toContain(`There is a counterexample in the scope \`${last}\``);
});

test('it skips scopes that add no atom, and says that an ordered signature has one size in each', async () => {
  const model = 'open util/ordering[Node]\nsig Node {}\none sig A, B, C, D, E extends Node {}';
  const { text } = await kernel().runAll(model, `${FEW} for 1`, '%deepen 60');
  expect(text).toContain('in the scope `for 6`, and none in the scope `for 1`.');
  expect(text).toContain('The scope of `Node` is exact, so each row covers one size');
});

test('it warns from the first scope in which a count can overflow', async () => {
  const { text } = await kernel().runAll(NODES, 'check { #Node >= 0 } for 6', '%deepen 60');
  expect(text).toMatch(/Warning: From `for 8` on, `#Node` may exceed 7.* `5 Int`/);
});

test('the scope in which the time ran out is not counted, and a cap on time applies to the whole', async () => {
  const { run, runAll } = kernel({ timeoutSeconds: 0.5 });
  const { text, error } = await runAll(ENDLESS_MODEL, 'run apart for 4 Pigeon, 3 Hole', '%deepen 60');
  const [, count, last] = /^No instance in (\d+) scopes, from `for 4 Pigeon, 3 Hole` to `for (\d+) Pigeon/.exec(text)!;
  expect([error, Number(last)]).toEqual([undefined, 3 + Number(count)]);
  expect(text).toContain('0.5 s, applies to `%deepen` as a whole');
  expect((await run('%count')).text).toContain('has 0 instances');
});

test.each([
  [`${FEW} for exactly 2 Node, exactly 1 Key`, '%deepen 5', 'No scope of the command above can grow'],
  [`${FEW} for 3 Node`, '%deepen 5', 'gives no scope to `Key`'],
  ['', '%deepen 5', 'needs a command above'],
  ...['', '0', '-1', 'soon', '5 6', '9999999'].map((argument) => [FEW, `%deepen ${argument}`, 'the number of seconds']),
])('after "%s", "%s" is refused', async (command, magic, message) => {
  const { run, show } = lab({ model: NODES, command, magic });
  await show();
  expect((await run('magic')).error).toContain(message);
});

test('a command that has an instance is left as it is', async () => {
  const { text } = await kernel().runAll(NODES, 'run {}', '%deepen 5');
  expect(text).toBe('The command above has an instance in its own scopes, so they were not raised.');
});

test('a saved counterexample works after a restart, and is stale once the command changes', async () => {
  const cells = { model: NODES, command: FEW, deepen: '%deepen 60', size: '#Node' };
  const { result } = await lab(cells).run('deepen');
  const { show, ask, run, edit } = lab(cells);
  expect(isStale(result, (await show()).deepen)).toBe(false);
  expect(await ask({ type: 'evaluate', expression: '#Node', ...refTo('deepen', result) })).toMatchObject({
    value: { text: '6' },
  });
  expect((await run('size')).value).toBe('6');
  expect(isStale(result, (await edit({ command: `${FEW} for 4` })).deepen)).toBe(true);
});
