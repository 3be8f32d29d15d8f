// A saved result is the instance that it shows, whichever engine reads it back.
// fixtures/released has the course as version 0.1.0 saved it. Those files must never be refreshed.
import { readdirSync, readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { canonicalForm } from '../../src/instance/canonical.js';
import { tuplesAt } from '../../src/instance/instance.js';
import { isStale } from '../../src/notebook/staleness.js';
import { readResult, RESULT_MIME, type Result } from '../../src/view/index.js';
import { lab, otherEngine, refTo, type Cells } from './support.js';

const RELEASED = new URL('fixtures/released/', import.meta.url);
const sorted = (tuples) => tuples.map((tuple) => tuple.join('->')).sort();

describe('the notebooks of the first release', () => {
  let differing = 0;

  test.each(readdirSync(RELEASED))('%s', async (file) => {
    const { cells, references } = JSON.parse(readFileSync(new URL(file, RELEASED), 'utf8'));
    const notebook = lab(Object.fromEntries(cells.map((cell) => [cell.id, cell])), otherEngine(7));
    const analysis = await notebook.show();
    const saved = cells.flatMap(({ id, results = [] }) => results.map((result) => ({ id, result })));
    for (const { id, result } of saved) {
      expect(readResult(result)).toEqual({ result });
      expect(isStale(result, analysis[id]), id).toBe(false);
      // Only these can be named with no qualification.
      const fields = result.resume
        ? (result.instance?.fields.filter(({ label }) => /^\w+\.\w+$/.test(label)) ?? [])
        : [];
      for (const field of fields) {
        const expression = `${field.owner} <: ${field.name}`;
        const { value, error } = await notebook.ask({ type: 'evaluate', ...refTo(id, result), expression, state: 0 });
        expect(value && sorted(value.tuples), `${id}: ${error?.message}`).toEqual(sorted(tuplesAt(field, 0)));
      }
    }

    const [first] = saved.filter(({ result }) => result.instance && result.command);
    const fresh = first && (await notebook.run(first.id)).results.find(({ instance }) => instance);
    if (fresh && JSON.stringify(fresh.instance) !== JSON.stringify(first.result.instance)) differing++;

    const reports = [];
    for (const { id, source } of cells)
      if (source.startsWith('%%exercise')) reports.push(...(await notebook.run(id)).reports);
    const exercises = reports.filter(({ kind }) => kind === 'exercise');
    expect(exercises.map(({ name, reference }) => [name, reference])).toEqual(references);
  });

  test('were read by an engine that does find other instances', () => {
    expect(differing).toBeGreaterThan(3);
  });
});

/** Runs the cells with one engine, and opens what it saved with another. */
async function reopened(cells: Cells, ran: string[], seed: number) {
  const before = lab(cells);
  const saved: Record<string, Result> = {};
  for (const id of ran) saved[id] = (await before.run(id)).result;
  const notebook = lab(cells, seed ? otherEngine(seed) : {});
  await notebook.show();
  for (const id of ran) await notebook.comm.receive({ type: 'showing', ...refTo(id, saved[id]) });
  return { before, notebook, saved };
}

async function stepToEnd(notebook, id: string, from: Result) {
  const results: Result[] = [];
  for (;;) {
    const { value } = await notebook.ask({ type: 'step', ...refTo(id, results.at(-1) ?? from), direction: 'next' });
    if (value.exhausted) return { forms: results.map(({ instance }) => canonicalForm(instance!)), end: value.message };
    results.push(value.data[RESULT_MIME]);
  }
}

describe.each([0, 1, 2, 3])('a reopened notebook, with engine %i', (seed) => {
  const graphs = {
    sig: 'sig N { r: set N }',
    run: 'run {} for exactly 2 N',
    next: '%next',
    value: 'r',
    why: '%why some r',
  };

  test('evaluates and explains the saved instance', async () => {
    const { before, notebook, saved } = await reopened(graphs, ['run', 'next'], seed);
    const value = await notebook.run('value');
    expect(value.text).toBe((await before.run('value')).text);
    expect((await notebook.run('why')).result.instance).toEqual(saved.next.instance);
  });

  test('goes on to every other instance, and never shows the saved one again', async () => {
    const { notebook, saved } = await reopened(graphs, ['run'], seed);
    const { forms, end } = await stepToEnd(notebook, 'run', saved.run);
    // There are ten directed graphs on two nodes.
    expect(new Set([canonicalForm(saved.run.instance!), ...forms]).size).toBe(10);
    expect(forms).toHaveLength(9);
    expect(end).toContain('there are 10');
  });

  test('leaves out what any cell above shows', async () => {
    const { notebook, saved } = await reopened({ ...graphs, more: '%next' }, ['run', 'next'], seed);
    const forms = [saved.run, saved.next].map(({ instance }) => canonicalForm(instance!));
    for (let result; (result = (await notebook.run('more')).result).instance;)
      forms.push(canonicalForm(result.instance));
    expect([forms.length, new Set(forms).size]).toEqual([10, 10]);
  });

  test('gives a fresh first instance when the command is run again', async () => {
    const { notebook } = await reopened(graphs, ['run'], seed);
    const fresh = await lab(graphs, seed ? otherEngine(seed) : {}).run('run');
    expect((await notebook.run('run')).result).toEqual(fresh.result);
  });

  test('forks the saved trace', async () => {
    const cells = {
      sig: 'sig Lamp { wire: set Lamp } var sig On in Lamp {}',
      run: "run { some wire and On != On' and On' != On'' } for exactly 3 Lamp, 4 steps",
      fork: '%next fork 1',
    };
    const { notebook, saved } = await reopened(cells, ['run'], seed);
    const [was, now] = [saved.run, (await notebook.run('fork')).result].map(({ instance }) => ({
      wire: instance!.fields[0].values,
      on: instance!.sigs.find(({ label }) => label === 'On')!.values,
    }));
    expect([now.wire, now.on[0]]).toEqual([was.wire, was.on[0]]);
    expect(now.on[1]).not.toEqual(was.on[1]);
  });
});

test('with the same engine, Next after reopening gives what it would have given before', async () => {
  const { before, notebook, saved } = await reopened({ run: 'sig N { r: set N } run {} for exactly 2 N' }, ['run'], 0);
  expect(await stepToEnd(notebook, 'run', saved.run)).toEqual(await stepToEnd(before, 'run', saved.run));
});

test('a damaged instance is refused, and is not replaced by another', async () => {
  const { notebook, saved } = await reopened({ run: 'sig N { r: set N } run { some r }' }, ['run'], 0);
  const request = { type: 'evaluate', ...refTo('run', saved.run), expression: 'r' };
  request.instance.fields[0].values = [[['N$0']]];
  expect((await notebook.ask(request)).error.code).toBe('failed');
});
