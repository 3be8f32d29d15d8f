import { describe, expect, test } from 'vitest';
import { isStale } from '../../src/notebook/staleness.js';
import { RESULT_MIME, type Result } from '../../src/view/index.js';
import { hostOver, lab, refTo, type Disk } from './support.js';

const CELLS = {
  sigs: 'sig N { e: set N }',
  preds: 'pred used { some e }\npred unused { no e }',
  command: 'run used for 2',
  next: '%next',
  value: 'e',
};

async function step(notebook: ReturnType<typeof lab>, cellId: string, result: Result, more: object): Promise<Result> {
  return (await notebook.ask({ type: 'step', ...refTo(cellId, result), ...more })).value.data[RESULT_MIME];
}

describe('staleness', () => {
  test.each([
    ['a comment', { sigs: '// Nodes.\nsig N {\n  e: set N /* edges */\n}' }, true],
    ['a predicate that is not used', { preds: 'pred used { some e }\npred unused { one e }' }, true],
    ['a command before it', { preds: `${CELLS.preds}\nrun {}` }, true],
    ['a theme', { preds: `${CELLS.preds}\n%theme hide e` }, true],
    ['a predicate that is used', { preds: 'pred used { one e }' }, false],
    ['a multiplicity', { sigs: 'sig N { e: lone N }' }, false],
    ['a new fact', { sigs: 'sig N { e: set N } fact { some N }' }, false],
    ['a fact that does not check', { sigs: 'sig N { e: set N } fact { some M }' }, false],
    ['an option', { preds: `${CELLS.preds}\n%set overflow forbid` }, false],
    ['the scope', { command: 'run used for 3' }, false],
  ])('after a change to %s, fresh is %j', async (_, change, isFresh) => {
    const { run, edit } = lab(CELLS);
    const { fingerprint } = (await run('command')).result.resume!;
    const analysis = await edit(change);
    expect(analysis.command.fingerprints.includes(fingerprint)).toBe(isFresh);
    expect(analysis.next.fingerprints.includes(fingerprint)).toBe(isFresh);
  });

  test('variables of one name are told apart', async () => {
    const fingerprint = async (body: string) =>
      (await lab({ a: `sig A {} let m[v] { some x: A | ${body} } run { some x: A | m[x] }` }).show()).a.fingerprints[0];
    expect(await fingerprint('x != v')).not.toBe(await fingerprint('x != x'));
  });

  test.each([
    ['a function that is drawn', 'fun drawn: N -> N { ^e } fun inner: N -> N { e } fun other: set N { N }', true],
    ['one that it calls', 'fun drawn: N -> N { ~inner } fun inner: N -> N { e.e } fun other: set N { N }', true],
    ['one that is not drawn', 'fun drawn: N -> N { ~inner } fun inner: N -> N { e } fun other: set N { N.e }', false],
  ])('after a change to %s, the result is stale or not', async (_, preds, expected) => {
    const { run, show, edit } = lab({
      sigs: CELLS.sigs,
      preds: 'fun drawn: N -> N { ~inner } fun inner: N -> N { e } fun other: set N { N }',
      command: '%theme show drawn\nrun {}',
    });
    const { result } = await run('command');
    expect(isStale(result, (await show()).command)).toBe(false);
    const { command: analysis } = await edit({ preds });
    expect(isStale(result, analysis)).toBe(expected);
    expect(isStale((await run('command')).result, analysis)).toBe(false);
  });

  test('a file that changed makes results stale once any cell runs', async () => {
    const disk: Disk = { 'm.als': 'sig A {}' };
    const { run, received } = lab({ a: 'open m', b: 'run {}', c: '%help' }, hostOver(disk));
    const { fingerprint } = (await run('b')).result.resume!;
    disk['m.als'] = 'one sig A {}';
    await run('c');
    await expect.poll(() => received.at(-1).cells.b.fingerprints).not.toContain(fingerprint);
  });
});

