import { describe, expect, test } from 'vitest';
import { readNotebook, writeNotebook } from '../../src/notebook/document/ipynb.js';
import { runNotebook } from '../../src/notebook/run.js';
import { notebookText } from '../support/pewter.js';
import { hostOver } from './support.js';

const TEXT = notebookText([
  { type: 'markdown', source: '# Café' },
  'sig Café {}\nrun { some Café }',
  '',
  { source: 'fact {', tags: ['raises-exception'] },
  'check empty { no Café } expect 0',
  '#Café > 0',
  'run {}',
]);
const read = (content: string | Uint8Array) => readNotebook(content, 'a.ipynb');

describe('reading', () => {
  test.each([
    ['a byte-order mark', Buffer.from(`\uFEFF${TEXT}`)],
    ['UTF-16', Buffer.from(`\uFEFF${TEXT}`, 'utf16le')],
    ['Windows-1252', Buffer.from(TEXT, 'latin1')],
    ['Windows line ends in its cells', TEXT.replaceAll('\\n', '\\r\\n')],
    ['sources as lists of lines', writeNotebook(read(TEXT))],
  ])('a file with %s gives the same notebook', (_, content) => {
    expect(read(content)).toEqual(read(TEXT));
  });

  test('a stray word is pointed at', () => {
    const start = TEXT.indexOf('"cells":') + '"cells":'.length;
    const damaged = `${TEXT.slice(0, start)}oops${TEXT.slice(start)}`;
    const diagnostic = expect.objectContaining({ span: expect.objectContaining({ start }) });
    expect(() => read(damaged)).toThrow(expect.objectContaining({ diagnostic }));
  });

  test('missing, repeated and ill-formed ids become distinct, and good ones stay', () => {
    const cells = [undefined, 'cell-1', 'a', 'a', 'a b', 7].map((id) => ({ id, cell_type: 'code', source: [] }));
    const ids = read(JSON.stringify({ nbformat: 4, nbformat_minor: 0, cells })).cells.map(({ id }) => id);
    expect(ids).toEqual(['cell-1-1', 'cell-1', 'a', 'cell-4', 'cell-5', 'cell-6']);
  });

  test.each([
    ['', 'empty'],
    [TEXT.slice(0, 200), 'cut short'],
    [TEXT.replace('"cells":', '"cells"'), 'damaged'],
    [`{\n<<<<<<< HEAD\n`, 'merge conflict'],
    ['<!DOCTYPE html>', 'web page'],
    ['[]', 'not a notebook'],
    [TEXT.replace('"code"', '"Code"'), 'code, markdown or raw'],
    ['{"nbformat": 3, "worksheets": []}', 'format 3'],
    ['{"cells": [{"cell_type": "code", "source": 1}]}', 'Entry 1'],
  ])('%.30j is refused for its cause', (text, cause) => {
    expect(() => read(text)).toThrow(cause);
  });
});

describe('running', () => {
  test('goes on after a failure, and reports each command', async () => {
    const { notebook, reports, failed } = await runNotebook(read(TEXT), hostOver(), { count: 10 });
    expect(notebook.cells.map(({ executionCount }) => executionCount)).toEqual([null, 1, null, 2, 3, 4, 5]);
    expect(failed.map(({ id, failure }) => [id, failure.ename])).toEqual([['c4', 'ExpectationFailed']]);
    expect(reports).toMatchObject([
      { index: 0, label: 'run$1', outcome: { satisfiable: true, count: 3 } },
      { index: 1, label: 'empty', command: 'check', expect: false, outcome: { satisfiable: true } },
      { index: 2, label: 'run$3', outcome: { count: 4 } },
    ]);
  });

  test.each(['empty', 1])('only %j runs that command alone', async (only) => {
    expect((await runNotebook(read(TEXT), hostOver(), { only })).reports).toMatchObject([{ label: 'empty' }]);
  });

  test('saves the same bytes each time, which read back as they were', async () => {
    const ran = async () => (await runNotebook(read(TEXT), hostOver())).notebook;
    const saved = writeNotebook(await ran());
    expect(writeNotebook(await ran())).toBe(saved);
    expect(read(saved)).toEqual(JSON.parse(JSON.stringify(await ran())));
    expect(writeNotebook(read(saved))).toBe(saved);
  });
});
