// After any edits, moves, deletions and runs, a cell gives what a fresh run of the whole notebook gives.
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { readNotebook } from '../../src/notebook/document/ipynb.js';
import { runNotebook } from '../../src/notebook/run.js';
import { hostOver, kernel, lab } from './support.js';

const DISK = { 'extra.als': 'sig C extends A {}\nfact fromFile { lone C }' };

const DECLARING = [
  'sig A { f: set A }',
  'sig A { f: lone A }',
  '// moved down a line\nsig A { f: set A }',
  'sig A, B { f: set A }',
  'sig B {}',
  'fact { some A }',
  'fact shape { no f & iden }',
  'fact shape { A.f = A }',
  'fact { no A',
  'fact { some B }',
  'fact { A in f }',
  'pred p { some f }',
  'pred p { no A }',
  'fun roots: set A { A - A.f }',
  'open util/ordering[A]',
  '%%module m\none sig M {}',
  'open m',
  '%load extra.als',
  '%forget shape',
  '%set symmetry 0',
  '%theme hide f',
  '%reset',
];
const ASKING = [
  'run {} for 2',
  'run p for 2',
  'check { lone A } for 2',
  'run { no A } for 2 expect 1',
  '#A',
  'f',
  '%count 20',
];

const source = fc.oneof(fc.constantFrom(...DECLARING), fc.constantFrom(...ASKING, '%next', '%model'));
const place = fc.nat(20);
const action = fc.oneof(
  fc.record({ kind: fc.constant('insert'), at: place, source }),
  fc.record({ kind: fc.constant('edit'), at: place, source }),
  fc.record({ kind: fc.constant('move'), at: place, to: place }),
  fc.record({ kind: fc.constant('delete'), at: place }),
  fc.record({ kind: fc.constant('run'), at: place }),
);

async function freshRun(cells: [id: string, source: string][]) {
  const json = { cells: cells.map(([id, source]) => ({ id, source, cell_type: 'code' })) };
  const { notebook } = await runNotebook(readNotebook(JSON.stringify(json), 'a.ipynb'), hostOver(DISK));
  return notebook.cells.map(({ outputs }) => outputs.map((output) => ({ ...output, execution_count: undefined })));
}

const comparable = (outputs: readonly object[]) => outputs.map((output) => ({ ...output, execution_count: undefined }));

test('with a document, history leaves no mark', async () => {
  const histories = fc.tuple(
    fc.array(source, { minLength: 3, maxLength: 6 }),
    fc.array(action, { minLength: 4, maxLength: 12 }),
  );
  const property = fc.asyncProperty(histories, async ([sources, actions]) => {
    let ids = 0;
    const cells = [DECLARING[0], ...sources].map((text): [string, string] => [`c${ids++}`, text]);
    const { run, show } = lab(Object.fromEntries(cells), hostOver(DISK));
    for (const [id] of cells) await run(id);
    for (const each of actions) {
      const at = each.at % cells.length;
      if (each.kind === 'insert') cells.splice(at, 0, [`c${ids++}`, each.source]);
      if (each.kind === 'edit') cells[at] = [cells[at][0], each.source];
      if (each.kind === 'move') cells.splice(each.to % cells.length, 0, ...cells.splice(at, 1));
      if (each.kind === 'delete' && cells.length > 1) cells.splice(at, 1);
      await (each.kind === 'run' ? run(cells[at][0]) : show(Object.fromEntries(cells)));
    }
    const expected = await freshRun(cells);
    const analysis = await show();
    expect(analysis).toEqual(await lab(Object.fromEntries(cells), hostOver(DISK)).show());
    // From the bottom up, so that no command is helped by a run of the cells above it. Then in order, for all the rest.
    for (const [at, [id, text]] of [...cells.entries()].reverse()) {
      if (/^(run|check)/.test(text)) expect(comparable((await run(id)).saved)).toEqual(expected[at]);
    }
    for (const [at, [id]] of cells.entries()) {
      const { saved, results } = await run(id);
      expect(comparable(saved)).toEqual(expected[at]);
      for (const { resume } of results) expect(analysis[id].fingerprints).toContain(resume!.fingerprint);
    }
  });
  await fc.assert(property, { seed: 4, numRuns: Number(process.env.PEWTER_TEST_RUNS ?? 40) });
});

test('with no ids, a command gives the result that a document of the cells that ran would', async () => {
  const property = fc.asyncProperty(fc.array(source, { minLength: 6, maxLength: 14 }), async (sources) => {
    const { run } = kernel(hostOver(DISK));
    const kept: Record<string, string> = {};
    for (const [at, text] of [DECLARING[0], ...sources].entries()) if (!(await run(text)).error) kept[`c${at}`] = text;
    const { result } = await run(ASKING[0]);
    const expected = (await lab({ ...kept, last: ASKING[0] }, hostOver(DISK)).run('last')).result;
    expect([result?.resume, result?.instance, result?.theme]).toEqual([
      expected?.resume,
      expected?.instance,
      expected?.theme,
    ]);
  });
  await fc.assert(property, { seed: 4, numRuns: Number(process.env.PEWTER_TEST_RUNS ?? 40) });
});