describe('diagnostics', () => {
  test('have their ranges in UTF-16 units, and their fixes', async () => {
    const source = '// 🙂\r\nfact { some Nod }';
    const { b } = await lab({ a: 'sig Node {}', b: source }).show();
    const start = source.indexOf('Nod');
    const place = { start, end: start + 3 };
    expect(b.diagnostics).toMatchObject([
      { severity: 'error', ...place, fixes: [{ cellId: 'b', ...place, replacement: 'Node' }] },
    ]);
  });

  test('cover commands, expressions and magics, and mark a fault in a file at its open', async () => {
    const cells = { a: 'sig A {}', b: 'run nope', c: 'A.A', d: '%nxt', e: '%theme hide B', f: '\nopen m' };
    const analysis = await lab(cells, hostOver({ 'm.als': 'sig {' })).show();
    expect(Object.keys(cells).map((id) => analysis[id].diagnostics.length)).toEqual([0, 1, 1, 1, 1, 1]);
    expect(analysis.f.diagnostics[0]).toMatchObject({ start: 1, message: expect.stringContaining('m.als, line 1') });
  });

  test('mark a broken fact, and not each command below it', async () => {
    const { a, b } = await lab({ a: 'fact { some Typo }', b: 'run {}' }).show();
    expect([a.diagnostics.length, b.diagnostics.length]).toEqual([1, 0]);
  });

  test('of a burst of documents, only the last is answered', async () => {
    const { show, received } = lab(CELLS);
    await Promise.all([show(), show(), show()]);
    expect(received.filter(({ partial }) => !partial).map(({ version }) => version)).toEqual([4]);
  });
});

describe('the live controls', () => {
  test('Next and Previous change the instance that expressions below use', async () => {
    const notebook = lab({ a: CELLS.sigs, b: 'run { some e } for 2', c: 'e' });
    const first = (await notebook.run('b')).result;
    const before = (await notebook.run('c')).value;
    const theme = { sigs: { N: { colour: 'red' } } };
    const second = await step(notebook, 'b', first, { direction: 'next', theme });
    expect(second).toMatchObject({ shown: { index: 1 }, theme });
    const { value } = await notebook.ask({ type: 'evaluate', ...refTo('b', second), expression: 'e' });
    expect(value.tuples).toEqual(second.instance!.fields[0].values[0]);
    expect((await notebook.run('c')).text).toBe(value.text);
    expect((await step(notebook, 'b', second, { direction: 'previous' })).instance).toEqual(first.instance);
    expect((await notebook.run('c')).value).toBe(before);
  });

  test('after a restart they go on from the saved result, variations included', async () => {
    const cells = { a: "sig L {}\nvar sig On in L {}\nrun { some L and On != On' } for 2 but 3 steps", b: 'On' };
    const before = lab(cells);
    let saved = (await before.run('a')).result;
    for (const direction of ['trace', 'config', 'next']) saved = await step(before, 'a', saved, { direction });
    const expected = await step(before, 'a', saved, { direction: 'fork', state: 1 });

    const after = lab(cells);
    await after.comm.receive({ type: 'showing', ...refTo('a', saved), state: 1 });
    const on = saved.instance!.sigs.find(({ label }) => label === 'On')!.values[1];
    expect((await after.run('b')).text).toBe(`{${on.join(', ')}}`);
    expect(await step(after, 'a', saved, { direction: 'fork', state: 1 })).toEqual(expected);
  });

  test('they say when there is no more, when the result is stale, and what is wrong with an expression', async () => {
    const { run, ask, edit } = lab({ a: 'one sig A {}\nrun {}' });
    const result = refTo('a', (await run('a')).result);
    expect((await ask({ type: 'step', ...result, direction: 'next' })).value).toMatchObject({ exhausted: true });
    expect((await ask({ type: 'evaluate', ...result, expression: 'B' })).error.message).toContain('`B`');
    await edit({ a: 'sig A {}\nrun {}' });
    expect((await ask({ type: 'step', ...result, direction: 'next' })).error.code).toBe('stale');
  });

  test('malformed messages are ignored or refused', async () => {
    const { comm, ask, run } = lab(CELLS);
    const result = refTo('command', (await run('command')).result);
    for (const message of [null, 3, {}, { type: 'document', version: 9, cells: [1] }, { type: 'showing', cellId: 1 }]) {
      await comm.receive(message);
    }
    const loop = { ...result.resume, moves: [{ index: 1, from: 5, kind: 'trace' }] };
    for (const change of [{ direction: 'up' }, { index: -1 }, { resume: loop }, { type: 'dance' }]) {
      expect((await ask({ type: 'step', direction: 'next', ...result, ...change })).error.code).toBe('failed');
    }
    expect((await run('command')).result.satisfiable).toBe(true);
  });
});

test('a declaration is found in a cell above, in one below, and in the library', async () => {
  const { ask } = lab({ a: 'sig A { f: B }', b: 'sig B {}\nopen util/ordering[A]', c: 'run { some first.f }' });
  const at = async (cellId: string, offset: number) => (await ask({ type: 'declaration', cellId, offset })).value;
  expect(await at('c', 17)).toEqual({ cellId: 'a', start: 8, end: 9 });
  expect(await at('a', 11)).toEqual({ cellId: 'b', start: 4, end: 5 });
  expect(await at('c', 12)).toMatchObject({ name: 'util/ordering', library: true });
  expect(await at('c', 1)).toBeNull();
});
